package projections

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"
	"github.com/jackc/pgx/v5/pgxpool"
	"golang.org/x/sync/errgroup"

	"github.com/gatebook/gatebook/eventstore"
)

const (
	swapRetry      = 500 * time.Millisecond
	cleanUpTimeout = 10 * time.Second
)

// ErrReplayRunning refuses a second replay.
var ErrReplayRunning = errors.New("another replay is running")

// Replayer rebuilds the read models from the log, while the service runs.
type Replayer struct {
	Models Set
	Pool   *pgxpool.Pool
	Store  *eventstore.Store
	// Progress, if set, is told how far the rebuild is.
	Progress func(position, head int64)
	// MaxHeap, if set, replaces the bytes in use at which the rows in memory are saved.
	MaxHeap uint64
}

// Replay rebuilds every model. It returns the position that it reached.
func (r Replayer) Replay(ctx context.Context) (position int64, err error) {
	s := newShadow(r.Models)
	err = r.exclusively(ctx, func() error { return r.rebuild(ctx, s) })
	return s.position, err
}

// rebuild fills shadow tables and swaps them in. It needs the replay lock.
func (r Replayer) rebuild(ctx context.Context, s *shadow) error {
	if err := r.fill(ctx, s); err != nil {
		return err
	}
	if err := s.index(ctx, r.Pool); err != nil {
		return fmt.Errorf("index the rebuilt tables: %w", err)
	}
	return r.swap(ctx, s)
}

// DropAbandoned drops the tables of a replay that was killed, with the personal data in them.
func (r Replayer) DropAbandoned(ctx context.Context) error {
	// Looking first keeps this from taking the lock under a replay that is about to start.
	tables, err := r.Models.shadowTables(ctx, r.Pool)
	if err != nil || tables == "" {
		return err
	}
	if err := r.exclusively(ctx, func() error { return nil }); !errors.Is(err, ErrReplayRunning) {
		return err
	}
	return nil
}

// exclusively holds the replay lock in a transaction that does nothing else,
// so the lock ends with this process, also behind PgBouncer.
func (r Replayer) exclusively(ctx context.Context, work func() error) error {
	tx, err := r.Pool.Begin(ctx)
	if err != nil {
		return err
	}
	cleanUp := func(step func(context.Context) error) error {
		ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), cleanUpTimeout)
		defer cancel()
		return step(ctx)
	}
	defer func() { _ = cleanUp(tx.Rollback) }() // A failed rollback closes the connection, which also unlocks.
	var locked bool
	err = tx.QueryRow(ctx, `SELECT pg_try_advisory_xact_lock(1734505584, 2),
		set_config('idle_in_transaction_session_timeout', '0', true)`, pgx.QueryExecModeSimpleProtocol).Scan(&locked, nil)
	if err != nil {
		return err
	}
	if !locked {
		return ErrReplayRunning
	}
	if err := r.Models.dropShadows(ctx, r.Pool); err != nil {
		return fmt.Errorf("drop abandoned shadow tables: %w", err)
	}
	return errors.Join(work(), cleanUp(func(ctx context.Context) error { return r.Models.dropShadows(ctx, r.Pool) }))
}

// fill creates the shadow tables and projects the log into them. It reads and decodes one page while it writes the one before.
func (r Replayer) fill(ctx context.Context, s *shadow) error {
	if err := s.create(ctx, r.Pool); err != nil {
		return fmt.Errorf("create shadow tables: %w", err)
	}
	head, err := eventstore.ReadHead(ctx, r.Pool)
	if err != nil {
		return err
	}
	// Reading by type is slower, unless it passes over the application's events, which no model needs.
	if hasAppEvents, err := Exists(ctx, r.Pool, HasAppEvents); err != nil {
		return err
	} else if hasAppEvents && s.types == nil {
		s.types = s.Models.eventTypes()
	}
	pages := make(chan logPage)
	group, ctx := errgroup.WithContext(ctx)
	group.Go(func() error {
		defer close(pages)
		for after := int64(0); after < head.Position; {
			page, err := readPage(ctx, r.Pool, after, s.types)
			if err != nil || page.through == after {
				return err
			}
			after = page.through
			select {
			case pages <- page:
			case <-ctx.Done():
				return ctx.Err()
			}
		}
		return nil
	})
	group.Go(func() error {
		rows := bulk{pool: r.Pool, folds: s.newFolds(true), limit: cmp.Or(r.MaxHeap, maxLiveHeap)}
		for page := range pages {
			if err := rows.apply(ctx, page.records); err != nil {
				return err
			}
			if s.position = page.through; r.Progress != nil {
				r.Progress(s.position, max(head.Position, s.position))
			}
		}
		return rows.save(ctx, rows.folds...)
	})
	return group.Wait()
}

func (r Replayer) swap(ctx context.Context, s *shadow) error {
	for {
		if err := s.catchUp(ctx, r.Pool); err != nil {
			return err
		}
		attempt := *s
		err := r.Store.WithLock(ctx, func(tx eventstore.Querier, _ eventstore.Head) error {
			if err := attempt.catchUp(ctx, tx); err != nil {
				return err
			}
			return attempt.replaceLive(ctx, tx)
		})
		if err == nil {
			*s = attempt
			return nil
		}
		if !gaveUpWaiting(err) {
			return fmt.Errorf("swap the tables: %w", err)
		}
		if err := pause(ctx, swapRetry); err != nil {
			return err
		}
	}
}

func gaveUpWaiting(err error) bool {
	server, ok := errors.AsType[*pgconn.PgError](err)
	return ok && (server.Code == "57014" || server.Code == "55P03" || server.Code == "40P01")
}

func pause(ctx context.Context, d time.Duration) error {
	select {
	case <-ctx.Done():
		return ctx.Err()
	case <-time.After(d):
		return nil
	}
}
