package manage

import (
	"context"
	"slices"

	"github.com/gatebook/gatebook/commands"
	"github.com/gatebook/gatebook/commands/signin"
	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/access"
	"github.com/gatebook/gatebook/domain/session"
)

const purposeImpersonation = "impersonation"

type impersonation struct {
	UserID, OrgID domain.ID
	Operator      string
	// UserVersion lets "end all sessions" void the link too.
	UserVersion int64
}

// RequestImpersonation returns the token of a link that opens a session as the member.
func (s *Service) RequestImpersonation(ctx context.Context, by commands.Caller, userID, orgID domain.ID, reason string) (string, error) {
	link := impersonation{UserID: userID, OrgID: orgID, Operator: by.Operator.Name}
	err := s.Run(ctx, by, access.SupportAccounts, func(c *commands.Change) error {
		p, err := s.impersonable(c, link)
		if err == nil {
			link.UserVersion = p.User.Version
			c.Record(domain.Note{ID: commands.NewID(), SubjectID: userID, OrgID: orgID}, &session.ImpersonationRequested{Reason: reason})
		}
		return err
	})
	if err != nil {
		return "", err
	}
	return signin.IssueTicket(ctx, s.Tickets, purposeImpersonation, session.ImpersonationLinkTTL, link)
}

func (s *Service) impersonable(c *commands.Change, link impersonation) (*access.Principal, error) {
	if !slices.Contains(s.Impersonators, link.Operator) {
		return nil, domain.ErrImpersonationOff
	}
	p, err := s.In(c).Principal(c.Ctx, access.Credential{UserID: link.UserID, OrgID: link.OrgID})
	switch {
	case err != nil:
		return nil, err
	case !p.User.Exists():
		return nil, domain.ErrUserNotFound
	case !p.Org.Exists():
		return nil, domain.ErrOrgNotFound
	case !p.Membership.Active:
		return nil, domain.ErrUserNotFound.WithDetail("The account is not a member of this organisation.")
	case p.Org.Policy.ForbidImpersonation:
		return nil, domain.ErrImpersonationNotAllowed
	case p.User.Deactivated || p.Org.Deactivated:
		return nil, domain.ErrImpersonationNotAllowed.WithDetail("The account or the organisation is deactivated.")
	}
	c.Expect(&p.User, &p.Org, &p.Membership)
	return p, nil
}

// Impersonate spends the link, and starts its session.
func (s *Service) Impersonate(ctx context.Context, by commands.Caller, token string) (result signin.Result, err error) {
	ticket, err := signin.OpenTicket[impersonation](ctx, s.Tickets, purposeImpersonation, token, domain.ErrInvalidImpersonationLink)
	if err != nil {
		return result, err
	}
	link := ticket.Content
	err = s.Run(ctx, by, access.Public, func(c *commands.Change) error {
		p, err := s.impersonable(c, link)
		if err != nil {
			return err
		}
		if link.UserVersion < p.User.SessionsValidFrom {
			return domain.ErrInvalidImpersonationLink
		}
		// Without a client record, the person's list of sessions shows no operator's address.
		c.Author, p.Session = commands.Author{Operator: link.Operator}, session.Session{ID: commands.NewID(), UserID: link.UserID}
		c.Record(&p.Session, session.Impersonate(&p.User, link.OrgID, link.Operator, c.Now))
		result = signin.Result{Principal: p, Refresh: p.Session.Token(0, c.Now, session.ImpersonationTTL)}
		return c.Spend(ticket.ID, ticket.ExpiresAt, domain.ErrInvalidImpersonationLink)
	})
	return result, err
}
