package commands

import (
	"context"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/access"
	"github.com/gatebook/gatebook/domain/annotation"
)

// Annotations loads the operator's notes.
type Annotations interface {
	Annotations(ctx context.Context, ids ...domain.ID) (map[domain.ID]annotation.Annotation, error)
	WithExternalIDs(ctx context.Context, ofOrg bool, externalIDs ...string) ([]annotation.Annotation, error)
}

// RunAnnotating is Run for a decision that calls Annotate. An external id is unique by a search under
// the lock, and not by a claim, because that would have to outlast an erasure or be released by it.
func (r *Runner) RunAnnotating(ctx context.Context, by Caller, needs access.Permission, change annotation.Change, decide func(*Change) error) error {
	if change.ExternalID != nil && *change.ExternalID != "" {
		return r.RunLocked(ctx, by, needs, decide)
	}
	return r.Run(ctx, by, needs, decide)
}

// Annotate changes the notes about an account or an organisation, which the decision must expect.
func Annotate(c *Change, state Annotations, id domain.ID, ofOrg bool, change annotation.Change) error {
	if change.IsEmpty() {
		return nil
	}
	if change.ExternalID != nil {
		holders, err := state.WithExternalIDs(c.Ctx, ofOrg, *change.ExternalID)
		if err != nil {
			return err
		}
		if len(holders) > 0 && holders[0].ID != id {
			return domain.ErrExternalIDExists
		}
	}
	found, err := state.Annotations(c.Ctx, id)
	a := found[id]
	a.ID, a.OfOrg = id, ofOrg
	c.Record(&a, a.With(change))
	return err
}
