//go:build bench

package main

import (
	"cmp"
	"encoding/json"
	"fmt"
	"io"
	"math/rand/v2"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"
	"time"
)

const (
	batchSize       = 100
	fillConnections = 4
	proofRequests   = 100
	appEventRate    = 2000
	steadyUpdates   = 300
)

// proof is an installation whose first organisation gets most of the application's events.
type proof struct {
	*installation
	suite *suite
	// people and orgs have the ids of the people in use, and of their organisations.
	people, orgs []string
	// positions has one event of each batch in the large organisation.
	positions []int64
}

// addProof measures at once, and not in the rounds, because each step changes the log for the next.
func (s *suite) addProof() error {
	in, err := s.install("proof", tokensInUse)
	if err != nil {
		return err
	}
	in.settings["GATEBOOK_ADMIN_TOKENS"] = "bench:all:" + operatorToken
	if in.node, err = in.startNode("proof", "off"); err != nil {
		return err
	}
	p := &proof{installation: in, suite: s}
	for _, step := range []func() error{
		in.signEveryoneIn, p.findIDs, p.measureWriteCost,
		p.rest, func() error { return p.measureReplay("replay-without") },
		p.fill,
		p.rest, func() error { return p.measureReplay("replay-with") },
		p.measureProofs, p.measureOtherWrites, p.measureEvidence,
	} {
		if err := step(); err != nil {
			return err
		}
	}
	return nil
}

func (p *proof) findIDs() error {
	p.people, p.orgs = make([]string, tokensInUse), make([]string, tokensInUse)
	return forEveryone(p.node.addr, func(c *connection, person int) error {
		body, err := c.call("GET"+api+"/me", p.access[person], "", `"org_id"`)
		p.people[person], p.orgs[person] = stringField(body, "id"), stringField(body, "org_id")
		return err
	})
}

func (p *proof) rest() error {
	return cmp.Or(p.settle(), p.exec(p.core.DatabaseURL, "VACUUM ANALYZE", "CHECKPOINT"))
}

func (p *proof) connected(work func(*connection) error) error {
	return (&tenants{installation: p.installation}).connected(work)
}

// take makes a measurement of the node, if it is wanted.
func (p *proof) take(name string, run func(time.Duration) (sample, error)) error {
	if name = "proof/" + name; !p.suite.wanted.MatchString(name) {
		return nil
	}
	return p.suite.take(measurement{name, p.node, run}, *runLength)
}

func (p *proof) measureReplay(name string) (err error) {
	for i := 0; i < *rounds && err == nil; i++ {
		err = p.suite.once("proof/"+name, nil, func() (sample, error) { return timeCommand(p.command(nil, "replay")) })
	}
	return err
}

// record posts events by the members of an organisation in turn, and returns their positions.
func (p *proof) record(c *connection, org, count int) ([]int64, error) {
	body := []byte(`{"events":[`)
	for i := range count {
		body = fmt.Appendf(body, `{"action":"invoice.exported","actor_id":%q,"target":"invoice-%d","metadata":{"format":"pdf","pages":%d,"customer":"Example Ltd"}},`,
			p.people[org*orgSize+i%orgSize], rand.Uint32(), i)
	}
	answer, err := c.call("POST /api/v1/admin/orgs/"+p.orgs[org*orgSize]+"/audit", asOperator, string(body[:len(body)-1])+"]}", `"positions"`)
	if err != nil {
		return nil, err
	}
	var positions []int64
	_, list, _ := strings.Cut(string(answer), `"positions":`)
	if err := json.NewDecoder(strings.NewReader(list)).Decode(&positions); err != nil || len(positions) != count {
		return nil, fmt.Errorf("got %.300s, want %d positions", answer, count)
	}
	return positions, nil
}

// fill gives the first organisation its events, and the others a tenth as many in between.
func (p *proof) fill() error {
	const period = 11
	var (
		batches = int64(max(*proofEvents/batchSize, 1))
		next    atomic.Int64
		mu      sync.Mutex
	)
	batches += batches / (period - 1)
	work := func(c *connection, _ int) ([]time.Duration, error) {
		for n := next.Add(1); n <= batches; n = next.Add(1) {
			org := 0
			if n%period == 0 {
				org = 1 + rand.IntN(tokensInUse/orgSize-1)
			}
			positions, err := p.record(c, org, batchSize)
			if err != nil {
				return nil, err
			}
			if org == 0 {
				mu.Lock()
				p.positions = append(p.positions, positions[rand.IntN(batchSize)])
				mu.Unlock()
			}
		}
		return nil, nil
	}
	run := p.countingAllCPU(p.node, func(time.Duration) (sample, error) {
		started := time.Now()
		_, err := onConnections(p.node.addr, fillConnections, 30*time.Minute, work)
		took := time.Since(started)
		return sample{rate: float64(batches*batchSize) / took.Seconds(), took: took}, err
	})
	if err := p.suite.take(measurement{"proof/fill", p.node, run}, *runLength); err != nil {
		return err
	}
	ended := time.Now()
	err := p.suite.once("proof/first-checkpoint", nil, func() (sample, error) {
		err := p.connected(func(c *connection) error {
			_, err := c.checkpoint(api, p.access[0])
			return err
		})
		return sample{took: time.Since(ended)}, err
	})
	if err != nil {
		return err
	}
	return p.suite.once("proof/relay", nil, func() (sample, error) {
		err := p.settle()
		return sample{took: time.Since(ended)}, err
	})
}

