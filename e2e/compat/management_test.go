package compat

import "github.com/gatebook/gatebook/internal/testing/apitest"

// management has what only a back end, support and the console do.
func (h history) management() {
	n, asOperator := h.Peer("IMPERSONATION=on"), apitest.Bearer(apitest.OperatorAll)
	owner := n.Register("nia@example.com", "Nimbus")
	org := "orgs/" + owner.OrgID
	h.operator("PATCH", org, body{"seat_limit": 7, "external_id": "cus_7", "metadata": body{"tier": "gold"}})
	user := "users/" + n.Call("POST", "/api/v1/admin/users", body{
		"email": "oz@example.com", "name": "Oz", "org_id": owner.OrgID, "external_id": "u_7", "metadata": body{"crm": 7},
	}, asOperator).Want(201).Text("id")
	h.operator("PATCH", user, body{"email": "oz@example.org"})
	invitation := owner.Call("POST", "invitations", body{"email": "pia@example.com"}).Want(201).Text("id")
	h.operator("PATCH", org+"/members/"+invitation, body{"role": "manager"})

	b := n.Browser()
	b.Call("GET", n.Call("POST", "/api/v1/admin/"+user+"/impersonate", body{"org_id": owner.OrgID, "reason": "Ticket 7"}, asOperator).Want(201).Text("url"), nil).Want(302)
	b.Call("POST", "logout", nil).Want(200)
	b.Call("POST", "/console/session", body{"token": apitest.OperatorAll}).Want(204)
	b.Call("DELETE", "/console/session", nil).Want(204)
}
