package client_test

import (
	"maps"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/gatebook/gatebook/client"
	"github.com/gatebook/gatebook/internal/testing/apitest"
)

var namedID = regexp.MustCompile(`:\w+_id`)

// countInOrgToo credits each call of a member's to the route that the same method reaches through InOrg.
func (w *world) countInOrgToo() {
	w.mu.Lock()
	defer w.mu.Unlock()
	for route, times := range maps.Clone(w.succeeded) {
		if method, path, _ := strings.Cut(route, " "); strings.HasPrefix(path, "/api/v1/auth/") {
			w.succeeded[method+" "+client.PathInOrg(":id", path)] += times
		}
	}
}

func useManagement(t *testing.T, w *world) {
	ctx, o := t.Context(), w.client.Operator(apitest.OperatorAll)
	org := must(o.CreateOrg(ctx, client.OrgRequest{Name: "Managed", NoOwner: true, SeatLimit: new(client.SeatLimit(3)), ExternalID: "cus_1", Metadata: `{"tier":1}`}))
	equal(t, *must(o.OrgWithExternalID(ctx, "cus_1")), *org)
	equal(t, org.Metadata, `{"tier":1}`)
	problem(t, errorOf(o.OrgWithExternalID(ctx, "cus_2")), 404, "ORG_NOT_FOUND")
	problem(t, errorOf(o.OrgWithExternalID(ctx, "")), 422, "VALIDATION_ERROR")
	changed := must(o.UpdateOrg(ctx, org.ID, client.OrgChange{SeatLimit: new(client.SeatsOfPlan), ExternalID: new(""), Metadata: new(client.Metadata(""))}))
	equal(t, [3]any{changed.SeatLimit, changed.ExternalID, changed.Metadata}, [3]any{25, "", client.Metadata("")})

	before := must(o.Overview(ctx)).Position
	user := must(o.CreateUser(ctx, client.UserRequest{Email: "managed@example.com", Name: "Mo", OrgID: org.ID, ExternalID: "u_1"}))
	equal(t, must(o.UpdateUser(ctx, user.ID, client.UserChange{Name: new("Mona")})).Name, "Mona")
	equal(t, must(o.UserWithExternalID(ctx, "u_1")).ID, user.ID)
	added := must(o.Events(ctx, client.EventQuery{After: before, Types: client.NamesOf("org.member_added"), Wait: time.Second, Expand: true})).Events
	equal(t, len(added), 1)
	equal(t, added[0].Objects.User.Name, "Mona")

	_, other := w.register("added@example.com")
	equal(t, must(o.AddMember(ctx, org.ID, client.MemberRequest{UserID: other.ID, Role: client.RoleManager})).Role, client.RoleManager)
	in := o.InOrg(org.ID)
	equal(t, must(in.TransferOwnership(ctx, user.ID)).IsOrgOwner, true)
	must(in.RevokeInvitation(ctx, must(in.CreateInvitation(ctx, client.InviteRequest{Email: "by-operator@example.com"})).ID))
	equal(t, must(in.ChangePolicy(ctx, client.PolicyChange{RequireMFA: new(true)})).RequireMFA, true)
	equal(t, must(in.Org(ctx)).SeatsUsed, 2)
	equal(t, must(in.AccessToken(ctx)), "")
	problem(t, errorOf(in.Me(ctx)), 404, "NOT_FOUND")

	link := must(o.Impersonate(ctx, user.ID, org.ID, "Ticket 7"))
	var token string
	for _, cookie := range w.Browser().Call("GET", link.URL, nil).Cookies {
		if strings.Contains(cookie.Name, "access") {
			token = cookie.Value
		}
	}
	for _, online := range []bool{false, true} {
		verifier := w.client.Verifier(client.VerifierOptions{Online: online, Issuer: w.Config.PublicURL})
		equal(t, must(verifier.Verify(ctx, token, client.InOrg(org.ID), client.RoleAdmin)).Impersonator, "all")
	}
}
