// Package annotation holds what the operator notes about an account or an organisation: its id in another system, and metadata.
package annotation

import (
	"bytes"
	"encoding/json"

	"github.com/gatebook/gatebook/domain"
)

// MaxMetadata is in bytes of JSON without spaces.
const MaxMetadata = 8 << 10

// Notes are empty if there are none.
type Notes struct {
	ExternalID string          `json:"external_id,omitzero"`
	Metadata   json.RawMessage `json:"metadata,omitzero"`
}

// Annotation has a stream of its own, so that 8 KB of metadata are not loaded with every principal.
type Annotation struct {
	// ID is the account's or the organisation's.
	ID      domain.ID
	Version int64
	OfOrg   bool
	Notes
}

// Change sets the fields that are not nil. An empty value clears one.
type Change struct {
	ExternalID *string
	Metadata   *json.RawMessage
}

// IsEmpty reports whether nothing is asked for.
func (c Change) IsEmpty() bool { return c == Change{} }

// With returns nil if nothing would change.
func (a *Annotation) With(change Change) Event {
	notes := a.Notes
	if change.ExternalID != nil {
		notes.ExternalID = *change.ExternalID
	}
	if change.Metadata != nil {
		notes.Metadata = *change.Metadata
	}
	update := Update{Notes: notes, Fields: domain.Changed(
		domain.Field{Name: "external_id", Changed: notes.ExternalID != a.ExternalID},
		domain.Field{Name: "metadata", Changed: !bytes.Equal(notes.Metadata, a.Metadata)},
	)}
	switch {
	case update.Fields == nil:
		return nil
	case a.OfOrg:
		return &OrgAnnotated{update}
	}
	return &UserAnnotated{update}
}

// Event is an event of an annotation's stream.
type Event interface {
	domain.Event
	notes() Notes
}

// Ref implements domain.Aggregate. It names no organisation, whose admins are not to see this.
func (a *Annotation) Ref() domain.Ref {
	return domain.Ref{Stream: "annotation/" + a.ID.String(), Version: a.Version, AggregateID: a.ID, SubjectID: a.ID}
}

// Evolve implements domain.Aggregate.
func (a *Annotation) Evolve(r domain.Record) {
	if e, ours := r.Event.(Event); ours {
		_, a.OfOrg = e.(*OrgAnnotated)
		a.ID, a.Version, a.Notes = r.AggregateID, r.Version, e.notes()
	}
}

// Update is what the two events share.
type Update struct {
	Fields []string `json:"fields"`
	Notes  Notes    `json:"-"`
}

func (e *Update) notes() Notes { return e.Notes }

func (e *Update) Private() []domain.Private {
	return []domain.Private{domain.Replacing(domain.KindAnnotation, &e.Notes)}
}

// UserAnnotated replaces the operator's notes about an account.
//
// Published: `fields` names `external_id`, `metadata` or both.
type UserAnnotated struct{ Update }

func (*UserAnnotated) Type() domain.Type { return domain.V1("user.annotated") }

func (e *UserAnnotated) Describe() (domain.MessageKey, domain.Facts) {
	return "user.annotated", domain.Facts{Fields: e.Fields}
}

// OrgAnnotated replaces the operator's notes about an organisation.
//
// Published: As `user.annotated`. It has no `orgid`, and so is not in the organisation's audit.
type OrgAnnotated struct{ Update }

func (*OrgAnnotated) Type() domain.Type { return domain.V1("org.annotated") }

func (e *OrgAnnotated) Describe() (domain.MessageKey, domain.Facts) {
	return "org.annotated", domain.Facts{Fields: e.Fields}
}
