// Package system holds the events about the installation itself. Each is a domain.Note.
package system

import (
	"time"

	"github.com/gatebook/gatebook/domain"
)

// The names under which the command line acts.
const (
	OperatorCLI    = "cli"
	OperatorImport = "import"
)

// Swept deletes expired sessions, and the IP addresses and user agents from before a time.
//
// Published: Expired sessions, and IP addresses from before that time, were deleted.
type Swept struct {
	SweptV1
	// ExpiredBy is Postgres's time. The event's own may be later, in a log that is ahead of the clock.
	ExpiredBy time.Time `json:"expired_by"`
}

func (*Swept) Type() domain.Type { return domain.Type{Name: "log.swept", Version: 2} }

// SweptV1 is Swept as older logs hold it. It deletes the sessions that expired by the event's time.
type SweptV1 struct {
	Before time.Time `json:"before"`
	// Through is the last position whose client record is gone.
	Through int64 `json:"through"`
}

func (*SweptV1) Type() domain.Type { return domain.V1("log.swept") }

func (e *SweptV1) Describe() (domain.MessageKey, domain.Facts) {
	return "log.swept", domain.Facts{Before: e.Before}
}

// KeyRotated makes its subject the key that signs access tokens.
//
// Published: `reason` is `rotated`, or `revoked` if earlier keys verify nothing any more.
type KeyRotated struct {
	// Revoked means that the earlier keys verify nothing any more.
	Revoked bool `json:"revoked"`
}

func (*KeyRotated) Type() domain.Type { return domain.V1("key.rotated") }

// Invalidates everything, so that every node reloads the signing keys.
func (*KeyRotated) Invalidates() domain.Invalidation { return domain.InvalidateAll }

func (e *KeyRotated) Describe() (domain.MessageKey, domain.Facts) {
	if e.Revoked {
		return "key.rotated.revoked", domain.Facts{Reason: "revoked"}
	}
	return "key.rotated", domain.Facts{Reason: "rotated"}
}

// MailRetried puts a delivery back in the queue. Its subject is the delivery.
//
// Published: The subject is the delivery.
type MailRetried struct{}

func (*MailRetried) Type() domain.Type { return domain.V1("mail.retried") }

func (*MailRetried) Describe() (domain.MessageKey, domain.Facts) {
	return "mail.retried", domain.Facts{}
}
