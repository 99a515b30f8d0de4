// Package reviews signs off access reviews.
package reviews

import (
	"context"
	"time"

	"github.com/gatebook/gatebook/commands"
	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/access"
	"github.com/gatebook/gatebook/domain/org"
	"github.com/gatebook/gatebook/domain/review"
)

// State is what the feature reads.
type State interface {
	Head(ctx context.Context) (int64, error)
	CountSignOffs(ctx context.Context, orgID domain.ID, since time.Time) (int64, error)
	SignOffsWithNotes(ctx context.Context, orgID domain.ID) ([]review.SignOff, error)
}

// Service holds the use cases.
type Service struct{ commands.Unit[State] }

// SignOff records that the caller has reviewed their organisation's access as of a position.
func (s *Service) SignOff(ctx context.Context, by commands.Caller, position int64, note string) (signed *review.SignOff, err error) {
	err = s.Run(ctx, by, access.SignOffReview, func(c *commands.Change) error {
		orgID := c.Caller.Org.ID
		if err := c.ExpectList(commands.OfOrg(orgID)); err != nil {
			return err
		}
		recent, err := s.In(c).CountSignOffs(c.Ctx, orgID, c.Now.Add(-review.Period))
		if err != nil {
			return err
		}
		head, err := s.In(c).Head(c.Ctx)
		if err != nil {
			return err
		}
		signed = &review.SignOff{ID: commands.NewID(), OrgID: orgID, AuthorID: c.Caller.User.ID}
		return c.On(signed).Record(review.Sign(position, head, recent, note))
	})
	return signed, err
}

// Hooks delete the notes with their organisation. They are filed under their authors, whose erasure takes them along.
func (s *Service) Hooks() commands.Hooks {
	notes := []domain.Kind{review.KindNote}
	return commands.Hooks{OfPeople: notes, OfOrgs: notes, DeleteOrg: func(c *commands.Change, o *org.Org) error {
		if err := c.ExpectList(commands.OfOrg(o.ID)); err != nil {
			return err
		}
		noted, err := s.In(c).SignOffsWithNotes(c.Ctx, o.ID)
		for i := range noted {
			c.Cascade(&noted[i], &review.Redacted{})
		}
		return err
	}}
}
