package account

import (
	"testing"
	"time"

	"github.com/gatebook/gatebook/internal/testing/apitest"
	"github.com/gatebook/gatebook/internal/testing/googletest"
)

func googleAccount(sub, email string) googletest.Claims {
	return googletest.Claims{Subject: sub, Email: email, EmailVerified: true}
}

func (w *world) withGoogle(claims googletest.Claims, orgName string, options ...apitest.Option) *response {
	w.t.Helper()
	if claims.ExpiresAt.IsZero() {
		claims.ExpiresAt = w.Now().Add(time.Hour)
	}
	return w.post("google", body{"id_token": w.google.Token(claims), "org_name": orgName}, append(options, inBody)...)
}

func TestGoogleMakesAnAccountAndThenFindsItBySubject(t *testing.T) {
	w := start(t)
	claims := googleAccount("g-ana", "Ana@Example.com")
	claims.Name, claims.GivenName, claims.FamilyName = "Ana Lima", "Ana", "Lima"
	w.unchanged(func() { w.withGoogle(claims, " ").WantProblem(400, "ORG_NAME_REQUIRED") })
	ana := w.SignedIn(w.withGoogle(claims, "A").Want(200).WantFields("user.email", anaEmail, "user.name", "Ana Lima", "user.last_name", "Lima",
		"user.idp_type", "GOOGLE", "user.email_verified", "true", "user.is_org_owner", "true", "org.name", "A"))

	renamed := googleAccount("g-ana", "ana@elsewhere.example")
	w.withGoogle(renamed, "Ignored").Want(200).WantFields("user.id", ana.ID, "user.email", anaEmail, "org.id", ana.OrgID)
	w.withGoogle(googleAccount("g-other", anaEmail), "").WantProblem(401, "GOOGLE_ACCOUNT_CONFLICT")

	ana.Call("POST", "change-password", body{"old_password": password, "new_password": newPassword}).WantProblem(400, "WRONG_PASSWORD")
	w.reset(w.resetToken(anaEmail)).Want(200)
	w.login(anaEmail, newPassword).Want(200).WantFields("user.idp_type", "GOOGLE")
}

func TestAGoogleIssuerWithoutASchemeIsAccepted(t *testing.T) {
	w := start(t)
	claims := googleAccount("g-ana", anaEmail)
	claims.Issuer = "accounts.google.com"
	for _, r := range atOnce(5, func(int) *response { return w.withGoogle(claims, "Acme Corp") }) {
		r.Want(200)
	}
	w.operate("GET", "orgs", nil).WantFields("total", "1")
}

func TestGoogleRefusalsChangeNothing(t *testing.T) {
	w := start(t)
	ana := w.Register(anaEmail, "Acme Corp")
	w.setActive("users/"+ana.Add(boEmail, "member").ID, false)
	ana.Add(cyEmail, "member").Call("POST", "org/leave", nil).Want(200)
	off := w.peer("GOOGLE_CLIENT_ID=", "GOOGLE_JWKS_URL=")
	w.unchanged(func() {
		off.withGoogle(googleAccount("g-ana", anaEmail), "").WantProblem(400, "GOOGLE_OAUTH_DISABLED")
		for _, spoil := range []func(*googletest.Claims){
			func(c *googletest.Claims) { c.Audience = "another-app" },
			func(c *googletest.Claims) { c.Issuer = "https://accounts.example.com" },
			func(c *googletest.Claims) { c.ExpiresAt = time.Now().Add(-time.Hour) },
			func(c *googletest.Claims) { c.Subject = "" },
			func(c *googletest.Claims) { c.Email = "no address" },
		} {
			claims := googleAccount("g-ana", anaEmail)
			spoil(&claims)
			w.withGoogle(claims, "").WantProblem(401, "INVALID_GOOGLE_TOKEN")
		}
		genuine := w.google.Token(googleAccount("g-ana", anaEmail))
		for _, token := range []string{"garbage", unsigned(genuine), withBrokenSignature(genuine), ana.AccessToken} {
			w.post("google", body{"id_token": token}).WantProblem(401, "INVALID_GOOGLE_TOKEN")
		}
		w.withGoogle(googletest.Claims{Subject: "g-ana", Email: anaEmail}, "").WantProblem(401, "EMAIL_NOT_VERIFIED")
		w.withGoogle(googleAccount("g-bo", boEmail), "").WantProblem(401, "ACCOUNT_DEACTIVATED")
		w.withGoogle(googleAccount("g-cy", cyEmail), "New org").WantProblem(401, "ACCOUNT_DEACTIVATED")
	})
}

func TestGoogleLinksToAVerifiedAccountAndLeavesItsPassword(t *testing.T) {
	w := start(t)
	ana := w.verified(anaEmail, "Acme Corp")
	w.withGoogle(googleAccount("g-ana", anaEmail), "").Want(200).WantFields("user.id", ana.ID, "user.idp_type", "PASSWORD")
	w.wantMail(anaEmail, "Google sign-in was added")
	w.wantSignedIn(ana, w.Login(anaEmail))
}

func TestHostedLinkingTrustsOnlyMailboxesThatGoogleRuns(t *testing.T) {
	w := start(t, "GOOGLE_LINKING=hosted")
	ana, bo := w.Register(anaEmail, "Acme Corp"), w.Register("bo@gmail.com", "Berg AB")
	claims := googleAccount("g-ana", anaEmail)
	w.unchanged(func() { w.withGoogle(claims, "").WantProblem(401, "GOOGLE_ACCOUNT_CONFLICT") })
	claims.HostedDomain = "example.com"
	w.withGoogle(claims, "").Want(200).WantFields("user.id", ana.ID)
	w.withGoogle(googleAccount("g-bo", bo.Email), "").Want(200).WantFields("user.id", bo.ID)

	// Whoever once verified the address with Google loses the account to the mailbox's present owner.
	former := googleAccount("g-former", cyEmail)
	w.withGoogle(former, "Cy's").Want(200).WantFields("user.email_verified", "false")
	w.reset(w.resetToken(cyEmail)).Want(200)
	w.withGoogle(former, "Cy's").WantProblem(401, "GOOGLE_ACCOUNT_CONFLICT")
}
