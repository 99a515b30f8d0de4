//go:build chaos && linux

package chaos

import (
	"context"
	"math/rand/v2"
	"os/exec"
	"path/filepath"
	"testing"
	"time"

	"github.com/gatebook/gatebook/internal/testing/proctest"
)

const releasedCommit = "6cbcb83402833bca28b68fdf1544d68ae05527ad"

// The clients keep asking every node, also those that fail /readyz, so an old node's answers are checked too.
func TestARollingUpgradeLosesNothing(t *testing.T) {
	random := rand.New(rand.NewPCG(*seed, 0))
	released := proctest.New(t)
	released.Program = buildReleased(t)
	w := startWorld(t, released)
	c := w.newClients("person")
	c.releasedOnly = true
	listener := &subscriber{js: w.nats.js}
	defer inBackground(t, listener.follow)()
	clientsRandom := branch(random)
	stopClients := inBackground(t, func(ctx context.Context) { c.run(ctx, clientsRandom) })
	defer stopClients()
	line := func(label string, value any) { t.Log(label+":", value) }

	c.awaitMembers(12)
	w.gatebook.Program = ""
	for i := range w.nodes {
		old, began := w.nodes[i].process, time.Now()
		w.startNode(i)
		line(nodeName(i)+" was up after", time.Since(began).Round(time.Millisecond))
		if code := old.Stop(); code != 0 {
			t.Errorf("the old %s ended with %d:\n%s", nodeName(i), code, old.Text())
		}
		c.awaitMembers(6)
	}
	stopClients()
	w.checkNodesAlive()

	c.checkHistories(random, line)
	w.checkEvents(c, listener, line)
	w.checkMail(c, line)
	w.gatebook.Run("verify")
	w.gatebook.Run("replay", "--check")
}

// awaitMembers waits until so many more members have been through all their calls.
func (c *clients) awaitMembers(more int) {
	finished := func() (count int) {
		c.note(func() { count = len(c.subjects) })
		return count
	}
	wanted := finished() + more
	await(c.world.t, "more members", func() bool { return finished() >= wanted })
}

func buildReleased(t *testing.T) (path string) {
	dir := t.TempDir()
	archive, path := filepath.Join(dir, "source.tar"), filepath.Join(dir, "released")
	for _, command := range [][]string{
		{"git", "-C", "..", "archive", "--output", archive, releasedCommit},
		{"tar", "-C", dir, "-xf", archive},
		{"go", "build", "-C", dir, "-buildvcs=false", "-o", path, "./cmd/gatebook"},
	} {
		if output, err := exec.CommandContext(t.Context(), command[0], command[1:]...).CombinedOutput(); err != nil {
			t.Fatalf("%v: %v\n%s", command, err, output)
		}
	}
	return path
}
