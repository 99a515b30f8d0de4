package org

import (
	"errors"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/gatebook/gatebook/domain"
)

// Each decision returns the event that follows, nil if nothing would change, or a refusal.

// Plans are those that the operator has configured.
type Plans struct {
	// Seats gives each plan's seats; 0 is unlimited.
	Seats   map[string]int
	Default string
}

// Find returns the plan that a name stands for, in any letter case.
func (p Plans) Find(name string) (string, error) {
	if _, configured := p.Seats[name]; configured {
		return name, nil
	}
	plans := slices.Sorted(maps.Keys(p.Seats))
	if i := slices.IndexFunc(plans, func(plan string) bool { return strings.EqualFold(plan, name) }); i >= 0 {
		return plans[i], nil
	}
	return "", errors.New("must be one of " + strings.Join(plans, ", "))
}

// SeatsOf gives a plan that is no longer configured the seats of the default one.
func (p Plans) SeatsOf(plan string) int64 {
	if seats, configured := p.Seats[plan]; configured {
		return int64(seats)
	}
	return int64(p.Seats[p.Default])
}

// CheckMayFound refuses a person who has been in too many organisations.
func CheckMayFound(memberships int64) error {
	if memberships >= MaxPerFounder {
		return domain.ErrOrgLimitExceeded
	}
	return nil
}

// Found opens an organisation. It has no owner yet if the operator invites one.
func Found(owner domain.ID, name, slug, plan string, now time.Time) *Created {
	return &Created{OwnerID: owner, Name: name, Slug: slug, Plan: plan, TrialEndsAt: TrialEnd(plan, now)}
}

// Rename leaves the slug alone.
func (o *Org) Rename(name string) *Renamed {
	if o.Name == name {
		return nil
	}
	return &Renamed{Name: name}
}

// SetActive deactivates or reactivates the organisation.
func (o *Org) SetActive(active bool) domain.Event {
	switch {
	case active && o.Deactivated:
		return &Reactivated{}
	case !active && !o.Deactivated:
		return &Deactivated{}
	}
	return nil
}

// HandTo names the owner, who must be an admin by then, or nobody.
func (o *Org) HandTo(owner domain.ID) *OwnershipTransferred {
	if o.OwnerID == owner {
		return nil
	}
	return &OwnershipTransferred{OwnerID: owner, PreviousOwnerID: o.OwnerID}
}

// Join starts the membership, unless it is active: a member can hold an invitation if they moved to its address afterwards.
func (m *Membership) Join(role domain.Role, invitation domain.ID, details Details) *MemberAdded {
	if m.Active {
		return nil
	}
	return &MemberAdded{Role: role, InvitationID: invitation, Details: details}
}

// BecomeAdmin prepares a member to own the organisation.
func (m *Membership) BecomeAdmin() *MemberRoleChanged {
	if m.Role == domain.Admin {
		return nil
	}
	return &MemberRoleChanged{Role: domain.Admin, PreviousRole: m.Role}
}

// LowerTo repeats a demotion that a restore lost, or without a role a removal. It never raises a role or touches the owner.
func (m *Membership) LowerTo(o *Org, role domain.Role) domain.Event {
	switch {
	case !m.Active || o.OwnerID == m.UserID:
		return nil
	case role == "":
		return &MemberRemoved{Reason: "removed", PreviousRole: m.Role}
	case role.AtLeast(m.Role):
		return nil
	}
	return &MemberRoleChanged{Role: role, PreviousRole: m.Role}
}
