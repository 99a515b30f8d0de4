// Package appevents records the application's own events in an organisation's audit.
package appevents

import (
	"context"
	"fmt"
	"slices"

	"github.com/gatebook/gatebook/commands"
	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/access"
	"github.com/gatebook/gatebook/domain/appevent"
	"github.com/gatebook/gatebook/domain/org"
	"github.com/gatebook/gatebook/domain/user"
)

// State is what the feature reads.
type State interface {
	Org(ctx context.Context, id domain.ID) (*org.Org, error)
	AppActors(ctx context.Context, orgID domain.ID, ids []domain.ID) (people []user.User, serviceAccounts []domain.ID, err error)
	FirstPositions(ctx context.Context, streams []string) (map[string]int64, error)
}

// Service holds the use cases.
type Service struct{ commands.Unit[State] }

// Event is one of a batch. ActorID and IdempotencyKey may be unset.
type Event struct {
	appevent.Recorded
	ActorID        domain.ID
	IdempotencyKey string
}

// Record appends all of the events or none, and returns the position of each. One whose key is known gets that of the first with the key.
func (s *Service) Record(ctx context.Context, by commands.Caller, orgID domain.ID, events []Event) ([]int64, error) {
	entries := make([]*appevent.Entry, len(events))
	err := s.Run(ctx, by, access.RecordAudit, func(c *commands.Change) error {
		o, err := s.In(c).Org(ctx, orgID)
		if err != nil {
			return err
		}
		if c.Expect(o); !o.Exists() {
			return domain.ErrOrgNotFound
		}
		erased, err := s.checkActors(c, orgID, events)
		if err != nil {
			return err
		}
		var keyed []string
		for i, e := range events {
			if entries[i] = appevent.NewEntry(commands.NewID(), orgID, e.IdempotencyKey); e.IdempotencyKey != "" {
				keyed = append(keyed, entries[i].Stream)
			}
		}
		stored, err := s.In(c).FirstPositions(ctx, keyed)
		first := make(map[string]*appevent.Entry, len(events))
		for i, e := range events {
			if earlier := first[entries[i].Stream]; earlier != nil {
				entries[i] = earlier
				continue
			}
			first[entries[i].Stream] = entries[i]
			if entries[i].Position = stored[entries[i].Stream]; entries[i].Position > 0 {
				continue
			}
			if erased[e.ActorID] {
				e.Details = appevent.Details{} // Nothing would ever erase them.
			}
			// The request's address is the application's, and says nothing of the actor.
			c.Author = commands.Author{UserID: e.ActorID, Operator: by.Operator.Name}
			c.Record(entries[i], &e.Recorded)
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	positions := make([]int64, len(entries))
	for i, entry := range entries {
		positions[i] = entry.Position
	}
	return positions, nil
}

// checkActors refuses someone who never was in the organisation, whose name its audit would otherwise show.
func (s *Service) checkActors(c *commands.Change, orgID domain.ID, events []Event) (erased map[domain.ID]bool, err error) {
	erased = map[domain.ID]bool{}
	var ids []domain.ID
	for _, e := range events {
		if e.ActorID != domain.None && !slices.Contains(ids, e.ActorID) {
			ids = append(ids, e.ActorID)
		}
	}
	if ids == nil {
		return erased, nil
	}
	if err := c.ExpectList(commands.OfErased); err != nil {
		return nil, err
	}
	people, known, err := s.In(c).AppActors(c.Ctx, orgID, ids)
	for i := range people {
		erased[people[i].ID], known = people[i].Erased, append(known, people[i].ID)
	}
	var flaws []domain.FieldError
	for i, e := range events {
		if e.ActorID != domain.None && !slices.Contains(known, e.ActorID) {
			flaws = append(flaws, domain.FieldError{
				Field: fmt.Sprintf("events[%d].actor_id", i), Message: "must be a present or former member of the organisation, or one of its service accounts",
			})
		}
	}
	if err == nil && flaws != nil {
		err = domain.InvalidFields(flaws...)
	}
	return erased, err
}

// Hooks only declare the details. They are deleted just after their actor or organisation, outside the append.
func (s *Service) Hooks() commands.Hooks {
	details := []domain.Kind{domain.KindAppDetails}
	return commands.Hooks{OfPeople: details, OfOrgs: details}
}
