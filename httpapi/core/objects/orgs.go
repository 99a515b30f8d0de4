package objects

import (
	"context"
	"time"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/org"
	"github.com/gatebook/gatebook/projections/roles"
)

// Org is an organisation.
type Org struct {
	_ struct{} `name:"Org" doc:"An organisation."`

	ID          domain.ID  `json:"id"`
	Name        string     `json:"name"`
	Slug        string     `json:"slug" schema:"pattern=^[a-z0-9_-]+$"`
	Plan        string     `json:"plan"`
	TrialEndsAt *time.Time `json:"trial_ends_at" doc:"Null off trial."`
	SeatLimit   *int64     `json:"seat_limit" doc:"The most members and pending invitations. Null is unlimited."`
	IsActive    bool       `json:"is_active"`
}

// OrgOf converts an organisation.
func OrgOf(o *org.Org, plans org.Plans) Org {
	return Org{
		ID: o.ID, Name: o.Name, Slug: o.Slug, Plan: o.Plan, TrialEndsAt: Nullable(&o.TrialEndsAt),
		SeatLimit: Nullable(new(plans.SeatsIn(o))), IsActive: o.IsActive(),
	}
}

// SeatedOrg is an organisation with the seats that are taken.
type SeatedOrg struct {
	_ struct{} `name:"SeatedOrg" doc:"An organisation, with the seats that are taken."`

	Org
	SeatsUsed int64 `json:"seats_used" doc:"Members and pending invitations. After a move to a smaller plan it can exceed seat_limit."`
}

// Membership is a current or an ended membership, as the person and the operator see it.
type Membership struct {
	_ struct{} `name:"Membership" doc:"A place in an organisation, present or ended."`

	OrgID          domain.ID   `json:"org_id"`
	OrgName        *string     `json:"org_name"`
	Role           domain.Role `json:"role"`
	Roles          []string    `json:"roles" doc:"The slugs of custom roles."`
	IsOrgOwner     bool        `json:"is_org_owner"`
	Department     *string     `json:"department"`
	LinkedEntityID *string     `json:"linked_entity_id"`
	IsActive       bool        `json:"is_active"`
	JoinedAt       time.Time   `json:"joined_at"`
}

// MembershipsOf converts current and ended memberships, and looks up which of their custom roles count.
func MembershipsOf(ctx context.Context, queries roles.Queries, affiliations []org.Affiliation) ([]Membership, error) {
	slugs, err := queries.SlugsOf(ctx, Each(affiliations, func(a *org.Affiliation) roles.Holder {
		if !a.IsCurrent() {
			return roles.Holder{}
		}
		return roles.Holder{OrgID: a.Org.ID, Given: a.Membership.Custom}
	}))
	converted := make([]Membership, len(slugs))
	for i := range slugs {
		converted[i] = membershipOf(&affiliations[i], slugs[i])
	}
	return converted, err
}

func membershipOf(a *org.Affiliation, slugs []string) Membership {
	m := &a.Membership
	return Membership{
		OrgID: m.OrgID, OrgName: Nullable(&a.Org.Name), Role: m.Role, Roles: List(slugs), IsOrgOwner: a.IsCurrent() && a.Org.OwnerID == m.UserID,
		Department: Nullable(&m.Department), LinkedEntityID: Nullable(&m.LinkedEntityID), IsActive: a.IsCurrent(), JoinedAt: m.JoinedAt,
	}
}
