package orgs

import (
	"github.com/gatebook/gatebook/commands"
	"github.com/gatebook/gatebook/commands/signin"
	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/access"
	"github.com/gatebook/gatebook/domain/invite"
	"github.com/gatebook/gatebook/domain/org"
	"github.com/gatebook/gatebook/domain/role"
	"github.com/gatebook/gatebook/domain/user"
)

// These are the parts of a change that an organisation's provider or directory asks for. They check no permission.

// Admit returns the person's membership, and starts it if there is none: by their pending invitation, else with
// the given role within the seats. Without either, the membership that it returns is not active.
func (s *Service) Admit(c *commands.Change, o *org.Org, u *user.User, uninvited domain.Role) (*org.Membership, error) {
	m, err := s.In(c).Membership(c.Ctx, o.ID, u.ID)
	if c.Expect(o, m); err != nil || m.Active {
		return m, err
	}
	// Without a limit nothing is counted, so that many can join at once.
	seats := s.Plans.SeatsIn(o)
	if seats > 0 {
		if err := c.ExpectList(commands.OfOrg(o.ID)); err != nil {
			return m, err
		}
	}
	i, book, err := s.backedInvitation(c, o, u.Email)
	if err != nil || i == nil && uninvited == "" {
		return m, err
	}
	if i == nil && seats > 0 {
		err = s.checkSeat(c, o.ID, seats)
	}
	if err == nil && !u.LastLogin.IsZero() {
		err = signin.EndSessionsIfNoOrgLeft(c, s.In(c), u, domain.None)
	}
	switch {
	case err != nil:
		return m, err
	case i == nil:
		c.Record(m, m.Join(uninvited, domain.None, org.Details{}))
	default:
		c.Record(i, &invite.Accepted{UserID: u.ID})
		c.Record(m, m.Join(i.Role, i.ID, i.Details))
		c.Record(m, m.SetRoles(book, book.Held(i.Custom).Slugs))
	}
	return m, c.MemberJoined(o, u, m)
}

// checkSeat reads the organisation again, because its count of members must be no older than the list's version.
func (s *Service) checkSeat(c *commands.Change, orgID domain.ID, seats int64) error {
	o, err := s.In(c).Org(c.Ctx, orgID)
	if err != nil {
		return err
	}
	pending, err := s.In(c).CountPendingInvitations(c.Ctx, orgID, c.Now)
	if err != nil {
		return err
	}
	return o.CheckSeat(seats, pending)
}

// backedInvitation returns the address's pending invitation if its inviter could still issue it, or nil.
// The operator's invitation of an owner is left to its link: no provider may name the owner.
func (s *Service) backedInvitation(c *commands.Change, o *org.Org, email domain.Email) (i *invite.Invitation, book role.Book, err error) {
	if i, err = s.In(c).PendingInvitationTo(c.Ctx, o.ID, email, s.Now()); err != nil || i.Version == 0 || i.AsOwner {
		return nil, book, err
	}
	if book, err = c.Book(o.ID, i.Custom.Slugs); err != nil || i.InvitedBy == domain.None {
		return i, book, err
	}
	inviter, err := s.In(c).Principal(c.Ctx, access.Credential{UserID: i.InvitedBy, OrgID: o.ID})
	if err == nil && inviter.User.Version == 0 {
		inviter, err = s.In(c).Principal(c.Ctx, access.Credential{APIKeyID: i.InvitedBy})
	}
	if err != nil || i.CheckBackedBy(inviter.Standing(), book) != nil {
		return nil, book, err
	}
	if inviter.IsServiceAccount() {
		c.Expect(&inviter.Key)
	} else {
		c.Expect(&inviter.Membership)
	}
	return i, book, nil
}

// EndMembership removes a member with their keys, invitations and SSO sessions. It refuses the owner with domain.ErrCannotRemoveOwner.
func (s *Service) EndMembership(c *commands.Change, o *org.Org, u *user.User, m *org.Membership) error {
	c.Expect(o, m)
	removed, err := m.Dismiss(o)
	if err != nil {
		return err
	}
	return s.changeRole(c, Member{User: u, Membership: m}, removed)
}

// SetGroups binds a member to SSO, remembers their groups, and gives them the roles that these are mapped to, if any groups are.
// What a provider says is ignored for a member whom the directory has. Call it at every sign-in, also with no groups.
func (s *Service) SetGroups(c *commands.Change, o *org.Org, m *org.Membership, said org.Groups) error {
	c.Expect(o, m)
	if c.Record(m, m.Bind(said.From)); !m.Active || m.Bond != said.From {
		return nil
	}
	mapping, err := s.In(c).Mapping(c.Ctx, o.ID)
	if err != nil {
		return err
	}
	var known org.MemberGroups
	if m.HasGroups {
		found, err := s.In(c).GroupsOf(c.Ctx, o.ID, m.UserID)
		if err != nil {
			return err
		}
		if len(found) > 0 {
			known = found[0]
		}
	}
	if c.Record(m, known.Replace(said, mapping.Groups)); len(mapping.Groups) == 0 {
		return nil
	}
	book, err := c.Book(o.ID, mapping.Groups.Slugs(), m.Custom.Slugs)
	if err != nil {
		return err
	}
	builtIn, slugs, _ := mapping.Current(book).For(said.Names, said.DefaultRole)
	return setRoles(c, o, m, book, builtIn, slugs)
}

// isJoining reports whether the membership begins in this change, and so has no position yet.
func isJoining(m *org.Membership) bool { return m.JoinedPosition == 0 }

// setRoles leaves the owner alone. The book must have the member's roles, before and after.
func setRoles(c *commands.Change, o *org.Org, m *org.Membership, book role.Book, builtIn domain.Role, slugs []string) error {
	if m.UserID == o.OwnerID {
		return nil
	}
	// The mapping gives the roles, and not the person who happens to be signing in.
	author, version := c.Author, m.Version
	c.Author = commands.Author{Via: author.Via}
	defer func() { c.Author = author }()
	if err := c.On(m).Record(m.ChangeRole(o, domain.None, builtIn)); err != nil {
		return err
	}
	if c.Record(m, m.SetRoles(book, slugs)); m.Version == version || isJoining(m) {
		return nil
	}
	return c.RolesLowered(m.UserID, m)
}
