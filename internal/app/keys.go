package app

import (
	"context"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/internal/tokens"
)

// RotateSigningKey makes another key sign on every node, and returns its id.
// With revoke, no earlier key verifies any more.
func (c *Core) RotateSigningKey(ctx context.Context, s *Services, revoke bool) (domain.ID, error) {
	id, statements, err := tokens.Rotation(s.Secrets, revoke, c.Now())
	if err != nil {
		return domain.None, err
	}
	return id, s.Commands.RecordKeyRotation(ctx, id, revoke, statements)
}
