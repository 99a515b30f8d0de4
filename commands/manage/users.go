// Package manage is what only the operator's back end does: make and change accounts, add members, and impersonate.
package manage

import (
	"context"

	"github.com/gatebook/gatebook/commands"
	"github.com/gatebook/gatebook/commands/signin"
	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/access"
	"github.com/gatebook/gatebook/domain/annotation"
	"github.com/gatebook/gatebook/domain/org"
	"github.com/gatebook/gatebook/domain/user"
)

// State is what the feature reads.
type State interface {
	commands.Users
	commands.Annotations
	Org(ctx context.Context, id domain.ID) (*org.Org, error)
	Membership(ctx context.Context, orgID, userID domain.ID) (*org.Membership, error)
	Principal(ctx context.Context, c access.Credential) (*access.Principal, error)
}

// Service holds the use cases.
type Service struct {
	commands.Unit[State]
	Hasher  signin.Hasher
	Tickets signin.Tickets
	// Admit starts a membership within the seats, by the person's pending invitation if there is one.
	Admit func(c *commands.Change, o *org.Org, u *user.User, uninvited domain.Role) (*org.Membership, error)
	// Impersonators names the operators who may hold a member's session.
	Impersonators []string
}

// Place is where someone is to be a member, and as what. Roles is a sorted set.
type Place struct {
	OrgID domain.ID
	Role  domain.Role
	Roles []string
}

// NewUser has a password, a hash of one, or neither.
type NewUser struct {
	Email                  domain.Email
	Name                   string
	Password, PasswordHash string
	Verified               bool
	Place
	Notes annotation.Change
}

// CreateUser makes an account with its first membership, and sends no mail.
func (s *Service) CreateUser(ctx context.Context, by commands.Caller, cmd NewUser) (id domain.ID, err error) {
	if err = s.Permit(by, access.ManageInstallation); err == nil && cmd.Password != "" {
		cmd.PasswordHash, err = s.Hasher.Hash(ctx, cmd.Password)
	}
	if err != nil {
		return domain.None, err
	}
	id = commands.NewID()
	return id, s.RunAnnotating(ctx, by, access.ManageInstallation, cmd.Notes, func(c *commands.Change) error {
		if taken, err := c.IsClaimed(commands.EmailClaim(cmd.Email)); err != nil {
			return err
		} else if taken {
			return domain.ErrEmailAlreadyExists // Before any word of seats.
		}
		u := &user.User{ID: id}
		c.Record(u, &user.Registered{
			Method: user.MethodOperator, IDP: user.IDPPassword, Verified: cmd.Verified, Email: cmd.Email, Profile: user.Profile{Name: cmd.Name}, PasswordHash: cmd.PasswordHash,
		})
		c.Claim(commands.EmailClaim(u.Email), domain.ErrEmailAlreadyExists)
		if err := commands.Annotate(c, s.In(c), id, false, cmd.Notes); err != nil {
			return err
		}
		return s.place(c, u, cmd.Place)
	})
}

// AddMember makes an account a member, without an invitation.
func (s *Service) AddMember(ctx context.Context, by commands.Caller, userID domain.ID, place Place) error {
	return s.Run(ctx, by, access.ManageInstallation, func(c *commands.Change) error {
		u, err := commands.ExistingUser(ctx, s.In(c), userID)
		if err != nil {
			return err
		}
		c.Expect(u)
		return s.place(c, u, place)
	})
}

// place gives the roles that were asked for, whatever a pending invitation offered.
func (s *Service) place(c *commands.Change, u *user.User, place Place) error {
	o, err := s.In(c).Org(c.Ctx, place.OrgID)
	if err != nil {
		return err
	}
	if !o.Exists() {
		return domain.ErrOrgNotFound
	}
	m, err := s.In(c).Membership(c.Ctx, o.ID, u.ID)
	if err != nil {
		return err
	}
	if c.Expect(m); m.Active {
		return domain.ErrAlreadyAMember
	}
	if m, err = s.Admit(c, o, u, place.Role); err != nil {
		return err
	}
	book, err := c.Book(o.ID, place.Roles, m.Custom.Slugs)
	if err == nil {
		err = c.On(m).Record(m.ChangeRole(o, domain.None, place.Role))
	}
	if err != nil {
		return err
	}
	return c.On(m).Record(m.ChangeRoles(o, domain.None, book, place.Roles))
}

// UserChange changes the fields that are not nil.
type UserChange struct {
	Active *bool
	Name   *string
	Email  *domain.Email
	// Verified says whether a new address counts as verified, and otherwise can only verify the present one.
	Verified *bool
	Notes    annotation.Change
}

// Needs is more than support's for all but Active: whoever sets the address can take the account.
func (u UserChange) Needs() access.Permission {
	if u == (UserChange{Active: u.Active}) {
		return access.SupportAccounts
	}
	return access.ManageInstallation
}

// UpdateUser tells the old address of a new one.
func (s *Service) UpdateUser(ctx context.Context, by commands.Caller, id domain.ID, cmd UserChange) error {
	return s.RunAnnotating(ctx, by, cmd.Needs(), cmd.Notes, func(c *commands.Change) error {
		u, err := commands.ExistingUser(ctx, s.In(c), id)
		if err != nil {
			return err
		}
		if c.Expect(u); cmd.Active != nil {
			c.Record(u, u.SetActive(*cmd.Active))
		}
		if cmd.Name != nil {
			c.Record(u, u.UpdateProfile(user.Profile{Name: *cmd.Name, FirstName: u.FirstName, LastName: u.LastName}, u.DefaultOrgID))
		}
		if err := setAddress(c, u, cmd.Email, cmd.Verified); err != nil {
			return err
		}
		return commands.Annotate(c, s.In(c), id, false, cmd.Notes)
	})
}

func setAddress(c *commands.Change, u *user.User, email *domain.Email, verified *bool) error {
	switch previous := u.Email; {
	case email != nil && *email != previous:
		c.Record(u, &user.EmailAssigned{EmailChanged: user.EmailChanged{Email: *email}, Verified: verified != nil && *verified})
		c.Release(commands.EmailClaim(previous))
		c.Claim(commands.EmailClaim(u.Email), domain.ErrEmailAlreadyExists)
		c.Mail(commands.NewID(), domain.MailEmailChanged, previous, u)
		return c.AddressChanged(u, previous)
	case verified == nil || *verified == u.EmailVerified:
	case *verified:
		c.Record(u, &user.EmailVerified{})
	default:
		return domain.InvalidFields(domain.FieldError{Field: "email_verified", Message: "can be false only for a new address"})
	}
	return nil
}

// Hooks declare what goes with all else of an account or an organisation.
func (s *Service) Hooks() commands.Hooks {
	return commands.Hooks{OfPeople: []domain.Kind{domain.KindAnnotation, domain.KindImpersonationReason}, OfOrgs: []domain.Kind{domain.KindAnnotation}}
}
