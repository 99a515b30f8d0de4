//go:build bench

package main

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"time"

	"github.com/gatebook/gatebook/client"
)

const (
	webhooksPart         = "webhooks"
	idleEndpoints        = 1000
	webhookRateTarget    = 1000
	webhookLatencyTarget = 100 * time.Millisecond
	// idleCPUTarget is the node's time in each second that idle endpoints may add: a hundredth of a core.
	idleCPUTarget = 10 * time.Millisecond
)

// addWebhooks measures at once, because each step adds endpoints. The receiver is in this process.
func (s *suite) addWebhooks() error {
	in, err := s.install(webhooksPart, baseUsers)
	if err != nil {
		return err
	}
	in.settings["GATEBOOK_ADMIN_TOKENS"] = "bench:all:" + operatorToken
	if in.node, err = in.startNode(webhooksPart, "off"); err != nil {
		return err
	}
	if err := cmp.Or(in.signEveryoneIn(), in.settle(), in.exec(in.core.DatabaseURL, "VACUUM ANALYZE", "CHECKPOINT")); err != nil {
		return err
	}
	w := webhookRun{in, client.New("http://" + in.node.addr).Operator(operatorToken).Webhooks()}
	for _, step := range []struct {
		name string
		run  func() (sample, error)
	}{{"none", w.restingCPU}, {"idle", w.idle}, {"rate", w.rate}, {"latency", w.latency}} {
		if err := s.once(webhooksPart+"/"+step.name, in.node, step.run); err != nil {
			return err
		}
	}
	return nil
}

type webhookRun struct {
	*installation
	hooks client.Webhooks
}

// restingCPU gives the node's time in each second without requests.
func (w webhookRun) restingCPU() (sample, error) {
	if err := w.settle(); err != nil {
		return sample{}, err
	}
	time.Sleep(3 * time.Second)
	before, length := w.node.cpuTime(), 2**runLength
	time.Sleep(length)
	return sample{took: length, cpu: time.Duration(float64(w.node.cpuTime()-before) / length.Seconds())}, nil
}

// idle leaves its endpoints in place for the later steps.
func (w webhookRun) idle() (sample, error) {
	receiver := httptest.NewServer(http.NotFoundHandler())
	defer receiver.Close()
	for range idleEndpoints {
		if _, err := w.hooks.Create(w.ctx, client.WebhookRequest{URL: receiver.URL, Types: client.NamesOf("passkey.added")}); err != nil {
			return sample{}, err
		}
	}
	return w.restingCPU()
}

// receive adds an endpoint, runs the load, and returns how long after its own time each of so many events arrived.
func (w webhookRun) receive(r client.WebhookRequest, count int, load func() error) (ages []time.Duration, err error) {
	arrived := make(chan time.Duration, count)
	receiver := httptest.NewServer(http.HandlerFunc(func(_ http.ResponseWriter, r *http.Request) {
		var event struct{ Time time.Time }
		if json.NewDecoder(r.Body).Decode(&event) == nil {
			select {
			case arrived <- time.Since(event.Time):
			default:
			}
		}
	}))
	defer receiver.Close()
	r.URL = receiver.URL
	hook, err := w.hooks.Create(w.ctx, r)
	if err != nil {
		return nil, err
	}
	for err = load(); err == nil && len(ages) < count; {
		select {
		case age := <-arrived:
			ages = append(ages, age)
		case <-time.After(answerTimeout):
			err = errors.New("an event did not arrive")
		}
	}
	return ages, errors.Join(err, w.hooks.Delete(w.ctx, hook.ID))
}

// rate delivers the start of the log, with its objects.
func (w webhookRun) rate() (sample, error) {
	head, err := w.core.Queries.Head(w.ctx)
	if err != nil {
		return sample{}, err
	}
	count, began := min(int(head), int(2*webhookRateTarget*runLength.Seconds())), time.Now()
	_, err = w.receive(client.WebhookRequest{After: new(int64(0))}, count, func() error { return nil })
	return sample{rate: float64(count) / time.Since(began).Seconds()}, err
}

// latency counts from each event's own time, which is taken before its commit.
func (w webhookRun) latency() (sample, error) {
	const perSecond = 100
	ages, err := w.receive(client.WebhookRequest{Types: client.NamesOf("user.profile_updated")}, int(*runLength*perSecond/time.Second), func() error {
		_, err := openLoop(w.node.addr, perSecond, *runLength, w.update)
		return err
	})
	if err != nil {
		return sample{}, err
	}
	return sample{p99: p99(ages)}, nil
}

// printWebhooks writes a Markdown table, and returns an error that names every missed target.
func (r results) printWebhooks(w io.Writer) (misses error) {
	rate, latency, none, idle := r.of(webhooksPart+"/rate"), r.of(webhooksPart+"/latency"), r.of(webhooksPart+"/none"), r.of(webhooksPart+"/idle")
	header := "\n| webhooks | measured | target | |\n|---|---|---|---|\n"
	for _, row := range []struct {
		label, got, target string
		measured, met      bool
	}{
		{"One endpoint catching up", fmt.Sprintf("%.0f events/s", rate.rate), "1,000", rate.rate > 0, rate.rate >= webhookRateTarget},
		{"From commit to receiver at 100 events/s, p99", millis(latency.p99), "100 ms", latency.p99 > 0, latency.p99 < webhookLatencyTarget},
		{
			"The node's CPU in a second at rest: with 1,000 idle endpoints, and with none", millis(idle.cpu) + ", " + millis(none.cpu), "at most 10 ms more",
			idle.took > 0 && none.took > 0, idle.cpu-none.cpu <= idleCPUTarget,
		},
	} {
		if !row.measured {
			continue
		}
		verdict := "met"
		if !row.met {
			verdict, misses = "**missed**", errors.Join(misses, fmt.Errorf("MISSED: %s: %s", row.label, row.got))
		}
		fmt.Fprintf(w, "%s| %s | %s | %s | %s |\n", header, row.label, row.got, row.target, verdict)
		header = ""
	}
	return misses
}
