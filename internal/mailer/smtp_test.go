package mailer

import (
	"errors"
	"io"
	"net"
	"net/netip"
	"strings"
	"testing"
	"time"

	"github.com/emersion/go-smtp"
	gomail "github.com/wneessen/go-mail"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/internal/testing/testenv"
)

func notice(t *testing.T, to domain.Email) Message {
	return composed(t, wording(), domain.MailPasswordChanged, to)
}

func TestMailReachesEachKindOfServer(t *testing.T) {
	for name, options := range map[string][]testenv.SMTPOption{
		"open":                {},
		"only AUTH LOGIN":     {testenv.AuthLoginOnly()},
		"only AUTH PLAIN":     {testenv.AuthPlain()},
		"STARTTLS with LOGIN": {testenv.STARTTLS(), testenv.AuthLoginOnly()},
		"TLS with PLAIN":      {testenv.ImplicitTLS(), testenv.AuthPlain()},
	} {
		t.Run(name, func(t *testing.T) {
			server := testenv.SMTP(t, options...)
			sender := smtpSender(t, server.URL)
			sender.tls.RootCAs = server.RootCAs
			for i, to := range []domain.Email{"o'neil+100%s@example.com", "zoë@xn--bcher-kva.example"} {
				must(t, sender.Send(t.Context(), notice(t, to)))
				if got := server.Messages()[i]; got.To != string(to) || got.From != "auth@example.org" || got.Header.Get("To") != "<"+string(to)+">" {
					t.Errorf("to %s, from %s:\n%s", got.To, got.From, got.RawHeader)
				}
			}
		})
	}
}

func TestTheURLDecidesPortAndEncryption(t *testing.T) {
	type choice struct {
		port             int
		implicit, verify bool
		startTLS         gomail.TLSPolicy
	}
	for url, want := range map[string]choice{
		"smtp://u:p@mail.example.org":           {587, false, true, gomail.TLSMandatory},
		"smtp://localhost.example.org:25":       {25, false, true, gomail.TLSMandatory},
		"smtp://mail.example.org:1025?tls=none": {1025, false, true, gomail.NoTLS},
		"smtps://mail.example.org":              {465, true, true, gomail.NoTLS},
		"smtp://[::1]:25":                       {25, false, false, gomail.TLSOpportunistic},
	} {
		s := smtpSender(t, url)
		if got := (choice{s.port, s.implicitTLS, !s.tls.InsecureSkipVerify, s.startTLS}); got != want {
			t.Errorf("%s: got %+v, want %+v", url, got, want)
		}
	}
	for _, url := range []string{
		"", "mail.example.org:25", "http://u:hunter2@h", "smtp://u:hunter2%zz@h", "smtp://u:hunter2/x@h", "smtp://u:12#hunter2@h",
		"smtp://h:0", "smtp://h:99999", "smtp://h?tls=off", "smtps://h?tls=none",
	} {
		if _, err := NewSMTP(url, SMTPOptions{}); err == nil || strings.Contains(err.Error(), "hunter2") {
			t.Errorf("%q: %v", url, err)
		}
	}
}

func TestFaultsOfTheServerOrItsSettingsAreRetried(t *testing.T) {
	for name, setUp := range map[string]func() (*testenv.SMTPServer, *SMTP){
		"wrong password": func() (*testenv.SMTPServer, *SMTP) {
			server := testenv.SMTP(t, testenv.AuthPlain())
			return server, smtpSender(t, "smtp://gatebook:wrong@"+server.Addr)
		},
		"no password": func() (*testenv.SMTPServer, *SMTP) {
			server := testenv.SMTP(t, testenv.AuthPlain())
			return server, smtpSender(t, "smtp://"+server.Addr)
		},
		"unknown certificate": func() (*testenv.SMTPServer, *SMTP) {
			server := testenv.SMTP(t, testenv.ImplicitTLS())
			return server, smtpSender(t, server.URL)
		},
		"no STARTTLS where it is required": func() (*testenv.SMTPServer, *SMTP) {
			server := testenv.SMTP(t, testenv.AuthPlain())
			sender := smtpSender(t, server.URL)
			sender.startTLS = gomail.TLSMandatory
			return server, sender
		},
		"hangs": func() (*testenv.SMTPServer, *SMTP) {
			server := testenv.SMTP(t)
			server.SetMode(testenv.Hang)
			sender := smtpSender(t, server.URL)
			sender.timeout = 100 * time.Millisecond
			return server, sender
		},
	} {
		server, sender := setUp()
		if err := sender.Send(t.Context(), notice(t, "ana@example.com")); err == nil || errors.Is(err, ErrUndeliverable) || len(server.Messages()) > 0 {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func TestTheGreetingIsAFullNameOrAnAddressLiteral(t *testing.T) {
	for host, want := range map[string]string{
		"auth.example.com": "auth.example.com", "auth.example.com.": "auth.example.com", "localhost": "[192.0.2.7]",
		"198.51.100.1": "[198.51.100.1]", "2001:db8::1": "[IPv6:2001:db8::1]",
	} {
		if got := helloName(host, netip.MustParseAddr("::ffff:192.0.2.7")); got != want {
			t.Errorf("%s: got %s, want %s", host, got, want)
		}
	}
}

type asciiOnly struct{}

func (asciiOnly) Reset()                               {}
func (asciiOnly) Logout() error                        { return nil }
func (asciiOnly) Mail(string, *smtp.MailOptions) error { return nil }
func (asciiOnly) Rcpt(string, *smtp.RcptOptions) error { return nil }
func (asciiOnly) Data(r io.Reader) error               { _, err := io.Copy(io.Discard, r); return err }

func TestANonASCIIAddressNeedsSMTPUTF8(t *testing.T) {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	must(t, err)
	server := smtp.NewServer(smtp.BackendFunc(func(*smtp.Conn) (smtp.Session, error) { return asciiOnly{}, nil }))
	go func() { _ = server.Serve(listener) }()
	t.Cleanup(func() { _ = server.Close() })
	sender := smtpSender(t, "smtp://"+listener.Addr().String())
	must(t, sender.Send(t.Context(), notice(t, "zoe@example.com")))
	if err := sender.Send(t.Context(), notice(t, "zoë@example.com")); !errors.Is(err, ErrUndeliverable) {
		t.Errorf("got %v", err)
	}
	ourFault := notice(t, "zoe@example.com")
	ourFault.From.Address = "büro@example.org"
	if err := sender.Send(t.Context(), ourFault); err == nil || errors.Is(err, ErrUndeliverable) {
		t.Errorf("from a sender that is not ASCII: %v", err)
	}
}
