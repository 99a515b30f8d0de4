package testenv

import (
	"io"
	"strings"

	"github.com/emersion/go-sasl"
	"github.com/emersion/go-smtp"
)

var (
	errTryLater   = &smtp.SMTPError{Code: 451, EnhancedCode: smtp.EnhancedCode{4, 3, 0}, Message: "Try again later"}
	errNoMailbox  = &smtp.SMTPError{Code: 550, EnhancedCode: smtp.EnhancedCode{5, 1, 1}, Message: "No such mailbox"}
	errTLSMissing = &smtp.SMTPError{Code: 530, EnhancedCode: smtp.EnhancedCode{5, 7, 0}, Message: "Use STARTTLS first"}
)

type smtpSession struct {
	server        *SMTPServer
	conn          *smtp.Conn
	stopped       <-chan struct{}
	authenticated bool
	from          string
	recipients    []string
}

func (s *smtpSession) AuthMechanisms() []string {
	if s.server.mechanism == "" {
		return nil
	}
	return []string{s.server.mechanism}
}

func (s *smtpSession) Auth(mechanism string) (sasl.Server, error) {
	switch {
	case mechanism != s.server.mechanism:
		return nil, smtp.ErrAuthUnknownMechanism
	case s.server.validToken != nil:
		return &xoauth2Exchange{session: s}, nil
	case mechanism == sasl.Plain:
		return sasl.NewPlainServer(func(_, user, password string) error { return s.signIn(user, password) }), nil
	}
	return &loginExchange{signIn: s.signIn}, nil
}

func (s *smtpSession) signIn(user, password string) error {
	if user != SMTPUser || password != SMTPPassword {
		return smtp.ErrAuthFailed
	}
	s.authenticated = true
	return nil
}

func (s *smtpSession) Mail(from string, _ *smtp.MailOptions) error {
	if _, encrypted := s.conn.TLSConnectionState(); s.server.tls != nil && !encrypted {
		return errTLSMissing
	}
	if s.server.mechanism != "" && !s.authenticated {
		return smtp.ErrAuthRequired
	}
	s.from, s.recipients = from, nil
	return nil
}

func (s *smtpSession) Rcpt(recipient string, _ *smtp.RcptOptions) error {
	if s.server.onRecipient != nil {
		if err := s.server.onRecipient(recipient); err != nil {
			return err
		}
	}
	s.server.mu.Lock()
	s.server.attempts++
	mode, special := s.server.modeFor[recipient]
	if !special {
		mode = s.server.mode
	}
	changed := s.server.changed
	s.server.mu.Unlock()
	switch mode {
	case Accept:
		s.recipients = append(s.recipients, recipient)
		return nil
	case RefusePermanently:
		return errNoMailbox
	case Hang:
		select {
		case <-changed:
		case <-s.stopped:
		}
	}
	return errTryLater
}

func (s *smtpSession) Data(body io.Reader) error {
	raw, err := io.ReadAll(body)
	if err != nil {
		return err
	}
	message, err := ParseMessage(raw)
	if err != nil {
		return &smtp.SMTPError{Code: 554, EnhancedCode: smtp.EnhancedCode{5, 6, 0}, Message: "Malformed: " + err.Error()}
	}
	message.From, message.To, message.Recipients = s.from, s.recipients[0], s.recipients
	if s.server.onMessage != nil {
		if err := s.server.onMessage(message); err != nil {
			return err
		}
	}
	s.server.mu.Lock()
	defer s.server.mu.Unlock()
	s.server.messages = append(s.server.messages, message)
	return nil
}

// Reset has nothing to do, since Mail begins each message afresh.
func (s *smtpSession) Reset() {}

func (s *smtpSession) Logout() error { return nil }

// loginExchange is the server's side of AUTH LOGIN, which go-sasl lacks.
type loginExchange struct {
	signIn func(user, password string) error
	user   []byte
}

func (l *loginExchange) Next(response []byte) (challenge []byte, done bool, err error) {
	switch {
	case l.user != nil:
		return nil, true, l.signIn(string(l.user), string(response))
	case response == nil:
		return []byte("Username:"), false, nil
	}
	l.user = response
	return []byte("Password:"), false, nil
}

// xoauth2Exchange is the server's side of AUTH XOAUTH2. A refusal comes in two
// steps: a challenge with the reason, and the error once the client has answered it.
type xoauth2Exchange struct {
	session *smtpSession
	refused bool
}

func (x *xoauth2Exchange) Next(response []byte) (challenge []byte, done bool, err error) {
	if x.refused {
		return nil, true, smtp.ErrAuthFailed
	}
	rest, begins := strings.CutPrefix(string(response), "user="+SMTPUser+"\x01auth=Bearer ")
	token, ends := strings.CutSuffix(rest, "\x01\x01")
	if x.refused = !begins || !ends || !x.session.server.validToken(token); x.refused {
		return []byte(`{"status":"401"}`), false, nil
	}
	x.session.authenticated = true
	return nil, true, nil
}
