//go:build chaos && linux

package chaos

import (
	"cmp"
	"context"
	"fmt"
	"math/rand/v2"
	"net/http"
	"net/url"
	"regexp"
	"slices"
	"strconv"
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
	// releasedOnly keeps to the routes that the released version has: no directory and no OAuth.
	releasedOnly bool
}

func (w *world) newClients(prefix string) *clients {
	return &clients{world: w, prefix: prefix, began: time.Now(), record: record{statuses: map[int]int{}, histories: map[string][]operation{}}}
}

func branch(random *rand.Rand) *rand.Rand { return rand.New(rand.NewPCG(random.Uint64(), 0)) }

func (c *clients) run(ctx context.Context, random *rand.Rand) {
	var running sync.WaitGroup
	for i := range teams {
		own := branch(random)
		running.Go(func() { c.runTeam(ctx, own, i%2 == 1 && !c.releasedOnly) })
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

// team holds the tokens of an organisation's owner and, if it has one, its directory.
type team struct{ owner, directory string }

// invitee has a record only in a team with a directory.
type invitee struct{ email, record string }

// runTeam takes one member after another through joining, changes of role, and a logout or removal.
func (c *clients) runTeam(ctx context.Context, random *rand.Rand, withDirectory bool) {
	var (
		own     team
		invited []invitee
	)
	for bus.Sleep(ctx, 50*time.Millisecond) {
		if own.owner == "" || withDirectory && own.directory == "" {
			if own.owner = c.register(random); own.owner != "" && withDirectory {
				own.directory = c.connectDirectory(random, own.owner)
			}
			continue
		}
		if len(invited) < invitedAhead {
			if person, done := c.invite(random, own); done {
				c.note(func() { c.owedMail = append(c.owedMail, person.email) })
				invited = append(invited, person)
			}
			continue
		}
		for _, m := range c.world.smtp.Messages() {
			if i := slices.IndexFunc(invited, func(person invitee) bool { return person.email == m.To }); i >= 0 {
				c.join(ctx, random, subject{team: own, record: invited[i].record}, linkToken.FindStringSubmatch(m.Text)[1])
				invited = slices.Delete(invited, i, i+1)
				break
			}
		}
	}
}

func (c *clients) invite(random *rand.Rand, into team) (person invitee, done bool) {
	if person.email = c.newAddress(); into.directory != "" {
		person.record = c.provision(random, into.directory, person.email)
		return person, person.record != ""
	}
	a := c.send(random, "POST", "invitations", into.owner, request{Email: person.email})
	if done = c.succeeded("invite", a); done {
		c.acknowledged("invite.created", a.ID)
	}
	return person, done
}

// subject is a member with the token of their session, and that of an application which they let in.
type subject struct {
	team
	id, record, token, granted string
}

func (c *clients) join(ctx context.Context, random *rand.Rand, s subject, invitation string) {
	m := c.jsonMessage("POST", "/api/v1/auth/accept-invite", "", request{Token: invitation, Password: apitest.Password})
	m.header.Set("Token-Delivery", "cookie")
	m.slow = true
	a := c.exchange(random, m)
	if !c.succeeded("accept an invitation", a) {
		return
	}
	c.acknowledged("org.member_added", a.User.ID)
	s.id = a.User.ID
	for _, cookie := range (&http.Response{Header: a.header}).Cookies() {
		if cookie.Name == accessCookie {
			s.token = cookie.Value
		}
	}
	if !c.releasedOnly {
		s.granted = c.grant(random, s.token)
	}
	var running sync.WaitGroup
	for range clientsPerMember {
		own := branch(random)
		running.Go(func() {
			for step := 0; step < callsPerClient && bus.Sleep(ctx, time.Duration(own.IntN(40))*time.Millisecond); step++ {
				if c.perform(own, s, pickCall(own, s, step)) == unknown {
					bus.Sleep(ctx, 200*time.Millisecond)
				}
			}
		})
	}
	running.Wait()
	c.note(func() { c.subjects = append(c.subjects, s) })
}

func pickCall(random *rand.Rand, s subject, step int) call {
	endings, reads := []action{remove, logOut}, []action{readMe}
	if s.record != "" {
		endings[0] = deactivate
	}
	if s.granted != "" {
		endings, reads = append(endings, revokeGrant), append(reads, readUserinfo)
	}
	switch die := random.IntN(20); {
	case die < 3 && step > callsPerClient*2/3:
		return call{action: endings[random.IntN(len(endings))]}
	case die < 10:
		return call{setRole, roles[random.IntN(len(roles))]}
	}
	return call{action: reads[random.IntN(len(reads))]}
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
	case deactivate:
		a, leaves = c.deactivate(random, s), "org.member_removed"
	case revokeGrant:
		a = c.asApplication(random, "/oauth/revoke", url.Values{"token": {s.granted}})
	case readUserinfo:
		a = c.exchange(random, message{method: "GET", path: "/oauth/userinfo", header: http.Header{"Authorization": {"Bearer " + s.granted}}})
	}
	o.ended = time.Since(c.began)
	switch {
	case a.inDoubt() && (what.action == readMe || what.action == readUserinfo):
		return unknown // a read without an answer says nothing
	case a.inDoubt():
		o.outcome = unknown
	case a.status != 200:
		o.outcome = cmp.Or(a.Code, a.Error, strconv.Itoa(a.status))
	case what.action == readMe:
		o.outcome = a.Role
	case leaves != "":
		c.acknowledged(leaves, s.id)
	}
	c.note(func() { c.histories[s.id] = append(c.histories[s.id], o) })
	return o.outcome
}
