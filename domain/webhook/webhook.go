// Package webhook holds the endpoints to which events are delivered, and the rules for changing and pausing them.
package webhook

import (
	"fmt"
	"slices"
	"time"

	"github.com/gatebook/gatebook/domain"
)

const (
	// MaxOfOrg and MaxOfInstallation cap the endpoints of one owner.
	MaxOfOrg          = 10
	MaxOfInstallation = 2000
	// Overlap is how long a replaced secret still signs.
	Overlap = 24 * time.Hour
	// GiveUpAfter is how long an endpoint may fail before it is paused.
	GiveUpAfter = 72 * time.Hour
	// TestType is the type of the message that a test sends. It is not in the log.
	TestType = "webhook.test"
)

// Pause is why an endpoint gets nothing. It is empty for one that is not paused.
type Pause string

// The reasons for a pause.
const (
	PauseRequested Pause = "requested"
	PauseFailing   Pause = "failing"
	// PauseRestored follows a restore that brought back a replaced URL or secret.
	PauseRestored Pause = "restored"
)

// Webhook is one endpoint. It stays, blank, after its deletion.
type Webhook struct {
	ID      domain.ID
	Version int64
	// OrgID is unset for one of the operator's.
	OrgID domain.ID
	URL   string
	// Types are patterns of event types. None means all.
	Types           []string
	Secrets         Secrets
	Paused          Pause
	Deleted         bool
	CreatedAt       time.Time
	CreatedPosition int64
}

// Secrets are sealed. Current is empty after a restore has undone a rotation.
type Secrets struct {
	Current       string    `json:"current"`
	Previous      string    `json:"previous,omitempty"`
	PreviousUntil time.Time `json:"previous_until,omitzero"`
}

// Signing returns the secrets that sign a delivery, the newest first.
func (s Secrets) Signing(now time.Time) []string {
	switch {
	case s.Current == "":
		return nil
	case s.Previous != "" && now.Before(s.PreviousUntil):
		return []string{s.Current, s.Previous}
	}
	return []string{s.Current}
}

// Attempt is one request to an endpoint. StatusCode is 0 without an answer, and Error is empty after a 2xx.
type Attempt struct {
	Time       time.Time     `json:"time"`
	Position   int64         `json:"position"`
	StatusCode int           `json:"status_code,omitempty"`
	Error      string        `json:"error,omitempty"`
	Duration   time.Duration `json:"duration"`
}

// Ref implements domain.Aggregate.
func (w *Webhook) Ref() domain.Ref {
	return domain.Ref{Stream: "webhook/" + w.ID.String(), Version: w.Version, AggregateID: w.ID, SubjectID: w.ID, OrgID: w.OrgID}
}

// Evolve implements domain.Aggregate.
func (w *Webhook) Evolve(r domain.Record) {
	if e, ours := r.Event.(Event); ours {
		e.apply(w, r)
		w.ID, w.Version = r.AggregateID, r.Version
	}
}

// Exists reports whether the endpoint was made and is not deleted.
func (w *Webhook) Exists() bool { return w.Version > 0 && !w.Deleted }

// IsOfOrg reports whether a tenant chose the URL, and so whether it gets audit entries through the guard.
func (w *Webhook) IsOfOrg() bool { return w.OrgID != domain.None }

// IsLive reports whether events are delivered to it.
func (w *Webhook) IsLive() bool { return w.Exists() && w.Paused == "" }

// Create adds an endpoint to those that its owner holds.
func (w *Webhook) Create(held int64, url string, types []string, sealedSecret string) (*Created, error) {
	most := int64(MaxOfInstallation)
	if w.IsOfOrg() {
		most = MaxOfOrg
	}
	if held >= most {
		return nil, domain.ErrLimitReached.WithDetail(fmt.Sprintf("There can be at most %d webhooks.", most))
	}
	return &Created{URL: url, Types: types, Secrets: Secrets{Current: sealedSecret}}, nil
}

// ChangeURL keeps the position and the secret.
func (w *Webhook) ChangeURL(url string) *URLChanged {
	if url == w.URL {
		return nil
	}
	return &URLChanged{URL: url}
}

// ChangeTypes takes a sorted list.
func (w *Webhook) ChangeTypes(types []string) *TypesChanged {
	if slices.Equal(types, w.Types) {
		return nil
	}
	return &TypesChanged{Types: types}
}

// Move refuses a position beyond the log's head, which would skip events that nobody has seen yet.
func Move(after, head int64) (*Moved, error) {
	if after < 0 || after > head {
		return nil, domain.InvalidFields(domain.FieldError{Field: "after", Message: "must be a position that the log has reached"})
	}
	return &Moved{After: after}, nil
}

// Pause keeps the reason of an earlier pause.
func (w *Webhook) Pause(why Pause) *Paused {
	if !w.IsLive() {
		return nil
	}
	return &Paused{Reason: why}
}

// GiveUp pauses an endpoint that has failed without a break since a time, once that is long enough ago.
func (w *Webhook) GiveUp(failingSince, now time.Time) *Paused {
	if failingSince.IsZero() || now.Sub(failingSince) < GiveUpAfter {
		return nil
	}
	return w.Pause(PauseFailing)
}

// Resume refuses an endpoint that has no secret to sign with.
func (w *Webhook) Resume() (*Resumed, error) {
	switch {
	case w.Paused == "":
		return nil, nil
	case w.Secrets.Current == "":
		return nil, domain.InvalidFields(domain.FieldError{Field: "paused", Message: "must stay true until the secret is rotated: a restore has undone the last rotation"})
	}
	return &Resumed{}, nil
}

// Rotate lets the present secret sign for the Overlap, and ends the one before it.
func (w *Webhook) Rotate(sealedSecret string, now time.Time) *SecretsChanged {
	return &SecretsChanged{Reason: ReasonRotated, Secrets: Secrets{Current: sealedSecret, Previous: w.Secrets.Current, PreviousUntil: now.Add(Overlap)}}
}

// Reseal stores the same secrets under another key.
func (w *Webhook) Reseal(next Secrets) *SecretsChanged {
	if next.Current == w.Secrets.Current && next.Previous == w.Secrets.Previous {
		return nil
	}
	return &SecretsChanged{Reason: ReasonResealed, Secrets: next}
}

// VoidSecrets is for those that a restore has brought back.
func (w *Webhook) VoidSecrets() *SecretsChanged {
	if w.Secrets.Current == "" {
		return nil
	}
	return &SecretsChanged{Reason: ReasonVoided}
}
