//go:build bench

package main

import (
	"cmp"
	"fmt"
	"log"
	"slices"
	"sync/atomic"
	"time"

	"golang.org/x/sync/errgroup"
)

const (
	// noisyConnections is how many requests the noisy tenant has open, abusing or not.
	noisyConnections = 20
	// quietPeople share the quiet tenant's logins and invitations, so that none meets a default limit.
	quietPeople   = 2 * orgSize
	allowedFactor = 3
	tenantRounds  = 2
)

// probes are the quiet tenant's requests.
var probes = []struct {
	label     string
	perSecond int
	send      func(*tenants, *connection, int) error
}{
	{"`/me`", 100, (*tenants).quietMe}, {"login", 10, (*tenants).quietLogin}, {"invitation", 10, (*tenants).quietInvitation},
}

// tenants is an installation with the default limits, on which one tenant is measured while another abuses it.
type tenants struct {
	*installation
	// quiet has a header line for each admin of the two quiet organisations.
	quiet []string
	// homes has the header line of each one's network.
	homes []string
	// serial makes addresses and networks that were not used before.
	serial atomic.Int64
	// turns counts each probe, to go round the quiet people.
	turns [3]atomic.Int64
}

// noise is what the noisy tenant does on each connection, again and again.
type noise func(c *connection, index int) error

// abuse is prepared anew for each run, with people who have not used up any limit.
type abuse struct {
	name, label string
	prepare     func() (noise, error)
}

// experience is what the quiet tenant saw of one kind of noise.
type experience struct {
	label     string
	latencies [3][]time.Duration
	// failure is the first request of either tenant that got a wrong answer.
	failure error
}

// addTenants measures at once, so that the other parts do not disturb it.
func (s *suite) addTenants() error {
	in, err := s.install("tenants", quietPeople)
	if err != nil {
		return err
	}
	in.settings["GATEBOOK_TRUSTED_PROXIES"], in.settings["GATEBOOK_PLANS"] = "127.0.0.1/32", "trial=0,team=0"
	if in.node, err = in.startNode("tenants", "on"); err != nil {
		return err
	}
	t := &tenants{installation: in}
	if err := t.signQuietTenantIn(); err != nil {
		return err
	}
	large, err := t.largeOrg(largeOrgSize)
	if err != nil {
		return err
	}
	huge, err := t.largeOrg(hugeOrgSize)
	if err != nil {
		return err
	}
	if err := cmp.Or(in.settle(), in.exec(in.core.DatabaseURL, "VACUUM ANALYZE", "CHECKPOINT")); err != nil {
		return err
	}
	if err := t.measureHugeOrg(s, huge); err != nil {
		return err
	}
	abuses := slices.DeleteFunc(t.abuses(large, huge), func(a abuse) bool { return !s.wanted.MatchString("tenants/" + a.name) })
	if len(abuses) == 0 {
		return nil
	}
	abuses = slices.Insert(abuses, 0, abuse{"ordinary", "Ordinary requests", t.ordinary})
	s.experiences = make([]experience, len(abuses))
	for range tenantRounds {
		for i, a := range abuses {
			if err := t.endure(a, &s.experiences[i]); err != nil {
				return fmt.Errorf("%s: %w", a.name, err)
			}
		}
	}
	return nil
}

// endure adds one run to an experience.
func (t *tenants) endure(a abuse, seen *experience) error {
	makeNoise, err := a.prepare()
	if err := cmp.Or(err, t.settle(), t.ctx.Err()); err != nil {
		return err
	}
	var (
		noisy, quiet errgroup.Group
		over         atomic.Bool
		made         atomic.Int64
	)
	noisy.Go(func() error {
		_, err := onConnections(t.node.addr, noisyConnections, *runLength+time.Minute, func(c *connection, index int) (_ []time.Duration, err error) {
			for ; err == nil && !over.Load(); made.Add(1) {
				err = makeNoise(c, index)
			}
			return nil, err
		})
		return err
	})
	for i, probe := range probes {
		quiet.Go(func() error {
			latencies, err := paced(t.node.addr, probe.perSecond, *runLength, func(c *connection, _ int) error { return probe.send(t, c, int(t.turns[i].Add(1)%quietPeople)) })
			seen.latencies[i] = append(seen.latencies[i], latencies...)
			return err
		})
	}
	quietErr := quiet.Wait()
	over.Store(true)
	seen.label, seen.failure = a.label, cmp.Or(seen.failure, quietErr, noisy.Wait())
	log.Printf("tenants/%-18s %6d noisy requests; p99 %s, %s, %s", a.name, made.Load(),
		millis(p99(seen.latencies[0])), millis(p99(seen.latencies[1])), millis(p99(seen.latencies[2])))
	return nil
}

func (t *tenants) signQuietTenantIn() error {
	return t.connected(func(c *connection) error {
		for person := range quietPeople {
			t.homes = append(t.homes, t.newNetwork())
			body, err := c.call("POST"+api+"/login", t.homes[person], credentials(person), `"access_token"`)
			if err != nil {
				return err
			}
			if t.quiet = append(t.quiet, bearer(body)); person%orgSize > 0 {
				// The import made each organisation's first person its owner.
				if _, err := c.call("PATCH"+api+"/members/"+stringField(body, "id"), t.quiet[person-person%orgSize], `{"role":"admin"}`, `"admin"`); err != nil {
					return err
				}
			}
		}
		return nil
	})
}

func (t *tenants) quietMe(c *connection, person int) error {
	_, err := c.call("GET"+api+"/me", t.quiet[person], "", `"email"`)
	return err
}

func (t *tenants) quietLogin(c *connection, person int) error {
	_, err := c.call("POST"+api+"/login", t.homes[person], credentials(person), `"access_token"`)
	return err
}

func (t *tenants) quietInvitation(c *connection, person int) error {
	_, err := c.call("POST"+api+"/invitations", t.quiet[person], `{"email":"`+t.newAddress()+`"}`, `"pending"`)
	return err
}

func (t *tenants) newAddress() string { return fmt.Sprintf("new%d@example.com", t.serial.Add(1)) }

// newNetwork is a header line, as a trusted proxy would send it.
func (t *tenants) newNetwork() string {
	return fmt.Sprintf("X-Forwarded-For: 2001:db8:%x::1", t.serial.Add(1))
}

func (t *tenants) connected(work func(*connection) error) error {
	_, err := onConnections(t.node.addr, 1, time.Minute, func(c *connection, _ int) ([]time.Duration, error) { return nil, work(c) })
	return err
}

func bearer(signIn []byte) string {
	return "Authorization: Bearer " + stringField(signIn, "access_token")
}
