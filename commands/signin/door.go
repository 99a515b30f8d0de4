// Package signin starts sessions. Every sign-in method, also another feature's, goes through
// Door.SignIn, and the checks of passwords, codes and mailed links are here for all to use.
package signin

import (
	"context"
	"errors"
	"time"

	"github.com/gatebook/gatebook/commands"
	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/access"
	"github.com/gatebook/gatebook/domain/identity"
	"github.com/gatebook/gatebook/domain/org"
	"github.com/gatebook/gatebook/domain/session"
	"github.com/gatebook/gatebook/domain/signup"
	"github.com/gatebook/gatebook/domain/user"
	"github.com/gatebook/gatebook/eventstore"
)

// State is what signing in reads.
type State interface {
	commands.Users
	UserByIdentity(ctx context.Context, id identity.Identity) (*user.User, error)
	Session(ctx context.Context, id domain.ID) (*session.Session, error)
	Affiliation(ctx context.Context, orgID, userID domain.ID) (*org.Affiliation, error)
	FirstAffiliation(ctx context.Context, userID, except domain.ID) (*org.Affiliation, error)
	Affiliations(ctx context.Context, userID domain.ID) ([]org.Affiliation, error)
	DomainNamed(ctx context.Context, orgID domain.ID, name domain.Host) (*org.Domain, error)
	HasPasskey(ctx context.Context, userID domain.ID) (bool, error)
	LastRefresh(ctx context.Context, sessionID domain.ID) (time.Time, error)
	HasInvitation(ctx context.Context, email domain.Email, now time.Time) (bool, error)
	SignupRequest(ctx context.Context, id domain.ID) (*signup.Request, error)
	SignupRequestsFor(ctx context.Context, userID domain.ID, emails []domain.Email) ([]signup.Request, error)
	SignupRequestsExpiredBefore(ctx context.Context, before time.Time, limit int) ([]signup.Request, error)
}

// Result is a session to issue tokens for or, if Challenge is set, an MFA challenge in its place.
type Result struct {
	Principal *access.Principal
	Refresh   session.RefreshToken
	Challenge string
}

// Method is one way of signing in.
type Method struct {
	// Name is stored with the session.
	Name string
	// Refusal is the error that this method returns for an account that cannot sign in.
	Refusal error
	// Enter, if set, makes the method's own changes, and returns the organisation if it leads to
	// one. With MFA it runs twice: first to be refused early, and for good after the challenge.
	Enter func(c *commands.Change, u *user.User, a *Attempt) (*org.Affiliation, error)
	// Open makes the account after its MFA is set up. A method needs it if it can lead a new account into an organisation that exists.
	Open func(c *commands.Change, a *Attempt) (*user.User, error)
}

// Attempt is a sign-in whose first factor has been checked. While an MFA challenge
// is open it travels, sealed, in the challenge's token, so its JSON must stay readable.
type Attempt struct {
	Method   string
	Delivery session.Delivery
	AMR      []string
	// OrgID is the organisation that was asked for, if any.
	OrgID domain.ID `json:",omitzero"`
	// Mailbox says whether the attempt proves the account's mailbox, and who proved it.
	Mailbox user.Proof `json:",omitzero"`
	// VouchedBy is the session that stands in for a first factor, if one does.
	VouchedBy domain.ID `json:",omitzero"`

	// ConnectionID makes it an SSO session, confined to the organisation that has opened this connection.
	ConnectionID domain.ID `json:",omitzero"`

	// These are for Method.Enter. Subject is the person at the connection that Method names.
	Link         domain.Link  `json:",omitzero"`
	PasswordHash string       `json:",omitzero"`
	Subject      string       `json:"GoogleSub,omitzero"`
	Profile      user.Profile `json:",omitzero"`
	OrgName      string       `json:",omitzero"`

	// Vouched is set by a sign-in that ran on redirects. Invitation is one that a provider's sign-in is to accept.
	Vouched    *Vouched    `json:",omitzero"`
	Invitation domain.Link `json:",omitzero"`

	// SkipsCode is for an organisation's own provider, whose business the factors are.
	SkipsCode bool `json:"-"`
	// SecondFactor is set once that is proved too.
	SecondFactor bool `json:"-"`
	// founded is the organisation of an account that this attempt has just made.
	founded *org.Affiliation
}

// Vouched is what a connection's provider has asserted.
type Vouched struct {
	ConnectionID domain.ID
	Generation   int64
	Assertion    identity.Assertion
	// LinkBy is the method by which the identity may be linked, or empty if it must be linked already.
	LinkBy string `json:",omitzero"`
}

// Identify finds the account of an attempt, or makes it. It may run more than once.
type Identify func(*commands.Change) (*user.User, Attempt, error)

// Door applies to every sign-in the rules on deactivation, proof of the mailbox, the choice of organisation, its policy and MFA.
type Door struct {
	commands.Unit[State]
	Tickets                Tickets
	Codes                  Codes
	Passwords              *Passwords
	SessionTTL, RefreshTTL time.Duration
	// CarryRefresh stores when a new session counts as last refreshed.
	CarryRefresh func(s *session.Session, refreshedAt time.Time) eventstore.Statement

	methods map[string]Method
}

// Offer adds sign-in methods. Call it before the first sign-in.
func (d *Door) Offer(methods ...Method) {
	if d.methods == nil {
		d.methods = map[string]Method{}
	}
	for _, m := range methods {
		d.methods[m.Name] = m
	}
}

// SignIn starts a session, or an MFA challenge. Anyone may call it.
func (d *Door) SignIn(ctx context.Context, by commands.Caller, identify Identify) (Result, error) {
	var (
		result Result
		in     admission
		// wantsMFA is returned after the append, because an account that the attempt has reclaimed stays reclaimed.
		wantsMFA *domain.Error
	)
	err := d.Run(ctx, by, access.Public, func(c *commands.Change) error {
		wantsMFA = nil
		undoAll := c.Savepoint()
		u, a, err := identify(c)
		if err != nil {
			return err
		}
		method, offered := d.methods[a.Method]
		if !offered {
			return domain.ErrInvalidMFAToken // Only a challenge can name a method that was turned off since.
		}
		if !u.IsActive() {
			return method.Refusal
		}
		c.Author.UserID = u.ID
		c.Expect(u)
		isNew := u.Version == 1 && c.Changed()[u.ID]
		detectLocale(c, u)
		if a.Mailbox == user.ProvedByStranger {
			if err := ProveMailbox(c, u, a.Mailbox, a.Link.ID); err != nil {
				return err
			}
		}

		// All that follows is tried now, so that it is refused now, but waits for the second factor.
		version, awaitFactor := u.Version, c.Savepoint()
		in, err = d.admit(c, u, &a, method)
		if errors.Is(err, domain.ErrMFARequired) {
			if awaitFactor(); isNew {
				undoAll()
				version = 0
			}
			wantsMFA, err = d.offerSetup(c, in, version, a)
			return err
		}
		if err != nil {
			return err
		}
		if result.Challenge = ""; u.MFA.Enabled && !a.SecondFactor && !a.SkipsCode {
			awaitFactor()
			result.Challenge, err = d.challenge(c, u.ID, version, a)
		}
		return err
	})
	if err == nil && wantsMFA != nil {
		return Result{}, wantsMFA
	}
	if err != nil || result.Challenge != "" {
		return result, err
	}
	if !in.session.IsConfined() {
		d.Passwords.RememberNetwork(ctx, by, in.user)
	}
	in.user.LastLogin = in.session.CreatedAt
	return Result{Principal: in.principal(), Refresh: in.session.Token(0, d.Now(), d.RefreshTTL)}, nil
}
