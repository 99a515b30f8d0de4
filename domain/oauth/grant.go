package oauth

import (
	"slices"
	"time"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/role"
	"github.com/gatebook/gatebook/domain/session"
	"github.com/gatebook/gatebook/domain/user"
)

// The scopes that are no permissions.
const (
	OpenID  = "openid"
	Profile = "profile"
	Email   = "email"
	Offline = "offline_access"
)

// IdentityScopes are those that every client may ask for.
var IdentityScopes = []string{OpenID, Profile, Email, Offline}

// The caps on one member's live grants. A further grant to one client ends its oldest.
const (
	MaxApplications    = 100
	MaxGrantsPerClient = 25
)

// Grant is what one sign-in to an application has given it, in one organisation.
type Grant struct {
	ID            domain.ID
	Version       int64
	UserID, OrgID domain.ID
	Consent
	// Position and Epoch are those of the first event.
	Position  int64
	Epoch     int
	CreatedAt time.Time
	Ended     bool
}

// Consent is what was granted, and by which session. An offline grant outlives that session, so it keeps what the policy asks of one.
type Consent struct {
	ClientID   domain.ID `json:"client_id"`
	ResourceID domain.ID `json:"resource_id,omitzero"`
	Scopes     []string  `json:"scopes"`
	// APIAccess means that the grant's tokens are for Gatebook's own API.
	APIAccess    bool      `json:"api_access,omitzero"`
	SessionID    domain.ID `json:"session_id"`
	ConnectionID domain.ID `json:"connection_id,omitzero"`
	AMR          []string  `json:"amr"`
	AuthTime     time.Time `json:"auth_time"`
	SignedInAt   time.Time `json:"signed_in_at"`
	UserVersion  int64     `json:"user_version"`
	ExpiresAt    time.Time `json:"expires_at"`
}

// IsOffline reports whether the grant outlives a logout.
func (c *Consent) IsOffline() bool { return slices.Contains(c.Scopes, Offline) }

// Includes reports whether the person has already agreed to all of another consent.
func (c *Consent) Includes(other *Consent) bool {
	return c.ClientID == other.ClientID && c.ResourceID == other.ResourceID && (c.APIAccess || !other.APIAccess) && Covers(c.Scopes, other.Scopes)
}

// IsLive reports whether the grant has outlasted the sessions' ends that concern it. No session is spared for an offline grant.
func (g *Grant) IsLive(u *user.User, from *session.Session, epoch int, now time.Time) bool {
	if g.Version == 0 || g.Ended || g.Epoch != epoch || !now.Before(g.ExpiresAt) {
		return false
	}
	if g.IsOffline() {
		return u.Exists() && g.UserVersion >= u.SessionsValidFrom
	}
	return from.IsLive(u, epoch, now)
}

// AsSession is the grant as an organisation's policy sees it.
func (g *Grant) AsSession() session.Session {
	return session.Session{
		ID: g.SessionID, UserID: g.UserID, OrgID: g.OrgID, ConnectionID: g.ConnectionID, AMR: g.AMR, AuthTime: g.AuthTime,
		SignedInAt: g.SignedInAt, Position: g.Position, CreatedAt: g.CreatedAt, ExpiresAt: g.ExpiresAt,
	}
}

// The reasons for which a grant ends.
const (
	Revoked         = "revoked"
	GivenUp         = "given_up"
	Replaced        = "replaced"
	CodeReuse       = "code_reuse"
	TokenReuse      = "token_reuse"
	MembershipEnded = "membership_ended"
)

// End returns nil for a grant that has no row or has ended.
func (g *Grant) End(reason string) *GrantEnded {
	if g.Version == 0 || g.Ended {
		return nil
	}
	return &GrantEnded{ClientID: g.ClientID, Reason: reason}
}

// MakeRoom takes a member's live grants, oldest first, and returns those that must end before a client gets another.
func MakeRoom(live []Grant, clientID domain.ID) (ending []*Grant, err error) {
	others := map[domain.ID]bool{}
	for i := range live {
		if g := &live[i]; g.ClientID == clientID {
			ending = append(ending, g)
		} else {
			others[g.ClientID] = true
		}
	}
	if len(others) >= MaxApplications {
		return nil, domain.ErrLimitReached.WithDetail("You have let in too many applications. Revoke one first.")
	}
	return ending[:max(0, len(ending)+1-MaxGrantsPerClient)], nil
}

// GrantEvent is an event of a grant's stream.
type GrantEvent interface {
	domain.Event
	applyToGrant(*Grant, domain.Record)
}

// Ref implements domain.Aggregate.
func (g *Grant) Ref() domain.Ref {
	return domain.Ref{Stream: "grant/" + g.ID.String(), Version: g.Version, AggregateID: g.ID, SubjectID: g.UserID, OrgID: g.OrgID}
}

// Evolve implements domain.Aggregate.
func (g *Grant) Evolve(r domain.Record) {
	if e, ours := r.Event.(GrantEvent); ours {
		e.applyToGrant(g, r)
		g.ID, g.Version, g.UserID, g.OrgID = r.AggregateID, r.Version, r.SubjectID, r.OrgID
	}
}

// Granted lets an application in.
//
// Published: `method` is `code` or `device`. `reason` is `api_access` if the application acts as the member in this API. A refresh has no event.
type Granted struct {
	Consent
	Method string `json:"method"`
}

func (*Granted) Type() domain.Type { return domain.V1("grant.created") }

func (e *Granted) Describe() (domain.MessageKey, domain.Facts) {
	facts := domain.Facts{ClientID: e.ClientID, ResourceID: e.ResourceID, Scopes: e.Scopes, Method: e.Method, ExpiresAt: e.ExpiresAt}
	if e.APIAccess {
		facts.Reason = "api_access"
	}
	return "grant.created", facts
}

func (e *Granted) applyToGrant(g *Grant, r domain.Record) {
	g.Consent, g.Position, g.Epoch, g.CreatedAt = e.Consent, role.PositionOf(r), r.Epoch, r.Time
}

// GrantEnded stops every token of the grant.
//
// Published: `reason` is `revoked`, `given_up` (by the application), `replaced`, `code_reuse`, `token_reuse`, `membership_ended`,
// `password_reset` or `reclaimed`. A grant that ends with its session has no event of its own.
type GrantEnded struct {
	ClientID domain.ID `json:"client_id"`
	Reason   string    `json:"reason"`
}

func (*GrantEnded) Type() domain.Type { return domain.V1("grant.ended") }

func (e *GrantEnded) Describe() (domain.MessageKey, domain.Facts) {
	return "grant.ended", domain.Facts{ClientID: e.ClientID, Reason: e.Reason}
}

func (*GrantEnded) applyToGrant(g *Grant, _ domain.Record) { g.Ended = true }
