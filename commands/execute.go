package commands

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"time"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/access"
	"github.com/gatebook/gatebook/eventstore"
)

// optimisticTries is how often a command may lose a race before it takes the lock, where it cannot.
const optimisticTries = 3

var errNeedsLock = errors.New("the decision needs the append lock")

// execute runs decide and appends what it recorded. If anything that the
// decision rested on has changed, decide runs again, so it must have no other effects.
func (s *Service) execute(ctx context.Context, by Caller, decide func(*change) error) error {
	for try := range optimisticTries {
		c := s.newChange(ctx, by, s.deps.State)
		err := c.decide(try > 0, decide)
		if errors.Is(err, errNeedsLock) {
			break
		}
		if err != nil || len(c.append.Events) == 0 {
			return s.confirm(err)
		}
		if err := c.refuseTakenClaims(); err != nil {
			return s.confirm(err)
		}
		stored, err := s.deps.Store.Append(ctx, c.append)
		if err = c.finish(stored, err); !errors.Is(err, eventstore.ErrConflict) {
			return err
		}
	}
	return s.executeAlone(ctx, by, decide)
}

// executeAlone decides while it holds the append lock. It is for decisions that
// rest on a set of streams, such as an organisation's seats. A request's decision
// is first tried without the lock, so that nobody waits for a refusal or a no-op.
func (s *Service) executeAlone(ctx context.Context, by Caller, decide func(*change) error) error {
	for try := 0; by.isRequest(); try++ {
		trial := s.newChange(ctx, by, s.deps.State)
		trial.alone = true // Only its cascade may be appended.
		if err := trial.decide(true, decide); err != nil || len(trial.append.Events) == 0 {
			return s.confirm(err)
		}
		if err := trial.refuseTakenClaims(); err != nil {
			return s.confirm(err)
		}
		err := trial.appendLongCascade()
		if err != nil && !errors.Is(err, eventstore.ErrConflict) {
			return err
		}
		// Someone who keeps causing conflicts must not put off their own removal.
		if err == nil || try == optimisticTries {
			break
		}
	}
	var c *change
	stored, err := s.deps.Store.AppendAlone(ctx, func(tx eventstore.Querier) (eventstore.Append, error) {
		c = s.newChange(ctx, by, s.deps.StateIn(tx))
		c.alone = true
		err := c.decide(true, decide)
		return c.append, err
	})
	if c == nil {
		return err
	}
	if stored == nil {
		return s.confirm(c.finish(nil, err))
	}
	return c.finish(stored, err)
}

// confirm returns the outcome of a decision that appended nothing. "Already done" and "no such
// member" may rest on a commit that no standby has confirmed, and a failover would then undo them.
func (s *Service) confirm(outcome error) error {
	if _, refused := errors.AsType[*domain.Error](outcome); outcome != nil && !refused {
		return outcome
	}
	return cmp.Or(s.deps.Store.Confirm(), outcome)
}

func (s *Service) newChange(ctx context.Context, by Caller, state State) *change {
	return &change{
		ctx: ctx, service: s, state: state, by: by, client: by.Client,
		now:    s.deps.Now().UTC().Truncate(time.Microsecond),
		append: eventstore.Append{Expect: make(map[string]int64, 6)},
	}
}

// decide makes the caller's authority part of what the append checks.
func (c *change) decide(reload bool, decide func(*change) error) error {
	if p := c.by.Principal; p != nil {
		if reload {
			var err error
			if p, err = c.state.Principal(c.ctx, c.by.Credential); err != nil {
				return err
			}
			if err := (access.Actor{Principal: p}).Check(c.by.Need, c.now); err != nil {
				return err
			}
		}
		own := p.Clone() // The cache shares p.
		c.caller, c.actor, c.org = own, p.User.ID, p.Org.ID
		c.expect(&own.User, &own.Org, &own.Membership)
		if p.UsesAPIKey() {
			c.expect(&own.Key)
		} else {
			c.expect(&own.Session)
		}
	}
	if err := decide(c); err != nil {
		return err
	}
	return c.err
}

// refuseTakenClaims finds without the lock the refusal that the append would meet under it.
func (c *change) refuseTakenClaims() error {
	for _, claim := range c.append.Claims {
		refusal := c.refusals[claim.Kind]
		if errors.Is(refusal, eventstore.ErrConflict) || slices.Contains(c.append.Releases, claim) {
			continue
		}
		taken, err := c.state.IsClaimed(c.ctx, claim.Kind, claim.Value)
		if err != nil {
			return err
		}
		if taken {
			return refusal
		}
	}
	return nil
}

// finish gives the aggregates the positions and times that the store chose, or names the refusal.
func (c *change) finish(stored []eventstore.Event, err error) error {
	if taken, ok := errors.AsType[*eventstore.ClaimTakenError](err); ok {
		return c.refusals[taken.Kind]
	}
	for i := range stored {
		r := c.recorded[i]
		r.Position, r.Time, r.Epoch = stored[i].Position, stored[i].Time, stored[i].Epoch
		r.aggregate.Evolve(r.Record)
	}
	return err
}
