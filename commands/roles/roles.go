// Package roles defines the application's permissions, and the custom roles of the installation and of organisations.
package roles

import (
	"context"
	"fmt"
	"strings"

	"github.com/google/uuid"

	"github.com/gatebook/gatebook/commands"
	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/access"
	"github.com/gatebook/gatebook/domain/invite"
	"github.com/gatebook/gatebook/domain/org"
	"github.com/gatebook/gatebook/domain/role"
)

// State is what the feature reads.
type State interface {
	Book(ctx context.Context, scope domain.ID) (role.Book, error)
	OrgsWithRole(ctx context.Context, slug string, limit int) ([]domain.ID, error)
	OrgsThatGave(ctx context.Context, slug string) ([]domain.ID, error)
	Org(ctx context.Context, id domain.ID) (*org.Org, error)
	Membership(ctx context.Context, orgID, userID domain.ID) (*org.Membership, error)
	Invitation(ctx context.Context, id domain.ID) (*invite.Invitation, error)
}

// Service holds the use cases.
type Service struct{ commands.Unit[State] }

// DefinePermission adds one of the application's permissions, or replaces its description and built-in roles.
func (s *Service) DefinePermission(ctx context.Context, by commands.Caller, p role.Permission) error {
	return s.Run(ctx, by, access.ManageInstallation, func(c *commands.Change) error {
		if access.Permission(p.Name).IsReserved() {
			return errReserved
		}
		book, err := c.Book(role.Installation)
		if err != nil {
			return err
		}
		return c.On(book.Catalogue.Stream()).Record(book.Catalogue.Define(p.Name, p.Description, p.Roles))
	})
}

var errReserved = domain.InvalidFields(domain.FieldError{Field: "name", Message: "is reserved for one of Gatebook's own permissions"})

// DeletePermission takes a permission from every role and key.
func (s *Service) DeletePermission(ctx context.Context, by commands.Caller, name string) error {
	return s.Run(ctx, by, access.ManageInstallation, func(c *commands.Change) error {
		if access.Permission(name).IsReserved() {
			return errReserved
		}
		book, err := c.Book(role.Installation)
		if err != nil {
			return err
		}
		return c.On(book.Catalogue.Stream()).Record(book.Catalogue.Delete(name))
	})
}

// DefineRole adds or replaces a role of the caller's organisation.
func (s *Service) DefineRole(ctx context.Context, by commands.Caller, d role.Definition) error {
	return s.Run(ctx, by, access.ConfigureOrg, func(c *commands.Change) error {
		in, err := s.scopeOf(c, &c.Caller.Org)
		if err != nil {
			return err
		}
		return in.define(d)
	})
}

// DeleteRole takes a role of the caller's organisation from all who have it.
func (s *Service) DeleteRole(ctx context.Context, by commands.Caller, slug string) error {
	return s.Run(ctx, by, access.ConfigureOrg, func(c *commands.Change) error {
		in, err := s.scopeOf(c, &c.Caller.Org)
		if err != nil {
			return err
		}
		return s.delete(in, slug)
	})
}

// OfferRole adds or replaces a role that every organisation can give. It is locked because it searches all their slugs.
func (s *Service) OfferRole(ctx context.Context, by commands.Caller, d role.Definition) error {
	return s.RunLocked(ctx, by, access.ManageInstallation, func(c *commands.Change) error {
		if err := s.checkUnusedByOrgs(c, d.Slug); err != nil {
			return err
		}
		in, err := s.scopeWithID(c, role.Installation)
		if err != nil {
			return err
		}
		return in.define(d)
	})
}

// checkUnusedByOrgs names the organisations in its refusal, so that the operator can free the slug.
func (s *Service) checkUnusedByOrgs(c *commands.Change, slug string) error {
	const maxNamed = 20
	orgIDs, err := s.In(c).OrgsWithRole(c.Ctx, slug, maxNamed+1)
	if err != nil || len(orgIDs) == 0 {
		return err
	}
	named := uuid.UUIDs(orgIDs).Strings()
	if len(named) > maxNamed {
		named[maxNamed] = "and more"
	}
	return domain.ErrRoleExists.WithDetail(fmt.Sprintf("These organisations have a role of their own with this slug: %s.", strings.Join(named, ", ")))
}

// RemoveRole is the operator's deletion of a role of an organisation, or of role.Installation.
func (s *Service) RemoveRole(ctx context.Context, by commands.Caller, scopeID domain.ID, slug string) error {
	// Under the lock, so that no organisation gives the role after they have been listed.
	return s.RunLocked(ctx, by, access.ManageInstallation, func(c *commands.Change) error {
		in, err := s.scopeWithID(c, scopeID)
		if err != nil {
			return err
		}
		return s.delete(in, slug)
	})
}