// checkpoint returns the size of a ledger.
func (c *connection) checkpoint(prefix, header string) (int64, error) {
	note, err := c.call("GET"+prefix+"/ledger/checkpoint", header, "", "\n\n— ")
	if err != nil {
		return 0, err
	}
	return strconv.ParseInt(strings.Split(string(note), "\n")[1], 10, 64)
}

func (p *proof) measureProofs() error {
	return cmp.Or(p.measureLedger("org", api, p.access[0]), p.measureLedger("installation", " /api/v1/admin", asOperator))
}

func (p *proof) measureLedger(name, prefix, header string) error {
	const few = 5
	var size int64
	nothing := func(*connection) error { return nil }
	addEvents := func(c *connection) error {
		_, err := p.record(c, 0, few)
		return err
	}
	sign := func(c *connection) (err error) {
		before := size
		if size, err = c.checkpoint(prefix, header); err == nil && size < before+few {
			err = fmt.Errorf("a checkpoint of size %d follows one of %d and %d more events", size, before, few)
		}
		return err
	}
	prove := func(c *connection, query string) error {
		_, err := c.call("GET"+prefix+"/ledger/"+query, header, "", `"hashes":["`)
		return err
	}
	if err := p.connected(sign); err != nil {
		return err
	}
	return cmp.Or(
		p.take(name+"-checkpoint", p.oneByOne(addEvents, sign)),
		p.take(name+"-consistency", p.oneByOne(nothing, func(c *connection) error {
			return prove(c, fmt.Sprintf("consistency?from=%d&to=%d", 1+rand.Int64N(size-1), size))
		})),
		p.take(name+"-inclusion", p.oneByOne(nothing, func(c *connection) error {
			return prove(c, fmt.Sprintf("inclusion?position=%d&size=%d", p.positions[rand.IntN(len(p.positions))], size))
		})),
	)
}

// oneByOne gives the median as the time that a request took, and the slowest as its p99. prepare is not timed.
func (p *proof) oneByOne(prepare, request func(*connection) error) func(time.Duration) (sample, error) {
	return func(time.Duration) (sample, error) {
		latencies := make([]time.Duration, proofRequests)
		err := p.connected(func(c *connection) (err error) {
			for i := 0; i < proofRequests && err == nil; i++ {
				if err = prepare(c); err == nil {
					started := time.Now()
					err = request(c)
					latencies[i] = time.Since(started)
				}
			}
			return err
		})
		slices.Sort(latencies)
		return sample{took: latencies[proofRequests/2], p99: latencies[proofRequests-1]}, err
	}
}

func (p *proof) measureOtherWrites() (err error) {
	steady := func(length time.Duration) (sample, error) {
		return openLoop(p.node.addr, steadyUpdates, length, p.update)
	}
	busy := closedLoop(p.node.addr, connections, p.update)
	for i := 0; i < *rounds && err == nil; i++ {
		err = cmp.Or(
			p.take("steady-alone", steady), p.take("steady-beside", p.besideAppEvents(steady)),
			p.take("busy-alone", busy), p.take("busy-beside", p.besideAppEvents(busy)), p.settle(),
		)
	}
	return err
}

func (p *proof) besideAppEvents(run func(time.Duration) (sample, error)) func(time.Duration) (sample, error) {
	return func(length time.Duration) (sample, error) {
		recorded := make(chan error)
		go func() {
			_, err := paced(p.node.addr, appEventRate/batchSize, length, func(c *connection, _ int) error {
				_, err := p.record(c, 0, batchSize)
				return err
			})
			recorded <- err
		}()
		measured, err := run(length)
		return measured, cmp.Or(err, <-recorded)
	}
}

func (p *proof) measureEvidence() error {
	if !p.suite.wanted.MatchString("proof/evidence") {
		return nil
	}
	// An idle node gives back its garbage, which would otherwise hide the growth.
	time.Sleep(5 * time.Second)
	p.suite.results["proof/before-evidence"] = []sample{{peakMiB: p.node.residentMiB()}}
	path := filepath.Join(p.dir, "evidence.zip")
	if err := p.take("evidence", func(time.Duration) (sample, error) { return p.downloadEvidence(path) }); err != nil {
		return err
	}
	var key string
	err := p.connected(func(c *connection) error {
		body, err := c.call("GET /.well-known/gatebook-ledger-key", "", "", "+")
		key = string(body)
		return err
	})
	if err != nil {
		return err
	}
	return p.suite.once("proof/evidence-check", nil, func() (sample, error) {
		return timeCommand(exec.CommandContext(p.ctx, p.gatebook, "evidence", path, "--key", key))
	})
}

func (p *proof) downloadEvidence(path string) (sample, error) {
	request, err := http.NewRequestWithContext(p.ctx, "GET", "http://"+p.node.addr+strings.TrimSpace(api)+"/evidence", nil)
	if err != nil {
		return sample{}, err
	}
	request.Header.Set("Authorization", strings.TrimPrefix(p.access[0], "Authorization: "))
	started := time.Now()
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		return sample{}, err
	}
	defer response.Body.Close()
	if response.StatusCode != http.StatusOK {
		return sample{}, fmt.Errorf("GET /evidence: got %s", response.Status)
	}
	file, err := os.Create(path)
	if err != nil {
		return sample{}, err
	}
	_, err = io.Copy(file, response.Body)
	return sample{took: time.Since(started)}, cmp.Or(err, file.Close())
}
