package mailer

import (
	"context"
	"go/ast"
	"go/parser"
	"go/token"
	"html"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/internal/testing/testenv"
)

func composed(t *testing.T, options Options, kind domain.MailKind, to domain.Email) Message {
	t.Helper()
	c, err := newComposer(options)
	must(t, err)
	message, err := c.compose(t.Context(), newMail(kind, to), "abc.DEF-_1", time.Now())
	must(t, err)
	return message
}

// declaredKinds reads the domain's source, so a new kind cannot be left out.
func declaredKinds(t *testing.T) (kinds []domain.MailKind) {
	files, err := filepath.Glob("../../domain/*.go")
	must(t, err)
	for _, path := range files {
		file, err := parser.ParseFile(token.NewFileSet(), path, nil, 0)
		must(t, err)
		for node := range ast.Preorder(file) {
			if spec, ok := node.(*ast.ValueSpec); ok && len(spec.Values) == 1 {
				if name, ok := spec.Type.(*ast.Ident); ok && name.Name == "MailKind" {
					kinds = append(kinds, domain.MailKind(strings.Trim(spec.Values[0].(*ast.BasicLit).Value, `"`)))
				}
			}
		}
	}
	if len(kinds) == 0 {
		t.Fatal("found no kinds of mail")
	}
	return kinds
}

func TestEveryKindHasItsOwnMail(t *testing.T) {
	subjects := map[string]bool{}
	for _, kind := range declaredKinds(t) {
		m := composed(t, wording(), kind, "ana@example.com")
		if m.Subject == "" || subjects[m.Subject] || len(m.Text) < 100 || !strings.Contains(m.HTML, html.EscapeString(m.Text[:30])) {
			t.Errorf("%s: %q\n%s", kind, m.Subject, m.Text)
		}
		subjects[m.Subject] = true
		link := "https://app.example.org/auth/" + kind.Page() + "?token=abc.DEF-_1"
		if kind.Page() == "" && strings.Contains(m.Text+m.HTML+m.Link, "token") {
			t.Errorf("the notice %s has a link", kind)
		}
		if kind.Page() != "" && (!strings.Contains(m.Text, "\n"+link+"\n") || !strings.Contains(m.HTML, `href="`+link+`"`)) {
			t.Errorf("%s lacks its link:\n%s", kind, m.Text)
		}
	}
}

func TestAnOrgsNameStaysText(t *testing.T) {
	for name, want := range map[string]string{
		awkwardOrg:                    awkwardOrg,
		"=?utf-8?q?Your_Bank?=":       "=?utf-8?q?Your_Bank?=",
		"Acme\r\nBcc: bo@example.com": "Acme Bcc: bo@example.com",
		"{{.App}} 100%s":              "{{.App}} 100%s",
		strings.Repeat("界", 200):      strings.Repeat("界", 200),
	} {
		options, server := wording(), testenv.SMTP(t)
		options.Invitation = func(context.Context, domain.ID) (Invitation, error) {
			return Invitation{OrgName: name, InviterName: "<b>Ana</b>", Role: "manager"}, nil
		}
		must(t, smtpSender(t, server.URL).Send(t.Context(), composed(t, options, domain.MailInvitation, "ana@example.com")))
		got := server.Messages()[0]
		if got.Subject != "Join "+want+" on Acme: Portal" || got.Header.Get("Bcc") != "" || strings.ContainsAny(got.RawHeader, "Ö界") {
			t.Errorf("%q: subject %q in\n%s", name, got.Subject, got.RawHeader)
		}
		if !strings.Contains(got.Text, "<b>Ana</b> has invited you to join "+want+" on Acme: Portal as a manager.") {
			t.Errorf("%q: plain part\n%s", name, got.Text)
		}
		if !strings.Contains(got.HTML, html.EscapeString(want)) || strings.Contains(got.HTML, "<a href=x") || strings.Contains(got.HTML, "<b>") {
			t.Errorf("%q: HTML part\n%s", name, got.HTML)
		}
	}
}

func TestBadOptionsAreRefused(t *testing.T) {
	for _, bad := range []Options{{From: "nobody", AppURL: "https://example.org"}, {From: "a@example.org", AppURL: "example.org"}} {
		if _, err := New(bad); err == nil {
			t.Errorf("accepted %s and %s", bad.From, bad.AppURL)
		}
	}
}

func TestFilesArePrivateAndShowTheirLink(t *testing.T) {
	var printed strings.Builder
	dir, options := filepath.Join(t.TempDir(), "mail"), wording()
	options.From = "gatebook@localhost"
	message := composed(t, options, domain.MailInvitation, "zoë@example.com")
	must(t, NewFiles(dir, nil).Send(t.Context(), message))
	must(t, NewFiles(dir, &printed).Send(t.Context(), message))

	entries, err := os.ReadDir(dir)
	if err != nil || len(entries) != 1 || filepath.Ext(entries[0].Name()) != ".eml" {
		t.Fatalf("got %v, %v", entries, err)
	}
	info, err := entries[0].Info()
	must(t, err)
	raw, err := os.ReadFile(filepath.Join(dir, info.Name()))
	must(t, err)
	got, err := testenv.ParseMessage(raw)
	must(t, err)
	if info.Mode().Perm() != 0o600 || got.To != "zoë@example.com" || got.Text != message.Text || got.HTML != message.HTML {
		t.Errorf("mode %v:\n%s", info.Mode(), raw)
	}
	if !strings.Contains(string(raw), "\r\n"+message.Link+"\r\n") || !strings.Contains(printed.String(), message.Link) {
		t.Errorf("printed %q, wrote\n%s", printed.String(), raw)
	}
}
