package compat

import (
	"net/url"

	"github.com/google/uuid"

	"github.com/gatebook/gatebook/domain/system"
	"github.com/gatebook/gatebook/internal/testing/apitest"
)

const callback = "https://app.example/callback"

// applications has OAuth clients come, get grants and go.
func (h history) applications() {
	add := func(path string, sent body) string {
		return h.Call("POST", "/api/v1/admin/"+path, sent, apitest.Bearer(apitest.OperatorAll)).Want(201).Text("id")
	}
	const api = "https://api.example"
	add("resources", body{"name": "API", "orgs": "any", "uri": api, "scopes": []string{"audit:read"}})
	h.operator("DELETE", "resources/"+add("resources", body{"name": "Old API", "orgs": "any", "uri": api + "/old"}), nil)
	wiki := add("clients", body{"name": "Wiki", "orgs": "any", "redirect_uris": []string{callback}})
	lost := system.NewRevocations()
	lost.Add(system.LostEvent{Type: "client.updated", Reason: "narrowed", Subject: uuid.MustParse(wiki)})
	must(h.t, h.Commands.Recovery.RepeatRevocations(h.t.Context(), lost))
	h.operator("PATCH", "clients/"+wiki, body{"api_access": true})
	h.operator("POST", "clients/"+wiki+"/rotate", nil)
	editor := h.Peer("OAUTH_REGISTRATION=open").Call("POST", "/oauth/register", body{"client_name": "Editor", "redirect_uris": []string{callback}}).Want(201)

	olga := h.Browser()
	olga.Call("POST", "register", body{"email": "olga@example.com", "password": apitest.Password, "name": "Olga", "org_name": "Oak"}, apitest.Header("Token-Delivery", "cookie"))
	for _, id := range []string{wiki, editor.Text("client_id")} {
		query := url.Values{"client_id": {id}, "redirect_uri": {callback}, "response_type": {"code"}, "scope": {"openid offline_access audit:read"}, "resource": {api}}
		page, err := url.Parse(olga.Call("GET", "/oauth/authorize?"+query.Encode(), nil).Want(302).Header.Get("Location"))
		must(h.t, err)
		olga.Call("POST", "/oauth/consent", body{"ticket": page.Query().Get("ticket"), "allow": true}).Want(200)
	}
	olga.Call("DELETE", "grants/"+olga.Call("GET", "grants", nil).Text("grants.0.id"), nil).Want(200)

	robot := olga.Call("POST", "org/service-accounts", body{"name": "Robot", "permissions": []string{}}).Want(201)
	form := url.Values{"grant_type": {"client_credentials"}, "client_id": {robot.Text("client_id")}, "client_secret": {robot.Text("client_secret")}}
	asForm := apitest.Header("Content-Type", "application/x-www-form-urlencoded")
	form.Set("token", h.Call("POST", "/oauth/token", form.Encode(), asForm).Want(200).Text("access_token"))
	h.Call("POST", "/oauth/revoke", form.Encode(), asForm).Want(200)
}
