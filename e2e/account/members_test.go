package account

import "testing"

func TestMembersAreListedOldestFirstAndEditedByAdmins(t *testing.T) {
	w := start(t)
	ana, outsider := w.Register(anaEmail, "Acme Corp"), w.Register("outsider@example.com", "Other")
	bo, cy := ana.Add(boEmail, "member"), ana.Add(cyEmail, "member")
	edit := func(fields body) *response { return ana.Call("PATCH", "members/"+bo.ID, fields) }
	edit(body{"linked_entity_id": "employee-7"}).Want(200).WantFields("role", "member", "linked_entity_id", "employee-7")
	edited := edit(body{"role": "manager"}).Want(200).WantFields("role", "manager", "linked_entity_id", "employee-7")
	cy.Call("GET", "members", nil).Want(200).WantFields("total", "3", "members.0.id", ana.ID, "members.0.org", "null",
		"members.0.mfa_enabled", "", "members.1", string(edited.Body), "members.2.id", cy.ID)
	cy.Call("GET", "members?page[offset]=1&page[limit]=1", nil).WantFields("total", "3", "members.0.id", bo.ID, "members.1", "")
	edit(body{"linked_entity_id": nil}).WantFields("linked_entity_id", "null")

	w.unchanged(func() {
		wantBadFields(t, edit(body{}), "role")
		wantBadFields(t, edit(body{"role": "owner"}), "role")
		for _, id := range []string{outsider.ID, unknownID} {
			ana.Call("PATCH", "members/"+id, body{"role": "member"}).WantProblem(404, "USER_NOT_FOUND")
			ana.Call("DELETE", "members/"+id, nil).WantProblem(404, "USER_NOT_FOUND")
		}
	})
	ana.Call("DELETE", "members/"+bo.ID, nil).Want(200).WantFields("message", "Member removed successfully.")
	ana.Call("DELETE", "members/"+bo.ID, nil).WantProblem(404, "USER_NOT_FOUND")
	edit(body{"role": "admin"}).WantProblem(404, "USER_NOT_FOUND")
	ana.Call("GET", "members", nil).WantFields("total", "2", "members.1.id", cy.ID)
}

func TestAnOrgWithMembersAlwaysHasAnOwner(t *testing.T) {
	w := start(t)
	owner := w.Register(anaEmail, "Acme Corp")
	admin, demote := owner.Add(boEmail, "admin"), body{"role": "member"}
	w.unchanged(func() {
		admin.Call("PATCH", "members/"+owner.ID, demote).WantProblem(400, "CANNOT_CHANGE_OWNER_ROLE")
		admin.Call("DELETE", "members/"+owner.ID, nil).WantProblem(400, "CANNOT_REMOVE_OWNER")
		for _, p := range []*person{owner, admin} {
			p.Call("PATCH", "members/"+p.ID, demote).WantProblem(400, "CANNOT_CHANGE_OWN_ROLE")
			p.Call("DELETE", "members/"+p.ID, nil).WantProblem(400, "CANNOT_REMOVE_SELF")
		}
		owner.Call("POST", "org/leave", nil).WantProblem(400, "OWNER_CANNOT_LEAVE")
		owner.Call("DELETE", "me", nil).WantProblem(409, "OWNS_ORGANIZATION")
	})
	admin.Call("PATCH", "members/"+owner.ID, body{"linked_entity_id": "founder"}).Want(200)
}

func TestTheCurrentRoleCountsAndNotTheTokens(t *testing.T) {
	w := start(t)
	other := w.peer()
	ana := w.Register(anaEmail, "Acme Corp")
	id := ana.Add(boEmail, "admin").ID
	bo := other.Login(boEmail)
	rename := func() *response { return bo.Call("PATCH", "org", body{"name": "Bo's"}) }
	rename().Want(200)
	ana.Call("PATCH", "members/"+id, body{"role": "member"}).Want(200)
	rename().WantProblem(403, "INSUFFICIENT_ROLE")
	bo = other.SignedIn(other.refresh(bo.RefreshToken))
	equal(t, "the next token's role", claimsOf(t, bo.AccessToken).Role, "member")
	ana.Call("PATCH", "members/"+id, body{"role": "admin"}).Want(200)
	rename().Want(200)
	ana.Call("DELETE", "members/"+id, nil).Want(200)
	rename().WantProblem(401, "ACCOUNT_DEACTIVATED")
}

