package mailer

import (
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"net"
	"net/mail"
	"net/netip"
	"net/url"
	"strconv"
	"strings"
	"time"
	"unicode"

	gomail "github.com/wneessen/go-mail"
	"github.com/wneessen/go-mail/smtp"
)

const (
	// smtpTimeout bounds each stage: connecting, signing in, the envelope with the message.
	smtpTimeout = time.Minute
	// acceptTimeout is RFC 5321's wait for the answer to the final dot (4.5.3.2.6). By
	// then the server has the message, so giving up early sends it twice.
	acceptTimeout = 10 * time.Minute
	quitTimeout   = time.Second
)

// SMTPOptions are what the server's URL does not say.
type SMTPOptions struct {
	// Hello is our host name or IP address, for EHLO.
	Hello string
	// OAuth, if it has a TokenURL, signs the URL's user in by XOAUTH2.
	OAuth OAuth
}

// SMTP sends each message over a connection of its own.
type SMTP struct {
	host        string
	port        int
	user        *url.Userinfo
	implicitTLS bool
	startTLS    gomail.TLSPolicy
	tls         *tls.Config
	timeout     time.Duration
	hello       string
	tokens      *accessTokens // nil without OAuth
}

// NewSMTP takes smtp://user:pass@host:port, which requires STARTTLS unless the
// host is loopback or ?tls=none is added, or smtps://. The ports default to 587
// and 465. Its errors never quote the URL, which holds a password.
func NewSMTP(rawURL string, options SMTPOptions) (*SMTP, error) {
	u, err := url.Parse(rawURL)
	if err != nil || (u.Scheme != "smtp" && u.Scheme != "smtps") || u.Hostname() == "" || strings.Trim(u.Path, "/") != "" || u.Fragment != "" {
		return nil, errors.New("must look like smtp://user:password@host:port or smtps://…, with special characters percent-encoded")
	}
	s := &SMTP{
		host: u.Hostname(), port: 587, user: u.User, startTLS: gomail.TLSMandatory, timeout: smtpTimeout, hello: options.Hello,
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
	if options.OAuth.TokenURL != "" {
		s.tokens = newAccessTokens(options.OAuth)
	}
	return s, nil
}

// Send returns nil once the server has accepted the message.
func (s *SMTP) Send(ctx context.Context, message Message) error {
	// Ending ctx closes the connection, which the library leaves open after some failures.
	ctx, hangUp := context.WithCancel(ctx)
	defer hangUp()
	international := !isASCII(string(message.To) + message.From.Address)
	session, err := s.connect(ctx, international)
	if err != nil {
		return err
	}
	defer func() {
		if session.UpdateDeadline(quitTimeout) == nil {
			_ = session.Quit()
		}
	}()
	if supported, _ := session.Extension("SMTPUTF8"); international && !supported {
		if isASCII(string(message.To)) {
			return errors.New("the sender's address is not ASCII, and the SMTP server lacks SMTPUTF8")
		}
		return fmt.Errorf("%w: the address is not ASCII, and the SMTP server lacks SMTPUTF8", ErrUndeliverable)
	}
	return s.submit(session, message)
}

// connect returns a session that is signed in, and lasts until ctx ends.
func (s *SMTP) connect(ctx context.Context, international bool) (*smtp.Client, error) {
	password, _ := s.user.Password()
	if s.tokens != nil {
		var err error
		if password, err = s.tokens.get(ctx); err != nil {
			return nil, err
		}
	}
	conn, err := (&net.Dialer{Timeout: s.timeout}).DialContext(ctx, "tcp", net.JoinHostPort(s.host, strconv.Itoa(s.port)))
	if err != nil {
		return nil, fmt.Errorf("connect to the SMTP server: %w", err)
	}
	context.AfterFunc(ctx, func() { _ = conn.Close() })
	client, err := gomail.NewClient(s.host, s.clientOptions(conn, password, international)...)
	if err != nil {
		return nil, fmt.Errorf("set up SMTP: %w", err)
	}
	session, err := client.DialToSMTPClientWithContext(ctx)
	if reply, _ := permanentReply(err); reply != nil && s.tokens != nil {
		s.tokens.drop(password)
	}
	if err != nil {
		return nil, fmt.Errorf("connect to the SMTP server: %w", err)
	}
	return session, nil
}

func (s *SMTP) clientOptions(conn net.Conn, password string, international bool) []gomail.Option {
	if s.implicitTLS {
		conn = tls.Client(conn, s.tls)
	}
	options := []gomail.Option{
		gomail.WithHELO(helloName(s.hello, conn.LocalAddr().(*net.TCPAddr).AddrPort().Addr())),
		gomail.WithTimeout(s.timeout), gomail.WithTLSPolicy(s.startTLS), gomail.WithTLSConfig(s.tls),
		gomail.WithDialContextFunc(func(context.Context, string, string) (net.Conn, error) { return conn, nil }),
		gomail.WithUsername(s.user.Username()), gomail.WithPassword(password),
	}
	if !international {
		// Asking for it needlessly makes later hops that lack it bounce the mail.
		options = append(options, gomail.WithoutSMTPUTF8())
	}
	switch {
	case s.tokens != nil:
		options = append(options, gomail.WithSMTPAuth(gomail.SMTPAuthXOAUTH2))
	case s.user.Username() != "":
		// The TLS policy has already decided whether this connection may be unencrypted.
		options = append(options, gomail.WithOpportunisticSMTPAuth(gomail.SMTPAuthPlainNoEnc, gomail.SMTPAuthLoginNoEnc))
	}
	return options
}

// submit goes step by step, because the library's own send has one deadline for all steps.
func (s *SMTP) submit(session *smtp.Client, message Message) error {
	if err := session.UpdateDeadline(s.timeout); err != nil {
		return err
	}
	if err := session.Mail(envelopeAddress(message.From.Address)); err != nil {
		return stepFailed("MAIL", err, false)
	}
	if err := session.Rcpt(envelopeAddress(string(message.To))); err != nil {
		return stepFailed("RCPT", err, refusesRecipient(err))
	}
	body, err := session.Data()
	if err == nil {
		_, err = message.mime(gomail.EncodingQP).WriteTo(body)
	}
	if err == nil {
		err = session.UpdateDeadline(acceptTimeout)
	}
	if err == nil {
		err = body.Close()
	}
	if err != nil {
		return stepFailed("DATA", err, refusesRecipientLate(err))
	}
	return nil
}

func stepFailed(command string, err error, final bool) error {
	if final {
		return fmt.Errorf("%w: SMTP %s: %w", ErrUndeliverable, command, err)
	}
	return fmt.Errorf("SMTP %s: %w", command, err)
}

// helloName is a full host name or else an address literal, the two forms that
// RFC 5321 allows (4.1.4). Relays refuse a bare name, such as a container's.
func helloName(host string, local netip.Addr) string {
	ip, err := netip.ParseAddr(host)
	if err != nil {
		if host = strings.TrimSuffix(host, "."); strings.Contains(host, ".") {
			return host
		}
		ip = local
	}
	if ip = ip.Unmap().WithZone(""); ip.Is6() {
		return "[IPv6:" + ip.String() + "]"
	}
	return "[" + ip.String() + "]"
}

// envelopeAddress adds the angle brackets, and quotes a local part that needs it.
func envelopeAddress(address string) string { return (&mail.Address{Address: address}).String() }

func isASCII(text string) bool {
	return !strings.ContainsFunc(text, func(r rune) bool { return r > unicode.MaxASCII })
}
