package client

import (
	"context"
	"io"
	"time"
)

const signOffsPath = authPath + "/access-reviews"

// OrgAccess is one page of each list of an organisation's access review.
type OrgAccess struct {
	// Position is the place in the log that the lists reflect.
	Position        int64                  `json:"position"`
	Members         []MemberAccess         `json:"members"`
	APIKeys         []APIKeyAccess         `json:"api_keys"`
	ServiceAccounts []ServiceAccountAccess `json:"service_accounts"`
	Totals          AccessTotals           `json:"totals"`
}

// AccessTotals counts the items on all pages.
type AccessTotals struct {
	Members         int `json:"members"`
	APIKeys         int `json:"api_keys"`
	ServiceAccounts int `json:"service_accounts"`
}

// Access is someone or something in a review, with the role and permissions that count for it.
type Access struct {
	ID          string `json:"id"`
	Name        string `json:"name"`
	Role        Role   `json:"role"`
	Roles       Names  `json:"roles"`
	Permissions Names  `json:"permissions"`
}

// MemberAccess is a member in a review.
type MemberAccess struct {
	Access
	Email      string    `json:"email"`
	IsOrgOwner bool      `json:"is_org_owner"`
	IsActive   bool      `json:"is_active"`
	MFAEnabled bool      `json:"mfa_enabled"`
	HasPasskey bool      `json:"has_passkey"`
	LastLogin  time.Time `json:"last_login"`
}

// APIKeyAccess is a member's key in a review.
type APIKeyAccess struct {
	Access
	OwnerID    string    `json:"owner_id"`
	OwnerEmail string    `json:"owner_email"`
	Scoped     bool      `json:"scoped"`
	CreatedAt  time.Time `json:"created_at"`
	ExpiresAt  time.Time `json:"expires_at"`
	LastUsedAt time.Time `json:"last_used_at"`
}

// ServiceAccountAccess is a service account in a review.
type ServiceAccountAccess struct {
	Access
	CreatedAt  time.Time `json:"created_at"`
	LastUsedAt time.Time `json:"last_used_at"`
}

// SignOff is an admin's word that they have reviewed the access at Position. Their erasure empties Note, AuthorName and AuthorEmail.
type SignOff struct {
	ID          string    `json:"id"`
	OrgID       string    `json:"org_id"`
	Position    int64     `json:"position"`
	Note        string    `json:"note"`
	AuthorID    string    `json:"author_id"`
	AuthorName  string    `json:"author_name"`
	AuthorEmail string    `json:"author_email"`
	CreatedAt   time.Time `json:"created_at"`
}

// AccessReview lists who and what has access to the organisation. It needs audit:read.
func (s *Session) AccessReview(ctx context.Context, page Page) (*OrgAccess, error) {
	return fetch[OrgAccess](ctx, s, get(authPath+"/access-review", page.query()))
}

// ExportAccessReview writes all of it as CSV.
func (s *Session) ExportAccessReview(ctx context.Context, w io.Writer) error {
	return download(ctx, s, w, get(authPath+"/access-review", query("format", string(FormatCSV))))
}

// SignOffAccessReview records for good that the caller, an admin, has reviewed the access at a position.
func (s *Session) SignOffAccessReview(ctx context.Context, position int64, note string) (*SignOff, error) {
	return fetch[SignOff](ctx, s, post(signOffsPath, map[string]any{"position": position, "note": note}))
}

// SignOffs lists the organisation's, newest first.
func (s *Session) SignOffs(ctx context.Context, page Page) (*List[SignOff], error) {
	return list[SignOff](ctx, s, "access_reviews", get(signOffsPath, page.query()))
}

// SignOff returns one.
func (s *Session) SignOff(ctx context.Context, id string) (*SignOff, error) {
	return fetch[SignOff](ctx, s, get(signOffsPath+segment(id), nil))
}
