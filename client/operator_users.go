package client

import (
	"context"
	"io"
	"time"
)

// Account is a person, apart from any organisation.
type Account struct {
	ID            string    `json:"id"`
	Email         string    `json:"email"`
	Name          string    `json:"name"`
	FirstName     string    `json:"first_name"`
	LastName      string    `json:"last_name"`
	Locale        string    `json:"locale"`
	EmailVerified bool      `json:"email_verified"`
	MFAEnabled    bool      `json:"mfa_enabled"`
	IDPType       string    `json:"idp_type"`
	DefaultOrgID  string    `json:"default_org_id"`
	LastLogin     time.Time `json:"last_login"`
	IsActive      bool      `json:"is_active"`
	CreatedAt     time.Time `json:"created_at"`
	UpdatedAt     time.Time `json:"updated_at"`
	// ExternalID is its id in another system.
	ExternalID string   `json:"external_id"`
	Metadata   Metadata `json:"metadata"`

	// Memberships and the fields after it are left out of lists.
	Memberships []Membership `json:"memberships"`
	HasPassword bool         `json:"has_password"`
	// LockedUntil is set while passwords or codes are refused unchecked, from at least one network.
	LockedUntil time.Time `json:"locked_until"`
	// LastFailures is newest first.
	LastFailures []LoginFailure `json:"last_failures"`
}

// LoginFailure is the first of a burst of wrong passwords or codes.
type LoginFailure struct {
	Time time.Time `json:"time"`
	// Reason is password or code.
	Reason string `json:"reason"`
	IP     string `json:"ip"`
}

// Membership is a person's membership of an organisation, current or ended.
type Membership struct {
	OrgID          string    `json:"org_id"`
	OrgName        string    `json:"org_name"`
	Role           Role      `json:"role"`
	IsOrgOwner     bool      `json:"is_org_owner"`
	Department     string    `json:"department"`
	LinkedEntityID string    `json:"linked_entity_id"`
	IsActive       bool      `json:"is_active"`
	JoinedAt       time.Time `json:"joined_at"`
	// Roles are the slugs of custom roles.
	Roles Names `json:"roles"`
}

// UserQuery chooses accounts.
type UserQuery struct {
	Page  Page
	Email string
	// Search is part of a name or an address, in any letter case.
	Search string
}

// Users lists accounts.
func (o *Operator) Users(ctx context.Context, q UserQuery) (*List[Account], error) {
	return list[Account](ctx, o, "users", get(operatorPath+"/users", q.Page.query("email", q.Email, "search", q.Search)))
}

// UserWithExternalID returns the account as a list has it, or fails with USER_NOT_FOUND.
func (o *Operator) UserWithExternalID(ctx context.Context, externalID string) (*Account, error) {
	return withExternalID[Account](ctx, o, "users", externalID, "USER_NOT_FOUND")
}

// UserRequest is a new account, with a Password, a PasswordHash in a form that the import takes, or neither.
type UserRequest struct {
	Email string `json:"email"`
	Name  string `json:"name"`
	OrgID string `json:"org_id"`
	// Role is by default member. Roles are the slugs of custom roles.
	Role          Role     `json:"role,omitempty"`
	Roles         Names    `json:"roles,omitzero"`
	Password      string   `json:"password,omitempty"`
	PasswordHash  string   `json:"password_hash,omitempty"`
	EmailVerified bool     `json:"email_verified,omitempty"`
	ExternalID    string   `json:"external_id,omitempty"`
	Metadata      Metadata `json:"metadata,omitzero"`
}

// CreateUser makes an account as a member of an organisation, and sends no mail. It needs the scope all.
func (o *Operator) CreateUser(ctx context.Context, r UserRequest) (*Account, error) {
	return fetch[Account](ctx, o, post(operatorPath+"/users", r))
}

// User returns one, with its memberships.
func (o *Operator) User(ctx context.Context, id string) (*Account, error) {
	return fetch[Account](ctx, o, get(userPath(id), nil))
}

// ExportUser writes everything stored about a person, as JSON.
func (o *Operator) ExportUser(ctx context.Context, w io.Writer, id string) error {
	return download(ctx, o, w, get(userPath(id)+"/export", nil))
}

// UserChange is a change to an account.
type UserChange struct {
	IsActive *bool   `json:"is_active,omitempty"`
	Name     *string `json:"name,omitempty"`
	// Email is unverified unless EmailVerified comes with it.
	Email         *string `json:"email,omitempty"`
	EmailVerified *bool   `json:"email_verified,omitempty"`
	// ExternalID and Metadata are cleared by their zero values.
	ExternalID *string   `json:"external_id,omitempty"`
	Metadata   *Metadata `json:"metadata,omitempty"`
}

// UpdateUser changes an account. The scope support can change IsActive, and the rest needs all.
func (o *Operator) UpdateUser(ctx context.Context, id string, change UserChange) (*Account, error) {
	return fetch[Account](ctx, o, patch(userPath(id), change))
}

// ClearMFA turns an account's MFA off. It needs the scope support.
func (o *Operator) ClearMFA(ctx context.Context, userID string) error {
	return do(ctx, o, remove(userPath(userID)+"/mfa"))
}

// EndSessions ends all of an account's sessions. It needs the scope support.
func (o *Operator) EndSessions(ctx context.Context, userID string) error {
	return do(ctx, o, remove(userPath(userID)+"/sessions"))
}

// ClearThrottle forgets an account's wrong passwords and codes. It needs the scope support.
func (o *Operator) ClearThrottle(ctx context.Context, userID string) error {
	return do(ctx, o, remove(userPath(userID)+"/throttle"))
}

// EraseUser erases an account for good. It needs the scope all.
func (o *Operator) EraseUser(ctx context.Context, id string) error {
	return do(ctx, o, remove(userPath(id)))
}

func userPath(id string) string { return operatorPath + "/users" + segment(id) }
