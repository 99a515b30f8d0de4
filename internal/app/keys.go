package app

import (
	"context"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/internal/tokens"
)

// RotateSigningKey makes the next key sign on every node, and returns its id.
// With revoke a new key signs instead, and no earlier one verifies any more.
func (c *Core) RotateSigningKey(ctx context.Context, s *Services, revoke bool) (domain.ID, error) {
	for {
		keys, err := tokens.ListKeys(ctx, c.Pool)
		if err != nil {
			return domain.None, err
		}
		id, statements, err := tokens.Succession(keys, s.Secrets, revoke, c.Now())
		if err != nil {
			return domain.None, err
		}
		if err := s.Commands.Recovery.RecordKeyRotation(ctx, id, revoke, statements); !tokens.IsRotationConflict(err) {
			return id, err
		}
	}
}
