// Package org holds organisations and memberships. Each membership is a stream
// of its own, so that no command's cost grows with an organisation's size.
package org

import (
	"strings"
	"time"

	"github.com/gosimple/slug"

	"github.com/gatebook/gatebook/domain"
)

const (
	// TrialPlan is the one plan that has an end date.
	TrialPlan   = "trial"
	trialLength = 14 * 24 * time.Hour
	maxSlugBase = 48

	// MaxPerFounder is how many organisations a person can have been in and still
	// make another. Erasing them visits each.
	MaxPerFounder = 1000
)

// Org is an organisation.
type Org struct {
	ID          domain.ID
	Version     int64
	Name        string
	Slug        string
	Plan        string
	TrialEndsAt time.Time
	Seats       Seats
	// OwnerID is unset until an owner whom the operator invited accepts, or if a restore lost the owner.
	OwnerID         domain.ID
	Imported        bool
	Deactivated     bool
	Deleted         bool
	Policy          Policy
	PolicyChangedAt time.Time
	Connections     Connections
	// Members is kept by the read model, and changes with the version of the member list, not with Version.
	Members   int64
	CreatedAt time.Time
	UpdatedAt time.Time
}

// Event is an event of an organisation's stream.
type Event interface {
	domain.Event
	apply(*Org, domain.Record)
}

// Ref implements domain.Aggregate.
func (o *Org) Ref() domain.Ref {
	return domain.Ref{Stream: "org/" + o.ID.String(), Version: o.Version, AggregateID: o.ID, SubjectID: o.ID, OrgID: o.ID}
}

// Evolve implements domain.Aggregate.
func (o *Org) Evolve(r domain.Record) {
	if e, ours := r.Event.(Event); ours {
		e.apply(o, r)
		o.ID, o.Version, o.UpdatedAt = r.AggregateID, r.Version, r.Time
	}
}

// Exists reports whether the organisation was made and is not deleted.
func (o *Org) Exists() bool { return o.Version > 0 && !o.Deleted }

// IsActive reports whether members may work in the organisation.
func (o *Org) IsActive() bool { return o.Exists() && !o.Deactivated }

// CheckSeat refuses one more person if members and pending invitations fill the
// seats. A plan of 0 seats is unlimited.
func (o *Org) CheckSeat(seats, pendingInvitations int64) error {
	if seats > 0 && o.Members+pendingInvitations >= seats {
		return domain.ErrUserLimitExceeded
	}
	return nil
}

// TrialEnd returns when a plan that begins now stops being a trial, or zero.
func TrialEnd(plan string, now time.Time) time.Time {
	if plan != TrialPlan {
		return time.Time{}
	}
	return now.Add(trialLength)
}

// Slugs returns the slug to try first, and one to take if that is claimed.
func Slugs(name string, id domain.ID) (plain, suffixed string) {
	plain = slug.Make(name)
	plain = strings.Trim(plain[:min(len(plain), maxSlugBase)], "-_")
	if plain == "" {
		plain = "org"
	}
	text := id.String()
	return plain, plain + "-" + text[len(text)-8:]
}
