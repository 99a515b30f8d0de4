package compat

import "github.com/gatebook/gatebook/internal/testing/apitest"

// proof records the application's events and sign-offs, in an organisation that stays and in one that goes.
func (h history) proof(ana *apitest.Person) {
	gone := h.Register("reviewer@example.com", "Reviewed")
	for _, p := range []*apitest.Person{ana, gone} {
		h.Call("POST", "/api/v1/admin/orgs/"+p.OrgID+"/audit", body{"events": []body{
			{"action": "invoice.exported", "actor_id": p.ID, "target": "Invoice 7", "metadata": body{"rows": 3}, "idempotency_key": "7"},
			{"action": "event", "target": body{"type": "backup"}, "occurred_at": "2026-03-03T12:00:00Z"},
		}}, apitest.Bearer(apitest.OperatorAudit)).Want(201)
		p.Call("POST", "access-reviews", body{"position": p.Call("GET", "access-review", nil).Want(200).Raw("position"), "note": "All as it should be"}).Want(201)
	}
	gone.Call("DELETE", "org", nil).Want(200)
}
