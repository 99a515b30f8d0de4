package commands

import (
	"context"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/session"
	"github.com/gatebook/gatebook/domain/user"
)

// RequestMagicLink mails a sign-in link if the address has an active account.
func (s *Service) RequestMagicLink(ctx context.Context, by Caller, email domain.Email) error {
	_, err := s.mailOnRequest(ctx, by, domain.MailMagicLink, email, func(c *change, u *user.User, mailID domain.ID) error {
		if u.IsActive() {
			c.record(u, &user.MagicLinkRequested{})
			c.mail(mailID, domain.MailMagicLink, email, u.Ref())
		}
		return nil
	})
	return err
}

// LoginWithMagicLink spends the link.
func (s *Service) LoginWithMagicLink(ctx context.Context, by Caller, token string, delivery session.Delivery) (SignIn, error) {
	link, err := s.readLink(ctx, token, domain.ErrInvalidEmailToken, domain.MailMagicLink)
	if err != nil {
		return SignIn{}, err
	}
	return s.signIn(ctx, by, func(c *change) (*user.User, attempt, error) {
		u, err := linkedUser(ctx, c.state, link, domain.ErrInvalidEmailToken)
		if err != nil {
			return nil, attempt{}, err
		}
		return u, attempt{Method: byMagicLink, Delivery: delivery, AMR: []string{"email"}, Link: link, Mailbox: by.proofFor(u)}, nil
	})
}
