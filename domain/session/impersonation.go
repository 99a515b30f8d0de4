package session

import (
	"time"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/user"
)

// How long the link to an impersonation works, and how long the session lasts.
const (
	ImpersonationLinkTTL = 5 * time.Minute
	ImpersonationTTL     = time.Hour
)

// IsImpersonated reports whether an operator holds the session, and not the person.
func (s *Session) IsImpersonated() bool { return s.Impersonator != "" }

// ImpersonationRequested gives an operator a link to a member's session. It is a domain.Note about the member.
type ImpersonationRequested struct {
	Reason string `json:"-"`
}

func (*ImpersonationRequested) Type() domain.Type { return domain.V1("user.impersonation_requested") }

func (*ImpersonationRequested) Describe() (domain.MessageKey, domain.Facts) {
	return "user.impersonation_requested", domain.Facts{}
}

func (e *ImpersonationRequested) Private() []domain.Private {
	return []domain.Private{{Kind: domain.KindImpersonationReason, Value: &e.Reason}}
}

// Impersonate starts an operator's session as a member.
func Impersonate(u *user.User, orgID domain.ID, operator string, now time.Time) *Impersonated {
	return &Impersonated{OrgID: orgID, Operator: operator, UserVersion: u.Version, AuthTime: now, ExpiresAt: now.Add(ImpersonationTTL)}
}

// Impersonated is no Beginning, so it does not count as the person's last login.
//
// Published: An operator opened a session as the member.
type Impersonated struct {
	OrgID       domain.ID `json:"org_id"`
	Operator    string    `json:"operator"`
	UserVersion int64     `json:"user_version"`
	AuthTime    time.Time `json:"auth_time"`
	ExpiresAt   time.Time `json:"expires_at"`
}

func (*Impersonated) Type() domain.Type { return domain.V1("session.impersonated") }

func (e *Impersonated) Describe() (domain.MessageKey, domain.Facts) {
	return "session.impersonated", domain.Facts{ExpiresAt: e.ExpiresAt}
}

func (e *Impersonated) apply(s *Session, r domain.Record) {
	const method = "impersonation"
	started := Started{Method: method, OrgID: e.OrgID, Delivery: DeliveryCookie, AMR: []string{method}, AuthTime: e.AuthTime, UserVersion: e.UserVersion, ExpiresAt: e.ExpiresAt}
	started.apply(s, r)
	s.Impersonator = e.Operator
}
