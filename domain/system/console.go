package system

import "github.com/gatebook/gatebook/domain"

// OperatorConsole is the name under which someone acts who came by the link that the command line prints.
const OperatorConsole = "console"

// ConsoleOpened starts an operator's session in the console. Its subject is that session.
//
// Published: `method` is `token` or `link`.
type ConsoleOpened struct {
	Method string `json:"method"`
	Scope  string `json:"scope"`
}

func (*ConsoleOpened) Type() domain.Type { return domain.V1("console.opened") }

func (e *ConsoleOpened) Describe() (domain.MessageKey, domain.Facts) {
	return "console.opened", domain.Facts{Method: e.Method, Scopes: []string{e.Scope}}
}

// ConsoleClosed ends that session.
type ConsoleClosed struct{}

func (*ConsoleClosed) Type() domain.Type { return domain.V1("console.closed") }

func (*ConsoleClosed) Describe() (domain.MessageKey, domain.Facts) {
	return "console.closed", domain.Facts{}
}
