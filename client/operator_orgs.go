package client

import (
	"context"
	"encoding/json"
	"io"
	"time"
)

// OrgDetail is an organisation as the operator sees it.
type OrgDetail struct {
	Org
	// OwnerID is empty until an invited owner accepts.
	OwnerID     string    `json:"owner_id"`
	MemberCount int       `json:"member_count"`
	SeatsUsed   int       `json:"seats_used"`
	CreatedAt   time.Time `json:"created_at"`
	// ExternalID is its id in another system.
	ExternalID string   `json:"external_id"`
	Metadata   Metadata `json:"metadata"`
}

// Orgs lists organisations.
func (o *Operator) Orgs(ctx context.Context, page Page) (*List[OrgDetail], error) {
	return o.SearchOrgs(ctx, "", page)
}

// SearchOrgs lists those whose name or slug contains a text, in any letter case.
func (o *Operator) SearchOrgs(ctx context.Context, search string, page Page) (*List[OrgDetail], error) {
	return list[OrgDetail](ctx, o, "orgs", get(operatorPath+"/orgs", page.query("search", search)))
}

// OrgWithExternalID fails with ORG_NOT_FOUND if none has it.
func (o *Operator) OrgWithExternalID(ctx context.Context, externalID string) (*OrgDetail, error) {
	return withExternalID[OrgDetail](ctx, o, "orgs", externalID, "ORG_NOT_FOUND")
}

// Org returns one.
func (o *Operator) Org(ctx context.Context, id string) (*OrgDetail, error) {
	return fetch[OrgDetail](ctx, o, get(operatorPath+"/orgs"+segment(id), nil))
}

// OrgRequest is a new organisation.
type OrgRequest struct {
	Name       string `json:"name"`
	OwnerEmail string `json:"owner_email"`
	// NoOwner invites nobody, in place of OwnerEmail. Name a member as the owner later.
	NoOwner    bool       `json:"-"`
	Plan       string     `json:"plan,omitempty"`
	SeatLimit  *SeatLimit `json:"seat_limit,omitempty"`
	ExternalID string     `json:"external_id,omitempty"`
	Metadata   Metadata   `json:"metadata,omitzero"`
}

// SeatLimit overrides the plan's seats. Zero is no limit.
type SeatLimit int

// SeatsOfPlan goes back to the plan's seats.
const SeatsOfPlan SeatLimit = -1

// MarshalJSON writes SeatsOfPlan as null.
func (s SeatLimit) MarshalJSON() ([]byte, error) {
	if s == SeatsOfPlan {
		return []byte("null"), nil
	}
	return json.Marshal(int(s))
}

// CreateOrg makes an organisation and invites its owner. It needs the scope all.
func (o *Operator) CreateOrg(ctx context.Context, r OrgRequest) (*OrgDetail, error) {
	body := struct {
		OrgRequest
		Owner *string `json:"owner_email"`
	}{OrgRequest: r}
	if !r.NoOwner {
		body.Owner = &r.OwnerEmail
	}
	return fetch[OrgDetail](ctx, o, post(operatorPath+"/orgs", body))
}

// OrgChange is a change to an organisation. Only TrialEndsAt, ExternalID and Metadata can be cleared.
type OrgChange struct {
	Plan        *string    `json:"plan,omitempty"`
	TrialEndsAt *time.Time `json:"-"`
	IsActive    *bool      `json:"is_active,omitempty"`
	OwnerID     *string    `json:"owner_id,omitempty"`
	// OwnerEmail invites the owner again, while the organisation has none.
	OwnerEmail *string    `json:"owner_email,omitempty"`
	Name       *string    `json:"name,omitempty"`
	SeatLimit  *SeatLimit `json:"seat_limit,omitempty"`
	ExternalID *string    `json:"external_id,omitempty"`
	Metadata   *Metadata  `json:"metadata,omitempty"`
}

// UpdateOrg changes an organisation. The scope billing can change Plan, TrialEndsAt, SeatLimit and IsActive, and the rest needs all.
func (o *Operator) UpdateOrg(ctx context.Context, id string, change OrgChange) (*OrgDetail, error) {
	body := struct {
		OrgChange
		TrialEnd *string `json:"trial_ends_at,omitempty"`
	}{OrgChange: change}
	if change.TrialEndsAt != nil {
		body.TrialEnd = new(moment(*change.TrialEndsAt))
	}
	return fetch[OrgDetail](ctx, o, patch(operatorPath+"/orgs"+segment(id), body))
}

// DeleteOrg deletes one. It needs the scope all.
func (o *Operator) DeleteOrg(ctx context.Context, id string) error {
	return do(ctx, o, remove(operatorPath+"/orgs"+segment(id)))
}

// ReviewedMember is a membership, with today's MFA state and last sign-in.
type ReviewedMember struct {
	Member
	OrgName    string    `json:"org_name"`
	MFAEnabled bool      `json:"mfa_enabled"`
	LastLogin  time.Time `json:"last_login"`
}

// ReviewQuery chooses memberships. Without an OrgID it covers every organisation.
type ReviewQuery struct {
	Page  Page
	OrgID string
	AsOf  AsOf
	// Permission keeps those who hold it, or with AsOf held it.
	Permission string
}

// Members lists who has, or had, which role.
func (o *Operator) Members(ctx context.Context, q ReviewQuery) (*List[ReviewedMember], error) {
	return list[ReviewedMember](ctx, o, "members", get(operatorPath+"/members", q.Page.query("org_id", q.OrgID, "as_of", q.AsOf.text(), "permission", q.Permission)))
}

// ExportMembers writes all pages of that list, as CSV.
func (o *Operator) ExportMembers(ctx context.Context, w io.Writer, q ReviewQuery) error {
	return download(ctx, o, w, get(operatorPath+"/members", query("org_id", q.OrgID, "as_of", q.AsOf.text(), "permission", q.Permission, "format", string(FormatCSV))))
}
