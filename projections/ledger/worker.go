package ledger

import (
	"context"
	"errors"
	"slices"
	"time"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/eventstore"
)

const (
	tick = 2 * time.Second
	// orgBacklog is how many events an organisation's ledger may be behind before the worker brings it up.
	orgBacklog = 512
	maxCounted = 50_000
	// scrubPause is the least time from the start of one pass over the log to that of the next.
	scrubPause = 20 * time.Second
)

// Worker keeps the large ledgers near the end of the log, so that no request has much to catch up.
//
// Once a checkpoint is signed it also reads the log over and over, a page at each step. A rewrite that keeps the hash
// chain whole shows at once, in the last event. This finds one that does not.
type Worker struct {
	*Ledgers
	backlog map[domain.ID]int
	// nextBlock is where the pass that began at passBegan goes on, or 0 between passes.
	nextBlock int64
	passBegan time.Time
	// passSize is the size of the log then. The pass ends there, or a log that grows faster than it is read would never get another.
	passSize int64
}

// Run works until ctx ends. Any number of nodes may run one.
func (w *Worker) Run(ctx context.Context) error {
	for {
		err := w.Step(ctx)
		if err != nil && ctx.Err() == nil && !eventstore.IsUnavailable(err) && !errors.Is(err, domain.ErrLedgerContradicted) {
			w.Logger.Warn("could not keep the ledgers", "error", err)
		}
		select {
		case <-ctx.Done():
			return nil
		case <-time.After(tick):
		}
	}
}

// Step does one round of Run.
func (w *Worker) Step(ctx context.Context) error {
	if w.backlog == nil || len(w.backlog) > maxCounted {
		w.backlog = map[domain.ID]int{}
	}
	due := map[domain.ID]bool{}
	count := func(leaves []leaf) {
		for _, l := range leaves {
			if w.backlog[l.orgID]++; w.backlog[l.orgID] >= orgBacklog && l.orgID != Installation {
				due[l.orgID] = true
			}
		}
	}
	err := w.withTree(ctx, Installation, count, func(t *tree) error {
		if w.nextBlock == 0 {
			w.passSize = t.size
		}
		return nil
	})
	for id := range due {
		if delete(w.backlog, id); err == nil {
			err = w.withTree(ctx, id, nil, func(*tree) error { return nil })
		}
	}
	if err != nil || w.nextBlock == 0 && w.Now().Sub(w.passBegan) < scrubPause {
		return err
	}
	return w.scrub(ctx)
}

func (w *Worker) scrub(ctx context.Context) error {
	// This also makes the key, so that a backup has it from the start.
	k, err := w.key(ctx)
	if err != nil {
		return err
	}
	if w.nextBlock == 0 {
		w.passBegan = w.Now()
		if stored, err := w.stored(ctx, k, Installation); err != nil || stored.N == 0 && w.recall(Installation).N == 0 {
			return err
		}
	}
	if w.nextBlock, err = w.compare(ctx, w.nextBlock); errors.Is(err, errStale) {
		err = drop(ctx, w.Pool, Installation)
	}
	if err == nil && w.nextBlock == 0 {
		_, _, err = w.check(ctx, k, Installation)
	}
	return err
}

// compare hashes a page of events again, and returns errStale unless that gives the stored blocks. next is 0 after the last page.
func (w *Worker) compare(ctx context.Context, from int64) (next int64, err error) {
	t := newTree(ctx, w.Pool, Installation)
	t.size = from * blockSize
	stored, err := t.selectBlocks(`AND number >= $2 ORDER BY number LIMIT $3`, from, pageSize/blockSize)
	if err != nil || len(stored) == 0 {
		return 0, err
	}
	after, err := t.startOf(from)
	if err != nil {
		return 0, err
	}
	leaves, err := readLeaves(ctx, w.Pool, Installation, after, len(stored)*blockSize)
	if err != nil {
		return 0, err
	}
	again, err := t.add(leaves)
	if err != nil || !slices.EqualFunc(again, stored, block.equal) {
		return 0, orStale(err)
	}
	if len(leaves) < pageSize || t.size >= w.passSize {
		return 0, nil
	}
	return from + int64(len(stored)), nil
}
