package session

import (
	"time"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/user"
)

// Reauthenticate makes the session fresh. The password was checked when the account
// had the version checkedAt, and counts only if it has not been replaced since.
func Reauthenticate(u *user.User, checkedAt int64, codeUsed bool, now time.Time) (*Reauthenticated, error) {
	switch {
	case !u.HasSameCredentialsAs(checkedAt):
		return nil, domain.ErrWrongPassword
	case codeUsed:
		return &Reauthenticated{AMR: []string{"pwd", "otp", "mfa"}, AuthTime: now}, nil
	case u.MFA.Enabled:
		return nil, domain.ErrInvalidMFACode
	}
	return &Reauthenticated{AMR: []string{"pwd"}, AuthTime: now}, nil
}

// Reauthenticated replaces AMR together with AuthTime, so that both describe the same proof.
type Reauthenticated struct {
	AMR      []string  `json:"amr"`
	AuthTime time.Time `json:"auth_time"`
}

func (*Reauthenticated) Type() domain.Type { return domain.V1("session.reauthenticated") }

func (e *Reauthenticated) Describe() (domain.MessageKey, domain.Facts) {
	return "session.reauthenticated", domain.Facts{AMR: e.AMR}
}

func (e *Reauthenticated) apply(s *Session, _ domain.Record) { s.AMR, s.AuthTime = e.AMR, e.AuthTime }
