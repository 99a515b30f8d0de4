package commands

import (
	"context"
	"time"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/session"
	"github.com/gatebook/gatebook/eventstore"
)

// Outbox changes mail deliveries within an append.
type Outbox interface {
	Owe(ctx context.Context, mail domain.Mail, eventID domain.ID, now time.Time) eventstore.Statement
	Forget(subjects []domain.ID) eventstore.Statement
	Retry(id domain.ID, now time.Time) eventstore.Statement
}

// Hasher hashes passwords. Verifying against no hash costs the same and never matches.
type Hasher interface {
	Hash(ctx context.Context, password string) (string, error)
	Verify(ctx context.Context, hash, password string) (match, outdated bool, err error)
}

// Secrets encrypts and authenticates values, with a key for each purpose.
type Secrets interface {
	Seal(purpose string, plain []byte) string
	Open(purpose, sealed string) ([]byte, error)
	IsCurrent(sealed string) bool
}

// Links reads mailed tokens.
type Links interface {
	// ParseLink accepts a genuine, unexpired token of one of the kinds.
	ParseLink(token string, now time.Time, kinds ...domain.MailKind) (domain.Link, bool)
}

// Throttle slows guessing and mail floods, across nodes.
type Throttle interface {
	AllowMail(ctx context.Context, kind string, email domain.Email, network string) (bool, error)
	RememberNetwork(ctx context.Context, email domain.Email, network string) error
	BeginPassword(ctx context.Context, email domain.Email, network string) error
	PasswordRight(ctx context.Context, email domain.Email, network string) error
	PasswordUnchecked(ctx context.Context, email domain.Email, network string) error
	ClearPasswords(ctx context.Context, email domain.Email) error
	BeginCode(ctx context.Context, email domain.Email) error
	CodeRight(ctx context.Context, email domain.Email) error
	Count(ctx context.Context, name string, owner domain.Email, window time.Duration) (int, error)
	Clear(ctx context.Context, email domain.Email) error
	Forget(ctx context.Context, email domain.Email) error
}

// Rotations keeps each session's current refresh token.
type Rotations interface {
	// Use accepts the token of that generation if it is the current one, and with
	// replace makes the next one current. Otherwise it returns how things stand.
	Use(ctx context.Context, s *session.Session, generation int64, replace bool, now time.Time) (r session.Rotation, accepted bool, err error)
}

// Enrolment is a new TOTP secret in the forms that authenticator apps take.
type Enrolment struct{ Secret, URI, QRCode string }

// TOTP makes secrets and checks codes.
type TOTP interface {
	Enrol(issuer, account string) (Enrolment, error)
	// Match accepts only codes of time steps after the given one.
	Match(secret, code string, now time.Time, after int64) (step int64, ok bool)
}

// GoogleIdentity is what a genuine Google ID token says.
type GoogleIdentity struct {
	Subject       string
	Email         string
	EmailVerified bool
	Name          string
	GivenName     string
	FamilyName    string
	HostedDomain  string
}

// Google verifies ID tokens.
type Google interface {
	Verify(ctx context.Context, idToken string) (GoogleIdentity, error)
}
