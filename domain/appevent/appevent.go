// Package appevent holds the events that the operator's application records in an organisation's audit.
package appevent

import (
	"encoding/json"
	"regexp"
	"time"

	"github.com/google/uuid"

	"github.com/gatebook/gatebook/domain"
)

// The limits of one request. Sizes are bytes of JSON without spaces.
const (
	MaxBatch    = 100
	MaxAction   = 100
	MaxTarget   = 1 << 10
	MaxMetadata = 4 << 10
)

// An action becomes part of a NATS subject.
var actionForm = regexp.MustCompile(`^[A-Za-z0-9_-]+(\.[A-Za-z0-9_-]+)*$`)

// CheckAction returns what is wrong with the name of an action.
func CheckAction(action string) error {
	if len(action) > MaxAction {
		return domain.TooLong(MaxAction)
	}
	if !actionForm.MatchString(action) {
		return domain.Flawed(domain.FlawInvalid, "must be words of letters, digits, - and _, joined by dots, such as invoice.exported")
	}
	return nil
}

// Details are what the application says of an event in its own words.
type Details struct {
	Target   json.RawMessage `json:"target,omitzero"`
	Metadata json.RawMessage `json:"metadata,omitzero"`
}

// Entry is the aggregate of one event. It is its own subject, so that no erasure has millions of them to delete under the append lock.
type Entry struct {
	ID, OrgID domain.ID
	Stream    string
	// Position is known once the event is stored.
	Position int64
}

// NewEntry names the stream after the idempotency key, if there is one. The log then refuses a second event with that key, for good.
func NewEntry(id, orgID domain.ID, idempotencyKey string) *Entry {
	stream := id
	if idempotencyKey != "" {
		stream = uuid.NewSHA1(orgID, []byte(idempotencyKey))
	}
	return &Entry{ID: id, OrgID: orgID, Stream: "app/" + stream.String()}
}

// Ref implements domain.Aggregate.
func (e *Entry) Ref() domain.Ref {
	return domain.Ref{Stream: e.Stream, AggregateID: e.ID, SubjectID: e.ID, OrgID: e.OrgID}
}

// Evolve implements domain.Aggregate.
func (e *Entry) Evolve(r domain.Record) { e.Position = r.Position }

// Recorded is something that happened in the application.
//
// Published: Stands for all of the application's own events. Their type is `app.` and the action, as in `app.invoice.exported`.
type Recorded struct {
	Action     string    `json:"action"`
	OccurredAt time.Time `json:"occurred_at,omitzero"`
	Details    Details   `json:"-"`
}

func (*Recorded) Type() domain.Type { return domain.V1("app.event") }

// TypeName implements domain.Named.
func (e *Recorded) TypeName() string { return domain.AppPrefix + e.Action }

func (e *Recorded) Describe() (domain.MessageKey, domain.Facts) {
	return "app.event", domain.Facts{Action: e.Action, OccurredAt: e.OccurredAt}
}

func (e *Recorded) Private() []domain.Private {
	return []domain.Private{{Kind: domain.KindAppDetails, Value: &e.Details}}
}
