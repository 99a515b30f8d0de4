package relay

import (
	"context"
	"encoding/hex"
	"encoding/json"
	"errors"
	"log/slog"
	"maps"
	"slices"
	"sync"
	"testing"
	"time"

	"github.com/google/uuid"
	"github.com/jackc/pgx/v5/pgxpool"
	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	"github.com/gatebook/gatebook/domain/system"
	"github.com/gatebook/gatebook/eventstore"
	"github.com/gatebook/gatebook/internal/bus"
	"github.com/gatebook/gatebook/internal/seal"
	"github.com/gatebook/gatebook/internal/testing/testenv"
)

func TestMain(m *testing.M) { testenv.Main(m) }

// world is a log, a NATS server and the History of any relay between them.
type world struct {
	testing.TB
	pool  *pgxpool.Pool
	store *eventstore.Store
	nats  *testenv.NATSServer
	url   string
	// js waits out a busy machine. poll gives up early, since a restart drops a request unanswered.
	js, poll jetstream.JetStream
	bounds   bus.StreamOptions

	mu       sync.Mutex
	restores []restoring
}

type restoring struct {
	epoch, lost int
	users, orgs []uuid.UUID
}

func newWorld(t testing.TB) *world {
	server := testenv.NATS(t)
	w := worldOn(t, testenv.MigratedPool(t), server.URL)
	w.nats = server
	return w
}

func worldOn(t testing.TB, pool *pgxpool.Pool, natsURL string) *world {
	w := &world{TB: t, pool: pool, url: natsURL, store: eventstore.New(pool, eventstore.Options{})}
	t.Cleanup(w.store.Close)
	var err error
	w.js, err = jetstream.New(w.connect(), jetstream.WithDefaultTimeout(time.Minute))
	w.must(err)
	w.poll, err = jetstream.New(w.js.Conn(), jetstream.WithDefaultTimeout(time.Second))
	w.must(err)
	return w
}

func (w *world) must(err error) {
	w.Helper()
	if err != nil {
		w.Fatal(err)
	}
}

func (w *world) connect() *nats.Conn {
	conn, err := nats.Connect(w.url, nats.RetryOnFailedConnect(true), nats.MaxReconnects(-1), nats.ReconnectWait(20*time.Millisecond))
	w.must(err)
	w.Cleanup(conn.Close)
	return conn
}

type encoded struct {
	ID       uuid.UUID `json:"id"`
	Type     string    `json:"type"`
	Subject  uuid.UUID `json:"subject"`
	Position int64     `json:"position,string"`
	Epoch    int       `json:"epoch"`
	Hash     string    `json:"hash"`
}

func encode(e eventstore.Event) ([]byte, error) {
	return json.Marshal(encoded{e.ID, e.Type, e.AggregateID, e.Position, e.Epoch, hex.EncodeToString(e.Hash)})
}

func (w *world) options() Options {
	secrets, err := seal.New("a-secret-key-for-tests-0123456789abcdef", "")
	w.must(err)
	return Options{
		Pool: w.pool, Conn: w.connect(), Stream: w.bounds, Appended: w.store.Appended, Encode: encode, History: w, Address: "test", Secrets: secrets,
		Logger: slog.New(slog.NewTextHandler(w.Output(), nil)),
	}
}

func (w *world) start() (r *Relay, stop func()) { return w.startWith(w.options()) }

func (w *world) startWith(options Options) (r *Relay, stop func()) {
	r = New(options)
	ctx, cancel := context.WithCancel(context.Background())
	var running sync.WaitGroup
	running.Go(func() {
		if err := r.Run(ctx); err != nil || ctx.Err() == nil {
			w.Errorf("Run returned %v while its context had %v", err, ctx.Err())
		}
	})
	stop = func() { cancel(); running.Wait() }
	w.Cleanup(stop)
	return r, stop
}

func newAppend(eventType string, count int) eventstore.Append {
	id := uuid.New()
	a := eventstore.Append{Expect: map[string]int64{id.String(): 0}}
	for range count {
		a.Events = append(a.Events, eventstore.Event{
			ID: uuid.New(), Stream: id.String(), Type: eventType, TypeVersion: 1,
			AggregateID: id, SubjectID: id, Payload: []byte("{}"),
		})
	}
	return a
}

func (w *world) appendOf(eventType string, count int) uuid.UUID {
	w.Helper()
	events, err := w.store.Append(w.Context(), newAppend(eventType, count))
	w.must(err)
	return events[0].AggregateID
}

func (w *world) append(count int) { w.appendOf("user.registered", count) }

