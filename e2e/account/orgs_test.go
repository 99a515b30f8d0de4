package account

import (
	"testing"
	"time"
)

func TestOnePersonHasARoleInEachOfTheirOrgs(t *testing.T) {
	w := start(t)
	ana, bo := w.Register(anaEmail, "Acme Corp"), w.Register(boEmail, "Berg AB")
	bo.Add(anaEmail, "manager")
	wantBadFields(t, ana.Call("POST", "orgs", body{"name": "A"}), "name")
	ana.Call("POST", "orgs", body{"name": "Side Project"}).Want(201).WantFields("slug", "side-project", "plan", "trial")
	ana.Call("GET", "orgs", nil).Want(200).WantFields("total", "3",
		"orgs.0.role", "admin", "orgs.1.id", bo.OrgID, "orgs.1.role", "manager", "orgs.2.name", "Side Project", "orgs.2.role", "admin")
	ana.Call("GET", "orgs?page[offset]=1&page[limit]=1", nil).WantFields("total", "3", "orgs.0.id", bo.OrgID, "orgs.1", "")

	ana.Call("PATCH", "org", body{"name": "Acme Inc"}).Want(200).WantFields("id", ana.OrgID, "name", "Acme Inc", "slug", "acme-corp")
	ana.Call("GET", "me", nil).WantFields("org.name", "Acme Inc")
}

func TestSwitchingOrgNeverLengthensAnAccessToken(t *testing.T) {
	w := start(t)
	ana, bo := w.Register(anaEmail, "Acme Corp"), w.Register(boEmail, "Berg AB")
	second := ana.Call("POST", "orgs", body{"name": "Second"}).Text("id")
	w.Advance(40 * time.Minute)
	r := ana.Call("POST", "org/switch", body{"org_id": second}).Want(200).WantFields("org.id", second)
	equal(t, "the tokens", travelling(r), "access_token in body")
	there := w.SignedIn(r)
	equal(t, "the expiry", claimsOf(t, there.AccessToken).ExpiresAt.Unix(), claimsOf(t, ana.AccessToken).ExpiresAt.Unix())
	w.wantSignedIn(ana, there)
	w.refresh(ana.RefreshToken).WantFields("org.id", second)

	w.setActive("orgs/"+second, false)
	w.unchanged(func() {
		ana.Call("POST", "org/switch", body{"org_id": bo.OrgID}).WantProblem(404, "ORG_NOT_FOUND")
		ana.Call("POST", "org/switch", body{"org_id": unknownID}).WantProblem(404, "ORG_NOT_FOUND")
		ana.Call("POST", "org/switch", body{"org_id": second}).WantProblem(401, "ORG_DEACTIVATED")
	})
}

func TestRefreshingChoosesAnOrgAndARefusalOverOneSpendsNothing(t *testing.T) {
	w := start(t, "REFRESH_GRACE=0s")
	ana, bo := w.Register(anaEmail, "Acme Corp"), w.Register(boEmail, "Berg AB")
	refreshTo := func(p *person, orgID string) *response {
		return w.post("refresh", body{"refresh_token": p.RefreshToken, "org_id": orgID})
	}
	refreshTo(bo, ana.OrgID).WantProblem(404, "ORG_NOT_FOUND")
	refreshTo(bo, unknownID).WantProblem(404, "ORG_NOT_FOUND")
	wantBadFields(t, refreshTo(bo, "acme"), "org_id")
	ana.Add(boEmail, "member")
	there := w.SignedIn(refreshTo(bo, ana.OrgID).WantFields("org.id", ana.OrgID, "user.role", "member"))
	there = w.SignedIn(w.refresh(there.RefreshToken).WantFields("org.id", ana.OrgID))
	w.wantSignedIn(bo, there)

	ana.Call("DELETE", "members/"+bo.ID, nil).Want(200)
	there.Call("GET", "me", nil).WantProblem(401, "ACCOUNT_DEACTIVATED")
	w.refresh(there.RefreshToken).WantProblem(401, "ACCOUNT_DEACTIVATED")
	refreshTo(there, ana.OrgID).WantProblem(404, "ORG_NOT_FOUND")
	w.wantSignedIn(bo)
	w.post("refresh?org_id="+bo.OrgID, body{"refresh_token": there.RefreshToken}).Want(200).WantFields("org.id", bo.OrgID)
}