func TestOfTwoAdminsWhoDemoteOrRemoveEachOtherOneSucceeds(t *testing.T) {
	w := start(t)
	other := w.peer()
	ana := w.Register(anaEmail, "Acme Corp")
	ana.Add(cyEmail, "admin")
	admins := []*person{ana.Add(boEmail, "admin"), other.Login(cyEmail)}
	for range 10 {
		demoted := wantOneWinner(t, atOnce(2, func(i int) *response {
			return admins[i].Call("PATCH", "members/"+admins[1-i].ID, body{"role": "member"})
		}), 200, 403, "INSUFFICIENT_ROLE")
		ana.Call("PATCH", "members/"+demoted.Text("id"), body{"role": "admin"}).Want(200)
	}
	wantOneWinner(t, atOnce(2, func(i int) *response {
		return admins[i].Call("DELETE", "members/"+admins[1-i].ID, nil)
	}), 200, 401, "ACCOUNT_DEACTIVATED")
	ana.Call("GET", "members", nil).WantFields("total", "2")
}

func TestARemovedMemberRejoinsWithTheSameIDButNotTheOldSessions(t *testing.T) {
	w := start(t)
	ana := w.Register(anaEmail, "Acme Corp")
	bo := ana.Add(boEmail, "admin")
	ana.Call("PATCH", "members/"+bo.ID, body{"linked_entity_id": "employee-7"}).Want(200)
	ana.Call("DELETE", "members/"+bo.ID, nil).Want(200)
	w.refresh(bo.RefreshToken).WantProblem(401, "ACCOUNT_DEACTIVATED")
	ana.Call("POST", "invite", body{"email": boEmail, "name": "Bo"}).WantProblem(409, "EMAIL_ALREADY_EXISTS")

	ana.Add(boEmail, "member").Call("GET", "me", nil).WantFields("id", bo.ID, "role", "member", "linked_entity_id", "null")
	w.wantSignedOut(bo)
}

func TestAPendingInvitationIsChangedAndRevokedLikeAMember(t *testing.T) {
	w := start(t)
	ana, outsider := w.Register(anaEmail, "Acme Corp"), w.Register("outsider@example.com", "Other")
	bo, bosLink := w.invite(ana, boEmail, "member")
	cy, cysLink := w.invite(ana, cyEmail, "member")
	outsider.Call("PATCH", "members/"+bo, body{"role": "admin"}).WantProblem(404, "USER_NOT_FOUND")
	outsider.Call("DELETE", "members/"+bo, nil).WantProblem(404, "USER_NOT_FOUND")

	ana.Call("PATCH", "members/"+bo, body{"role": "manager", "linked_entity_id": "employee-7"}).Want(200).WantFields("is_active", "false", "role", "manager")
	w.accept(bosLink).WantFields("user.role", "manager", "user.linked_entity_id", "employee-7")

	ana.Call("DELETE", "members/"+cy, nil).Want(200)
	ana.Call("GET", "invitations/"+cy, nil).WantFields("status", "revoked")
	ana.Call("PATCH", "members/"+cy, body{"role": "admin"}).WantProblem(404, "USER_NOT_FOUND")
	w.accept(cysLink).WantProblem(400, "INVALID_INVITE_TOKEN")
}

func TestLosingARoleRevokesTheInvitationsThatStoodOnIt(t *testing.T) {
	w := start(t)
	ana := w.Register(anaEmail, "Acme Corp")
	bo := ana.Add(boEmail, "admin")
	wantStatus := func(id, status string) {
		t.Helper()
		ana.Call("GET", "invitations/"+id, nil).WantFields("status", status)
	}
	setRole := func(role string) { ana.Call("PATCH", "members/"+bo.ID, body{"role": role}).Want(200) }
	asAdmin, adminLink := w.invite(bo, "a@example.com", "admin")
	asManager, _ := w.invite(bo, "b@example.com", "manager")
	anas, _ := w.invite(ana, "c@example.com", "member")
	bo.Call("PATCH", "members/"+anas, body{"role": "admin"}).Want(200)
	untouched, _ := w.invite(ana, "d@example.com", "admin")

	setRole("manager")
	w.accept(adminLink).WantProblem(400, "INVALID_INVITE_TOKEN")
	wantStatus(asAdmin, "revoked")
	wantStatus(anas, "revoked")
	wantStatus(asManager, "pending")
	setRole("member")
	wantStatus(asManager, "revoked")

	setRole("manager")
	last, _ := w.invite(bo, "e@example.com", "member")
	ana.Call("DELETE", "members/"+bo.ID, nil).Want(200)
	wantStatus(last, "revoked")
	wantStatus(untouched, "pending")
}
