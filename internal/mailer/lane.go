package mailer

import (
	"context"
	"slices"
	"time"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/internal/bus"
)

// How many mails a lane sends at once: in total, and for one recipient, user, organisation or domain.
// None of those can take every connection, so a flood or a slow server leaves some free for other
// mail.
const (
	perLane      = 8
	perDomain    = 6
	perUserOrOrg = 2
	perRecipient = 1
)

// urgentKinds are what a person has just asked for, and is waiting for.
var urgentKinds = []string{
	string(domain.MailResetPassword), string(domain.MailMagicLink), string(domain.MailSignup),
	string(domain.MailVerifyEmail), string(domain.MailChangeEmail),
}

// lane is a sending queue with its own SMTP connections. There is one for urgent mail and one for the rest.
type lane struct {
	urgent bool
	woken  chan struct{}
}

func newLane(urgent bool) lane { return lane{urgent: urgent, woken: make(chan struct{}, 1)} }

// wake makes the lane look for mail now.
func (l lane) wake() {
	select {
	case l.woken <- struct{}{}:
	default:
	}
}

// runLane claims a delivery only when a connection is free, so a busy node leaves the rest to other
// nodes. It returns once ctx has ended and no send is under way.
func (m *Mailer) runLane(ctx, sending context.Context, l lane) {
	var (
		underWay []*claim
		finished = make(chan *claim)
		outage   = bus.NewOutage(m.options.Logger, "the mail sweep")
	)
	startNext := func() (started bool) {
		if len(underWay) == perLane || ctx.Err() != nil {
			return false
		}
		c, err := m.queue.claim(sending, l.urgent, sharesUsedBy(underWay), m.options.Now())
		if err == nil {
			outage.Ended()
		} else if ctx.Err() == nil {
			outage.Failed(err)
		}
		if c == nil {
			return false
		}
		underWay = append(underWay, c)
		go func() {
			m.deliver(sending, c)
			finished <- c
		}()
		return true
	}

	// Polling finds retries, the claims of a crashed node, and all mail while NATS is down.
	sweep := time.NewTicker(m.sweepInterval)
	defer sweep.Stop()
	for l.wake(); ctx.Err() == nil; {
		select {
		case <-sweep.C:
			l.wake()
		case <-l.woken:
			if startNext() {
				l.wake()
			}
		case c := <-finished:
			underWay = slices.DeleteFunc(underWay, func(other *claim) bool { return other == c })
			// Just one, because a search that finds nothing reads past a whole flood.
			startNext()
		case <-ctx.Done():
		}
	}
	for range underWay {
		<-finished
	}
}

// usedShares lists those who are at their limit of connections. Their mail must wait until a send has ended.
type usedShares struct {
	recipients, domains []string
	usersAndOrgs        []domain.ID
}

func sharesUsedBy(underWay []*claim) usedShares {
	recipients, domains, usersAndOrgs := map[string]int{}, map[string]int{}, map[domain.ID]int{}
	for _, c := range underWay {
		_, host := c.To.Parts()
		recipients[string(c.To)]++
		domains[host]++
		usersAndOrgs[c.userID]++
		if c.orgID != c.userID {
			usersAndOrgs[c.orgID]++
		}
	}
	return usedShares{reaching(recipients, perRecipient), reaching(domains, perDomain), reaching(usersAndOrgs, perUserOrOrg)}
}

// reaching never returns nil, which Postgres would take for NULL.
func reaching[K comparable](counts map[K]int, limit int) []K {
	keys := []K{}
	for key, count := range counts {
		if count >= limit {
			keys = append(keys, key)
		}
	}
	return keys
}
