// Package ledger keeps RFC 6962 Merkle trees over the published events, one for the installation and one for each
// organisation, and signs their checkpoints. No append waits for it: a tree catches up when it is asked for.
package ledger

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"sync"
	"time"

	"github.com/jackc/pgx/v5/pgxpool"
	"github.com/maypok86/otter/v2"
	"golang.org/x/mod/sumdb/tlog"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/system"
)

// Installation is the id of the ledger over the whole log. Any other has its organisation's.
var Installation = domain.None

// Era changes with what permits a fork: a restore, or an operator's acknowledgement of a rewrite.
type Era struct{ Epoch, Acknowledgements int }

func (e Era) isAfter(other Era) bool {
	return e.Epoch > other.Epoch || e.Acknowledgements > other.Acknowledgements
}

// Ledgers is safe for concurrent use.
type Ledgers struct {
	Pool    *pgxpool.Pool
	Secrets Secrets
	// Host goes into the name of a new key.
	Host string
	// Standing returns the log's era, and whether it records a rewrite that nobody has acknowledged.
	Standing func(context.Context) (era Era, rewritten bool, err error)
	// Report records a contradiction in the log, once.
	Report func(context.Context, system.LedgerContradicted, Era) error
	// Confirm returns once all that is visible would survive a failover.
	Confirm func() error
	Now     func() time.Time
	Logger  *slog.Logger

	// remembered is what this process has signed, which nobody with access to the database can delete.
	remembered *otter.Cache[domain.ID, signed]
	mu         sync.Mutex
	ofAll      signed
}

// withTree runs use on a ledger that reaches the end of the log. The stored blocks are only a cache, so stale ones are made again.
func (l *Ledgers) withTree(ctx context.Context, id domain.ID, seen func([]leaf), use func(*tree) error) error {
	for try := 0; ; try++ {
		t := newTree(ctx, l.Pool, id)
		err := t.catchUp(seen)
		if err == nil {
			err = use(t)
		}
		if !errors.Is(err, errStale) {
			return err
		}
		if try > 0 {
			return domain.ErrUnavailable
		}
		if err := drop(ctx, l.Pool, id); err != nil {
			return err
		}
	}
}

func beyond(field string, size int64) error {
	return domain.InvalidFields(domain.FieldError{Field: field, Message: fmt.Sprintf("must be at most the ledger's size, %d", size)})
}

// Consistency proves that the ledger at one size begins with the ledger at a smaller or equal one.
func (l *Ledgers) Consistency(ctx context.Context, id domain.ID, from, to int64) (proof []tlog.Hash, err error) {
	err = l.withTree(ctx, id, nil, func(t *tree) (err error) {
		if to > t.size {
			return beyond("to", t.size)
		}
		if from > 0 {
			proof, err = tlog.ProveTree(to, from, t)
		}
		return err
	})
	return proof, err
}

// Inclusion proves that the event at a position is in the ledger at a size. Another organisation's event is refused as a missing one is.
func (l *Ledgers) Inclusion(ctx context.Context, id domain.ID, position, size int64) (index int64, proof []tlog.Hash, err error) {
	err = l.withTree(ctx, id, nil, func(t *tree) (err error) {
		if size > t.size {
			return beyond("size", t.size)
		}
		if index, err = t.indexOf(position); err != nil {
			return err
		}
		if index < 0 || index >= size {
			return domain.ErrNotFound.WithDetail("The ledger has no event with this position at that size.")
		}
		proof, err = tlog.ProveRecord(size, index, t)
		return err
	})
	return index, proof, err
}

// Each visits the leaves under a checkpoint, as lines without an end, and fails after the last unless they give its root.
// step runs each read, so that the caller can make readers take turns.
func (l *Ledgers) Each(ctx context.Context, id domain.ID, c Checkpoint, step func(context.Context, func(context.Context) error) error, visit func(line []byte) error) error {
	read := newTree(ctx, l.Pool, id)
	for after := int64(0); read.size < c.N; {
		var leaves []leaf
		err := step(ctx, func(ctx context.Context) (err error) {
			leaves, err = readLeaves(ctx, l.Pool, id, after, int(min(pageSize, c.N-read.size)))
			return err
		})
		for i := 0; i < len(leaves) && err == nil; i++ {
			after, err = leaves[i].position, visit(leaves[i].line)
		}
		if err == nil {
			_, err = read.add(leaves)
		}
		if err != nil {
			return err
		}
		if len(leaves) == 0 {
			return domain.ErrLedgerContradicted
		}
	}
	root, err := tlog.TreeHash(c.N, read)
	if err == nil && root != c.Hash {
		// With its blocks made again, the ledger no longer extends the checkpoint, and the next request reports that.
		return errors.Join(domain.ErrLedgerContradicted, drop(ctx, l.Pool, id))
	}
	return err
}
