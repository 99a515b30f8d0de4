package client_test

import (
	"bytes"
	"strings"
	"testing"

	"github.com/gatebook/gatebook/client"
	"github.com/gatebook/gatebook/internal/testing/apitest"
)

func useReviews(t *testing.T, w *world) {
	ctx := t.Context()
	s, user := w.register("reviews@example.com")
	review := must(s.AccessReview(ctx, client.Page{}))
	equal(t, review.Totals, client.AccessTotals{Members: 1})
	equal(t, review.Members[0].Permissions.Has("audit:read"), true)
	var file bytes.Buffer
	ok(s.ExportAccessReview(ctx, &file))
	equal(t, strings.Contains(file.String(), user.Email), true)
	signed := must(s.SignOffAccessReview(ctx, review.Position, "Fine"))
	equal(t, *must(s.SignOff(ctx, signed.ID)), *signed)
	equal(t, must(s.SignOffs(ctx, client.Page{})).Items[0].Note, "Fine")
}

func useAppEvents(t *testing.T, w *world) {
	ctx := t.Context()
	s, user := w.register("app-events@example.com")
	exported := client.AppEvent{Action: "invoice.exported", ActorID: user.ID, Target: "Invoice 7", Metadata: map[string]int{"rows": 3}}
	positions := must(w.client.Operator(apitest.OperatorAudit).RecordAudit(ctx, user.OrgID, client.AppEvent{Action: "began"}, exported))
	equal(t, must(s.Audit(ctx, client.AuditQuery{Type: client.AllAppEvents, OldestFirst: true})).Events[0].Position, positions[0])
	data := must(s.Audit(ctx, client.AuditQuery{After: positions[0], WithAccounts: true})).Events[0].Data
	equal(t, data.Action+string(data.Target)+string(data.Metadata), `invoice.exported"Invoice 7"{"rows":3}`)
}

func useLedgers(t *testing.T, w *world) {
	ctx, operator := t.Context(), w.client.Operator(apitest.OperatorRead)
	s, user := w.register("ledgers@example.com")
	keyName, _, _ := strings.Cut(must(w.client.LedgerKey(ctx)), "+")
	equal(t, strings.Contains(must(s.Checkpoint(ctx)), user.OrgID), true)
	equal(t, strings.Contains(must(operator.Checkpoint(ctx)), keyName), true)
	first := must(s.Audit(ctx, client.AuditQuery{OldestFirst: true})).Events[0].Position
	equal(t, len(must(s.InclusionProof(ctx, first, 2)).Hashes), 1)
	equal(t, must(operator.InclusionProof(ctx, 2, 2)).Index, 1)
	equal(t, len(must(s.ConsistencyProof(ctx, 1, 2)).Hashes), 1)
	equal(t, len(must(operator.ConsistencyProof(ctx, 1, 2)).Hashes), 1)
	var bundle bytes.Buffer
	ok(s.Evidence(ctx, &bundle))
	equal(t, strings.HasPrefix(bundle.String(), "PK"), true)
}
