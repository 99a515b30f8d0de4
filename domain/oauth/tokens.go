package oauth

import (
	"time"

	"github.com/gatebook/gatebook/domain"
)

// RefreshToken is all that a grant's refresh token says. The grant's code counts as generation 0, so it too works once.
type RefreshToken struct {
	GrantID    domain.ID
	Generation int64
	ExpiresAt  time.Time
}

// IDHint is what a genuine ID token says, expired or not.
type IDHint struct {
	UserID, SessionID domain.ID
	ClientID          string
}

// Claims are what an application may learn of a person, in an ID token or from userinfo.
type Claims struct {
	Subject       domain.ID    `json:"sub"`
	Name          string       `json:"name,omitzero"`
	GivenName     string       `json:"given_name,omitzero"`
	FamilyName    string       `json:"family_name,omitzero"`
	Locale        string       `json:"locale,omitzero"`
	Email         domain.Email `json:"email,omitzero"`
	EmailVerified *bool        `json:"email_verified,omitzero"`
	OrgID         domain.ID    `json:"org_id"`
	Role          domain.Role  `json:"role"`
	Roles         []string     `json:"roles"`
	AMR           []string     `json:"amr"`
	AuthTime      int64        `json:"auth_time"`
	SessionID     domain.ID    `json:"sid"`
}
