//go:build chaos && linux

package chaos

import (
	"context"
	"fmt"
	"math/rand/v2"
	"strings"
	"time"

	"github.com/gatebook/gatebook/internal/testing/testenv"
)

// promoteSynchronousStandby cuts the standby off for longer than any timeout of a
// write, so that a node which gave up waiting and answered 200 would be found out.
func (w *world) promoteSynchronousStandby(random *rand.Rand) {
	standby := w.postgres.NewStandby(true)
	w.awaitProgress()
	standby.Replication.Cut()
	await(w.t, "a commit that waits for the standby", func() bool {
		return w.postgres.Ask(`SELECT count(*) FROM pg_stat_activity WHERE wait_event = 'SyncRep'`) != "0"
	})
	time.Sleep(9 * time.Second)
	pauseUpTo(random, time.Second)
	w.failOver(standby)
}

// failOver cuts the links first, so that to the nodes the primary dies without a last word.
func (w *world) failOver(standby testenv.Standby) {
	links := []*testenv.Link{w.dbLink}
	for i := range w.nodes {
		links = append(links, w.nodes[i].link)
	}
	for _, link := range links {
		link.Cut()
	}
	w.postgres.Stop()
	// The nodes arrive while it is still in recovery.
	for _, link := range links[1:] {
		link.PointAt(standby.Port)
	}
	standby.Promote()
	w.dbLink.PointAt(standby.Port)
	w.postgres = standby.Cluster
}

// partitionNode lasts until the other nodes have written, whatever this one held.
func (w *world) partitionNode(random *rand.Rand) {
	link := w.nodes[random.IntN(len(w.nodes))].link
	link.Freeze(true)
	defer link.Freeze(false)
	pauseUpTo(random, 6*time.Second)
	w.awaitProgress()
}

// promoteLaggingStandby loses writes on purpose, so it comes after all other checks.
func (w *world) promoteLaggingStandby(random *rand.Rand, line func(string, any)) {
	t, c := w.t, w.newClients("later")
	standby := w.postgres.NewStandby(false)
	clientsRandom := branch(random)
	stopClients := inBackground(t, func(ctx context.Context) { c.run(ctx, clientsRandom) })
	defer stopClients()
	awaitRemovals := func(more int) {
		const removals = `SELECT count(*) FROM events WHERE type IN ('org.member_removed', 'session.ended')`
		var before, now int
		await(t, "an answer of Postgres", func() bool { return w.ask(&before, removals) })
		await(t, "more removals", func() bool { return w.ask(&now, removals) && now >= before+more })
	}
	awaitRemovals(1)
	standby.Replication.Cut()
	awaitRemovals(8)
	stopClients()
	// The stream can only tell of what reached it.
	var before []event
	for known := -1; known != len(before); {
		known, before = len(before), w.readLog()
		w.awaitPublished(len(before))
	}
	w.failOver(standby)

	var restores int
	await(t, "the recovery", func() bool {
		return w.ask(&restores, `SELECT count(*) FROM events, relay_state r WHERE type = 'log.restored' AND r.position > events.position AND takeover IS NULL`) && restores > 0
	})
	after, report := w.readLog(), w.gatebook.Run("verify")
	lost := 0
	for i, e := range before {
		if i < len(after) && after[i] == e {
			continue
		}
		if lost++; !strings.Contains(report, fmt.Sprintf("lost    position %d of epoch 1,", e.Position)) {
			t.Errorf("verify does not list position %d (%s) as lost", e.Position, e.Type)
		}
		var active bool
		if e.Type == "org.member_removed" && w.ask(&active, `SELECT active FROM memberships WHERE org_id = $1 AND user_id = $2`, e.Subject, e.Data.UserID) && active {
			t.Errorf("the removal at position %d was undone", e.Position)
		}
	}
	if listed := strings.Count(report, "  lost "); lost == 0 || listed != lost || restores != 1 {
		t.Errorf("%d events were lost, and verify lists %d in %d restores", lost, listed, restores)
	}
	if err := checkAcknowledged(before, c.receipts); err != nil {
		t.Error(err)
	}
	w.gatebook.Run("replay", "--check")
	line("events lost with a lagging standby, each listed by verify", lost)
}

func (w *world) awaitPublished(position int) {
	var published int
	await(w.t, "the relay", func() bool { return w.ask(&published, `SELECT position FROM relay_state`) && published >= position })
}
