// Package history reads from the log what has happened to the log itself: its
// restores, its rewrites, and private records that were deleted without an event.
package history

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/gatebook/gatebook/domain/system"
	"github.com/gatebook/gatebook/eventstore"
	"github.com/gatebook/gatebook/projections/retention"
)

// findingsPerEvent keeps an acknowledgement small.
const findingsPerEvent = 1000

// Check is a verification of the whole log.
type Check struct {
	// Checkpoints were kept outside the database. A mismatch with one cannot be acknowledged.
	Checkpoints []eventstore.Checkpoint
	// Rewrites were seen just now, and Published is an event that was published and is not in the log.
	Rewrites  []system.RewriteFound
	Published eventstore.Checkpoint
	Keys      Keys
	Progress  func(position int64)
}

// Report is what a Check found.
type Report struct {
	Last eventstore.Checkpoint
	// Findings are ordered by position.
	Findings []Finding

	keys Keys
}

// Run reads the log once, while others write to it.
func (c Check) Run(ctx context.Context, q eventstore.Querier) (Report, error) {
	swept, err := retention.NewQueries(q).SweptThrough(ctx)
	if err != nil {
		swept = 0 // That event may be damaged. The walk says so, and finds the others.
	}
	records, notes := newRecordCheck(swept), newNotes(c.Keys)
	last, broken, err := eventstore.Walk(ctx, q, c.Checkpoints, func(e *eventstore.Event) {
		event, err := decode(e)
		if err != nil {
			notes.findings = append(notes.findings, Finding{Position: e.Position, Cause: "is no event that Gatebook writes", evidence: e.Hash})
			return
		}
		records.visit(e, event)
		notes.visit(e, event)
		if c.Progress != nil && e.Position%1000 == 0 {
			c.Progress(e.Position)
		}
	})
	if err != nil {
		return Report{}, err
	}
	for _, r := range c.Rewrites {
		notes.addRewrite(r)
	}
	var findings []Finding
	for _, b := range broken {
		findings = append(findings, Finding{Position: b.Position, Cause: b.Cause, evidence: b.Evidence})
	}
	if c.Published.Position > 0 {
		findings = append(findings, unpublished(c.Published, last))
	}
	findings = slices.Concat(findings, notes.all(), records.unexplained())
	slices.SortStableFunc(findings, func(a, b Finding) int { return cmp.Compare(a.Position, b.Position) })
	for i := range findings {
		findings[i].Acknowledged = notes.acknowledgementOf(findings[i])
	}
	return Report{Last: last, Findings: findings, keys: c.Keys}, nil
}

func unpublished(published, last eventstore.Checkpoint) Finding {
	if published.Position > last.Position {
		return Finding{Position: last.Position + 1, Cause: fmt.Sprintf("was removed: the log once reached position %d", published.Position), evidence: published.Hash}
	}
	return Finding{Position: published.Position, Cause: "is not the event that was published: history was changed there or earlier", evidence: published.Hash}
}

// Open returns the findings that nobody has acknowledged.
func (r Report) Open() []Finding {
	return slices.DeleteFunc(slices.Clone(r.Findings), func(f Finding) bool { return f.Acknowledged != nil })
}

// Acknowledge returns the events that would acknowledge the open findings.
func (r Report) Acknowledge(reason string) (events []system.RewriteAcknowledged) {
	open := slices.DeleteFunc(r.Open(), func(f Finding) bool { return f.evidence == nil })
	for part := range slices.Chunk(open, findingsPerEvent) {
		event := system.RewriteAcknowledged{From: part[0].Position, Reason: reason}
		for _, f := range part {
			event.Findings = append(event.Findings, f.fingerprint())
		}
		event.Signature = sign(r.keys[0], event.Findings)
		events = append(events, event)
	}
	return events
}
