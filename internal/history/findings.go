package history

import (
	"context"
	"crypto/hmac"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"slices"
	"strings"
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

func (f Finding) fingerprint() string {
	sum := sha256.Sum256(f.evidence)
	return hex.EncodeToString(sum[:16])
}

func sign(key []byte, fingerprints []string) string {
	mac := hmac.New(sha256.New, key)
	mac.Write([]byte(strings.Join(fingerprints, " ")))
	return hex.EncodeToString(mac.Sum(nil))
}

// signer returns which of the keys signed an acknowledgement, or -1.
func (k Keys) signer(a *system.RewriteAcknowledged) int {
	return slices.IndexFunc(k, func(key []byte) bool { return hmac.Equal([]byte(sign(key, a.Findings)), []byte(a.Signature)) })
}

// Acknowledgement is the event in which an operator explained a finding.
type Acknowledgement struct {
	Position int64
	Time     time.Time
	Reason   string
}

// notes collects the rewrites and acknowledgements that the log records.
type notes struct {
	keys         Keys
	findings     []Finding
	acknowledged map[string]*Acknowledgement
	// contradictions are findings of the ledgers, by their epoch. Only those of the last one count: a restore explains the others.
	contradictions map[int][]Finding
	epoch          int
	// signed holds the genuine acknowledgements, by their findings: the newest of each.
	signed map[string]*system.RewriteAcknowledged
}

func newNotes(keys Keys) *notes {
	return &notes{keys: keys, epoch: 1, contradictions: map[int][]Finding{}, acknowledged: map[string]*Acknowledgement{}, signed: map[string]*system.RewriteAcknowledged{}}
}

func readNotes(ctx context.Context, q eventstore.Querier, keys Keys) (*notes, error) {
	events, err := eventstore.Select(ctx, q, `SELECT `+eventstore.EventColumns+` FROM events
		WHERE type IN ('log.rewrite_found', 'log.rewrite_acknowledged', 'log.ledger_contradicted', 'log.restored') ORDER BY position`)
	if err == nil && len(events) > 0 {
		err = eventstore.LoadPrivate(ctx, q, events, string(domain.KindReason))
	}
	n := newNotes(keys)
	for i := range events {
		// An event that cannot be decoded is a finding of Check.
		event, _ := decode(&events[i])
		n.visit(&events[i], event)
	}
	return n, err
}

func (n *notes) visit(e *eventstore.Event, event domain.Event) {
	n.epoch = max(n.epoch, e.Epoch)
	switch event := event.(type) {
	case *system.LedgerContradicted:
		whose := "the installation"
		if event.OrgID != domain.None {
			whose = "the organisation " + event.OrgID.String()
		}
		n.contradictions[event.Epoch] = append(n.contradictions[event.Epoch], Finding{
			Position: e.Position, evidence: e.ID[:],
			Cause: fmt.Sprintf("records that the log no longer gives the root of a signed checkpoint: that of %s, over %d events", whose, event.Size),
		})
	case *system.RewriteFound:
		n.addRewrite(*event)
	case *system.RewriteAcknowledged:
		if n.keys.signer(event) < 0 {
			return
		}
		for _, record := range e.Private {
			_ = json.Unmarshal(record.Data, &event.Reason) // A damaged reason is a finding of its own.
		}
		n.signed[strings.Join(event.Findings, " ")] = event
		a := &Acknowledgement{Position: e.Position, Time: e.Time, Reason: event.Reason}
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
	if r.Removed > 0 {
		found.Cause += fmt.Sprintf(", and it lacks %d more", r.Removed)
	}
	if !slices.ContainsFunc(n.findings, func(f Finding) bool { return slices.Equal(f.evidence, found.evidence) }) {
		n.findings = append(n.findings, found)
	}
}

func (n *notes) acknowledgementOf(f Finding) *Acknowledgement {
	if f.evidence == nil {
		return nil
	}
	return n.acknowledged[f.fingerprint()]
}

// UnacknowledgedRewrite returns where the first rewrite begins that no operator has
// acknowledged, or 0. It looks at those that the log records, and at the given ones.
func UnacknowledgedRewrite(ctx context.Context, q eventstore.Querier, keys Keys, seen ...system.RewriteFound) (int64, error) {
	n, err := readNotes(ctx, q, keys)
	for _, r := range seen {
		n.addRewrite(r)
	}
	for _, f := range n.findings {
		if n.acknowledgementOf(f) == nil {
			return f.Position, err
		}
	}
	return 0, err
}

// Standing counts the genuine acknowledgements, and reports whether the log records a rewrite or a contradicted checkpoint that has none.
func Standing(ctx context.Context, q eventstore.Querier, keys Keys) (acknowledgements int, rewritten bool, err error) {
	n, err := readNotes(ctx, q, keys)
	return len(n.signed), slices.ContainsFunc(n.all(), func(f Finding) bool { return n.acknowledgementOf(f) == nil }), err
}

// all adds the ledgers' findings. The relay does not wait for those, since it may have a restore to record.
func (n *notes) all() []Finding { return slices.Concat(n.findings, n.contradictions[n.epoch]) }

// SignAgain returns the acknowledgements that only the previous key has signed, now signed by the current one.
func SignAgain(ctx context.Context, q eventstore.Querier, keys Keys) (again []system.RewriteAcknowledged, err error) {
	n, err := readNotes(ctx, q, keys)
	for _, a := range n.signed {
		if keys.signer(a) > 0 {
			a.Signature = sign(keys[0], a.Findings)
			again = append(again, *a)
		}
	}
	return again, err
}

func decode(e *eventstore.Event) (domain.Event, error) {
	return catalog.Decode(domain.Type{Name: e.Type, Version: e.TypeVersion}, e.Payload)
}
