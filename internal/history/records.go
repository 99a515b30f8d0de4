package history

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/catalog"
	"github.com/gatebook/gatebook/domain/oauth"
	"github.com/gatebook/gatebook/domain/sso"
	"github.com/gatebook/gatebook/domain/system"
	"github.com/gatebook/gatebook/domain/user"
	"github.com/gatebook/gatebook/eventstore"
)

const clientKind = string(domain.KindClient)

// recordCheck finds private records that are gone although no later event deletes them.
// Records are read no earlier than their event, and the walk goes on to the end of the
// log, so the event that deletes one meanwhile is still seen.
type recordCheck struct {
	sweptThrough int64
	// waiting holds, by owner, the gaps that no event has explained so far.
	waiting map[domain.ID][]gap
	app     appCheck
}

// gap is a run of missing records of one event. A digest does not tell its record's
// kind, and an empty field has no record, so there can be more kinds than records.
type gap struct {
	position  int64
	eventType string
	missing   int
	kinds     []string
	hash      []byte
}

func newRecordCheck(sweptThrough int64) *recordCheck {
	return &recordCheck{sweptThrough: sweptThrough, waiting: map[domain.ID][]gap{}}
}

func (c *recordCheck) visit(e *eventstore.Event, event domain.Event) {
	if c.app.visit(e, event, c.sweptThrough); domain.IsAppType(e.Type) {
		return
	}
	stores, deletes := catalog.RecordKinds(event, e.AggregateID, e.SubjectID)
	for _, kind := range deletes {
		c.explain(e.SubjectID, kind)
	}
	switch swept := event.(type) {
	case *system.Swept:
		c.sweptThrough = max(c.sweptThrough, swept.Through)
	case *system.SweptV1:
		c.sweptThrough = max(c.sweptThrough, swept.Through)
	}
	present := e.RecordKinds()
	if !slices.Contains(present, "") {
		return
	}
	// The client's record comes last, in every event of a request.
	if last := len(present) - 1; present[last] == clientKind {
		present = present[:last]
	} else if present[last] == "" && isOfRequest(e, event) {
		if present = present[:last]; e.Position > c.sweptThrough {
			c.wait(clientOwner(e), e, 1, []string{clientKind})
		}
	}
	c.findGaps(e, present, withoutImpossible(stores, event))
}

// isOfRequest reports whether an event that has private records was written with a client's record too.
func isOfRequest(e *eventstore.Event, event domain.Event) bool {
	if configured, ok := event.(*sso.Configured); ok && configured.Reason == sso.ReasonRefreshed {
		return false
	}
	if registered, ok := event.(*oauth.ClientRegistered); ok && registered.Kind == oauth.ByDocument {
		return false
	}
	return e.Operator != system.OperatorCLI && e.Operator != system.OperatorImport && e.Via != domain.ViaUnattendedDirectory.String()
}

// findGaps matches each run of missing records with the kinds that lie between its neighbours.
func (c *recordCheck) findGaps(e *eventstore.Event, present, stores []string) {
	missing := 0
	for _, kind := range present {
		if i := slices.Index(stores, kind); i >= 0 {
			c.wait(e.SubjectID, e, missing, stores[:i])
			missing, stores = 0, stores[i+1:]
		} else if kind == "" {
			missing++
		}
	}
	c.wait(e.SubjectID, e, missing, stores)
}

// withoutImpossible keeps a later password from explaining away the Google subject of an account that began without one.
func withoutImpossible(stores []string, event domain.Event) []string {
	registered, ok := event.(*user.Registered)
	switch {
	case ok && registered.IDP == user.IDPGoogle:
		return slices.DeleteFunc(stores, func(kind string) bool { return kind == string(domain.KindPassword) })
	case ok && registered.Method != user.MethodImport:
		return slices.DeleteFunc(stores, func(kind string) bool { return kind == string(domain.KindGoogle) })
	}
	return stores
}

func clientOwner(e *eventstore.Event) domain.ID {
	if e.Operator != "" {
		return domain.None
	}
	return cmp.Or(e.ActorID, e.SubjectID)
}

func (c *recordCheck) wait(owner domain.ID, e *eventstore.Event, missing int, kinds []string) {
	// A record that is there but was changed is reported by the check of the hash chain.
	for _, record := range e.Private {
		if slices.Contains(kinds, record.Kind) {
			missing--
		}
	}
	if missing > 0 {
		c.waiting[owner] = append(c.waiting[owner], gap{e.Position, e.Type, missing, slices.Clone(kinds), e.Hash})
	}
}

// explain takes an event that deletes the owner's records of a kind, or all of them.
func (c *recordCheck) explain(owner domain.ID, kind string) {
	var left []gap
	for _, g := range c.waiting[owner] {
		if i := slices.Index(g.kinds, kind); i >= 0 {
			g.missing, g.kinds = g.missing-1, slices.Delete(g.kinds, i, i+1)
		}
		if g.missing > 0 && kind != string(domain.KindAll) {
			left = append(left, g)
		}
	}
	if c.waiting[owner] = left; left == nil {
		delete(c.waiting, owner)
	}
}

func (c *recordCheck) unexplained() (findings []Finding) {
	for owner, gaps := range c.waiting {
		for _, g := range gaps {
			if slices.Equal(g.kinds, []string{clientKind}) && g.position <= c.sweptThrough {
				continue
			}
			// A later event may explain a part of the gap, so each kind is acknowledged by itself.
			for _, kind := range g.namedKinds() {
				findings = append(findings, Finding{
					Position: g.position, evidence: fmt.Appendf(nil, "%x lacks %s", g.hash, kind),
					Cause: fmt.Sprintf("(%s) lacks its private record %q of %s, and no event deletes it", g.eventType, kind, owner),
				})
			}
		}
	}
	findings = append(findings, c.app.unexplained(c.sweptThrough)...)
	slices.SortFunc(findings, func(a, b Finding) int { return cmp.Compare(a.Cause, b.Cause) })
	return findings
}

// namedKinds names the missing records one by one if it is certain which they are.
func (g gap) namedKinds() []string {
	if len(g.kinds) == g.missing {
		return g.kinds
	}
	return []string{strings.Join(g.kinds, " or ")}
}
