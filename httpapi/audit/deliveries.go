package audit

import (
	"context"
	"encoding/json"
	"time"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/webhook"
	"github.com/gatebook/gatebook/projections/audit"
)

// orgEvents is what an organisation's admins get.
func orgEvents(orgID domain.ID, filter audit.Filter) auditScope {
	filter.OrgID = orgID
	return auditScope{filter: filter, sees: func(e *audit.Entry) bool { return e.ClientOwner != domain.None && e.OrgID != domain.None }}
}

// OrgEntries returns the JSON of the entries at some positions, in order, as GET /audit shows them to an admin.
// It leaves out whatever is neither the organisation's own nor a restore.
func OrgEntries(ctx context.Context, q audit.Queries, wording Wording, orgID domain.ID, positions []int64) ([][]byte, error) {
	scope := orgEvents(domain.None, audit.Filter{Positions: positions, OldestFirst: true})
	scope.words = wording.AuditWords("")
	entries, err := q.Audit(ctx, scope.filter, len(positions))
	var encoded [][]byte
	for i := 0; i < len(entries) && err == nil; i++ {
		if e := &entries[i]; e.OrgID == orgID || e.Type == "log.restored" {
			var entry []byte
			entry, err = json.Marshal(scope.show(e))
			encoded = append(encoded, entry)
		}
	}
	return encoded, err
}

// TestEntry is the JSON of a test message to an organisation's webhook, in the shape of an entry.
func TestEntry(w *webhook.Webhook, now time.Time) ([]byte, error) {
	return json.Marshal(auditEventJSON{
		Type: webhook.TestType, Time: now, SubjectID: w.ID, OrgID: &w.OrgID, Summary: "This is a test of the webhook.", ActorType: domain.ActorSystem,
	})
}
