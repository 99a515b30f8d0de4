// Package commands is the unit of work that every use case runs in: check the
// permission, load, let the domain decide, and append the events, all or nothing.
// The use cases are in its subpackages, one for each feature.
package commands

import (
	"cmp"
	"context"
	"errors"
	"log/slog"
	"time"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/access"
	"github.com/gatebook/gatebook/domain/role"
	"github.com/gatebook/gatebook/eventstore"
)

// optimisticTries is how often a command may lose a race before it takes the lock, where it cannot.
const optimisticTries = 3

// Log is what every unit of work reads, whatever its feature.
type Log interface {
	Principal(ctx context.Context, c access.Credential) (*access.Principal, error)
	Catalogue(ctx context.Context) (*role.Catalogue, error)
	RolesNamed(ctx context.Context, orgID domain.ID, slugs []string) ([]role.Role, error)
	Epoch(ctx context.Context) (int, error)
	IsClaimed(ctx context.Context, kind, value string) (bool, error)
}

// Runner runs units of work.
type Runner struct {
	Store *eventstore.Store
	// DB is what a unit reads through unless it holds the append lock.
	DB     eventstore.Querier
	Log    func(eventstore.Querier) Log
	Outbox Outbox
	// LinkTTLs replaces the lifetime of the kinds of mail that it names.
	LinkTTLs map[domain.MailKind]time.Duration
	// Languages are the tags that pages and mail are offered in.
	Languages []string
	// Hooks are those of every feature, in the order in which they run.
	Hooks  []Hooks
	Now    func() time.Time
	Logger *slog.Logger
}

// Unit is a Runner with the read models of one feature. An aggregate that does not exist loads at version 0.
type Unit[State any] struct {
	*Runner
	StateIn func(eventstore.Querier) State
}

// Read returns the read models as of the last commit, for work before or after a decision.
func (u Unit[State]) Read() State { return u.StateIn(u.DB) }

// In returns the read models as a change sees them.
func (u Unit[State]) In(c *Change) State { return u.StateIn(c.db) }

// Permit is for a command that has effects before its decision, such as counting a guess.
func (r *Runner) Permit(by Caller, needs access.Permission) error {
	return cmp.Or(by.Check(needs, r.Now()), by.CheckChange(needs))
}

// Run calls decide and appends what it recorded. If anything that the decision rested on has
// changed, the caller's authority included, decide runs again. So it must have no other effects.
func (r *Runner) Run(ctx context.Context, by Caller, needs access.Permission, decide func(*Change) error) error {
	return r.run(ctx, work{by: by, needs: needs, decide: decide})
}

// RunLocked is Run for a decision that searches too widely to name what it rests on. Every other
// writer waits meanwhile, so a request's decision is first tried without the lock.
func (r *Runner) RunLocked(ctx context.Context, by Caller, needs access.Permission, decide func(*Change) error) error {
	w := work{by: by, needs: needs, decide: decide, locked: true}
	if !by.isRequest() {
		return r.runUnderLock(ctx, w)
	}
	return r.run(ctx, w)
}

type work struct {
	by     Caller
	needs  access.Permission
	decide func(*Change) error
	locked bool
}

func (r *Runner) run(ctx context.Context, w work) error {
	sawTakenClaim := false
	// The tries are counted, so that someone who keeps causing conflicts cannot put off their own removal.
	for try := range optimisticTries {
		c := r.newChange(ctx, w.by, r.DB)
		c.locked = w.locked
		err := c.decide(w, try > 0 || w.locked)
		if err == nil {
			if err = c.refuseTakenClaims(); err != nil && !sawTakenClaim {
				// The claim may come from a commit that the decision did not see, and that changes its answer.
				sawTakenClaim = true
				continue
			}
		}
		if err != nil || len(c.append.Events) == 0 {
			return r.confirm(err)
		}
		switch {
		case c.hasLongCascade():
			err = cmp.Or(c.appendCascade(), eventstore.ErrConflict)
		case w.locked:
			return r.runUnderLock(ctx, w)
		default:
			err = c.finish(r.Store.Append(ctx, c.append))
		}
		if !errors.Is(err, eventstore.ErrConflict) {
			return err
		}
	}
	return r.runUnderLock(ctx, w)
}

func (r *Runner) runUnderLock(ctx context.Context, w work) error {
	var c *Change
	stored, err := r.Store.AppendAlone(ctx, func(tx eventstore.Querier) (eventstore.Append, error) {
		c = r.newChange(ctx, w.by, tx)
		c.locked = true
		err := c.decide(w, true)
		return c.append, err
	})
	switch {
	case c == nil:
		return err
	case stored == nil:
		return r.confirm(c.finish(nil, err))
	}
	return c.finish(stored, err)
}

// confirm returns the outcome of a decision that appended nothing. "Already done" and "no such
// member" may rest on a commit that no standby has confirmed, and a failover would then undo them.
func (r *Runner) confirm(outcome error) error {
	if _, refused := errors.AsType[*domain.Error](outcome); outcome != nil && !refused {
		return outcome
	}
	return cmp.Or(r.Store.Confirm(), outcome)
}

// decide asks the policy, and makes the caller's authority part of what the append checks.
func (c *Change) decide(w work, reload bool) (err error) {
	actor := w.by.Actor
	if actor.Principal != nil && reload {
		if actor.Principal, err = c.log.Principal(c.Ctx, w.by.Credential); err != nil {
			return err
		}
		if w.by.Principal.IsOperator {
			actor.Principal.StandInForOperator()
		}
		if actor.Principal.Key.Hash != w.by.Principal.Key.Hash {
			// The key that the request came with has been rotated or revoked.
			return domain.ErrAuthenticationFailed
		}
	}
	if err := cmp.Or(actor.Check(w.needs, c.Now), actor.CheckChange(w.needs)); err != nil {
		return err
	}
	if actor.Principal != nil {
		p := actor.Principal.Clone()
		c.Caller, c.Author.UserID, c.Author.OrgID = p, p.User.ID, p.Org.ID
		c.Author.Via, c.Author.Operator = cmp.Or(p.Via(), c.Author.Via), cmp.Or(p.Session.Impersonator, c.Author.Operator)
		if c.Expect(&p.Org); !p.IsServiceAccount() && !p.IsOperator {
			c.Expect(&p.User, &p.Membership)
		}
		if defined := p.Catalogue.Stream(); defined.Version > 0 {
			c.Expect(defined)
		}
		switch {
		case p.IsOperator:
		case p.UsesAPIKey():
			c.Expect(&p.Key)
		case !p.UsesGrant():
			c.Expect(&p.Session)
		case p.Delegation.Grant.IsOffline():
			c.Expect(&p.Delegation.Grant)
		default:
			c.Expect(&p.Delegation.Grant, &p.Delegation.From)
		}
	}
	return cmp.Or(w.decide(c), c.err)
}
