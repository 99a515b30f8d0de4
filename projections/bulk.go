package projections

import (
	"context"
	"fmt"
	"runtime/metrics"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgxpool"
	"golang.org/x/sync/errgroup"

	"github.com/gatebook/gatebook/domain"
)

const (
	// maxLiveHeap is the memory in use at which a replay saves the rows that it holds.
	maxLiveHeap = 128 << 20
	// bulkWriters lets one connection encode its rows while Postgres stores another's.
	bulkWriters = 2
)

// bulk projects into tables that begin empty and that nobody else uses, and saves as late as it can.
type bulk struct {
	pool  *pgxpool.Pool
	folds []folder
	limit uint64
}

func (b bulk) apply(ctx context.Context, records []domain.Record) error {
	if err := prepare(ctx, b.pool, b.folds, records); err != nil {
		return err
	}
	for _, f := range b.folds {
		if sweeps := f.evolve(records); len(sweeps) > 0 {
			if err := b.save(ctx, f); err != nil {
				return err
			}
			if err := b.pool.SendBatch(ctx, &pgx.Batch{QueuedQueries: sweeps}).Close(); err != nil {
				return fmt.Errorf("sweep the rebuilt rows: %w", err)
			}
		}
	}
	if liveHeap() >= b.limit {
		return b.save(ctx, b.folds...)
	}
	return nil
}

func (b bulk) save(ctx context.Context, folds ...folder) error {
	writers, ctx := errgroup.WithContext(ctx)
	writers.SetLimit(bulkWriters)
	for _, f := range folds {
		for _, queue := range f.save() {
			writers.Go(func() error {
				writes := &pgx.Batch{}
				queue(writes)
				return b.pool.SendBatch(ctx, writes).Close()
			})
		}
	}
	if err := writers.Wait(); err != nil {
		return fmt.Errorf("write the rebuilt rows: %w", err)
	}
	return nil
}

// liveHeap is as of the last collection. Counting rows would not do, since some hold kilobytes.
func liveHeap() uint64 {
	sample := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	metrics.Read(sample)
	return sample[0].Value.Uint64()
}
