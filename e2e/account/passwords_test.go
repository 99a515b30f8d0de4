package account

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/gatebook/gatebook/internal/testing/apitest"
)

func TestAResetEndsEverySessionAndKey(t *testing.T) {
	w := start(t)
	ana := w.verified(anaEmail, "Acme Corp")
	other, key := w.Login(anaEmail), ana.Call("POST", "api-keys", body{"name": "script"}).Want(201).Text("key")
	w.post("forgot-password", body{"email": anaEmail}).WantFields("message", "If an account with that email exists, a reset link has been sent.")
	first, second := w.MailedToken(anaEmail, "reset-password"), w.resetToken(anaEmail)
	w.wantSignedIn(ana)

	wantBadFields(t, w.post("reset-password", body{"token": first, "password": "weak"}), "password")
	w.post("reset-password", body{"token": first, "new_password": newPassword}).Want(200).
		WantFields("message", "Your password has been reset successfully.")
	w.wantSignedOut(ana, other)
	w.Call("GET", "me", nil, apitest.Bearer(key)).WantProblem(401, "AUTHENTICATION_FAILED")
	w.wantMail(anaEmail, "password was changed")
	w.unchanged(func() {
		w.reset(first).WantProblem(400, "INVALID_RESET_TOKEN")
		w.reset(second).WantProblem(400, "INVALID_RESET_TOKEN")
		w.login(anaEmail, password).WantProblem(401, "INVALID_CREDENTIALS")
	})
	w.login(anaEmail, newPassword).Want(200)
}

func TestAResetServesSomeoneWithoutAnOrgButNotADeactivatedAccount(t *testing.T) {
	w := start(t)
	ana := w.Register(anaEmail, "Acme Corp")
	ana.Add(boEmail, "member").Call("POST", "org/leave", nil).Want(200)
	w.reset(w.resetToken(boEmail)).Want(200)

	link := w.resetToken(anaEmail)
	w.setActive("users/"+ana.ID, false)
	w.unchanged(func() { w.reset(link).WantProblem(400, "INVALID_RESET_TOKEN") })
}

func TestChangingThePasswordEndsOtherSessionsAndVoidsLinksButNotInvitations(t *testing.T) {
	w := start(t)
	ana, bo := w.Register(anaEmail, "Acme Corp"), w.Register(boEmail, "Berg AB")
	other, verifyLink, resetLink := w.Login(anaEmail), w.MailedToken(anaEmail, "verify-email"), w.resetToken(anaEmail)
	ana.Call("POST", "change-email", body{"email": cyEmail}).Want(200)
	addressLink := w.MailedToken(cyEmail, "verify-email")
	_, invitation := w.invite(bo, anaEmail, "member")
	w.unchanged(func() {
		ana.Call("POST", "change-password", body{"old_password": newPassword, "new_password": newPassword}).WantProblem(400, "WRONG_PASSWORD")
	})

	ana.Call("POST", "change-password", body{"old_password": password, "new_password": newPassword}).Want(200).WantFields("id", ana.ID)
	w.wantSignedIn(ana, w.SignedIn(w.refresh(ana.RefreshToken)))
	w.wantSignedOut(other)
	w.wantMail(anaEmail, "password was changed")
	w.reset(resetLink).WantProblem(400, "INVALID_RESET_TOKEN")
	ana.Call("POST", "verify-email", body{"token": verifyLink}).WantProblem(400, "INVALID_EMAIL_TOKEN")
	ana.Call("POST", "verify-email", body{"token": addressLink}).WantProblem(400, "INVALID_EMAIL_TOKEN")
	w.post("accept-invite", body{"token": invitation, "password": newPassword}).Want(200)
}

func TestThePolicyAppliesWhereverAPasswordIsSet(t *testing.T) {
	w := start(t)
	blocklist := filepath.Join(t.TempDir(), "common.txt")
	if err := os.WriteFile(blocklist, []byte("letmein\r\npassword123\r\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	ana := w.Register(anaEmail, "Acme Corp")
	resetLink, signupLink := w.resetToken(anaEmail), w.signupToken(boEmail)
	_, invitation := w.invite(ana, cyEmail, "member")

	for i, policy := range []struct {
		settings, refused []string
		accepted          string
	}{
		{nil, []string{"Short-1", "no-capital-1", "No-digit-here", "A1" + strings.Repeat("é", 127)}, "A1" + strings.Repeat("é", 126)},
		{[]string{"PASSWORD_POLICY=strict"}, []string{"Eleven-ch-1", "NO-LOWER-CASE-1", "NoSpecialChar1"}, "Twelve-chr-1"},
		{[]string{"PASSWORD_POLICY=length"}, []string{"seven77"}, "aaaaaaaa"},
		{[]string{"PASSWORD_MIN_LENGTH=16"}, []string{"Fifteen-chars-1"}, "Sixteen-chars-12"},
		{[]string{"PASSWORD_BLOCKLIST=" + blocklist}, []string{"Password123"}, "Password124"},
	} {
		node := w.peer(policy.settings...)
		email := string(rune('p'+i)) + "@example.com"
		for _, weak := range policy.refused {
			w.unchanged(func() {
				wantBadFields(t, node.post("register", with(registration(email), "password", weak)), "password")
				wantBadFields(t, node.post("signup", body{"email_token": signupLink, "password": weak}), "password")
				wantBadFields(t, node.post("reset-password", body{"token": resetLink, "password": weak}), "password")
				wantBadFields(t, node.post("accept-invite", body{"token": invitation, "password": weak}), "password")
				wantBadFields(t, node.post("change-password", body{"old_password": password, "new_password": weak},
					apitest.Bearer(ana.AccessToken)), "new_password")
			})
		}
		node.post("register", with(registration(email), "password", policy.accepted)).Want(201)
		node.login(anaEmail, password).Want(200)
	}
}
