//go:build chaos && linux

package chaos

import (
	"errors"
	"math/rand/v2"
	"strings"
	"syscall"
	"time"

	"github.com/nats-io/nats.go/jetstream"

	"github.com/gatebook/gatebook/internal/bus"
	"github.com/gatebook/gatebook/internal/testing/testenv"
)

// fault breaks something, and returns once it is mended.
type fault struct {
	name string
	// share is how many of a round's faults are of this kind.
	share  int
	strike func(*world, *rand.Rand)
}

// lanes run side by side, so faults of different lanes overlap.
var lanes = [][]fault{
	{
		{"kill -9 a node", 4, (*world).killNode},
		{"freeze the append lock's holder", 2, (*world).freezeLockHolder},
		{"freeze the relay lease's holder", 2, (*world).freezeLeaseHolder},
		{"restart Postgres", 1, (*world).restartPostgres},
		{"kill -9 Postgres", 1, (*world).killPostgres},
		{"promote a synchronous standby", 1, (*world).promoteSynchronousStandby},
		{"cut a node off from Postgres", 2, (*world).partitionNode},
		{"a node with a wrong clock", 1, (*world).runNodeWithWrongClock},
	},
	{
		{"kill -9 one NATS server", 2, (*world).killNATSServer},
		{"kill -9 all NATS servers", 1, (*world).killNATSCluster},
		{"delete the stream", 1, (*world).deleteStream},
	},
	{
		{"SMTP hangs", 2, smtpAnswers(testenv.Hang)},
		{"SMTP refuses with 451", 2, smtpAnswers(testenv.RefuseTemporarily)},
		{"SMTP is down", 1, (*world).stopSMTP},
	},
}

func pauseUpTo(random *rand.Rand, longest time.Duration) {
	time.Sleep(time.Duration(random.Int64N(int64(longest))))
}

func (w *world) killNode(random *rand.Rand) {
	w.checkNodesAlive()
	i := random.IntN(len(w.nodes))
	w.nodes[i].process.Kill()
	pauseUpTo(random, time.Second)
	w.startNode(i)
}

// appendLock finds the sessions that hold or want the lock that eventstore takes.
const appendLock = `FROM pg_locks JOIN pg_stat_activity USING (pid) WHERE locktype = 'advisory' AND classid = 1734505584 AND objid = 1`

// freezeLockHolder stays frozen until the other nodes write again.
func (w *world) freezeLockHolder(*rand.Rand) {
	var frozen *node
	await(w.t, "a frozen node with the append lock", func() bool {
		frozen = w.freezeNextHolder()
		return frozen != nil
	})
	defer frozen.process.Signal(syscall.SIGCONT)
	w.awaitProgress()
}

// freezeNextHolder takes the lock, freezes the first node that queues for it, and hands the lock over.
func (w *world) freezeNextHolder() *node {
	ctx := w.t.Context()
	tx, err := w.db.Begin(ctx)
	if err != nil {
		return nil
	}
	defer func() { _ = tx.Rollback(ctx) }()
	if _, err := tx.Exec(ctx, `SELECT pg_advisory_xact_lock(1734505584, 1)`); err != nil {
		return nil
	}
	var first, holder string
	await(w.t, "a node that wants the append lock", func() bool {
		return w.ask(&first, `SELECT application_name `+appendLock+` AND NOT granted ORDER BY waitstart LIMIT 1`)
	})
	for i := range w.nodes {
		if n := &w.nodes[i]; nodeName(i) == first {
			n.process.Signal(syscall.SIGSTOP)
			if tx.Rollback(ctx) == nil && w.ask(&holder, `SELECT application_name `+appendLock+` AND granted`) && holder == first {
				return n
			}
			n.process.Signal(syscall.SIGCONT)
		}
	}
	return nil
}

// freezeLeaseHolder lets the node wake up once its lease is gone, still believing that it has it.
func (w *world) freezeLeaseHolder(random *rand.Rand) {
	const holding = `SELECT holder::text FROM relay_state WHERE lease_expires_at > now()`
	var (
		holder, successor string
		frozen            *node
	)
	await(w.t, "a live node with the relay's lease", func() bool {
		for i := range w.nodes {
			if frozen = &w.nodes[i]; w.ask(&holder, holding) && strings.Contains(frozen.process.Stderr.String(), "holder="+holder) {
				return true
			}
		}
		return false
	})
	frozen.process.Signal(syscall.SIGSTOP)
	defer frozen.process.Signal(syscall.SIGCONT)
	await(w.t, "another relay", func() bool { return w.ask(&successor, holding) && successor != holder })
	pauseUpTo(random, time.Second)
}

func (w *world) restartPostgres(random *rand.Rand) {
	w.postgres.Stop()
	pauseUpTo(random, time.Second)
	w.postgres.Start()
}

// killPostgres relies on testenv, which starts its server again when it dies.
func (w *world) killPostgres(*rand.Rand) {
	const postmaster = `SELECT split_part(pg_read_file('postmaster.pid'), E'\n', 1)::int`
	var killed, next int
	await(w.t, "Postgres's process id", func() bool { return w.ask(&killed, postmaster) && killed > 1 })
	must(w.t, syscall.Kill(killed, syscall.SIGKILL))
	await(w.t, "Postgres to recover", func() bool { return w.ask(&next, postmaster) && next != killed })
}

// killNATSServer takes the stream's leader two times in three.
func (w *world) killNATSServer(random *rand.Rand) {
	victim := (w.nats.awaitLeader() + random.IntN(3)/2) % len(w.nats.processes)
	w.nats.processes[victim].Kill()
	pauseUpTo(random, 3*time.Second)
	w.nats.start(victim)
	w.nats.awaitLeader()
}

func (w *world) killNATSCluster(random *rand.Rand) {
	for _, p := range w.nats.processes {
		p.Signal(syscall.SIGKILL)
	}
	pauseUpTo(random, time.Second)
	for i, p := range w.nats.processes {
		p.Wait()
		w.nats.start(i)
	}
	w.nats.awaitLeader()
}

func (w *world) deleteStream(*rand.Rand) {
	w.nats.awaitLeader()
	await(w.t, "the stream's deletion", func() bool {
		err := w.nats.js.DeleteStream(w.t.Context(), bus.StreamName)
		return err == nil || errors.Is(err, jetstream.ErrStreamNotFound)
	})
	w.nats.awaitLeader()
}

func smtpAnswers(mode testenv.SMTPMode) func(*world, *rand.Rand) {
	return func(w *world, random *rand.Rand) {
		w.smtp.SetMode(mode)
		defer w.smtp.SetMode(testenv.Accept)
		attempts := w.smtp.Attempts()
		await(w.t, "a mail that meets the fault", func() bool { return w.smtp.Attempts() > attempts })
		pauseUpTo(random, 2*time.Second)
	}
}

func (w *world) stopSMTP(random *rand.Rand) {
	w.smtp.Stop()
	time.Sleep(time.Second)
	pauseUpTo(random, time.Second)
	w.smtp.Start()
}
