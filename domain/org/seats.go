package org

import "github.com/gatebook/gatebook/domain"

// Seats is an organisation's own limit, which overrides its plan's.
type Seats struct {
	Set bool `json:"set"`
	// Limit is 0 for no limit.
	Limit int64 `json:"limit"`
}

// SeatsIn returns an organisation's limit, or 0 if it has none.
func (p Plans) SeatsIn(o *Org) int64 {
	if o.Seats.Set {
		return o.Seats.Limit
	}
	return p.SeatsOf(o.Plan)
}

// LimitSeats returns nil if the organisation has that limit. A smaller one removes nobody.
func (o *Org) LimitSeats(seats Seats) *SeatLimitChanged {
	if o.Seats == seats {
		return nil
	}
	return &SeatLimitChanged{Seats: seats}
}

// SeatLimitChanged overrides the plan's seats, or stops doing so.
//
// Published: `count` is the new limit. Without it `reason` is `unlimited`, or `plan` if the plan's applies again.
type SeatLimitChanged struct{ Seats }

func (*SeatLimitChanged) Type() domain.Type { return domain.V1("org.seat_limit_changed") }

func (e *SeatLimitChanged) Describe() (domain.MessageKey, domain.Facts) {
	facts := domain.Facts{Count: int(e.Limit)}
	if !e.Set {
		facts.Reason = "plan"
	} else if e.Limit == 0 {
		facts.Reason = "unlimited"
	}
	return "org.seat_limit_changed", facts
}

func (e *SeatLimitChanged) apply(o *Org, _ domain.Record) { o.Seats = e.Seats }
