package commands

import (
	"context"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/user"
)

// Registration says who may make an account and an organisation.
type Registration string

// The modes of registration.
const (
	RegistrationOpen     Registration = "open"
	RegistrationVerified Registration = "verified"
	RegistrationInvite   Registration = "invite"
)

// Secrets encrypts and authenticates values, with a key for each purpose.
type Secrets interface {
	Seal(purpose string, plain []byte) string
	Open(purpose, sealed string) ([]byte, error)
	IsCurrent(sealed string) bool
}

// Users loads accounts, which nearly every feature needs.
type Users interface {
	User(ctx context.Context, id domain.ID) (*user.User, error)
	UserByEmail(ctx context.Context, email domain.Email) (*user.User, error)
}

// ExistingUser refuses an id that is no account, or an erased one.
func ExistingUser(ctx context.Context, users Users, id domain.ID) (*user.User, error) {
	u, err := users.User(ctx, id)
	if err == nil && !u.Exists() {
		return nil, domain.ErrUserNotFound
	}
	return u, err
}