func (w *world) RecordRestore(ctx context.Context, _ system.RestoreCause, streamEpoch int) error {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.restores = append(w.restores, restoring{epoch: streamEpoch})
	head, err := eventstore.ReadHead(ctx, w.pool)
	if err != nil || head.Epoch > streamEpoch {
		return err
	}
	a := newAppend("log.restored", 1)
	a.Epoch = streamEpoch + 1
	_, err = w.store.Append(ctx, a)
	return err
}

func (w *world) RecordLoss(_ context.Context, lost []system.LostEvent) error {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.restores[len(w.restores)-1].lost += len(lost)
	return nil
}

func (w *world) RepeatRevocations(_ context.Context, r *system.Revocations) error {
	w.mu.Lock()
	defer w.mu.Unlock()
	last := &w.restores[len(w.restores)-1]
	last.users, last.orgs = slices.Collect(maps.Keys(r.ErasedUsers)), slices.Collect(maps.Keys(r.DeletedOrgs))
	return nil
}

func (w *world) RecordRewrite(_ context.Context, found system.RewriteFound) error {
	w.Errorf("nothing was rewritten, and the relay found %+v", found)
	return nil
}

func (w *world) UnacknowledgedRewrite(context.Context, ...system.RewriteFound) (int64, error) {
	return 0, nil
}

func (w *world) RecordDiscard(context.Context, int, uuid.UUID) error {
	return errors.New("nobody asked to empty the stream")
}

func (w *world) recorded() []restoring {
	w.mu.Lock()
	defer w.mu.Unlock()
	return slices.Clone(w.restores)
}

// rewind makes the log what a backup at that position held.
func (w *world) rewind(position int64) {
	tx, err := w.pool.Begin(w.Context())
	w.must(err)
	_, err = tx.Exec(w.Context(), `SET LOCAL session_replication_role = replica`)
	w.must(err)
	_, err = tx.Exec(w.Context(), `WITH cut AS (DELETE FROM events WHERE position > $1),
		epoch AS (UPDATE log_state SET epoch = (SELECT epoch FROM events WHERE position = $1))
		UPDATE relay_state SET position = 1, stream_sequence = 1, hash = (SELECT hash FROM events WHERE position = 1)`, position)
	w.must(err)
	w.must(tx.Commit(w.Context()))
}

func (w *world) stream() (stream jetstream.Stream) {
	testenv.Eventually(w, "the stream", func() bool {
		ctx, cancel := context.WithTimeout(w.Context(), time.Second)
		defer cancel()
		var err error
		stream, err = w.js.Stream(ctx, bus.StreamName)
		return err == nil
	})
	return stream
}

// positions lists the stream's events, or nothing if it cannot be read just now.
func (w *world) positions() (positions []int64) {
	stream, err := w.poll.Stream(w.Context(), bus.StreamName)
	if err != nil {
		return nil
	}
	state := stream.CachedInfo().State
	for sequence := state.FirstSeq; sequence <= state.LastSeq; sequence++ {
		if m, err := eventAt(w.Context(), stream, sequence); err != nil {
			return nil
		} else if m.position > 0 {
			positions = append(positions, m.position)
		}
	}
	return positions
}

// somePositions is positions, once the stream can be read and holds any.
func (w *world) somePositions() (positions []int64) {
	testenv.Eventually(w, "events in the stream", func() bool {
		positions = w.positions()
		return len(positions) > 0
	})
	return positions
}

func span(from, through int64) (positions []int64) {
	for p := from; p <= through; p++ {
		positions = append(positions, p)
	}
	return positions
}

// expect waits until the stream holds exactly these runs of positions.
func (w *world) expect(runs ...[]int64) {
	w.Helper()
	var got []int64
	defer func() {
		if w.Failed() {
			w.Logf("the stream holds %v", got)
		}
	}()
	testenv.Eventually(w, "the expected positions", func() bool {
		got = w.positions()
		return slices.Equal(got, slices.Concat(runs...))
	})
}

func (w *world) status() Status {
	status, err := ReadStatus(w.Context(), w.pool)
	w.must(err)
	return status
}

// newTerm is a relay that the test moves step by step. Its lease has run out, so any other can take over.
func (w *world) newTerm() *term {
	options := w.options()
	t := &term{Options: options, publisher: bus.NewPublisher(options.Conn), lease: lease{w.pool, uuid.New()}}
	_, err := w.pool.Exec(w.Context(), `UPDATE relay_state SET holder = $1`, t.lease.holder)
	w.must(err)
	t.cursor.Store(&mark{})
	return t
}

// step publishes what is waiting, with or without looking at the stream first.
func (w *world) step(t *term, align bool) error {
	if t.aligned = time.Now(); align {
		t.aligned = time.Time{}
	}
	_, err := t.step(w.Context())
	return err
}
