package commands

import (
	"context"
	"fmt"
	"time"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/user"
	"github.com/gatebook/gatebook/eventstore"
)

const (
	magicLinkTTL = 15 * time.Minute
	noticeTTL    = 72 * time.Hour
)

// Outbox changes mail deliveries within an append.
type Outbox interface {
	Owe(ctx context.Context, mail domain.Mail, eventID domain.ID, now time.Time) eventstore.Statement
	Forget(subjects []domain.ID) eventstore.Statement
	Retry(id domain.ID, now time.Time) eventstore.Statement
}

// Lifetime is how long a mail's link works, or a notice is worth sending.
func (r *Runner) Lifetime(kind domain.MailKind) time.Duration {
	switch ttl, configured := r.LinkTTLs[kind]; {
	case configured:
		return ttl
	case kind == domain.MailMagicLink:
		return magicLinkTTL
	case kind.Page() == "":
		return noticeTTL
	}
	return domain.VerificationTTL
}

// ExpiryOf returns when a link that this change mails stops working.
func (c *Change) ExpiryOf(kind domain.MailKind) time.Time { return c.Now.Add(c.runner.Lifetime(kind)) }

// Mail queues a mail with the event just recorded. Its link is about the given aggregate.
func (c *Change) Mail(id domain.ID, kind domain.MailKind, to domain.Email, about domain.Aggregate) {
	if _, carries := c.recorded[len(c.recorded)-1].Event.(domain.MailCarrier); !carries {
		c.fail(fmt.Errorf("the event that owes a %s mail does not embed domain.Mailed", kind))
	}
	epoch, err := c.Epoch()
	c.fail(err)
	ref := about.Ref()
	link := domain.Link{ID: id, Kind: kind, SubjectID: ref.AggregateID, Generation: ref.Version, Epoch: epoch, ExpiresAt: c.ExpiryOf(kind)}
	mail := domain.Mail{Link: link, To: to, Locale: c.localeOf(kind, about)}
	c.Exec(c.runner.Outbox.Owe(c.Ctx, mail, c.append.Events[len(c.append.Events)-1].ID, c.Now))
}

// localeOf guesses what the recipient reads. A stranger's header never picks the language of a warning to an account.
func (c *Change) localeOf(kind domain.MailKind, about domain.Aggregate) string {
	switch u, ofAccount := about.(*user.User); {
	case kind == domain.MailSignup:
		return c.PreferredLocale()
	case ofAccount:
		return u.Locale
	case c.Caller != nil:
		return c.Caller.User.Locale
	}
	return ""
}

// PreferredLocale is the language that the request asks for, or "".
func (c *Change) PreferredLocale() string {
	return domain.PreferredLocale(c.acceptLanguage, c.runner.Languages...)
}

// Notify mails an account at its address.
func (c *Change) Notify(u *user.User, kind domain.MailKind) { c.Mail(NewID(), kind, u.Email, u) }

// ForgetMail deletes the deliveries about these users, invitations or sign-up requests.
func (c *Change) ForgetMail(subjects ...domain.ID) {
	if len(subjects) > 0 {
		c.Exec(c.runner.Outbox.Forget(subjects))
	}
}
