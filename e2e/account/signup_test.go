package account

import (
	"testing"
	"time"
)

func (w *world) signup(token string) *response {
	w.t.Helper()
	return w.post("signup", body{"email_token": token, "password": newPassword}, inBody)
}

func TestSigningUpGivesAVerifiedAccountWithDerivedNames(t *testing.T) {
	w := start(t)
	const email = "ana.lima@example.com"
	first, second := w.signupToken(email), w.signupToken(email)
	w.unchanged(func() {
		wantBadFields(t, w.post("signup", body{"email_token": first, "password": "weak", "org_name": "A"}), "org_name password")
	})
	w.signup(first).Want(201).WantFields("user.email", email, "user.email_verified", "true", "user.name", "Ana Lima",
		"user.is_org_owner", "true", "org.name", "example.com")
	w.unchanged(func() {
		w.signup(first).WantProblem(400, "INVALID_EMAIL_TOKEN")
		w.signup(second).WantProblem(409, "REGISTRATION_FAILED")
	})
	w.login(email, newPassword).Want(200)

	w.post("signup", body{"email_token": w.signupToken(boEmail), "password": password, "first_name": "Bo", "last_name": "Berg", "org_name": "Berg AB"}).
		Want(201).WantFields("user.name", "Bo Berg", "user.first_name", "Bo", "user.last_name", "Berg", "org.name", "Berg AB")
}

func TestAskingForVerificationMailsWhatFitsTheAddress(t *testing.T) {
	w := start(t)
	ana := w.Register(anaEmail, "Acme Corp")
	fromRegistering := w.MailedToken(anaEmail, "verify-email")
	asked := w.ask("email-verification", anaEmail, "verify-email")
	ana.Call("POST", "verify-email", body{"token": asked}).Want(200).WantFields("email_verified", "true")
	ana.Call("POST", "verify-email", body{"token": fromRegistering}).WantProblem(400, "INVALID_EMAIL_TOKEN")
	w.wantSignedIn(ana)

	mailID := w.post("email-verification", body{"email": anaEmail}).Want(200).Text("email_id")
	w.wantMail(anaEmail, "You already have an account")
	equal(t, "the deliveries with that email_id", w.count(`SELECT count(*) FROM mail_deliveries WHERE id = $1`, mailID), 1)
}

func TestVerifyingNeedsASignInToThatAccount(t *testing.T) {
	w := start(t)
	ana, bo := w.Register(anaEmail, "Acme Corp"), w.Register(boEmail, "Berg AB")
	link := body{"token": w.MailedToken(anaEmail, "verify-email")}
	w.unchanged(func() {
		w.post("verify-email", link).WantProblem(401, "AUTHENTICATION_FAILED")
		bo.Call("POST", "verify-email", link).WantProblem(400, "INVALID_EMAIL_TOKEN")
	})
	ana.Call("POST", "verify-email", link).Want(200)
	equal(t, "the next token's email_verified", claimsOf(t, w.refresh(ana.RefreshToken).Text("access_token")).EmailVerified, true)
}

func TestSomeoneWithNoOrgLeftComesBackBySigningUp(t *testing.T) {
	w := start(t)
	ana := w.Register(anaEmail, "Acme Corp")
	bo := ana.Add(boEmail, "member")
	ana.Call("DELETE", "members/"+bo.ID, nil).Want(200)
	w.login(boEmail, password).WantProblem(401, "INVALID_CREDENTIALS")
	resetLink, link := w.resetToken(boEmail), w.signupToken(boEmail)

	back := w.SignedIn(w.signup(link).Want(201).WantFields("user.id", bo.ID, "user.is_org_owner", "true"))
	back.Call("GET", "orgs", nil).WantFields("total", "1")
	w.wantMail(boEmail, "password was changed")
	w.login(boEmail, password).WantProblem(401, "INVALID_CREDENTIALS")
	w.login(boEmail, newPassword).Want(200)
	w.reset(resetLink).WantProblem(400, "INVALID_RESET_TOKEN")
	w.signup(link).WantProblem(400, "INVALID_EMAIL_TOKEN")
	w.post("refresh", body{"refresh_token": bo.RefreshToken, "org_id": back.OrgID}).WantProblem(401, "AUTHENTICATION_FAILED")
}

func TestASignupLinkResetsNothingOnceThePersonHasAnOrgAgain(t *testing.T) {
	w := start(t)
	ana := w.Register(anaEmail, "Acme Corp")
	ana.Add(boEmail, "member").Call("POST", "org/leave", nil).Want(200)
	link := w.signupToken(boEmail)
	ana.Add(boEmail, "member")
	w.unchanged(func() { w.signup(link).WantProblem(409, "REGISTRATION_FAILED") })
}

func TestChangingTheAddressWaitsForTheNewMailbox(t *testing.T) {
	w := start(t)
	const next = "ana@new.example"
	ana := w.verified(anaEmail, "Acme Corp")
	resetLink := w.resetToken(anaEmail)
	ana.Call("POST", "change-email", body{"email": "typo@new.example"}).Want(200)
	superseded := w.MailedToken("typo@new.example", "verify-email")
	equal(t, "the answer", keysOf(t, ana.Call("POST", "change-email", body{"email": next}).Want(200).Body), "email_id")
	w.wantMail(anaEmail, "change of your email address was requested")
	ana.Call("GET", "me", nil).WantFields("email", anaEmail)
	ana.Call("POST", "verify-email", body{"token": superseded}).WantProblem(400, "INVALID_EMAIL_TOKEN")

	link := body{"token": w.MailedToken(next, "verify-email")}
	ana.Call("POST", "verify-email", link).Want(200).WantFields("email", next, "email_verified", "true")
	w.wantMail(anaEmail, "email address was changed")
	w.unchanged(func() {
		ana.Call("POST", "verify-email", link).WantProblem(400, "INVALID_EMAIL_TOKEN")
		w.reset(resetLink).WantProblem(400, "INVALID_RESET_TOKEN")
		w.login(anaEmail, password).WantProblem(401, "INVALID_CREDENTIALS")
		wantBadFields(t, ana.Call("POST", "change-email", body{"email": next}), "email")
	})
	equal(t, "the account", w.Login(next).ID, ana.ID)
	w.Register(anaEmail, "The old address is free")
}

func TestOnlyTheMailboxLearnsThatANewAddressIsTaken(t *testing.T) {
	w := start(t)
	ana := w.Register(anaEmail, "Acme Corp")
	w.verified(boEmail, "Berg AB")
	wantAlike(t, ana.Call("POST", "change-email", body{"email": cyEmail}).Want(200), ana.Call("POST", "change-email", body{"email": boEmail}))
	link := body{"token": w.MailedToken(boEmail, "verify-email")}
	w.unchanged(func() { ana.Call("POST", "verify-email", link).WantProblem(409, "EMAIL_ALREADY_EXISTS") })
	w.post("register", registration(anaEmail)).WantProblem(409, "REGISTRATION_FAILED")

	w.Advance(24 * time.Hour)
	w.Login(anaEmail).Call("POST", "verify-email", link).WantProblem(400, "INVALID_EMAIL_TOKEN")
}
