//go:build chaos && linux

package chaos

import (
	"context"
	"flag"
	"fmt"
	"math/rand/v2"
	"os"
	"sync"
	"testing"
	"text/tabwriter"
	"time"

	"github.com/gatebook/gatebook/internal/testing/proctest"
)

var (
	seed   = flag.Uint64("seed", 1, "chooses the faults, their order and their lengths, and the clients' calls")
	faults = flag.Int("faults", 20, "the least number of faults; a round has 25, with every kind")
)

func TestMain(m *testing.M) {
	if settings := os.Getenv(natsVariable); settings != "" {
		if err := serveNATS(settings); err != nil {
			fmt.Fprintln(os.Stderr, err)
			os.Exit(1)
		}
		return
	}
	proctest.Main(m)
}

func TestNothingIsLostWhenPartsFail(t *testing.T) {
	t.Logf("seed %d", *seed)
	random := rand.New(rand.NewPCG(*seed, 0))
	w := startWorld(t, proctest.New(t))
	w.registerApplication()
	receivers, stopWitness := w.startReceivers(), w.startWitness()
	c := w.newClients("person")
	listener := &subscriber{js: w.nats.js}
	defer inBackground(t, listener.follow)()
	clientsRandom := branch(random)
	stopClients := inBackground(t, func(ctx context.Context) { c.run(ctx, clientsRandom) })
	defer stopClients()

	rounds := 0
	for ; rounds*faultsPerRound() < *faults && !t.Failed(); rounds++ {
		w.playRound(random)
		t.Logf("%d faults after %s", (rounds+1)*faultsPerRound(), time.Since(c.began).Round(time.Second))
	}
	stopClients()
	w.checkNodesAlive()

	report := tabwriter.NewWriter(os.Stdout, 0, 0, 2, ' ', 0)
	defer report.Flush()
	line := func(label string, value any) { fmt.Fprintf(report, "%s\t%v\n", label, value) }
	line("seed", *seed)
	line("faults", rounds*faultsPerRound())
	for _, lane := range lanes {
		for _, f := range lane {
			line("  "+f.name, rounds*f.share)
		}
	}
	line("  a second installation on the stream", rounds*secondInstallations)
	c.checkHistories(random, line)
	w.checkEvents(c, listener, line)
	w.checkMail(c, line)
	w.checkWebhooks(receivers, line)
	stopWitness(line)
	w.gatebook.Run("verify")
	w.gatebook.Run("replay", "--check")
	if !t.Failed() {
		w.promoteLaggingStandby(random, line)
		w.checkWebhooksHeardOfTheRestore(receivers)
	}
	line("duration", time.Since(c.began).Round(time.Second))
}

// inBackground returns the function that ends the job and waits for it.
func inBackground(t *testing.T, job func(context.Context)) (stop func()) {
	ctx, cancel := context.WithCancel(t.Context())
	var running sync.WaitGroup
	running.Go(func() { job(ctx) })
	return func() {
		cancel()
		running.Wait()
	}
}

func faultsPerRound() (count int) {
	count = secondInstallations
	for _, lane := range lanes {
		for _, f := range lane {
			count += f.share
		}
	}
	return count
}

func (w *world) playRound(random *rand.Rand) {
	defer w.startSecondInstallations()()
	var jobs []func()
	for _, lane := range lanes {
		var deck []fault
		for _, f := range lane {
			for range f.share {
				deck = append(deck, f)
			}
		}
		own := branch(random)
		own.Shuffle(len(deck), func(i, j int) { deck[i], deck[j] = deck[j], deck[i] })
		jobs = append(jobs, func() {
			for _, f := range deck {
				w.awaitProgress()
				// The pauses spread every lane over about the same time.
				pauseUpTo(own, 15*time.Second/time.Duration(len(deck)))
				f.strike(w, own)
			}
		})
	}
	together(jobs...)
}

// checkHistories ends each history with a read, so that a change which a later fault undid shows.
func (c *clients) checkHistories(random *rand.Rand, line func(string, any)) {
	t := c.world.t
	var operations, requests, grants, provisioned int
	for _, s := range c.subjects {
		await(t, "a last read of a member", func() bool { return c.perform(random, s, call{action: readMe}) != unknown })
		if s.granted != "" {
			grants++
			await(t, "a last use of a grant", func() bool { return c.perform(random, s, call{action: readUserinfo}) != unknown })
		}
		if s.record != "" {
			provisioned++
		}
		if err := checkLinearizable(c.histories[s.id]); err != nil && !t.Failed() {
			t.Errorf("member %s: %v", s.id, err)
		}
		operations += len(c.histories[s.id])
	}
	if len(c.subjects) == 0 {
		t.Error("no member joined, so there is no history to check")
	}
	for _, count := range c.statuses {
		requests += count
	}
	line("requests", requests)
	line("  answered 503", c.statuses[503])
	line("  not answered", c.statuses[0])
	line("operations checked for linearizability", fmt.Sprint(operations, ", on ", len(c.subjects), " members"))
	line("  members with an OAuth grant", grants)
	line("  members from a directory", provisioned)
}

func (w *world) checkEvents(c *clients, listener *subscriber, line func(string, any)) {
	t := w.t
	// A request whose client has left may still commit, so the log is read until it stands still.
	var log, received, kept []event
	fresh := &subscriber{js: w.nats.js}
	defer inBackground(t, fresh.follow)()
	for known := -1; known != len(log); {
		known = len(log)
		if known > 0 {
			received, kept = listener.awaitPosition(t, known), fresh.awaitPosition(t, known)
		}
		log = w.readLog()
	}
	if err := checkAcknowledged(log, c.receipts); err != nil {
		t.Error(err)
	}
	repeats, err := checkDelivered(log, received)
	if err != nil {
		t.Errorf("the subscriber: %v", err)
	}
	stored, err := checkDelivered(log, kept)
	if err != nil {
		t.Errorf("the stream at the end: %v", err)
	}
	line("acknowledged writes", len(c.receipts))
	line("events", len(log))
	line("  repeats that the subscriber dropped", repeats)
	line("  repeats in the stream at the end", stored)
}

// checkMail also demands the mail of writes whose answer was lost.
func (w *world) checkMail(c *clients, line func(string, any)) {
	var (
		pending int
		owed    []string
		arrived []letter
	)
	await(w.t, "the last mail", func() bool {
		return w.ask(&pending, `SELECT count(*) FROM mail_deliveries WHERE status = 'pending'`) && pending == 0 &&
			w.ask(&owed, `SELECT array_agg(email) FROM (SELECT email FROM users UNION SELECT email FROM invitations) everyone`)
	})
	for _, m := range w.smtp.Messages() {
		arrived = append(arrived, letter{m.To, m.MessageID})
	}
	repeats, err := checkMail(append(c.owedMail, owed...), arrived)
	if err != nil {
		w.t.Error(err)
	}
	line("mails", len(arrived)-repeats)
	line("  sent twice, with one Message-ID", repeats)
}
