package system

import "github.com/gatebook/gatebook/domain"

// LedgerContradicted says that the log no longer gives a root that Gatebook has signed.
//
// Published: The log no longer fits a signed checkpoint of `count` events. Signing has stopped.
type LedgerContradicted struct {
	// OrgID is unset for the installation's ledger.
	OrgID domain.ID `json:"org_id,omitzero"`
	Size  int64     `json:"size"`
	Root  string    `json:"root"`
	// Epoch is the log's when this was seen. A later restore explains it.
	Epoch int `json:"epoch"`
}

func (*LedgerContradicted) Type() domain.Type { return domain.V1("log.ledger_contradicted") }

func (e *LedgerContradicted) Describe() (domain.MessageKey, domain.Facts) {
	return "log.ledger_contradicted", domain.Facts{Count: int(e.Size)}
}
