package app

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"github.com/gatebook/gatebook/commands/recovery"
	"github.com/gatebook/gatebook/domain/system"
	"github.com/gatebook/gatebook/eventstore"
	"github.com/gatebook/gatebook/internal/config"
	"github.com/gatebook/gatebook/internal/history"
	"github.com/gatebook/gatebook/internal/relay"
	"github.com/gatebook/gatebook/internal/seal"
)

func findingKeys(secrets *seal.Keys) history.Keys { return secrets.Derive("log-findings") }

// existingFindingKeys returns none for a data folder that has lost its secret key, where Secrets would make one up.
// Nothing counts as acknowledged then.
func (c *Core) existingFindingKeys() (history.Keys, error) {
	if _, missing := os.Stat(filepath.Join(c.Config.DataDir, config.SecretKeyFile)); missing == nil || c.Config.SecretKey != "" {
		secrets, err := c.Secrets()
		if err != nil {
			return nil, err
		}
		return findingKeys(secrets), nil
	}
	return nil, nil
}

// History returns what the relay records its findings with.
func (c *Core) History(s *Services) relay.History { return recorder{s.Commands.Recovery, c, s} }

type recorder struct {
	*recovery.Service
	core     *Core
	services *Services
}

func (r recorder) RepeatRevocations(ctx context.Context, revocations *system.Revocations) error {
	if revocations.SigningKeys {
		if _, err := r.core.RotateSigningKey(ctx, r.services, true); err != nil {
			return err
		}
	}
	return r.Service.RepeatRevocations(ctx, revocations)
}

func (r recorder) UnacknowledgedRewrite(ctx context.Context, seen ...system.RewriteFound) (int64, error) {
	return history.UnacknowledgedRewrite(ctx, r.core.Pool, findingKeys(r.services.Secrets), seen...)
}

// ResignAcknowledgements moves them to the current secret key, so that they outlast the previous one.
func (c *Core) ResignAcknowledgements(ctx context.Context, s *Services) error {
	again, err := history.SignAgain(ctx, c.Pool, findingKeys(s.Secrets))
	for _, a := range again {
		err = errors.Join(err, s.Commands.Recovery.AcknowledgeRewrite(ctx, a))
	}
	return err
}

// Verify checks the log against itself, the checkpoints, the relay's cursor and the
// stream. The note says what is left to know about the stream.
func (c *Core) Verify(ctx context.Context, checkpoints []eventstore.Checkpoint, progress func(position int64)) (report history.Report, note string, err error) {
	check := history.Check{Checkpoints: checkpoints, Progress: progress}
	if check.Keys, err = c.existingFindingKeys(); err != nil {
		return report, "", err
	}
	status, err := relay.ReadStatus(ctx, c.Pool)
	if err != nil {
		return report, "", err
	}
	cursor, err := status.CompareCursor(ctx, c.Pool)
	if err != nil {
		return report, "", err
	}
	stream, err := c.compareWithStream(ctx)
	switch {
	case errors.Is(err, context.Canceled):
		return report, "", err
	case err != nil:
		note = fmt.Sprintf("The log was not compared with the NATS stream: %v", err)
	case stream.Rewrite == nil && stream.Extra > 0:
		note = fmt.Sprintf("The NATS stream ends with %d events that the log lacks, and no relay has recorded them as lost: see `gatebook status`.", stream.Extra)
	}
	// The stream knows where a rewrite begins, and the cursor only where it ends.
	switch check.Rewrites = stream.Earlier; {
	case stream.Rewrite != nil:
		check.Rewrites = append(check.Rewrites, *stream.Rewrite)
	case cursor.Rewrite != nil:
		check.Rewrites = append(check.Rewrites, *cursor.Rewrite)
	case cursor.Extra > 0:
		check.Published = eventstore.Checkpoint{Position: status.Position, Hash: status.Hash}
	}
	report, err = check.Run(ctx, c.Pool)
	return report, note, err
}

func (c *Core) compareWithStream(ctx context.Context) (relay.Divergence, error) {
	conn, err := c.connectAsClient()
	if err != nil {
		return relay.Divergence{}, err
	}
	defer conn.Close()
	return relay.Compare(ctx, c.Pool, conn, c.StreamName())
}
