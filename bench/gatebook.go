//go:build bench

package main

import (
	"cmp"
	"errors"
	"fmt"
	"math/rand/v2"
	"net/http"
	"strconv"
	"time"
)

const (
	highLimits = "login=1000000,refresh=1000000,write=1000000,invite=1000000"
	burstSize  = 2000
)

func (s *suite) addBase() (err error) {
	if s.base, err = s.install("base", baseUsers); err != nil {
		return err
	}
	in := s.base
	if err := s.open(in); err != nil {
		return err
	}
	s.add("base/me-in-flood", in.node, in.meDuringLogins)
	s.add("base/publish", in.node, in.publishLatency)
	s.add("base/login-burst", in.node, in.loginBurst)
	return nil
}

// open starts the installation's node, signs the people in, and adds the loads.
func (s *suite) open(in *installation) (err error) {
	// Seats that the invitations cannot run out of, but that are counted.
	in.settings["GATEBOOK_PLANS"] = "trial=1000000,team=1000000"
	if in.node, err = in.startNode(in.name, "off"); err != nil {
		return err
	}
	if err := in.settle(); err != nil {
		return err
	}
	// Idle is after the relay has published the import, and not a process that has never worked.
	time.Sleep(5 * time.Second)
	s.results[in.name+"/idle"] = []sample{{peakMiB: in.node.residentMiB()}}
	s.results[in.name+"/idle-own"] = []sample{{peakMiB: in.node.statusMiB("RssAnon")}}
	if err := cmp.Or(in.signEveryoneIn(), in.settle(), in.exec(in.core.DatabaseURL, "VACUUM ANALYZE", "CHECKPOINT")); err != nil {
		return err
	}
	s.addLoads(in.name, in, in.node)
	return nil
}

// addLimited is a second node on the base database, which counts every request that has a limit.
func (s *suite) addLimited() error {
	if s.base == nil {
		return errors.New("it needs the part base")
	}
	node, err := s.base.startNode("limited", highLimits, "--only", "api")
	if err == nil {
		s.addLoads("limited", s.base, node)
	}
	return err
}

func (s *suite) addLoads(name string, in *installation, node *process) {
	load := func(op operation) func(time.Duration) (sample, error) {
		return in.countingAllCPU(node, closedLoop(node.addr, connections, op))
	}
	s.add(name+"/me", node, load(in.me))
	s.add(name+"/verify", node, load(in.verify))
	s.add(name+"/me-with-key", node, load(in.meWithKey))
	s.add(name+"/members", node, load(in.members))
	s.add(name+"/members-uncached", node, load(in.uncachedMembers))
	s.add(name+"/refresh", node, load(in.rotate))
	s.add(name+"/update", node, in.published(load(in.update)))
	s.add(name+"/invite", node, in.invitations(node))
	s.add(name+"/login", node, load(in.login))
}

func (in *installation) me(c *connection, person int) error {
	_, err := c.call("GET"+api+"/me", in.access[person], "", `"email"`)
	return err
}

func (in *installation) verify(c *connection, person int) error {
	_, err := c.call("GET"+api+"/verify?org=any", in.access[person], "", "")
	if err == nil && len(c.response.Header.Peek("X-Auth-User-Id")) == 0 {
		return errors.New("/verify named nobody")
	}
	return err
}

func (in *installation) meWithKey(c *connection, person int) error {
	_, err := c.call("GET"+api+"/me", in.keys[person], "", `"email"`)
	return err
}

var wholeOrg = `"total":` + strconv.Itoa(orgSize)

func (in *installation) members(c *connection, person int) error {
	_, err := c.call("GET"+api+"/members", in.access[person], "", wholeOrg)
	return err
}

// uncachedMembers varies the page size. The cache then holds a few in a hundred of the lists asked for.
func (in *installation) uncachedMembers(c *connection, person int) error {
	const largestPage = 200
	limit := orgSize + rand.IntN(largestPage-orgSize+1)
	_, err := c.call("GET"+api+"/members?page[limit]="+strconv.Itoa(limit), in.access[person], "", wholeOrg)
	return err
}

func (in *installation) rotate(c *connection, person int) error {
	body, err := c.call("POST"+api+"/refresh", "", `{"refresh_token":"`+in.refresh[person]+`"}`, `"access_token"`)
	next := stringField(body, "refresh_token")
	if err == nil && next == in.refresh[person] {
		return errors.New("a refresh token was not replaced")
	}
	in.refresh[person] = next
	return err
}

// update sends a new name each time, since one that changes nothing appends nothing.
func (in *installation) update(c *connection, person int) error {
	in.edits[person]++
	name := `"name":"Edit ` + strconv.Itoa(in.edits[person]) + `"`
	_, err := c.call("PUT"+api+"/me", in.access[person], "{"+name+"}", name)
	return err
}

func (in *installation) login(c *connection, person int) error {
	_, err := c.call("POST"+api+"/login", "", credentials(in.userOf(person)), `"access_token"`)
	return err
}

func (in *installation) meDuringLogins(length time.Duration) (sample, error) {
	flooded := make(chan error)
	go func() {
		_, err := closedLoop(in.node.addr, connections, in.login)(length)
		flooded <- err
	}()
	measured, err := openLoop(in.node.addr, 1000, length, in.me)
	return measured, cmp.Or(err, <-flooded)
}

// loginBurst is about memory. Logins beyond the queue are rightly refused.
func (in *installation) loginBurst(time.Duration) (sample, error) {
	started := time.Now()
	served, err := onConnections(in.node.addr, burstSize, 0, func(c *connection, index int) ([]time.Duration, error) {
		status, body, err := c.send("POST"+api+"/login", "", credentials(index))
		switch {
		case err != nil || status == http.StatusServiceUnavailable && len(c.response.Header.Peek("Retry-After")) > 0:
			return nil, err
		case status != http.StatusOK:
			return nil, fmt.Errorf("a login got %d %s", status, body)
		}
		return []time.Duration{time.Since(started)}, nil
	})
	took := time.Since(started)
	// The next measurement must not inherit this one's memory.
	time.Sleep(5 * time.Second)
	return sample{rate: float64(len(served)) / took.Seconds(), took: took}, err
}
