package account

import (
	"testing"
	"time"
)

func TestAChallengeEndsAfterFiveWrongCodesOrFiveMinutes(t *testing.T) {
	w := start(t)
	nodes, app := []*world{w, w.peer()}, w.enableMFA(w.Register(anaEmail, "Acme Corp"))
	guessAt := func(times int) string {
		challenge := w.challenge(w.login(anaEmail, password))
		for i := range times {
			nodes[i%2].pass(challenge, app.wrong()).WantProblem(401, "INVALID_MFA_CODE")
		}
		return challenge
	}
	w.unchanged(func() {
		w.pass(guessAt(5), app.next()).WantProblem(401, "INVALID_MFA_TOKEN")
		late := guessAt(0)
		w.Advance(5 * time.Minute)
		w.pass(late, app.at(0)).WantProblem(401, "INVALID_MFA_TOKEN")
	})
	w.pass(guessAt(4), app.next()).Want(200)
}

func TestAChangeOfPasswordOrAddressVoidsChallengesAndLeavesMFAOn(t *testing.T) {
	w := start(t)
	ana := w.verified(anaEmail, "Acme Corp")
	app := w.enableMFA(ana)
	wantVoidedBy := func(challenge string, change func() *response) {
		t.Helper()
		change().Want(200)
		w.pass(challenge, app.next()).WantProblem(401, "INVALID_MFA_TOKEN")
	}
	wantVoidedBy(w.challenge(w.login(anaEmail, password)), func() *response {
		ana.Call("POST", "change-email", body{"email": boEmail}).Want(200)
		return ana.Call("POST", "verify-email", body{"token": w.MailedToken(boEmail, "verify-email")})
	})
	wantVoidedBy(w.challenge(w.login(boEmail, password)), func() *response {
		return ana.Call("POST", "change-password", body{"old_password": password, "new_password": "Third-horse-3"})
	})
	wantVoidedBy(w.challenge(w.login(boEmail, "Third-horse-3")), func() *response { return w.reset(w.resetToken(boEmail)) })
	w.pass(w.challenge(w.login(boEmail, newPassword)), app.next()).Want(200)
}

func TestEndingAnAccountsSessionsVoidsItsChallenges(t *testing.T) {
	w := start(t)
	ana := w.Register(anaEmail, "Acme Corp")
	app := w.enableMFA(ana)
	for _, end := range []func(){
		func() { ana.Call("DELETE", "sessions", nil).Want(200) },
		func() { w.operate("DELETE", "users/"+ana.ID+"/sessions", nil) },
		func() { w.setActive("users/"+ana.ID, false); w.setActive("users/"+ana.ID, true) },
	} {
		challenge := w.challenge(w.login(anaEmail, password))
		end()
		w.pass(challenge, app.next()).WantProblem(401, "INVALID_MFA_TOKEN")
	}
	w.pass(w.challenge(w.login(anaEmail, password)), app.next()).Want(200)
}

func TestGoogleIsLinkedOnlyOnceTheChallengeIsPassed(t *testing.T) {
	w := start(t)
	ana := w.verified(anaEmail, "Acme Corp")
	app, claims := w.enableMFA(ana), googleAccount("g-ana", anaEmail)
	var challenge string
	w.unchanged(func() { challenge = w.challenge(w.withGoogle(claims, "")) })
	w.pass(challenge, app.next()).Want(200).WantFields("user.id", ana.ID)
	w.wantMail(anaEmail, "Google sign-in was added")
	w.challenge(w.withGoogle(claims, ""))
}

func TestAnInvitationIsAcceptedOnlyOnceTheChallengeIsPassed(t *testing.T) {
	w := start(t)
	ana, bo := w.Register(anaEmail, "Acme Corp"), w.Register(boEmail, "Berg AB")
	app := w.enableMFA(bo)
	id, link := w.invite(ana, boEmail, "admin")
	var challenge string
	w.unchanged(func() {
		w.challenge(bo.Call("POST", "accept-invite", body{"token": link}))
		challenge = w.challenge(w.accept(link))
	})
	ana.Call("DELETE", "invitations/"+id, nil).Want(200)
	w.unchanged(func() { w.pass(challenge, app.next()).WantProblem(400, "INVALID_INVITE_TOKEN") })

	_, link = w.invite(ana, boEmail, "manager")
	w.pass(w.challenge(w.accept(link)), app.next()).Want(200).WantFields("org.id", ana.OrgID, "user.role", "manager", "user.email_verified", "true")
	w.accept(link).WantProblem(400, "INVITE_ALREADY_ACCEPTED")
}

func TestComingBackBySignupWaitsForTheChallenge(t *testing.T) {
	w := start(t)
	ana := w.verified(anaEmail, "Acme Corp")
	app := w.enableMFA(ana)
	ana.Call("DELETE", "org", nil).Want(200)
	link := w.signupToken(anaEmail)
	var challenge string
	w.unchanged(func() { challenge = w.challenge(w.signup(link)) })
	w.pass(challenge, app.next()).Want(200).WantFields("user.id", ana.ID, "user.is_org_owner", "true")
	w.challenge(w.login(anaEmail, newPassword))
	w.signup(link).WantProblem(400, "INVALID_EMAIL_TOKEN")
}

func TestAChallengeGivesNothingThatWasLostMeanwhile(t *testing.T) {
	w := start(t)
	ana, bo := w.Register(anaEmail, "Acme Corp"), w.Register(boEmail, "Berg AB")
	ana.Add(boEmail, "admin")
	app := w.enableMFA(bo)
	toAcme, toOwn := w.challenge(w.loginTo(boEmail, ana.OrgID)), w.challenge(w.loginTo(boEmail, bo.OrgID))
	ana.Call("DELETE", "members/"+bo.ID, nil).Want(200)
	w.pass(toAcme, app.next()).WantProblem(401, "INVALID_CREDENTIALS")
	w.setActive("users/"+bo.ID, false)
	w.pass(toOwn, app.next()).WantProblem(401, "INVALID_MFA_TOKEN")
}

func TestASessionThatEndsDuringTheChallengeAcceptsNoInvitation(t *testing.T) {
	w := start(t)
	ana, bo := w.Register(anaEmail, "Acme Corp"), w.Register(boEmail, "Berg AB")
	app := w.enableMFA(bo)
	_, link := w.invite(ana, boEmail, "member")
	withSession := func() string { return w.challenge(bo.Call("POST", "accept-invite", body{"token": link})) }
	challenge := withSession()
	bo.Call("POST", "logout", nil).Want(200)
	w.unchanged(func() { w.pass(challenge, app.next()).WantProblem(401, "INVALID_CREDENTIALS") })

	bo = w.SignedIn(w.pass(w.challenge(w.login(boEmail, password)), app.next()))
	w.pass(withSession(), app.next()).Want(200).WantFields("org.id", ana.OrgID)
}
