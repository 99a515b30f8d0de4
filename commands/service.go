// Package commands holds the use cases. Each loads state, lets the domain
// decide, and appends the events, all or nothing.
package commands

import (
	"errors"
	"log/slog"
	"maps"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/google/uuid"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/access"
	"github.com/gatebook/gatebook/eventstore"
)

// Registration says who may make an account and an organisation.
type Registration string

// The modes of registration.
const (
	RegistrationOpen     Registration = "open"
	RegistrationVerified Registration = "verified"
	RegistrationInvite   Registration = "invite"
)

// Policy is what the operator has configured.
type Policy struct {
	AppName      string
	Registration Registration
	// Plans gives each plan's seats; 0 is unlimited.
	Plans       map[string]int
	DefaultPlan string
	Passwords   domain.PasswordPolicy
	// GoogleHostedOnly links by address only where Google runs the mailbox.
	GoogleHostedOnly bool
	RotateRefresh    bool

	RefreshTTL, SessionTTL, RefreshGrace time.Duration
	InviteTTL, ResetTTL, Retention       time.Duration
}

// Dependencies are what the use cases work with. Google is nil if it is not set up.
type Dependencies struct {
	Store *eventstore.Store
	State State
	// StateIn reads through the transaction that holds the append lock.
	StateIn    func(tx eventstore.Querier) State
	Outbox     Outbox
	Hasher     Hasher
	Secrets    Secrets
	Links      Links
	Throttle   Throttle
	Rotations  Rotations
	TOTP       TOTP
	Google     Google
	Ceremonies Ceremonies
	// AfterErasure removes the copies that no transaction can reach.
	AfterErasure func()
	Now          func() time.Time
	Logger       *slog.Logger
}

// Service runs the use cases.
type Service struct {
	deps   Dependencies
	policy Policy

	background sync.WaitGroup
	slots      chan struct{}
}

// New returns a service. Close it before the store.
func New(deps Dependencies, policy Policy) *Service {
	return &Service{deps: deps, policy: policy, slots: make(chan struct{}, maxBackground)}
}

// Close waits for the work that requests left behind.
func (s *Service) Close() { s.background.Wait() }

// CheckPassword says what a new password lacks.
func (s *Service) CheckPassword(password string) error { return s.policy.Passwords.Check(password) }

// Plan returns the configured plan that a name stands for, in any letter case.
func (s *Service) Plan(name string) (string, error) {
	if _, configured := s.policy.Plans[name]; configured {
		return name, nil
	}
	plans := slices.Sorted(maps.Keys(s.policy.Plans))
	if i := slices.IndexFunc(plans, func(plan string) bool { return strings.EqualFold(plan, name) }); i >= 0 {
		return plans[i], nil
	}
	return "", errors.New("must be one of " + strings.Join(plans, ", "))
}

// Caller is who issues a command: a member, an operator, or nobody in particular.
type Caller struct {
	// Principal has passed Need. Should it change before the append, it is checked again.
	access.Actor
	Credential access.Credential
	Need       access.Permission
	// SignedIn is set on a public route if the request came with a live session.
	SignedIn *access.Principal
	Client   domain.Client
	// Network is the client's address as throttles count it.
	Network string
	// Browser is the token that the client's browser was given when it last signed in, if any.
	Browser string
}

// isRequest is false for the command line and for a node's own work.
func (c Caller) isRequest() bool { return c.Network != "" }

func (c Caller) isSignedInTo(userID domain.ID) bool {
	return c.SignedIn != nil && c.SignedIn.User.ID == userID
}

// newID is ordered by time, which keeps index inserts local.
func newID() domain.ID { return uuid.Must(uuid.NewV7()) }

func invalid(field, message string) error {
	return domain.InvalidFields(domain.FieldError{Field: field, Message: message})
}

// set overwrites a field if a new value was given.
func set[T any](field, value *T) {
	if value != nil {
		*field = *value
	}
}
