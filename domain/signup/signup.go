// Package signup holds requests to open an account for an address that has none.
package signup

import (
	"time"

	"github.com/gatebook/gatebook/domain"
)

// Request is a mailed sign-up link.
type Request struct {
	ID          domain.ID
	Version     int64
	Email       domain.Email
	CompletedBy domain.ID
	Forgotten   bool
	ExpiresAt   time.Time
}

// Event is an event of a request's stream.
type Event interface {
	domain.Event
	apply(*Request)
}

// Ref implements domain.Aggregate.
func (q *Request) Ref() domain.Ref {
	return domain.Ref{Stream: "signup/" + q.ID.String(), Version: q.Version, AggregateID: q.ID, SubjectID: q.ID}
}

// Evolve implements domain.Aggregate.
func (q *Request) Evolve(r domain.Record) {
	if e, ours := r.Event.(Event); ours {
		e.apply(q)
		q.ID, q.Version = r.AggregateID, r.Version
	}
}

// Requested mails the link.
//
// Published: For an address without an account.
type Requested struct {
	domain.Mailed
	ExpiresAt time.Time    `json:"expires_at"`
	Email     domain.Email `json:"-"`
}

func (*Requested) Type() domain.Type { return domain.V1("signup.requested") }

func (e *Requested) Describe() (domain.MessageKey, domain.Facts) {
	return "signup.requested", domain.Facts{ExpiresAt: e.ExpiresAt}
}

func (e *Requested) Private() []domain.Private {
	return []domain.Private{{Kind: domain.KindEmail, Value: &e.Email}}
}

func (e *Requested) apply(q *Request) { q.Email, q.ExpiresAt = e.Email, e.ExpiresAt }

// Completed marks the link as used.
type Completed struct {
	UserID domain.ID `json:"user_id"`
}

func (*Completed) Type() domain.Type { return domain.V1("signup.completed") }

func (e *Completed) Describe() (domain.MessageKey, domain.Facts) {
	return "signup.completed", domain.Facts{UserID: e.UserID}
}

func (e *Completed) apply(q *Request) { q.CompletedBy = e.UserID }

// Forgotten erases the request.
//
// Published: `reason` is `erased` or `retention`.
type Forgotten struct {
	// Reason is erased or retention.
	Reason string `json:"reason"`
}

func (*Forgotten) Type() domain.Type { return domain.V1("signup.forgotten") }

func (e *Forgotten) Describe() (domain.MessageKey, domain.Facts) {
	return "signup.forgotten", domain.Facts{Reason: e.Reason}
}

func (*Forgotten) Private() []domain.Private {
	return []domain.Private{domain.Deleting(domain.KindAll)}
}

func (*Forgotten) apply(q *Request) { q.Email, q.Forgotten = "", true }
