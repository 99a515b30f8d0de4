// Package recovery records what happens to the log and the keys, for the workers and the command line.
// A relay can die at any step of a recovery and the next one starts over, so nothing here is recorded twice.
package recovery

import (
	"context"
	"errors"
	"fmt"

	"github.com/google/uuid"

	"github.com/gatebook/gatebook/commands"
	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/access"
	"github.com/gatebook/gatebook/domain/system"
	"github.com/gatebook/gatebook/eventstore"
)

// Service holds the use cases.
type Service struct {
	*commands.Runner
	// WithRestore run in the append that records a restore.
	WithRestore []eventstore.Statement
}

// RecordRestore raises the log's epoch above the given one, unless it is there already.
func (s *Service) RecordRestore(ctx context.Context, cause system.RestoreCause, epoch int) error {
	return s.RunLocked(ctx, commands.Worker, access.MaintainLog, func(c *commands.Change) error {
		current, err := c.Epoch()
		if err == nil && current <= epoch {
			c.Note(commands.NewID(), &system.Restored{Cause: cause})
			c.BeginEpoch(epoch + 1)
			c.Exec(s.WithRestore...)
		}
		return err
	})
}

// RecordLoss lists events that the last restore undid. There must be at least one.
func (s *Service) RecordLoss(ctx context.Context, lost []system.LostEvent) error {
	return s.noteOnce(ctx, commands.Worker, lost[0].ID.String()+"/"+lost[len(lost)-1].ID.String(), &system.EventsLost{Events: lost})
}

// RepeatRevocations has every feature take away again the access that a restore has brought back.
func (s *Service) RepeatRevocations(ctx context.Context, r *system.Revocations) (err error) {
	for _, h := range s.Runner.Hooks {
		if h.Repeat != nil {
			err = errors.Join(err, h.Repeat(ctx, r))
		}
	}
	return err
}

// RecordRewrite puts a rewrite in the log, where it outlasts the stream that showed it.
func (s *Service) RecordRewrite(ctx context.Context, found system.RewriteFound) error {
	return s.noteOnce(ctx, commands.Worker, found.PublishedHash+"/"+found.StoredHash, &found)
}

// RecordContradiction stops every node from signing. One that is seen again after an acknowledgement is recorded again.
func (s *Service) RecordContradiction(ctx context.Context, found system.LedgerContradicted, acknowledgements int) error {
	return s.noteOnce(ctx, commands.Worker, fmt.Sprintf("ledger/%s/%d/%d", found.Root, found.Epoch, acknowledgements), &found)
}

// AcknowledgeRewrite records an operator's reason for findings of `gatebook verify`.
func (s *Service) AcknowledgeRewrite(ctx context.Context, acknowledged system.RewriteAcknowledged) error {
	return s.Run(ctx, commands.CommandLine, access.MaintainLog, func(c *commands.Change) error {
		c.Note(commands.NewID(), &acknowledged)
		return nil
	})
}

// RecordDiscard says that the stream is about to be emptied of another database's events, the last of which has that id.
func (s *Service) RecordDiscard(ctx context.Context, count int, last domain.ID) error {
	return s.noteOnce(ctx, commands.CommandLine, "discard/"+last.String(), &system.StreamEmptied{Discarded: count})
}

// RecordKeyRotation stores a new signing key with the event that makes every node load it.
func (s *Service) RecordKeyRotation(ctx context.Context, keyID domain.ID, revoked bool, store []eventstore.Statement) error {
	return s.Run(ctx, commands.CommandLine, access.MaintainLog, func(c *commands.Change) error {
		c.Note(keyID, &system.KeyRotated{Revoked: revoked})
		c.Exec(store...)
		return nil
	})
}

// noteOnce derives the note's stream from a key, so that a second one conflicts with the first.
func (s *Service) noteOnce(ctx context.Context, by commands.Caller, key string, event domain.Event) error {
	id := uuid.NewSHA1(uuid.NameSpaceURL, []byte(key))
	err := s.Run(ctx, by, access.MaintainLog, func(c *commands.Change) error {
		c.Record(domain.Note{ID: id, SubjectID: id}, event)
		return nil
	})
	if errors.Is(err, eventstore.ErrConflict) {
		return nil
	}
	return err
}

// Hooks declare the reason of an acknowledgement, which belongs to no person or organisation.
func (s *Service) Hooks() commands.Hooks {
	return commands.Hooks{Kept: []domain.Kind{domain.KindReason}}
}
