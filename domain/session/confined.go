package session

import (
	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/user"
)

// IsConfined reports whether someone other than the person could have started the session, so that it must not leave its organisation.
func (s *Session) IsConfined() bool { return s.IsSSO() || s.IsImpersonated() }

// IsSSO reports whether an organisation's own provider vouched for the session.
func (s *Session) IsSSO() bool { return s.ConnectionID != domain.None }

// Beginning is the first event of a session.
type Beginning interface {
	Event
	begins()
}

func (*Started) begins() {}

// Begin is Start for any terms, also those of an SSO session, in which the account's own second factor has no part.
func Begin(u *user.User, orgID domain.ID, t Terms) Beginning {
	started := Start(u, orgID, t)
	if t.ConnectionID == domain.None {
		return started
	}
	bySSO := &StartedBySSO{Started: *started, ConnectionID: t.ConnectionID}
	bySSO.AMR = []string{"sso"}
	return bySSO
}

// StartedBySSO is a sign-in through an organisation's connection.
//
// Published: Only an SSO session has `connection_id`.
type StartedBySSO struct {
	Started
	ConnectionID domain.ID `json:"connection_id"`
}

func (*StartedBySSO) Type() domain.Type { return domain.Type{Name: "session.started", Version: 2} }

func (e *StartedBySSO) Describe() (domain.MessageKey, domain.Facts) {
	_, facts := e.Started.Describe()
	facts.ConnectionID = e.ConnectionID
	return "session.started.by_sso", facts
}

func (e *StartedBySSO) apply(s *Session, r domain.Record) {
	e.Started.apply(s, r)
	s.ConnectionID = e.ConnectionID
}
