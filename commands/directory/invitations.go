package directory

import (
	"context"
	"time"

	"github.com/gatebook/gatebook/commands"
	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/directory"
	"github.com/gatebook/gatebook/domain/invite"
	"github.com/gatebook/gatebook/domain/org"
	"github.com/gatebook/gatebook/domain/role"
)

// mailsStranger stops a decision that would mail an address outside the organisation's domains, until that has been counted.
type mailsStranger struct{ address domain.Email }

func (mailsStranger) Error() string { return "the invitation has not been counted" }

func (s *Service) allowInvitation(ctx context.Context, orgID domain.ID, address domain.Email) error {
	if err := s.Throttle.Allow(ctx, "directory-invite", orgID.String()); err != nil {
		return err
	}
	// Each organisation has its own allowance for the address, so that none can use up another's.
	allowed, err := s.Throttle.AllowMail(ctx, "directory of "+orgID.String(), address, "")
	if err == nil && !allowed {
		return domain.RateLimited(time.Hour)
	}
	return err
}

// invite takes a seat and mails the address, unless it is invited already.
func (w work) invite(sent directory.Sent, groups []string, cleared domain.Email) error {
	if err := w.ExpectList(commands.OfOrg(w.org.ID)); err != nil {
		return err
	}
	i, err := w.state.PendingInvitationTo(w.Ctx, w.org.ID, sent.Address, w.Now)
	if err != nil {
		return err
	}
	offered, err := w.offerFor(groups, i)
	if err != nil || i.Version > 0 {
		w.updateOffer(i, offered)
		return err
	}
	if err := w.checkSeat(); err != nil {
		return err
	}
	if own, err := w.state.HasVerified(w.Ctx, w.org.ID, sent.Address); err != nil {
		return err
	} else if !own && sent.Address != cleared {
		return mailsStranger{sent.Address}
	}
	i = &invite.Invitation{ID: commands.NewID(), OrgID: w.org.ID}
	w.Record(i, &invite.Created{Role: offered.role, Invitee: invite.Invitee{Email: sent.Address, Name: sent.Name}, ExpiresAt: w.ExpiryOf(domain.MailInvitation)})
	w.Mail(commands.NewID(), domain.MailInvitation, i.Email, i)
	w.updateOffer(i, offered)
	return nil
}

// checkSeat reads the organisation again, because its count of members must be no older than the list's version.
func (w work) checkSeat() error {
	seats := w.service.Plans.SeatsIn(w.org)
	if seats == 0 {
		return nil
	}
	o, err := w.state.Org(w.Ctx, w.org.ID)
	if err != nil {
		return err
	}
	pending, err := w.state.CountPendingInvitations(w.Ctx, o.ID, w.Now)
	if err != nil {
		return err
	}
	return o.CheckSeat(seats, pending)
}

// revokeInvitation leaves the operator's invitation of an owner, which is not the directory's to take back.
func (w work) revokeInvitation(address domain.Email) error {
	i, err := w.state.PendingInvitationTo(w.Ctx, w.org.ID, address, w.Now)
	if err == nil && !i.AsOwner {
		w.Record(i, i.Withdraw("revoked", w.Now))
	}
	return err
}

// offer is the roles that some groups give. Without any mapping, an invitation keeps those that it has.
type offer struct {
	mapped bool
	role   domain.Role
	slugs  []string
	book   role.Book
}

func (w work) offerFor(groups []string, i *invite.Invitation) (o offer, err error) {
	o.role = domain.Member
	var mapping *org.Mapping
	if mapping, err = w.state.Mapping(w.Ctx, w.org.ID); err != nil || len(mapping.Groups) == 0 {
		return o, err
	}
	if o.book, err = w.Book(w.org.ID, mapping.Groups.Slugs(), i.Custom.Slugs); err == nil {
		o.role, o.slugs, _ = mapping.Current(o.book).For(groups, domain.Member)
		o.mapped = true
	}
	return o, err
}

func (w work) updateOffer(i *invite.Invitation, o offer) {
	if o.mapped && i.Version > 0 && !i.AsOwner {
		w.Record(i, i.Update(&o.role, nil))
		w.Record(i, i.SetRoles(o.book, o.slugs))
	}
}
