package app

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"path/filepath"

	"github.com/nats-io/nats.go"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/catalog"
	"github.com/gatebook/gatebook/domain/user"
	"github.com/gatebook/gatebook/internal/mailer"
	"github.com/gatebook/gatebook/internal/relay"
	"github.com/gatebook/gatebook/projections/audit"
)

func (n *Node) startMailer(conn *nats.Conn, links io.Writer) error {
	cfg := n.Config
	sender, err := n.mailSender(links)
	if err != nil {
		return err
	}
	mail, err := mailer.New(mailer.Options{
		Pool: n.Pool, Conn: conn, Types: catalog.MailTypes(), Sender: sender, From: cfg.MailFrom, AppName: cfg.AppName, AppURL: cfg.AppURL,
		Look: n.theme.Mail(cfg.PublicURL), SignInURL: n.signInURL(), Recipient: n.describeRecipient,
		PublicURL: cfg.PublicURL, Connection: n.describeConnection,
		Token: n.Tokens.IssueLink, Invitation: n.describeInvitation, Logger: n.Logger, Now: n.Now,
		Stream: n.StreamName(), OwnsStream: func(ctx context.Context) bool { return relay.Owns(ctx, n.Pool, n.streamAddress()) },
	})
	if err != nil {
		return err
	}
	n.run("mailer", mail.Run)
	return nil
}

func (n *Node) mailSender(links io.Writer) (mailer.Sender, error) {
	if n.Config.SMTPURL != "" {
		sender, err := mailer.NewSMTP(n.Config.SMTPURL, mailer.SMTPOptions{Hello: n.Config.SMTPHello, OAuth: mailer.OAuth(n.Config.SMTPOAuth)})
		if err != nil {
			return nil, fmt.Errorf("GATEBOOK_SMTP_URL: %w", err)
		}
		return sender, nil
	}
	n.MailDir = filepath.Join(n.Config.DataDir, "mail")
	if !n.Config.PublicURLIsLoopback() {
		links = nil
		n.Logger.Warn("GATEBOOK_SMTP_URL is not set: mail is written to files and reaches nobody", "folder", n.MailDir)
	}
	return mailer.NewFiles(n.MailDir, links), nil
}

func (n *Node) describeInvitation(ctx context.Context, id domain.ID) (mailer.Invitation, error) {
	i, err := n.Queries.Invitation(ctx, id)
	if err != nil {
		return mailer.Invitation{}, err
	}
	o, orgErr := n.Queries.Org(ctx, i.OrgID)
	inviter, inviterErr := n.Queries.User(ctx, i.InvitedBy)
	if err := errors.Join(orgErr, inviterErr); err != nil {
		return mailer.Invitation{}, err
	}
	if !o.Exists() {
		return mailer.Invitation{}, fmt.Errorf("%w: the organisation was deleted", mailer.ErrUndeliverable)
	}
	described := mailer.Invitation{OrgName: o.Name, InviterName: inviter.Name, Role: string(i.Role)}
	if inviter.Version > 0 {
		return described, nil
	}
	account, err := n.Queries.ServiceAccount(ctx, i.InvitedBy)
	described.InviterName, described.ByServiceAccount = account.Name, account.OfOrg
	return described, err
}

// signInURL is the hosted page, unless the operator has a front end of their own, whose paths are not known.
func (n *Node) signInURL() string {
	if cfg := n.Config; cfg.AppURL != cfg.PublicURL {
		return cmp.Or(cfg.HomeURL, cfg.AppURL)
	}
	return n.Config.PublicURL + "/login"
}

func (n *Node) describeRecipient(ctx context.Context, mail domain.Mail) (to mailer.Recipient, err error) {
	var u *user.User
	if mail.Kind == domain.MailInvitation {
		u, err = n.Queries.UserByEmail(ctx, mail.To)
	} else {
		u, err = n.Queries.User(ctx, mail.SubjectID)
	}
	if err != nil || !u.Exists() {
		return to, err
	}
	to.Locale, to.HasPassword = u.Locale, u.PasswordHash != ""
	switch mail.Kind {
	case domain.MailAccountExists, domain.MailSignup:
		first, err := n.Queries.FirstAffiliation(ctx, u.ID, domain.None)
		if err != nil {
			return to, err
		}
		to.HasNoOrg, to.Deactivated = !first.IsCurrent(), u.Deactivated || first.IsCurrent() && !first.IsUsable()
	case domain.MailDomainLost:
		if to.LostDomain, to.LostBy, err = n.Queries.LostDomain(ctx, u.ID, mail.ID); err == nil && to.LostDomain == "" {
			err = fmt.Errorf("%w: the organisation was deleted", mailer.ErrUndeliverable)
		}
		return to, err
	case domain.MailPasswordChanged:
		last, err := audit.NewQueries(n.Pool).Audit(ctx, audit.Filter{SubjectID: u.ID, Type: new(user.PasswordChanged).Type().Name}, 1)
		if err != nil {
			return to, err
		}
		to.PasswordByLink = len(last) > 0 && last[0].Data.Method == "reset"
	}
	return to, nil
}
