// Package session holds sign-ins and the rules for their refresh tokens.
package session

import (
	"time"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/user"
)

// Delivery is how a session's tokens travel.
type Delivery string

// The deliveries.
const (
	// DeliverySplit puts the access token in the body and the refresh token in a cookie.
	DeliverySplit  Delivery = "split"
	DeliveryBody   Delivery = "body"
	DeliveryCookie Delivery = "cookie"
)

// FreshFor is how long a sign-in counts as recent.
const FreshFor = 15 * time.Minute

// Session is one sign-in on one device.
type Session struct {
	ID      domain.ID
	Version int64
	UserID  domain.ID
	// OrgID is the organisation that the session last chose.
	OrgID domain.ID
	// ConnectionID is set for an SSO session, which never leaves its organisation.
	ConnectionID domain.ID
	// Impersonator is the name of the operator who holds the session, if one does. It never leaves its organisation either.
	Impersonator string
	// Method is how the session began: see Started.Method.
	Method   string
	Delivery Delivery
	AMR      []string
	AuthTime time.Time
	// SignedInAt is the first AuthTime. The session's age counts from it.
	SignedInAt time.Time
	// UserVersion and Epoch are the account's version and the log's epoch at sign-in.
	UserVersion int64
	Epoch       int
	// Position is that of the first event, whose client record holds the IP address.
	Position  int64
	Ended     bool
	TimedOut  bool
	CreatedAt time.Time
	ExpiresAt time.Time
}

// Event is an event of a session's stream.
type Event interface {
	domain.Event
	apply(*Session, domain.Record)
}

// Ref implements domain.Aggregate.
func (s *Session) Ref() domain.Ref {
	return domain.Ref{Stream: "session/" + s.ID.String(), Version: s.Version, AggregateID: s.ID, SubjectID: s.UserID, OrgID: s.OrgID}
}

// Evolve implements domain.Aggregate.
func (s *Session) Evolve(r domain.Record) {
	if e, ours := r.Event.(Event); ours {
		e.apply(s, r)
		s.ID, s.Version = r.AggregateID, r.Version
	}
}

// IsLive reports whether the session's tokens are still valid.
func (s *Session) IsLive(u *user.User, epoch int, now time.Time) bool {
	return !s.Ended && now.Before(s.ExpiresAt) && s.Epoch == epoch && s.UserID == u.ID && u.Exists() &&
		(s.UserVersion >= u.SessionsValidFrom || s.ID == u.SparedSession)
}

// IsFresh reports whether the person proved who they are a short while ago.
func (s *Session) IsFresh(now time.Time) bool {
	return now.Sub(s.AuthTime) <= FreshFor && !s.IsImpersonated()
}

// Started is a sign-in.
//
// Published: `method` is `password`, `signup`, `google`, `invitation`, `magic_link`, `passkey`, `sso` or `provider`. A refresh has no
// event.
type Started struct {
	// Method is password, google, invitation, signup, magic_link or passkey.
	Method      string    `json:"method"`
	OrgID       domain.ID `json:"org_id"`
	Delivery    Delivery  `json:"delivery"`
	AMR         []string  `json:"amr"`
	AuthTime    time.Time `json:"auth_time"`
	UserVersion int64     `json:"user_version"`
	ExpiresAt   time.Time `json:"expires_at"`
}

func (*Started) Type() domain.Type { return domain.V1("session.started") }

func (e *Started) Describe() (domain.MessageKey, domain.Facts) {
	return "session.started", domain.Facts{Method: e.Method, AMR: e.AMR, ExpiresAt: e.ExpiresAt}
}

func (e *Started) apply(s *Session, r domain.Record) {
	s.UserID, s.OrgID, s.Delivery, s.AMR, s.AuthTime = r.SubjectID, e.OrgID, e.Delivery, e.AMR, e.AuthTime
	s.UserVersion, s.Epoch, s.Position = e.UserVersion, r.Epoch, r.Position
	s.Method, s.SignedInAt, s.CreatedAt, s.ExpiresAt = e.Method, e.AuthTime, r.Time, e.ExpiresAt
}

// OrgSwitched chooses the organisation of the session's next tokens.
//
// Published: `orgid` is the new organisation.
type OrgSwitched struct {
	OrgID domain.ID `json:"org_id"`
}

func (*OrgSwitched) Type() domain.Type { return domain.V1("session.org_switched") }

func (*OrgSwitched) Describe() (domain.MessageKey, domain.Facts) {
	return "session.org_switched", domain.Facts{}
}

func (e *OrgSwitched) apply(s *Session, _ domain.Record) { s.OrgID = e.OrgID }

// Ended stops every token of the session.
//
// Published: `reason` is `logout`, `revoked` or `token_reuse`. Only for a session that ends by itself.
type Ended struct {
	// Reason is logout, revoked or token_reuse.
	Reason string `json:"reason"`
}

// ReasonTokenReuse means that a replaced refresh token came back after the grace period.
const ReasonTokenReuse = "token_reuse"

func (*Ended) Type() domain.Type { return domain.V1("session.ended") }

func (e *Ended) Describe() (domain.MessageKey, domain.Facts) {
	if e.Reason == ReasonTokenReuse {
		return "session.ended.token_reuse", domain.Facts{Reason: e.Reason}
	}
	return "session.ended", domain.Facts{Reason: e.Reason}
}

func (*Ended) apply(s *Session, _ domain.Record) { s.Ended = true }
