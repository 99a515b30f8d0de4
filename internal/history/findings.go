package history

import (
	"context"
	"crypto/hmac"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"slices"
	"time"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/catalog"
	"github.com/gatebook/gatebook/domain/system"
	"github.com/gatebook/gatebook/eventstore"
)

// Keys are derived from the secret key, current first. The database does not hold
// them, so its administrator cannot acknowledge their own changes.
type Keys [][]byte

// Finding is one way in which the log is not what was written.
type Finding struct {
	Position     int64
	Cause        string
	Acknowledged *Acknowledgement

	// evidence differs between any two changes. Without it a finding cannot be acknowledged.
	evidence []byte
}

func (f Finding) String() string { return fmt.Sprintf("position %d %s", f.Position, f.Cause) }

func (f Finding) fingerprint(key []byte) string {
	mac := hmac.New(sha256.New, key)
	mac.Write(f.evidence)
	return hex.EncodeToString(mac.Sum(nil)[:16])
}

// Acknowledgement is the event in which an operator explained a finding.
type Acknowledgement struct {
	Position int64
	Time     time.Time
	Reason   string
}

// notes collects the rewrites and acknowledgements that the log records.
type notes struct {
	findings     []Finding
	acknowledged map[string]*Acknowledgement
}

func newNotes() *notes { return &notes{acknowledged: map[string]*Acknowledgement{}} }

func (n *notes) visit(e *eventstore.Event, event domain.Event) {
	switch event := event.(type) {
	case *system.RewriteFound:
		n.addRewrite(*event)
	case *system.RewriteAcknowledged:
		a := &Acknowledgement{Position: e.Position, Time: e.Time}
		for _, record := range e.Private {
			_ = json.Unmarshal(record.Data, &a.Reason) // A damaged reason is a finding of its own.
		}
		for _, fingerprint := range event.Findings {
			n.acknowledged[fingerprint] = a
		}
	}
}

func (n *notes) addRewrite(r system.RewriteFound) {
	found := Finding{
		Position: r.From, evidence: []byte(r.PublishedHash + "/" + r.StoredHash),
		Cause: fmt.Sprintf("was rewritten: from there, or from earlier, through position %d the log has published events with other hashes", r.Through),
	}
	if !slices.ContainsFunc(n.findings, func(f Finding) bool { return slices.Equal(f.evidence, found.evidence) }) {
		n.findings = append(n.findings, found)
	}
}

func (n *notes) acknowledgementOf(f Finding, keys Keys) *Acknowledgement {
	for _, key := range keys {
		if a := n.acknowledged[f.fingerprint(key)]; a != nil && f.evidence != nil {
			return a
		}
	}
	return nil
}

// UnacknowledgedRewrite returns where the first recorded rewrite begins that no operator has acknowledged, or 0.
func UnacknowledgedRewrite(ctx context.Context, q eventstore.Querier, keys Keys) (int64, error) {
	events, err := eventstore.Select(ctx, q, `SELECT `+eventstore.EventColumns+` FROM events
		WHERE type IN ('log.rewrite_found', 'log.rewrite_acknowledged')`)
	if err != nil {
		return 0, err
	}
	n := newNotes()
	for i := range events {
		event, err := decode(&events[i])
		if err != nil {
			return 0, err
		}
		n.visit(&events[i], event)
	}
	for _, f := range n.findings {
		if n.acknowledgementOf(f, keys) == nil {
			return f.Position, nil
		}
	}
	return 0, nil
}

func decode(e *eventstore.Event) (domain.Event, error) {
	return catalog.Decode(domain.Type{Name: e.Type, Version: e.TypeVersion}, e.Payload)
}