func TestOwnershipMovesToAMemberAndTheFormerOwnerMayLeave(t *testing.T) {
	w := start(t)
	ana, outsider := w.Register(anaEmail, "Acme Corp"), w.Register("outsider@example.com", "Other")
	bo := ana.Add(boEmail, "member")
	invited, _ := w.invite(ana, cyEmail, "admin")
	for _, id := range []string{outsider.ID, invited, unknownID} {
		ana.Call("POST", "org/transfer-ownership", body{"user_id": id}).WantProblem(404, "USER_NOT_FOUND")
	}
	ana.Call("POST", "org/transfer-ownership", body{"user_id": bo.ID}).Want(200).WantFields("id", bo.ID, "is_org_owner", "true", "role", "admin")
	ana.Call("GET", "me", nil).WantFields("is_org_owner", "false", "role", "admin")
	ana.Call("POST", "org/transfer-ownership", body{"user_id": ana.ID}).WantProblem(403, "INSUFFICIENT_ROLE")
	ana.Call("DELETE", "org", nil).WantProblem(403, "INSUFFICIENT_ROLE")

	equal(t, "the answer", keysOf(t, ana.Call("POST", "org/leave", nil).Want(200).Body), "message")
	ana.Call("GET", "me", nil).WantProblem(401, "ACCOUNT_DEACTIVATED")
	bo.Call("GET", "members", nil).WantFields("total", "1")
	bo.Call("GET", "invitations/"+invited, nil).WantFields("status", "revoked")
}

func TestAnHeirCannotLeaveWhileOwnershipMovesToThem(t *testing.T) {
	w := start(t)
	ana := w.Register(anaEmail, "Acme Corp")
	bo := ana.Add(boEmail, "member")
	answers := atOnce(2, func(i int) *response {
		if i == 0 {
			return ana.Call("POST", "org/transfer-ownership", body{"user_id": bo.ID})
		}
		return bo.Call("POST", "org/leave", nil)
	})
	if transfer, leave := answers[0], answers[1]; transfer.Status == 200 {
		leave.WantProblem(400, "OWNER_CANNOT_LEAVE")
	} else {
		transfer.WantProblem(404, "USER_NOT_FOUND")
		leave.Want(200)
	}
}

func TestDeletingAnOrgLeavesItsMembersOtherOrgsAlone(t *testing.T) {
	w := start(t)
	ana, bo := w.Register(anaEmail, "Acme Corp"), w.Register(boEmail, "Berg AB")
	there := ana.Add(boEmail, "member")
	there.Call("PUT", "me", body{"default_org_id": ana.OrgID}).Want(200)
	equal(t, "the answer", keysOf(t, ana.Call("DELETE", "org", nil).Want(200).Body), "message")

	there.Call("GET", "me", nil).WantProblem(401, "ORG_NOT_FOUND")
	w.refresh(there.RefreshToken).WantProblem(401, "ORG_NOT_FOUND")
	w.post("refresh", body{"refresh_token": there.RefreshToken, "org_id": bo.OrgID}).Want(200)
	w.login(boEmail, password).WantFields("org.id", bo.OrgID)
	bo.Call("GET", "orgs", nil).WantFields("total", "1")
	bo.Call("POST", "orgs", body{"name": "Acme Corp"}).WantFields("slug", "acme-corp")

	w.login(anaEmail, password).WantProblem(401, "INVALID_CREDENTIALS")
	bo.Add(anaEmail, "member")
	w.post("refresh", body{"refresh_token": ana.RefreshToken, "org_id": bo.OrgID}).WantProblem(401, "AUTHENTICATION_FAILED")
}
