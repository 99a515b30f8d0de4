//go:build chaos && linux

package chaos

import (
	"context"
	"fmt"
	"math/rand/v2"
	"regexp"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/gatebook/gatebook/internal/bus"
	"github.com/gatebook/gatebook/internal/testing/apitest"
)

const (
	teams = 4
	// A member's history is short, because each call in doubt doubles the orders that the checker may try.
	clientsPerMember = 3
	callsPerClient   = 14
	// invitedAhead keeps a team busy while mail is delayed.
	invitedAhead = 6
)

var (
	roles     = []string{"member", "manager", "admin"}
	linkToken = regexp.MustCompile(`\?token=(\S+)`)
)

// clients use the world until their context ends.
type clients struct {
	record
	world *world
	began time.Time
	// Every address begins with prefix.
	prefix    string
	addresses atomic.Int64
}

func (w *world) newClients(prefix string) *clients {
	return &clients{world: w, prefix: prefix, began: time.Now(), record: record{statuses: map[int]int{}, histories: map[string][]operation{}}}
}

func branch(random *rand.Rand) *rand.Rand { return rand.New(rand.NewPCG(random.Uint64(), 0)) }

func (c *clients) run(ctx context.Context, random *rand.Rand) {
	var running sync.WaitGroup
	for range teams {
		own := branch(random)
		running.Go(func() { c.runTeam(ctx, own) })
	}
	for bus.Sleep(ctx, 500*time.Millisecond) {
		c.register(random)
	}
	running.Wait()
}

func (c *clients) newAddress() string {
	return fmt.Sprintf("%s-%d@example.com", c.prefix, c.addresses.Add(1))
}

// register returns no token if it met an outage.
func (c *clients) register(random *rand.Rand) (token string) {
	email := c.newAddress()
	a := c.send(random, "POST", "register", "", request{Email: email, Password: apitest.Password, Name: "Owner", OrgName: email})
	if c.succeeded("register", a) {
		c.acknowledged("user.registered", a.User.ID)
		c.note(func() { c.owedMail = append(c.owedMail, email) })
	}
	return a.AccessToken
}

// runTeam takes one member after another through joining, changes of role, and a logout or removal.
func (c *clients) runTeam(ctx context.Context, random *rand.Rand) {
	var (
		owner   string
		invited []string
	)
	for bus.Sleep(ctx, 50*time.Millisecond) {
		if owner == "" {
			owner = c.register(random)
			continue
		}
		if email := c.newAddress(); len(invited) < invitedAhead {
			if a := c.send(random, "POST", "invitations", owner, request{Email: email}); c.succeeded("invite", a) {
				c.acknowledged("invite.created", a.ID)
				c.note(func() { c.owedMail = append(c.owedMail, email) })
				invited = append(invited, email)
			}
			continue
		}
		for _, m := range c.world.smtp.Messages() {
			if i := slices.Index(invited, m.To); i >= 0 {
				invited = slices.Delete(invited, i, i+1)
				c.join(ctx, random, owner, linkToken.FindStringSubmatch(m.Text)[1])
				break
			}
		}
	}
}

// subject is a member with their token, and their owner's.
type subject struct{ id, token, owner string }

func (c *clients) join(ctx context.Context, random *rand.Rand, owner, invitation string) {
	a := c.send(random, "POST", "accept-invite", "", request{Token: invitation, Password: apitest.Password})
	if !c.succeeded("accept an invitation", a) {
		return
	}
	c.acknowledged("org.member_added", a.User.ID)
	s := subject{id: a.User.ID, token: a.AccessToken, owner: owner}
	var running sync.WaitGroup
	for range clientsPerMember {
		own := branch(random)
		running.Go(func() {
			for step := 0; step < callsPerClient && bus.Sleep(ctx, time.Duration(own.IntN(40))*time.Millisecond); step++ {
				if c.perform(own, s, pickCall(own, step)) == unknown {
					bus.Sleep(ctx, 200*time.Millisecond)
				}
			}
		})
	}
	running.Wait()
	c.note(func() { c.subjects = append(c.subjects, s) })
}

func pickCall(random *rand.Rand, step int) call {
	switch die := random.IntN(20); {
	case die < 3 && step > callsPerClient*2/3:
		return call{action: []action{remove, logOut}[random.IntN(2)]}
	case die < 10:
		return call{setRole, roles[random.IntN(len(roles))]}
	}
	return call{action: readMe}
}

// perform makes one call and adds it to the member's history.
func (c *clients) perform(random *rand.Rand, s subject, what call) string {
	o := operation{call: what, began: time.Since(c.began), outcome: done}
	var (
		a      answer
		leaves string
	)
	switch what.action {
	case setRole:
		a, leaves = c.send(random, "PATCH", "members/"+s.id, s.owner, request{Role: what.role}), what.role
	case remove:
		a, leaves = c.send(random, "DELETE", "members/"+s.id, s.owner, request{}), "org.member_removed"
	case logOut:
		a, leaves = c.send(random, "POST", "logout", s.token, request{}), "session.ended"
	case readMe:
		a = c.send(random, "GET", "me", s.token, request{})
	}
	o.ended = time.Since(c.began)
	switch {
	case a.inDoubt() && what.action == readMe:
		return unknown // a read without an answer says nothing
	case a.inDoubt():
		o.outcome = unknown
	case a.status != 200:
		o.outcome = a.Code
	case what.action == readMe:
		o.outcome = a.Role
	default:
		c.acknowledged(leaves, s.id)
	}
	c.note(func() { c.histories[s.id] = append(c.histories[s.id], o) })
	return o.outcome
}
