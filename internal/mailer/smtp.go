package mailer

import (
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"net"
	"net/url"
	"strconv"
	"strings"
	"time"
	"unicode"

	gomail "github.com/wneessen/go-mail"
)

const (
	// smtpTimeout bounds each stage: connecting, the greeting, signing in, the message.
	smtpTimeout = 15 * time.Second
	quitTimeout = time.Second
	// authRequired is a fault of our settings, not of the message.
	authRequired = 530
)

// SMTP sends each message over a connection of its own.
type SMTP struct {
	host        string
	port        int
	user        *url.Userinfo
	implicitTLS bool
	startTLS    gomail.TLSPolicy
	tls         *tls.Config
	timeout     time.Duration
}

// NewSMTP takes smtp://user:pass@host:port, which requires STARTTLS unless the
// host is loopback or ?tls=none is added, or smtps://. The ports default to 587
// and 465. Its errors never quote the URL, which holds a password.
func NewSMTP(rawURL string) (*SMTP, error) {
	u, err := url.Parse(rawURL)
	if err != nil || (u.Scheme != "smtp" && u.Scheme != "smtps") || u.Hostname() == "" || strings.Trim(u.Path, "/") != "" || u.Fragment != "" {
		return nil, errors.New("must look like smtp://user:password@host:port or smtps://…, with special characters percent-encoded")
	}
	s := &SMTP{
		host: u.Hostname(), port: 587, user: u.User, startTLS: gomail.TLSMandatory, timeout: smtpTimeout,
		tls: &tls.Config{ServerName: u.Hostname(), MinVersion: tls.VersionTLS12},
	}
	switch {
	case u.RawQuery == "tls=none" && u.Scheme == "smtp":
		s.startTLS = gomail.NoTLS
	case u.RawQuery != "":
		return nil, errors.New("takes no option but ?tls=none, and that only with smtp://")
	case u.Scheme == "smtps":
		s.port, s.implicitTLS, s.startTLS = 465, true, gomail.NoTLS
	case strings.EqualFold(s.host, "localhost") || net.ParseIP(s.host).IsLoopback():
		// Plain text would do here, but a local relay may insist on STARTTLS with its own certificate.
		s.startTLS, s.tls.InsecureSkipVerify = gomail.TLSOpportunistic, true
	}
	if u.Port() != "" {
		if s.port, err = strconv.Atoi(u.Port()); err != nil || s.port < 1 || s.port > 65535 {
			return nil, errors.New("must have a port from 1 to 65535")
		}
	}
	return s, nil
}

// Send returns nil once the server has accepted the message.
func (s *SMTP) Send(ctx context.Context, message Message) error {
	// Ending ctx closes the connection, which the library leaves open after some failures.
	ctx, hangUp := context.WithCancel(ctx)
	defer hangUp()
	international := strings.ContainsFunc(string(message.To)+message.From.Address, func(r rune) bool { return r > unicode.MaxASCII })
	client, err := gomail.NewClient(s.host, s.clientOptions(ctx, international)...)
	if err != nil {
		return fmt.Errorf("set up SMTP: %w", err)
	}
	session, err := client.DialToSMTPClientWithContext(ctx)
	if err != nil {
		return fmt.Errorf("connect to the SMTP server: %w", err)
	}
	defer func() {
		if session.UpdateDeadline(quitTimeout) == nil {
			_ = session.Quit()
		}
	}()
	if supported, _ := session.Extension("SMTPUTF8"); international && !supported {
		return fmt.Errorf("%w: the address is not ASCII, and the SMTP server lacks SMTPUTF8", ErrUndeliverable)
	}

	mime := message.mime(gomail.EncodingQP)
	err = client.SendWithSMTPClient(session, mime)
	switch {
	case mime.IsDelivered():
		return nil
	case refusedForGood(err):
		return fmt.Errorf("%w: %w", ErrUndeliverable, err)
	}
	return err
}

func (s *SMTP) clientOptions(ctx context.Context, international bool) []gomail.Option {
	options := []gomail.Option{
		gomail.WithPort(s.port), gomail.WithTimeout(s.timeout), gomail.WithoutNoop(), gomail.WithoutRset(),
		gomail.WithTLSPolicy(s.startTLS), gomail.WithTLSConfig(s.tls),
		gomail.WithDialContextFunc(func(dialing context.Context, network, address string) (net.Conn, error) {
			conn, err := new(net.Dialer).DialContext(dialing, network, address)
			if err != nil {
				return nil, err
			}
			context.AfterFunc(ctx, func() { _ = conn.Close() })
			if s.implicitTLS {
				return tls.Client(conn, s.tls), nil
			}
			return conn, nil
		}),
	}
	if !international {
		// Asking for it needlessly makes later hops that lack it bounce the mail.
		options = append(options, gomail.WithoutSMTPUTF8())
	}
	if name := s.user.Username(); name != "" {
		password, _ := s.user.Password()
		// The TLS policy has already decided whether this connection may be unencrypted.
		options = append(options, gomail.WithUsername(name), gomail.WithPassword(password),
			gomail.WithOpportunisticSMTPAuth(gomail.SMTPAuthPlainNoEnc, gomail.SMTPAuthLoginNoEnc))
	}
	return options
}

// refusedForGood is true of a 5xx reply to the recipient or the message. One to
// our login or our sender address hits all mail, which then waits for the operator.
func refusedForGood(err error) bool {
	refusal, ok := errors.AsType[*gomail.SendError](err)
	return ok && refusal.ErrorCode() >= 500 && refusal.ErrorCode() != authRequired && refusal.Reason != gomail.ErrSMTPMailFrom
}
