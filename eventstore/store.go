package eventstore

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"sync"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"
	"github.com/jackc/pgx/v5/pgxpool"

	"github.com/gatebook/gatebook/eventstore/coalesce"
)

// Querier is a pool, a connection or a transaction.
type Querier interface {
	Exec(ctx context.Context, sql string, args ...any) (pgconn.CommandTag, error)
	Query(ctx context.Context, sql string, args ...any) (pgx.Rows, error)
	QueryRow(ctx context.Context, sql string, args ...any) pgx.Row
	SendBatch(ctx context.Context, batch *pgx.Batch) pgx.BatchResults
}

// Projector keeps read models up to date inside the append's transaction. It
// may read through tx, and queues its changes on writes.
type Projector interface {
	Project(ctx context.Context, tx Querier, events []Event, writes *pgx.Batch) error
}

// Options configure a Store.
type Options struct {
	Projector Projector
	// Format rises whenever a release changes the schema, the event types or the
	// read models. A store refuses to write to a database of a higher format.
	Format int
	// Clock follows Postgres's time. If it is nil the store keeps its own.
	Clock *Clock
}

// Store appends to and reads the log.
type Store struct {
	pool    *pgxpool.Pool
	options Options

	queue   chan *request
	alone   chan struct{}
	closing chan struct{}
	closed  chan struct{}
	close   sync.Once

	confirmations *coalesce.Group[struct{}, struct{}]

	mu       sync.Mutex
	appended chan struct{}
}

// New starts a store. Close it before the pool.
func New(pool *pgxpool.Pool, options Options) *Store {
	options.Clock = cmp.Or(options.Clock, &Clock{})
	s := &Store{
		pool:     pool,
		options:  options,
		queue:    make(chan *request, maxWaiting),
		alone:    make(chan struct{}, 1),
		closing:  make(chan struct{}),
		closed:   make(chan struct{}),
		appended: make(chan struct{}),
	}
	s.confirmations = coalesce.New(s.confirmAll)
	go s.commitQueued()
	return s
}

// Close finishes the batch under way and refuses further appends.
func (s *Store) Close() {
	s.close.Do(func() { close(s.closing) })
	<-s.closed
}

// Append commits a, perhaps in one transaction with others, and returns its
// events as they were stored.
func (s *Store) Append(ctx context.Context, a Append) ([]Event, error) {
	if err := a.validate(); err != nil {
		return nil, err
	}
	r := newRequest(a)
	select {
	case s.queue <- r:
	default:
		return nil, ErrOverloaded
	}
	select {
	case <-r.done:
	case <-s.closed:
		if r.take() {
			return nil, ErrClosed
		}
	case <-ctx.Done():
		if r.take() {
			return nil, ctx.Err()
		}
	}
	// Once the append is in a transaction, its caller learns how that ended.
	<-r.done
	return r.stored, r.err
}

// AppendAlone runs decide while it holds the append lock, so what decide reads
// through tx cannot change before its append commits. Every other writer waits
// meanwhile: it is for rare decisions that span streams, such as counting seats.
func (s *Store) AppendAlone(ctx context.Context, decide func(tx Querier) (Append, error)) ([]Event, error) {
	// One waiter at a time, so that a burst of them cannot drain the pool.
	select {
	case s.alone <- struct{}{}:
		defer func() { <-s.alone }()
	case <-ctx.Done():
		return nil, ctx.Err()
	}
	select {
	case <-s.closing:
		return nil, ErrClosed
	default:
	}
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), transactionTimeout)
	defer cancel()
	tx, err := s.begin(ctx, nil)
	if err != nil {
		return nil, err
	}
	defer tx.end(ctx)

	a, err := decide(tx.conn)
	if err != nil || len(a.Events) == 0 {
		return nil, err
	}
	if err := a.validate(); err != nil {
		return nil, err
	}
	batch := []*request{newRequest(a)}
	reads := &pgx.Batch{}
	tx.queuePreconditions(reads, batch)
	if err := tx.conn.SendBatch(ctx, reads).Close(); err != nil {
		return nil, fmt.Errorf("read stream versions: %w", err)
	}
	if err := s.write(ctx, tx, batch); err != nil {
		return nil, err
	}
	return batch[0].stored, batch[0].err
}

// WithLock runs change in a transaction that holds the append lock.
func (s *Store) WithLock(ctx context.Context, change func(tx Querier, head Head) error) error {
	tx, err := s.begin(ctx, nil)
	if err != nil {
		return err
	}
	defer tx.end(ctx)
	if err := change(tx.conn, tx.head); err != nil {
		return err
	}
	return tx.commit(ctx, &pgx.Batch{})
}

// Appended returns a channel that closes when this store next commits. Appends
// on other nodes do not close it, so readers must also poll.
func (s *Store) Appended() <-chan struct{} {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.appended
}

func (s *Store) announce() {
	s.mu.Lock()
	defer s.mu.Unlock()
	close(s.appended)
	s.appended = make(chan struct{})
}

// SweepClaims deletes the claims that expired before the given time.
func (s *Store) SweepClaims(ctx context.Context, before time.Time) error {
	_, err := s.pool.Exec(ctx, `DELETE FROM claims WHERE expires_at < $1`, before)
	return err
}

func (a Append) validate() error {
	if len(a.Events) == 0 {
		return errors.New("an append needs an event")
	}
	for _, e := range a.Events {
		if _, expected := a.Expect[e.Stream]; !expected {
			return fmt.Errorf("no expected version for stream %s", e.Stream)
		}
	}
	return nil
}
