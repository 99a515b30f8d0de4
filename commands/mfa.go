package commands

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"strings"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/user"
)

const (
	recoveryCodeCount = 10
	purposeTOTP       = "totp"
)

// Code is a second factor: from the authenticator, or a recovery code.
type Code struct {
	Text     string
	Recovery bool
}

// SetUpMFA makes a secret that EnableMFA puts in force.
func (s *Service) SetUpMFA(ctx context.Context, by Caller) (Enrolment, error) {
	enrolment, err := s.deps.TOTP.Enrol(s.policy.AppName, string(by.Principal.User.Email))
	if err != nil {
		return Enrolment{}, err
	}
	_, err = s.changeOwn(ctx, by, func(c *change, u *user.User) error {
		if u.MFA.Enabled {
			return domain.ErrMFAAlreadyEnabled
		}
		c.record(u, &user.MFASetUp{SealedSecret: s.deps.Secrets.Seal(purposeTOTP, []byte(enrolment.Secret))})
		return nil
	})
	return enrolment, err
}

// EnableMFA turns MFA on, ends the other sessions, and returns the recovery codes.
func (s *Service) EnableMFA(ctx context.Context, by Caller, code string) ([]string, error) {
	codes, hashes := newRecoveryCodes(by.Principal.User.ID)
	return codes, s.changeWithCode(ctx, by, func(c *change, u *user.User) error {
		if u.MFA.Enabled || u.MFA.SealedSecret == "" {
			return domain.ErrMFANotSetUp
		}
		step, err := c.matchCode(u, code, domain.ErrInvalidMFACode)
		if err != nil {
			return err
		}
		c.record(u, &user.MFAEnabled{Step: step, Spared: c.caller.Session.ID, RecoveryHashes: hashes})
		c.notify(u, domain.MailMFAEnabled)
		return nil
	})
}

// DisableMFA turns MFA off.
func (s *Service) DisableMFA(ctx context.Context, by Caller, code Code) error {
	return s.changeWithCode(ctx, by, func(c *change, u *user.User) error {
		if err := c.useCode(u, code, domain.ErrInvalidMFACode); err != nil {
			return err
		}
		c.record(u, &user.MFADisabled{})
		c.notify(u, domain.MailMFADisabled)
		return nil
	})
}

// ReplaceRecoveryCodes returns ten new codes.
func (s *Service) ReplaceRecoveryCodes(ctx context.Context, by Caller, code Code) ([]string, error) {
	codes, hashes := newRecoveryCodes(by.Principal.User.ID)
	return codes, s.changeWithCode(ctx, by, func(c *change, u *user.User) error {
		if err := c.useCode(u, code, domain.ErrInvalidMFACode); err != nil {
			return err
		}
		c.record(u, &user.RecoveryCodesReplaced{Hashes: hashes})
		c.notify(u, domain.MailRecoveryCodesChanged)
		return nil
	})
}

func (s *Service) changeWithCode(ctx context.Context, by Caller, decide func(*change, *user.User) error) error {
	return s.throttleCode(ctx, by.Principal.User.Email, func() error {
		_, err := s.changeOwn(ctx, by, decide)
		return err
	})
}

// throttleCode counts a guess before it is checked, and gives it back unless it was wrong.
func (s *Service) throttleCode(ctx context.Context, email domain.Email, check func() error) error {
	if err := s.deps.Throttle.BeginCode(ctx, email); err != nil {
		return err
	}
	err := check()
	if errors.Is(err, domain.ErrInvalidMFACode) || errors.Is(err, domain.ErrWrongChallengeCode) {
		return err
	}
	// The change may be committed by now, so this must not fail the request.
	if giveBackErr := s.deps.Throttle.CodeRight(ctx, email); giveBackErr != nil {
		s.deps.Logger.WarnContext(ctx, "a right code stays counted as a guess", "error", giveBackErr)
	}
	return err
}

// useCode spends a code, or returns refusal.
func (c *change) useCode(u *user.User, code Code, refusal error) error {
	if !u.MFA.Enabled {
		return domain.ErrMFANotEnabled
	}
	if code.Recovery {
		used := u.UseRecoveryCode(code.Text)
		if used == nil {
			return refusal
		}
		c.record(u, used)
		return nil
	}
	step, err := c.matchCode(u, code.Text, refusal)
	if err == nil {
		c.record(u, &user.MFACodeUsed{Step: step})
	}
	return err
}

func (c *change) matchCode(u *user.User, code string, refusal error) (step int64, err error) {
	secret, err := c.service.deps.Secrets.Open(purposeTOTP, u.MFA.SealedSecret)
	if err != nil {
		return 0, fmt.Errorf("open the TOTP secret of user %s: %w", u.ID, err)
	}
	step, ok := c.service.deps.TOTP.Match(string(secret), code, c.now, u.MFA.LastStep)
	if !ok {
		return 0, refusal
	}
	return step, nil
}

// newRecoveryCodes gives each code 120 random bits.
func newRecoveryCodes(owner domain.ID) (codes, hashes []string) {
	for range recoveryCodeCount {
		random := strings.ToLower(rand.Text())
		code := strings.Join([]string{random[:6], random[6:12], random[12:18], random[18:24]}, "-")
		codes, hashes = append(codes, code), append(hashes, user.HashRecoveryCode(owner, code))
	}
	return codes, hashes
}
