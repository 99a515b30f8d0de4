package ratelimit

import (
	"context"
	"time"

	"github.com/jackc/pgx/v5/pgtype/zeronull"

	"github.com/gatebook/gatebook/domain"
)

// A guess is counted before it is checked, so parallel guesses cannot overshoot a limit. The count is
// taken back if the guess was right, or was never checked.

const (
	guessWindow         = 15 * time.Minute
	passwordsPerNetwork = 10
	passwordsPerAddress = 30
	codesPerWindow      = 10
	codesPerDay         = 50
)

// BeginPassword counts an attempt at the address's password, or refuses it. The limit across all
// networks does not refuse a known network, so a stranger cannot lock the owner out.
func (l *Limiter) BeginPassword(ctx context.Context, email domain.Email, network string) error {
	if l.off {
		return nil
	}
	known, err := l.isKnown(ctx, email, network)
	if err != nil {
		return err
	}
	// A known network is counted too, so that undoing the count does not depend on whether it was known.
	limit := passwordsPerAddress
	if known {
		limit = unlimited
	}
	here, anywhere := l.passwordGuesses(email, network)
	return l.takeBoth(ctx, here, passwordsPerNetwork, anywhere, limit)
}

// PasswordRight undoes the count of the attempt, and remembers the network as the owner's.
func (l *Limiter) PasswordRight(ctx context.Context, email domain.Email, network string) error {
	if l.off {
		return nil
	}
	if err := l.PasswordUnchecked(ctx, email, network); err != nil {
		return err
	}
	return l.RememberNetwork(ctx, email, network)
}

// PasswordUnchecked undoes the count of an attempt that BeginPassword allowed, even if ctx has ended.
func (l *Limiter) PasswordUnchecked(ctx context.Context, email domain.Email, network string) error {
	if l.off {
		return nil
	}
	here, anywhere := l.passwordGuesses(email, network)
	return l.giveBack(ctx, here, anywhere)
}

// ClearPasswords forgets the address's wrong passwords on every network. Wrong codes stay counted.
func (l *Limiter) ClearPasswords(ctx context.Context, email domain.Email) error {
	if l.off {
		return nil
	}
	return l.deleteOwned(ctx, l.owner(passwordCounters, email))
}

// BeginCode counts an attempt at a TOTP or recovery code, or refuses it.
func (l *Limiter) BeginCode(ctx context.Context, email domain.Email) error {
	if l.off {
		return nil
	}
	today, lately := l.codeGuesses(email)
	return l.takeBoth(ctx, today, codesPerDay, lately, codesPerWindow)
}

// CodeRight undoes the count of that one attempt only, so the owner's sign-in gives an attacker no new guesses.
func (l *Limiter) CodeRight(ctx context.Context, email domain.Email) error {
	if l.off {
		return nil
	}
	today, lately := l.codeGuesses(email)
	return l.giveBack(ctx, today, lately)
}

func (l *Limiter) passwordGuesses(email domain.Email, network string) (here, anywhere counter) {
	return l.counter(passwordCounters, email, guessWindow, "password from", network),
		l.counter(passwordCounters, email, guessWindow, "password", "")
}

func (l *Limiter) codeGuesses(email domain.Email) (today, lately counter) {
	return l.counter(otherCounters, email, 24*time.Hour, "code", "today"),
		l.counter(otherCounters, email, guessWindow, "code", "lately")
}

// takeBoth increments both counters or neither. It uses no transaction, because a frozen node would
// keep the row locks and block the address's owner.
func (l *Limiter) takeBoth(ctx context.Context, first counter, firstLimit int, second counter, secondLimit int) error {
	if err := l.takeOrRefuse(ctx, first, firstLimit); err != nil {
		return err
	}
	err := l.takeOrRefuse(ctx, second, secondLimit)
	if err != nil {
		if undoErr := l.giveBack(ctx, first); undoErr != nil {
			return undoErr
		}
	}
	return err
}

func (l *Limiter) takeOrRefuse(ctx context.Context, c counter, limit int) error {
	if count, err := l.take(ctx, c, limit); err != nil || count > 0 {
		return err
	}
	end, err := l.windowEnd(ctx, c)
	if err != nil {
		return err
	}
	return l.refusal(end)
}

// LockedUntil returns when the last of the address's exhausted limits on guesses ends, or zero if none is exhausted.
func (l *Limiter) LockedUntil(ctx context.Context, email domain.Email) (until time.Time, err error) {
	_, anywhere := l.passwordGuesses(email, "")
	today, lately := l.codeGuesses(email)
	err = l.pool.QueryRow(ctx, `SELECT max(expires_at) FROM counters WHERE expires_at > $1 AND (
			owner = $2 AND count >= CASE WHEN key = $3 THEN $4::int ELSE $5::int END OR key = $6 AND count >= $7 OR key = $8 AND count >= $9)`,
		l.now(), anywhere.owner[:], anywhere.key[:], passwordsPerAddress, passwordsPerNetwork, today.key[:], codesPerDay, lately.key[:], codesPerWindow).
		Scan((*zeronull.Timestamptz)(&until))
	return until, err
}
