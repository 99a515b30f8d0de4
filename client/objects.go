package client

import "time"

// Role is what a member may do in one organisation.
type Role string

// The roles, from least to most.
const (
	RoleMember  Role = "member"
	RoleManager Role = "manager"
	RoleAdmin   Role = "admin"
)

var ranks = map[Role]int{RoleMember: 1, RoleManager: 2, RoleAdmin: 3}

// AtLeast reports whether r may do all that other may. It is false if either is no role.
func (r Role) AtLeast(other Role) bool { return ranks[other] > 0 && ranks[r] >= ranks[other] }

// Org is an organisation.
type Org struct {
	ID          string    `json:"id"`
	Name        string    `json:"name"`
	Slug        string    `json:"slug"`
	Plan        string    `json:"plan"`
	TrialEndsAt time.Time `json:"trial_ends_at"`
	// SeatLimit is 0 if seats are unlimited.
	SeatLimit int  `json:"seat_limit"`
	IsActive  bool `json:"is_active"`
}

// Member is a person as one organisation sees them.
type Member struct {
	ID         string `json:"id"`
	Email      string `json:"email"`
	Name       string `json:"name"`
	Role       Role   `json:"role"`
	OrgID      string `json:"org_id"`
	IsOrgOwner bool   `json:"is_org_owner"`
	Department string `json:"department"`
	// IsGuest exempts them from the policy's RequireSSO.
	IsGuest bool `json:"is_guest"`
	// Roles are the slugs of custom roles.
	Roles Names `json:"roles"`
	// LinkedEntityID is your application's own id for this member.
	LinkedEntityID string    `json:"linked_entity_id"`
	IsActive       bool      `json:"is_active"`
	CreatedAt      time.Time `json:"created_at"`
	UpdatedAt      time.Time `json:"updated_at"`
}

// User is one's own record, in one organisation.
type User struct {
	Member
	Org           Org    `json:"org"`
	FirstName     string `json:"first_name"`
	LastName      string `json:"last_name"`
	EmailVerified bool   `json:"email_verified"`
	MFAEnabled    bool   `json:"mfa_enabled"`
	// IDPType is how the account was made: PASSWORD, GOOGLE, TENANT (by an organisation) or PROVIDER.
	IDPType      string    `json:"idp_type"`
	DefaultOrgID string    `json:"default_org_id"`
	LastLogin    time.Time `json:"last_login"`
	// Locale is a BCP 47 language tag, or empty.
	Locale string `json:"locale"`
	// PendingEmail is the address that a change is waiting for, as long as its link works.
	PendingEmail      string `json:"pending_email"`
	HasPassword       bool   `json:"has_password"`
	RecoveryCodesLeft int    `json:"recovery_codes_left"`
	// Confined is set for a session or key that reaches only this organisation. SSOURL is where an SSO session signs in again.
	Confined bool   `json:"confined"`
	SSOURL   string `json:"sso_url"`
	// Impersonator is the name of the operator who holds this session, if one does.
	Impersonator string `json:"impersonator"`
	// Permissions is all that Role and Roles give.
	Permissions Names `json:"permissions"`
}
