package client

import (
	"context"
	"time"
)

// Grant is an application that a person has let in, for one organisation.
type Grant struct {
	ID         string `json:"id"`
	ClientID   string `json:"client_id"`
	ClientName string `json:"client_name"`
	FirstParty bool   `json:"first_party"`
	// Verified says that the operator registered the client. Any other chose its own name.
	Verified  bool   `json:"verified"`
	OrgID     string `json:"org_id"`
	OrgName   string `json:"org_name"`
	Scopes    Names  `json:"scopes"`
	Resources Names  `json:"resources"`
	// Offline says that it outlives a logout.
	Offline    bool      `json:"offline"`
	APIAccess  bool      `json:"api_access"`
	CreatedAt  time.Time `json:"created_at"`
	LastUsedAt time.Time `json:"last_used_at"`
}

// Grants lists the applications that one has let in.
func (s *Session) Grants(ctx context.Context, page Page) (*List[Grant], error) {
	return list[Grant](ctx, s, "grants", get(authPath+"/grants", page.query()))
}

// RevokeGrant ends one with its tokens, or gives GRANT_NOT_FOUND.
func (s *Session) RevokeGrant(ctx context.Context, id string) error {
	return do(ctx, s, remove(authPath+"/grants"+segment(id)))
}
