// Package review holds the sign-offs of an organisation's access reviews.
package review

import (
	"fmt"
	"time"

	"github.com/gatebook/gatebook/domain"
)

// Sign-offs cannot be deleted, so their cap counts those of one period. MaxNote is in characters.
const (
	MaxPerPeriod = 400
	Period       = 365 * 24 * time.Hour
	MaxNote      = 2000
)

// KindNote is the private record of a sign-off. It is filed under its author.
const KindNote domain.Kind = "review_note"

// SignOff is an admin's word that they have reviewed who had access at a position of the log.
type SignOff struct {
	ID, OrgID, AuthorID domain.ID
	Version             int64
	Position            int64
	Note                string
	CreatedAt           time.Time
}

// Event is an event of a sign-off's stream.
type Event interface {
	domain.Event
	apply(*SignOff, domain.Record)
}

// Ref implements domain.Aggregate.
func (s *SignOff) Ref() domain.Ref {
	return domain.Ref{Stream: "access_review/" + s.ID.String(), Version: s.Version, AggregateID: s.ID, SubjectID: s.AuthorID, OrgID: s.OrgID}
}

// Evolve implements domain.Aggregate.
func (s *SignOff) Evolve(r domain.Record) {
	if e, ours := r.Event.(Event); ours {
		e.apply(s, r)
		s.ID, s.Version, s.AuthorID, s.OrgID = r.AggregateID, r.Version, r.SubjectID, r.OrgID
	}
}

// Sign refuses a position that the log has not reached, and an organisation with too many sign-offs in the last Period.
func Sign(position, head, recent int64, note string) (*SignedOff, error) {
	if position > head {
		return nil, domain.InvalidFields(domain.FieldError{Field: "position", Message: "must not be beyond the end of the log"})
	}
	if recent >= MaxPerPeriod {
		return nil, domain.ErrLimitReached.WithDetail(fmt.Sprintf("An organisation can sign off %d access reviews in 365 days.", MaxPerPeriod))
	}
	return &SignedOff{Position: position, Note: note}, nil
}

// SignedOff records a review.
//
// Published: `position` is the place in the log whose access was reviewed.
type SignedOff struct {
	Position int64  `json:"position"`
	Note     string `json:"-"`
}

func (*SignedOff) Type() domain.Type { return domain.V1("access_review.signed_off") }

func (e *SignedOff) Describe() (domain.MessageKey, domain.Facts) {
	return "access_review.signed_off", domain.Facts{Position: e.Position}
}

func (e *SignedOff) Private() []domain.Private {
	return []domain.Private{{Kind: KindNote, Value: &e.Note}}
}

func (e *SignedOff) apply(s *SignOff, r domain.Record) {
	s.Position, s.Note, s.CreatedAt = e.Position, e.Note, r.Time
}

// Redacted deletes the note of a sign-off.
//
// Published: Comes before `org.deleted`, for each sign-off that has a note.
type Redacted struct{}

func (*Redacted) Type() domain.Type { return domain.V1("access_review.redacted") }

func (*Redacted) Describe() (domain.MessageKey, domain.Facts) {
	return "access_review.redacted", domain.Facts{}
}

func (*Redacted) Private() []domain.Private { return []domain.Private{domain.Deleting(KindNote)} }

func (*Redacted) apply(s *SignOff, _ domain.Record) { s.Note = "" }
