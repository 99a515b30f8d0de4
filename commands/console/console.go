// Package console opens and closes operators' sessions in the web console.
package console

import (
	"context"
	"slices"
	"time"

	"github.com/gatebook/gatebook/commands"
	"github.com/gatebook/gatebook/commands/signin"
	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/access"
	"github.com/gatebook/gatebook/domain/system"
)

// How long a printed link works, and a session.
const (
	LinkTTL    = 10 * time.Minute
	SessionTTL = 8 * time.Hour
)

const (
	purposeLink    = "console-link"
	purposeSession = "console-session"
)

// Holder is an operator, with the hash of their token's secret unless they came by a link.
type Holder struct {
	access.Operator
	SecretHash [32]byte
}

// Service holds the use cases.
type Service struct {
	signin.Tickets
	// Tokens are those that are configured. A session ends when its token changes or goes.
	Tokens []Holder
}

// Link returns a token that opens one session. Whoever can call this has the database and the secret key.
func (s *Service) Link(ctx context.Context, scope access.Scope) (string, error) {
	return signin.IssueTicket(ctx, s.Tickets, purposeLink, LinkTTL, scope)
}

// OpenByLink returns the new session's cookie.
func (s *Service) OpenByLink(ctx context.Context, by commands.Caller, link string) (string, error) {
	ticket, err := signin.OpenTicket[access.Scope](ctx, s.Tickets, purposeLink, link, domain.ErrAuthenticationFailed)
	if err != nil {
		return "", err
	}
	holder := Holder{Operator: access.Operator{Name: system.OperatorConsole, Scope: ticket.Content}}
	return s.open(ctx, by, holder, "link", func(c *commands.Change) error {
		return c.Spend(ticket.ID, ticket.ExpiresAt, domain.ErrAuthenticationFailed)
	})
}

// OpenByToken is OpenByLink for the hash of an operator token's secret.
func (s *Service) OpenByToken(ctx context.Context, by commands.Caller, secretHash [32]byte) (string, error) {
	i := slices.IndexFunc(s.Tokens, func(h Holder) bool { return h.SecretHash == secretHash })
	if i < 0 {
		return "", domain.ErrAuthenticationFailed
	}
	return s.open(ctx, by, s.Tokens[i], "token", func(*commands.Change) error { return nil })
}

func (s *Service) open(ctx context.Context, by commands.Caller, holder Holder, method string, also func(*commands.Change) error) (string, error) {
	cookie, err := signin.IssueTicket(ctx, s.Tickets, purposeSession, SessionTTL, holder)
	if err != nil {
		return "", err
	}
	session, err := s.session(ctx, cookie)
	if err != nil {
		return "", err
	}
	by.Operator = holder.Operator
	return cookie, s.Run(ctx, by, access.ReadInstallation, func(c *commands.Change) error {
		c.Note(session.ID, &system.ConsoleOpened{Method: method, Scope: string(holder.Scope)})
		return also(c)
	})
}

func (s *Service) session(ctx context.Context, cookie string) (signin.Ticket[Holder], error) {
	session, err := signin.OpenTicket[Holder](ctx, s.Tickets, purposeSession, cookie, domain.ErrAuthenticationFailed)
	if err != nil {
		return session, err
	}
	ended := commands.SpentClaim(session.ID, session.ExpiresAt)
	closed, err := s.Log(s.DB).IsClaimed(ctx, ended.Kind, ended.Value)
	if holder := session.Content; err == nil && (closed || holder.SecretHash != [32]byte{} && !slices.Contains(s.Tokens, holder)) {
		err = domain.ErrAuthenticationFailed
	}
	return session, err
}

// Operator returns whose live session a cookie is.
func (s *Service) Operator(ctx context.Context, cookie string) (access.Operator, error) {
	session, err := s.session(ctx, cookie)
	return session.Content.Operator, err
}

// Close ends a session on every node.
func (s *Service) Close(ctx context.Context, by commands.Caller, cookie string) error {
	session, err := s.session(ctx, cookie)
	if err != nil {
		return err
	}
	by.Operator = session.Content.Operator
	return s.Run(ctx, by, access.ReadInstallation, func(c *commands.Change) error {
		c.Note(session.ID, &system.ConsoleClosed{})
		return c.Spend(session.ID, session.ExpiresAt, domain.ErrAuthenticationFailed)
	})
}
