package history

import (
	"fmt"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/org"
	"github.com/gatebook/gatebook/domain/user"
	"github.com/gatebook/gatebook/eventstore"
)

// appCheck finds details of the application's events that are gone, although they are within retention
// and their actor and organisation still exist. There can be millions, so it counts them by those two.
type appCheck struct {
	missing map[[2]domain.ID]*appGap
	ended   map[domain.ID]bool
}

type appGap struct {
	last  int64
	count int
	hash  []byte
}

func (c *appCheck) visit(e *eventstore.Event, event domain.Event, sweptThrough int64) {
	if c.missing == nil {
		c.missing, c.ended = map[[2]domain.ID]*appGap{}, map[domain.ID]bool{}
	}
	switch event.(type) {
	case *user.Erased, *org.Deleted:
		c.ended[e.SubjectID] = true
	}
	if domain.IsAppType(e.Type) && len(e.Digests) > 0 && len(e.Private) == 0 && e.Position > sweptThrough {
		key := [2]domain.ID{e.OrgID, e.ActorID}
		if c.missing[key] == nil {
			c.missing[key] = &appGap{}
		}
		c.missing[key].last, c.missing[key].hash = e.Position, e.Hash
		c.missing[key].count++
	}
}

func (c *appCheck) unexplained(sweptThrough int64) (findings []Finding) {
	for key, g := range c.missing {
		if !c.ended[key[0]] && !c.ended[key[1]] && g.last > sweptThrough {
			findings = append(findings, Finding{
				Position: g.last, evidence: fmt.Appendf(nil, "%x is the last of %d without details", g.hash, g.count),
				Cause: fmt.Sprintf("lacks its private record %q, as do %d earlier events of its actor, and no event deletes it", domain.KindAppDetails, g.count-1),
			})
		}
	}
	return findings
}
