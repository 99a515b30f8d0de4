package testenv

import (
	"crypto/tls"
	"crypto/x509"
	"io"
	"log"
	"net"
	"net/url"
	"slices"
	"sync"
	"testing"

	"github.com/emersion/go-smtp"
)

// The credentials that an SMTP server with authentication accepts. The password needs escaping in a URL.
const (
	SMTPUser     = "gatebook"
	SMTPPassword = "p@ss/word:1"
)

// SMTPOption changes what an SMTP server offers and demands.
type SMTPOption func(*SMTPServer)

// AuthLoginOnly demands authentication, and offers only AUTH LOGIN.
func AuthLoginOnly() SMTPOption { return func(s *SMTPServer) { s.mechanism = "LOGIN" } }

// AuthPlain demands authentication, and offers only AUTH PLAIN.
func AuthPlain() SMTPOption { return func(s *SMTPServer) { s.mechanism = "PLAIN" } }

// AuthXOAUTH2 demands authentication, and offers only AUTH XOAUTH2 with a token that valid approves.
func AuthXOAUTH2(valid func(token string) bool) SMTPOption {
	return func(s *SMTPServer) { s.mechanism, s.validToken = "XOAUTH2", valid }
}

// OnHello has check answer EHLO. An *smtp.SMTPError is sent as it is.
func OnHello(check func(name string) error) SMTPOption {
	return func(s *SMTPServer) { s.onHello = check }
}

// OnRecipient has check answer RCPT, before the mode does.
func OnRecipient(check func(recipient string) error) SMTPOption {
	return func(s *SMTPServer) { s.onRecipient = check }
}

// OnMessage has check answer the final dot. The message is kept unless it returns an error.
func OnMessage(check func(Message) error) SMTPOption {
	return func(s *SMTPServer) { s.onMessage = check }
}

// STARTTLS offers STARTTLS, and takes no mail without it.
func STARTTLS() SMTPOption { return func(s *SMTPServer) { s.startTLS = true } }

// ImplicitTLS speaks TLS from the first byte.
func ImplicitTLS() SMTPOption { return func(s *SMTPServer) { s.implicitTLS = true } }

// SMTPMode is how the server answers a recipient.
type SMTPMode int

// The modes of an SMTP server.
const (
	Accept            SMTPMode = iota
	RefuseTemporarily          // 451
	RefusePermanently          // 550
	Hang                       // no answer until the mode changes, then 451
)

// SMTPServer keeps the mail that it receives, also across Stop and Start.
type SMTPServer struct {
	// URL suits GATEBOOK_SMTP_URL, with the credentials if they are needed.
	URL  string
	Addr string
	// RootCAs and CertificatePEM hold the certificate of a server with TLS.
	RootCAs        *x509.CertPool
	CertificatePEM []byte

	t                     testing.TB
	port                  int
	mechanism             string
	startTLS, implicitTLS bool
	tls                   *tls.Config
	stop                  func()
	validToken            func(string) bool
	onHello, onRecipient  func(string) error
	onMessage             func(Message) error

	mu       sync.Mutex
	mode     SMTPMode
	modeFor  map[string]SMTPMode
	changed  chan struct{} // closed and replaced to wake hanging sessions
	attempts int
	messages []Message
}

// SMTP starts a server on a free loopback port.
func SMTP(t testing.TB, options ...SMTPOption) *SMTPServer {
	t.Helper()
	port := FreePort(t)
	s := &SMTPServer{t: t, port: port, Addr: loopback(port), modeFor: map[string]SMTPMode{}, changed: make(chan struct{})}
	for _, option := range options {
		option(s)
	}
	if s.startTLS || s.implicitTLS {
		s.tls, s.RootCAs, s.CertificatePEM = loopbackCertificate(t)
	}
	t.Cleanup(s.Stop)
	s.Start()
	address := url.URL{Scheme: "smtp", Host: s.Addr}
	if s.implicitTLS {
		address.Scheme = "smtps"
	}
	if s.validToken != nil {
		address.User = url.User(SMTPUser)
	} else if s.mechanism != "" {
		address.User = url.UserPassword(SMTPUser, SMTPPassword)
	}
	s.URL = address.String()
	return s
}

// Start listens again on the same port, unless the server is running.
func (s *SMTPServer) Start() {
	s.t.Helper()
	if s.stop != nil {
		return
	}
	listener, err := net.Listen("tcp", s.Addr)
	if err != nil {
		s.t.Fatal(err)
	}
	stopped := make(chan struct{})
	server := smtp.NewServer(smtp.BackendFunc(func(conn *smtp.Conn) (smtp.Session, error) {
		if s.onHello != nil {
			if err := s.onHello(conn.Hostname()); err != nil {
				return nil, err
			}
		}
		return &smtpSession{server: s, conn: conn, stopped: stopped}, nil
	}))
	server.Domain, server.EnableSMTPUTF8, server.AllowInsecureAuth = "localhost", true, s.tls == nil
	server.ErrorLog = log.New(io.Discard, "", 0)
	if s.implicitTLS {
		listener = tls.NewListener(listener, s.tls)
	} else {
		server.TLSConfig = s.tls
	}
	var serving sync.WaitGroup
	serving.Go(func() { _ = server.Serve(listener) })
	s.stop = func() {
		close(stopped)
		_ = server.Close()
		_ = listener.Close() // in case Serve had not yet taken it
		serving.Wait()
	}
}

// Stop closes the port and every connection, unless the server is stopped.
func (s *SMTPServer) Stop() {
	if s.stop != nil {
		s.stop()
		s.stop = nil
		waitUntilClosed(s.t, s.port)
	}
}

// SetMode sets the answer to the given recipients or, without any, to all others.
func (s *SMTPServer) SetMode(mode SMTPMode, recipients ...string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if len(recipients) == 0 {
		s.mode = mode
	}
	for _, recipient := range recipients {
		s.modeFor[recipient] = mode
	}
	close(s.changed)
	s.changed = make(chan struct{})
}

// Attempts counts the recipients that clients have named, accepted or not.
func (s *SMTPServer) Attempts() int {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.attempts
}

// Messages returns the accepted mail, oldest first.
func (s *SMTPServer) Messages() []Message {
	s.mu.Lock()
	defer s.mu.Unlock()
	return slices.Clone(s.messages)
}

// WaitFor returns the oldest message that matches, waiting for it if need be.
func (s *SMTPServer) WaitFor(t testing.TB, matches func(Message) bool) Message {
	t.Helper()
	var found Message
	Eventually(t, "a matching mail", func() bool {
		messages := s.Messages()
		index := slices.IndexFunc(messages, matches)
		if index >= 0 {
			found = messages[index]
		}
		return index >= 0
	})
	return found
}
