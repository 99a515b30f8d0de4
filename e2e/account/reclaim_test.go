package account

import (
	"testing"

	"github.com/gatebook/gatebook/internal/testing/apitest"
)

// squatter has registered someone else's address, and left every way back in.
type squatter struct {
	*person
	apiKey, addressLink string
}

func (w *world) squat(email string) squatter {
	w.t.Helper()
	s := squatter{person: w.Register(email, "Squatted")}
	s.apiKey = s.Call("POST", "api-keys", body{"name": "way back"}).Want(201).Text("key")
	s.Call("POST", "change-email", body{"email": "squatter@example.net"}).Want(200)
	s.addressLink = w.MailedToken("squatter@example.net", "verify-email")
	return s
}

func (w *world) wantEvicted(s squatter) {
	w.t.Helper()
	w.wantSignedOut(s.person)
	w.login(s.Email, password).WantProblem(401, "INVALID_CREDENTIALS")
	w.Call("GET", "me", nil, apitest.Bearer(s.apiKey)).WantProblem(401, "AUTHENTICATION_FAILED")
	w.wantMail(s.Email, "We secured your")
}

func TestTheMailboxOwnerReclaimsAnUnverifiedAccountByGoogle(t *testing.T) {
	w := start(t)
	s := w.squat(anaEmail)
	owner := w.SignedIn(w.withGoogle(googleAccount("g-ana", anaEmail), "").WantFields("user.id", s.ID, "user.email_verified", "true"))
	w.wantEvicted(s)
	owner.Call("POST", "verify-email", body{"token": s.addressLink}).WantProblem(400, "INVALID_EMAIL_TOKEN")
	w.wantSignedIn(owner)
}

func TestTheMailboxOwnerReclaimsAnUnverifiedAccountByAReset(t *testing.T) {
	w := start(t)
	s := w.squat(anaEmail)
	w.reset(w.resetToken(anaEmail)).Want(200)
	w.wantEvicted(s)
	owner := w.SignedIn(w.login(anaEmail, newPassword).WantFields("user.email_verified", "true"))
	owner.Call("POST", "verify-email", body{"token": s.addressLink}).WantProblem(400, "INVALID_EMAIL_TOKEN")
}

func TestReclaimingDoesNotWaitForTheSquattersSecondFactor(t *testing.T) {
	w := start(t)
	s := w.squat(anaEmail)
	app := w.enableMFA(s.person)
	squattersChallenge := w.challenge(w.login(anaEmail, password))

	w.challenge(w.withGoogle(googleAccount("g-ana", anaEmail), ""))
	w.wantEvicted(s)
	w.pass(squattersChallenge, app.next()).WantProblem(401, "INVALID_MFA_TOKEN")

	w.operate("DELETE", "users/"+s.ID+"/mfa", nil)
	w.withGoogle(googleAccount("g-ana", anaEmail), "").Want(200).WantFields("user.id", s.ID)
}

func TestAHolderWhoProvesTheMailboxLosesNothing(t *testing.T) {
	w := start(t)
	ana, bo := w.Register(anaEmail, "Acme Corp"), w.Register(boEmail, "Berg AB")
	w.withGoogle(googleAccount("g-ana", anaEmail), "", apitest.Bearer(ana.AccessToken)).WantFields("user.email_verified", "true")
	_, link := w.invite(ana, boEmail, "member")
	w.accept(link).WantFields("user.email_verified", "true")

	w.wantSignedIn(ana, bo, w.Login(anaEmail), w.Login(boEmail))
	equal(t, "the notices", w.mailsOwed(anaEmail, "account_reclaimed")+w.mailsOwed(boEmail, "account_reclaimed"), 0)
}

func TestTheMailboxOwnerReclaimsAnAccountWithoutAnOrgBySigningUp(t *testing.T) {
	w := start(t)
	s := w.squat(anaEmail)
	s.Call("DELETE", "org", nil).Want(200)
	owner := w.SignedIn(w.signup(w.signupToken(anaEmail)).Want(201).WantFields("user.id", s.ID, "user.email_verified", "true"))
	w.wantMail(anaEmail, "We secured your")
	w.login(anaEmail, password).WantProblem(401, "INVALID_CREDENTIALS")
	w.post("refresh", body{"refresh_token": s.RefreshToken, "org_id": owner.OrgID}).WantProblem(401, "AUTHENTICATION_FAILED")
}
