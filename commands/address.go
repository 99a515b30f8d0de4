package commands

import (
	"context"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/access"
	"github.com/gatebook/gatebook/domain/user"
	"github.com/gatebook/gatebook/eventstore"
)

// RequestEmailChange mails a link to the new address. Whether that has an
// account is not looked at, so the answer cannot tell.
func (s *Service) RequestEmailChange(ctx context.Context, by Caller, email domain.Email) (mailID domain.ID, err error) {
	mailID = newID()
	allowed, err := s.deps.Throttle.AllowMail(ctx, string(domain.MailChangeEmail), email, by.Network)
	if err != nil {
		return mailID, err
	}
	_, err = s.changeOwn(ctx, by, func(c *change, u *user.User) error {
		requested, err := u.RequestEmailChange(email)
		if err != nil || !allowed {
			return err
		}
		c.record(u, requested)
		c.mail(mailID, domain.MailChangeEmail, email, u.Ref())
		c.notify(u, domain.MailEmailChangeRequested)
		return nil
	})
	return mailID, err
}

// VerifyEmail spends a link that proves the caller's address, or their next one.
func (s *Service) VerifyEmail(ctx context.Context, by Caller, token string) (*access.Principal, error) {
	link, err := s.readLink(ctx, token, domain.ErrInvalidEmailToken, domain.MailVerifyEmail, domain.MailChangeEmail)
	if err != nil {
		return nil, err
	}
	return s.changeOwn(ctx, by, func(c *change, u *user.User) error {
		switch {
		case !u.Honours(link):
			return domain.ErrInvalidEmailToken
		case link.Kind == domain.MailChangeEmail:
			previous := u.Email
			c.release(claimEmail, string(previous))
			c.claim(eventstore.Claim{Kind: claimEmail, Value: string(u.PendingEmail)}, domain.ErrEmailAlreadyExists)
			c.record(u, &user.EmailChanged{Email: u.PendingEmail})
			c.mail(newID(), domain.MailEmailChanged, previous, u.Ref())
		case u.EmailVerified:
			return domain.ErrInvalidEmailToken
		default:
			c.record(u, &user.EmailVerified{})
		}
		return nil
	})
}
