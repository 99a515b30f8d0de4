package commands

import (
	"context"
	"fmt"
	"time"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/user"
)

const (
	verificationTTL = 24 * time.Hour
	magicLinkTTL    = 15 * time.Minute
	noticeTTL       = 72 * time.Hour
	// evenAnswer is longer than asking for mail takes, with or without an account.
	evenAnswer = 100 * time.Millisecond
)

// mail owes a mail for the event just recorded. Its link is about that event's subject.
func (c *change) mail(id domain.ID, kind domain.MailKind, to domain.Email, about domain.Ref) {
	if _, carries := c.recorded[len(c.recorded)-1].Event.(domain.MailCarrier); !carries {
		c.fail(fmt.Errorf("the event that owes a %s mail does not embed domain.Mailed", kind))
	}
	epoch, err := c.state.Epoch(c.ctx)
	c.fail(err)
	link := domain.Link{
		ID: id, Kind: kind, SubjectID: about.AggregateID, Generation: about.Version, Epoch: epoch,
		ExpiresAt: c.now.Add(c.service.lifetime(kind)),
	}
	event := c.append.Events[len(c.append.Events)-1]
	c.run(c.service.deps.Outbox.Owe(c.ctx, domain.Mail{Link: link, To: to}, event.ID, c.now))
}

// notify mails an account at its address.
func (c *change) notify(u *user.User, kind domain.MailKind) { c.mail(newID(), kind, u.Email, u.Ref()) }

func (s *Service) lifetime(kind domain.MailKind) time.Duration {
	switch {
	case kind == domain.MailResetPassword:
		return s.policy.ResetTTL
	case kind == domain.MailInvitation:
		return s.policy.InviteTTL
	case kind == domain.MailMagicLink:
		return magicLinkTTL
	case kind.Page() == "":
		return noticeTTL
	}
	return verificationTTL
}

// readLink returns what a mailed token says, or refusal.
func (s *Service) readLink(ctx context.Context, token string, refusal error, kinds ...domain.MailKind) (domain.Link, error) {
	link, genuine := s.deps.Links.ParseLink(token, s.deps.Now(), kinds...)
	if !genuine {
		return link, refusal
	}
	epoch, err := s.deps.State.Epoch(ctx)
	if err == nil && link.Epoch != epoch {
		return link, refusal
	}
	return link, err
}

// linkedUser returns the account that a link was mailed to, or refusal if the link is void.
func linkedUser(ctx context.Context, state State, link domain.Link, refusal error) (*user.User, error) {
	u, err := state.User(ctx, link.SubjectID)
	if err == nil && !u.Honours(link) {
		return nil, refusal
	}
	return u, err
}

// mailOnRequest serves the routes where anyone may ask for mail to any address.
// Whether or not owe sends any, the answer is an id and takes the same time.
func (s *Service) mailOnRequest(ctx context.Context, by Caller, kind domain.MailKind, email domain.Email,
	owe func(c *change, u *user.User, mailID domain.ID) error,
) (domain.ID, error) {
	even, mailID := time.After(evenAnswer), newID()
	allowed, err := s.allowMail(ctx, by, kind, email)
	if err == nil && allowed {
		err = s.execute(ctx, by, func(c *change) error {
			u, err := c.state.UserByEmail(ctx, email)
			if err != nil {
				return err
			}
			return owe(c, u, mailID)
		})
	}
	<-even
	return mailID, err
}

// allowMail applies the hourly cap. Strangers may have used it up for links that
// have expired since, so past the cap one more is sent for each lifetime of a link.
func (s *Service) allowMail(ctx context.Context, by Caller, kind domain.MailKind, email domain.Email) (bool, error) {
	account, err := s.deps.State.UserByEmail(ctx, email)
	if err != nil {
		return false, err
	}
	allowed, err := s.deps.Throttle.AllowMail(ctx, string(kind), email, s.countedAs(by, account))
	if err != nil || s.lifetime(kind) >= time.Hour {
		return allowed, err
	}
	asked, err := s.deps.Throttle.Count(ctx, "link/"+string(kind), email, s.lifetime(kind))
	return allowed || asked == 1, err
}
