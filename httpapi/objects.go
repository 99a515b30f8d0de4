package httpapi

import (
	"cmp"
	"time"

	"github.com/gatebook/gatebook/commands"
	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/access"
	"github.com/gatebook/gatebook/domain/org"
	"github.com/gatebook/gatebook/domain/user"
	"github.com/gatebook/gatebook/projections/members"
)

type orgJSON struct {
	ID          domain.ID  `json:"id"`
	Name        string     `json:"name"`
	Slug        string     `json:"slug"`
	Plan        string     `json:"plan"`
	TrialEndsAt *time.Time `json:"trial_ends_at"`
	IsActive    bool       `json:"is_active"`
}

func orgOf(o *org.Org) orgJSON {
	return orgJSON{ID: o.ID, Name: o.Name, Slug: o.Slug, Plan: o.Plan, TrialEndsAt: nullable(&o.TrialEndsAt), IsActive: o.IsActive()}
}

// userJSON is a person as one organisation sees them.
type userJSON struct {
	ID             domain.ID    `json:"id"`
	Email          domain.Email `json:"email"`
	Name           string       `json:"name"`
	Role           domain.Role  `json:"role"`
	OrgID          domain.ID    `json:"org_id"`
	IsOrgOwner     bool         `json:"is_org_owner"`
	Department     *string      `json:"department"`
	LinkedEntityID *string      `json:"linked_entity_id"`
	IsActive       bool         `json:"is_active"`
	CreatedAt      time.Time    `json:"created_at"`
	UpdatedAt      time.Time    `json:"updated_at"`
	Org            *orgJSON     `json:"org"`
}

func listedMember(m *members.Member) userJSON {
	updatedAt := m.UpdatedAt
	if m.UserUpdatedAt.After(updatedAt) {
		updatedAt = m.UserUpdatedAt
	}
	return userJSON{
		ID: m.UserID, Email: m.Email, Name: cmp.Or(m.Name, "An erased person"), Role: m.Role, OrgID: m.OrgID, IsOrgOwner: m.OwnerID == m.UserID,
		Department: nullable(&m.Department), LinkedEntityID: nullable(&m.LinkedEntityID),
		IsActive: !m.Deactivated, CreatedAt: m.UserCreatedAt, UpdatedAt: updatedAt,
	}
}

func userOf(u *user.User, m *org.Membership, o *org.Org) userJSON {
	return listedMember(&members.Member{
		Membership: *m, OwnerID: o.OwnerID, Email: u.Email, Name: u.Name, Deactivated: u.Deactivated,
		UserCreatedAt: u.CreatedAt, UserUpdatedAt: u.UpdatedAt,
	})
}

// memberOf shows a pending invitation as a user who is not active yet.
func memberOf(m commands.Member) userJSON {
	i := m.Invitation
	if i == nil {
		return userOf(m.User, m.Membership, m.Org)
	}
	return userJSON{
		ID: i.ID, Email: i.Email, Name: cmp.Or(i.Name, domain.NameFromEmail(i.Email)), Role: i.Role, OrgID: i.OrgID,
		Department: nullable(&i.Department), LinkedEntityID: nullable(&i.LinkedEntityID), CreatedAt: i.CreatedAt, UpdatedAt: i.UpdatedAt,
	}
}

// accountJSON is what only the person themselves and the operator see.
type accountJSON struct {
	FirstName     *string    `json:"first_name"`
	LastName      *string    `json:"last_name"`
	EmailVerified bool       `json:"email_verified"`
	MFAEnabled    bool       `json:"mfa_enabled"`
	IDPType       string     `json:"idp_type"`
	DefaultOrgID  *domain.ID `json:"default_org_id"`
	LastLogin     *time.Time `json:"last_login"`
}

func accountOf(u *user.User) accountJSON {
	return accountJSON{
		FirstName: nullable(&u.FirstName), LastName: nullable(&u.LastName), EmailVerified: u.EmailVerified, MFAEnabled: u.MFA.Enabled,
		IDPType: u.IDP, DefaultOrgID: nullable(&u.DefaultOrgID), LastLogin: nullable(&u.LastLogin),
	}
}

type selfJSON struct {
	userJSON
	accountJSON
}

func selfOf(p *access.Principal) selfJSON {
	self := selfJSON{userOf(&p.User, &p.Membership, &p.Org), accountOf(&p.User)}
	self.Org = new(orgOf(&p.Org))
	return self
}

// nullable makes a zero value null.
func nullable[T comparable](value *T) *T {
	var zero T
	if *value == zero {
		return nil
	}
	return value
}

// each maps a list, and never to null.
func each[From, To any](list []From, convert func(*From) To) []To {
	converted := make([]To, len(list))
	for i := range list {
		converted[i] = convert(&list[i])
	}
	return converted
}
