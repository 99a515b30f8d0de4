package roles

import (
	"context"
	"errors"

	"github.com/gatebook/gatebook/commands"
	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/invite"
	"github.com/gatebook/gatebook/domain/role"
	"github.com/gatebook/gatebook/domain/system"
)

// Hooks take away again what a restore gave back. The names of an organisation's roles are its own private
// records, and go with it. The operator's names and descriptions belong to no person or organisation.
func (s *Service) Hooks() commands.Hooks {
	return commands.Hooks{
		OfOrgs: []domain.Kind{domain.KindRoleName}, Kept: []domain.Kind{domain.KindDefinition},
		Repeat: func(ctx context.Context, r *system.Revocations) error {
			return errors.Join(
				commands.RepeatEach(ctx, s.Runner, r.Custom.Permissions, narrowPermission),
				commands.RepeatEach(ctx, s.Runner, r.Custom.Definitions, s.narrowRole),
				commands.RepeatEach(ctx, s.Runner, r.Custom.OfMembers, s.narrowMember),
				commands.RepeatEach(ctx, s.Runner, r.Custom.OfInvitations, s.narrowInvitation),
			)
		},
	}
}

func narrowPermission(c *commands.Change, name string, left system.Narrowing) error {
	book, err := c.Book(role.Installation)
	p, stream := book.Catalogue.Find(name), c.On(book.Catalogue.Stream())
	switch {
	case err != nil || p == nil:
		return err
	case left.Deleted:
		return stream.Record(book.Catalogue.Delete(name))
	}
	return stream.Record(book.Catalogue.Define(name, p.Description, role.Common(p.Roles, left.Kept)))
}

func (s *Service) narrowRole(c *commands.Change, lost system.ScopedRole, left system.Narrowing) error {
	in, err := s.scopeWithID(c, lost.ScopeID)
	r := in.book.Find(lost.Slug)
	switch {
	case err != nil || r == nil || r.ScopeID != lost.ScopeID:
		return err
	case left.Deleted:
		return s.delete(in, r.Slug)
	}
	return in.define(role.Definition{Slug: r.Slug, Name: r.Name, Permissions: role.Common(in.book.PermissionsOf(r), left.Kept)})
}

func (s *Service) narrowMember(c *commands.Change, member system.Member, kept []string) error {
	m, err := s.In(c).Membership(c.Ctx, member.OrgID, member.UserID)
	if err != nil {
		return err
	}
	book, err := s.bookOf(c, m.OrgID, m.Custom)
	if err != nil || !c.Record(m, m.SetRoles(book, role.Common(book.Held(m.Custom).Slugs, kept))) {
		return err
	}
	return c.RolesLowered(m.UserID, m)
}

func (s *Service) narrowInvitation(c *commands.Change, id domain.ID, kept []string) error {
	i, err := s.In(c).Invitation(c.Ctx, id)
	if err != nil || i.Status(c.Now) != invite.StatusPending {
		return err
	}
	book, err := s.bookOf(c, i.OrgID, i.Custom)
	if err == nil {
		c.Record(i, i.SetRoles(book, role.Common(book.Held(i.Custom).Slugs, kept)))
	}
	return err
}

// bookOf expects the organisation, so that a role which is deleted meanwhile is not given again.
func (s *Service) bookOf(c *commands.Change, orgID domain.ID, given role.Given) (role.Book, error) {
	o, err := s.In(c).Org(c.Ctx, orgID)
	if err != nil {
		return role.Book{}, err
	}
	c.Expect(o)
	return c.Book(orgID, given.Slugs)
}
