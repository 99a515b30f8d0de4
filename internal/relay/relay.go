// Package relay publishes the log to JetStream, in order and at least once.
//
// One relay at a time holds a lease. The lease only saves work. Order is kept because every message
// names the sequence that the stream's last message must have, and JetStream refuses it otherwise.
// Where the stream and the stored cursor disagree on what was published, the stream is right.
//
// A stream belongs to one database. One that holds events which the log lacks
// means a restore, a rewrite, or another database: see verdict.go, lineage.go and rival.go.
package relay

import (
	"cmp"
	"context"
	"log/slog"
	"sync"
	"time"

	"github.com/google/uuid"
	"github.com/jackc/pgx/v5/pgxpool"
	"github.com/nats-io/nats.go"

	"github.com/gatebook/gatebook/domain/system"
	"github.com/gatebook/gatebook/eventstore"
	"github.com/gatebook/gatebook/internal/bus"
)

const (
	contendInterval = 250 * time.Millisecond
	// stepAside is how long a relay waits so that another one can take the lease first.
	stepAside = 2 * contendInterval
)

// History records what the relay finds. Any method may be called again for the same finding.
type History interface {
	// RecordRestore raises the log's epoch above streamEpoch, unless it is there already.
	RecordRestore(ctx context.Context, cause system.RestoreCause, streamEpoch int) error
	RecordLoss(ctx context.Context, lost []system.LostEvent) error
	RepeatRevocations(ctx context.Context, revocations *system.Revocations) error
	RecordRewrite(ctx context.Context, found system.RewriteFound) error
	RecordDiscard(ctx context.Context, count int, last uuid.UUID) error
	// UnacknowledgedRewrite returns the position at which a recorded rewrite, or one of those seen, begins; else 0.
	UnacknowledgedRewrite(ctx context.Context, seen ...system.RewriteFound) (int64, error)
}

// Options configure a Relay.
type Options struct {
	Pool   *pgxpool.Pool
	Conn   *nats.Conn
	Stream bus.StreamOptions
	// Address tells this stream from those under other names or on other servers. It holds no secret.
	Address string
	// Private means that database and stream are in one data folder, so that no copy of the server can reach the stream.
	Private bool
	Secrets Secrets
	// Mailer is the durable consumer that every release's workers have.
	Mailer string
	// Appended returns a channel that closes at this node's next append. If it is nil, the relay only polls.
	Appended func() <-chan struct{}
	// Encode returns an event as CloudEvents JSON.
	Encode  func(eventstore.Event) ([]byte, error)
	History History
	Logger  *slog.Logger
}

// Relay publishes the log whenever it holds the lease.
type Relay struct {
	options Options
	lease   lease
	outage  *bus.Outage
	// stopped remembers that the relay is stopped, so that the outage is not logged as over while another
	// node holds the lease.
	stopped bool
}

// New returns a relay. It needs neither Postgres nor NATS to be up.
func New(options Options) *Relay {
	options.Logger = cmp.Or(options.Logger, slog.Default())
	if options.Appended == nil {
		options.Appended = func() <-chan struct{} { return nil }
	}
	return &Relay{
		options: options,
		lease:   lease{pool: options.Pool, holder: uuid.New()},
		outage:  bus.NewOutage(options.Logger, "the relay"),
	}
}

// ID is what Status.Holder shows while this relay holds the lease.
func (r *Relay) ID() uuid.UUID { return r.lease.holder }

// Run keeps retrying through any outage. It returns nil once ctx has ended and the lease is released.
func (r *Relay) Run(ctx context.Context) error {
	for {
		wait := contendInterval
		if err := r.contend(ctx); err != nil && ctx.Err() == nil {
			r.outage.Failed(err)
			r.stopped = needsOperator(err)
			wait = stepAside
		}
		if !bus.Sleep(ctx, wait) {
			return nil
		}
	}
}

// contend takes the lease if it is free, and publishes for as long as it holds it.
func (r *Relay) contend(ctx context.Context) error {
	if !r.options.Conn.IsConnected() {
		return bus.Disconnected(r.options.Conn)
	}
	start, acquired, err := r.lease.acquire(ctx)
	if err != nil {
		return err
	}
	if !acquired {
		if !r.stopped {
			r.outage.Ended()
		}
		return nil
	}
	r.options.Logger.Debug("the relay holds the lease", "holder", r.lease.holder, "position", start.position)

	publisher := bus.NewPublisher(r.options.Conn)
	t := &term{Options: r.options, publisher: publisher, outage: r.outage, lease: r.lease}
	t.cursor.Store(&start)

	held, end := context.WithCancelCause(ctx)
	var renewing sync.WaitGroup
	renewing.Go(func() { end(r.lease.keep(held, &t.cursor)) })
	end(t.run(held))
	renewing.Wait()
	_ = publisher.Close()
	if ctx.Err() == nil {
		t.show(ctx, context.Cause(held))
	}

	if err := r.lease.release(ctx, *t.cursor.Load()); err != nil {
		r.options.Logger.Debug("the relay's lease is left to expire", "error", err)
	}
	return context.Cause(held)
}
