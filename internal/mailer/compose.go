package mailer

import (
	"cmp"
	"context"
	"embed"
	"errors"
	"fmt"
	htmltemplate "html/template"
	"net/mail"
	"net/url"
	"strings"
	"text/template"
	"time"
	"unicode"

	"github.com/gatebook/gatebook/domain"
)

//go:embed templates
var templateFiles embed.FS

// Each kind of mail has a plain-text template, which the text layout and the HTML layout both wrap.
// The HTML layout escapes all of it, so no template can inject markup.
var (
	wordings   = template.Must(template.ParseFS(templateFiles, "templates/links.tmpl", "templates/notices.tmpl"))
	textLayout = template.Must(template.ParseFS(templateFiles, "templates/layout.txt"))
	htmlLayout = htmltemplate.Must(htmltemplate.ParseFS(templateFiles, "templates/layout.html"))
)

const timeFormat = "2 January 2006 at 15:04 UTC"

// facts are the values that a mail's template can use.
type facts struct {
	App  string
	To   domain.Email
	When string
	Invitation
}

// letter is the data of a layout template.
type letter struct {
	App, Subject, Body, Advice string
	// Action labels the link. These three are empty in a notice.
	Action, Link, Expires string
}

type composer struct {
	from       mail.Address
	appName    string
	appURL     string
	invitation func(context.Context, domain.ID) (Invitation, error)
}

func newComposer(options Options) (*composer, error) {
	from, err := mail.ParseAddress(options.From)
	if err != nil {
		return nil, fmt.Errorf("the sender %q is not an email address: %w", options.From, err)
	}
	from.Name = cmp.Or(from.Name, oneLine(options.AppName))
	app, err := url.Parse(options.AppURL)
	if err != nil || (app.Scheme != "http" && app.Scheme != "https") || app.Host == "" {
		return nil, errors.New("the app URL must start with http:// or https://")
	}
	return &composer{*from, oneLine(options.AppName), strings.TrimRight(options.AppURL, "/"), options.Invitation}, nil
}

func (c *composer) compose(ctx context.Context, m domain.Mail, token string, owedAt time.Time) (Message, error) {
	f := facts{App: c.appName, To: m.To, When: owedAt.UTC().Format(timeFormat)}
	if m.Kind == domain.MailInvitation {
		invitation, err := c.invitation(ctx, m.SubjectID)
		if err != nil {
			return Message{}, fmt.Errorf("read the invitation: %w", err)
		}
		f.Invitation = Invitation{cmp.Or(oneLine(invitation.OrgName), "an organisation"), oneLine(invitation.InviterName), invitation.Role}
	}

	l := letter{App: c.appName}
	parts := map[string]*string{"subject": &l.Subject, "body": &l.Body, "advice": &l.Advice}
	if page := m.Kind.Page(); page != "" {
		parts["action"] = &l.Action
		l.Link = c.appURL + "/" + page + "?token=" + url.QueryEscape(token)
		l.Expires = m.ExpiresAt.UTC().Format(timeFormat)
	}
	for part, target := range parts {
		var text strings.Builder
		// An unknown kind is retried: during an upgrade, a newer node will know it.
		if err := wordings.ExecuteTemplate(&text, string(m.Kind)+"."+part, f); err != nil {
			return Message{}, fmt.Errorf("word the mail: %w", err)
		}
		*target = oneLine(text.String())
	}

	var text, html strings.Builder
	if err := errors.Join(textLayout.Execute(&text, l), htmlLayout.Execute(&html, l)); err != nil {
		return Message{}, fmt.Errorf("lay out the mail: %w", err)
	}
	return Message{
		ID: m.ID, Kind: m.Kind, From: c.from, To: m.To, Date: owedAt,
		Subject: l.Subject, Text: text.String(), HTML: html.String(), Link: l.Link,
	}, nil
}

func oneLine(text string) string {
	return strings.Join(strings.FieldsFunc(text, func(r rune) bool {
		return r == ' ' || unicode.In(r, unicode.Cc, unicode.Zl, unicode.Zp)
	}), " ")
}
