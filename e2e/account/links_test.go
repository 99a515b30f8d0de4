package account

import (
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/gatebook/gatebook/internal/testing/apitest"
)

// door is a route that spends one kind of token.
type door struct {
	token   string
	open    func(token string) *response
	status  int
	refusal string
}

// doors returns a good token for each route that takes a mailed one.
func (w *world) doors(ana *person) map[string]door {
	w.t.Helper()
	_, invitation := w.invite(ana, cyEmail, "member")
	verify := func(token string) *response { return ana.Call("POST", "verify-email", body{"token": token}) }
	return map[string]door{
		"verify-email":   {w.MailedToken(ana.Email, "verify-email"), verify, 200, "INVALID_EMAIL_TOKEN"},
		"signup":         {w.signupToken(boEmail), w.signup, 201, "INVALID_EMAIL_TOKEN"},
		"accept-invite":  {invitation, w.accept, 200, "INVALID_INVITE_TOKEN"},
		"reset-password": {w.resetToken(ana.Email), func(token string) *response { return w.reset(token) }, 200, "INVALID_RESET_TOKEN"},
	}
}

// The reset comes last, because it voids the account's other links.
var doorOrder = []string{"verify-email", "signup", "accept-invite", "reset-password"}

func TestNoKindOfTokenPassesForAnother(t *testing.T) {
	w := start(t)
	ana, di := w.Register(anaEmail, "Acme Corp"), w.Register("di@example.com", "Di's")
	app := w.enableMFA(di)
	doors := w.doors(ana)
	tokens := map[string]string{"access": ana.AccessToken, "refresh": ana.RefreshToken, "mfa": w.challenge(w.login(di.Email, password))}
	for kind, d := range doors {
		tokens[kind] = d.token
	}
	w.unchanged(func() {
		for kind, genuine := range tokens {
			forgeries := []string{withBrokenSignature(genuine), genuine[:len(genuine)/2], genuine + "A"}
			wrongFor := func(own string) []string {
				if kind == own {
					return forgeries
				}
				return []string{genuine}
			}
			for own, d := range doors {
				for _, token := range wrongFor(own) {
					d.open(token).WantProblem(400, d.refusal)
				}
			}
			for _, token := range wrongFor("access") {
				w.Call("GET", "me", nil, apitest.Bearer(token)).WantProblem(401, "AUTHENTICATION_FAILED")
			}
			for _, token := range wrongFor("refresh") {
				w.refresh(token).WantProblem(401, "AUTHENTICATION_FAILED")
			}
			for _, token := range wrongFor("mfa") {
				w.pass(token, app.at(1)).WantProblem(401, "INVALID_MFA_TOKEN")
			}
		}
	})
	for _, page := range doorOrder {
		doors[page].open(doors[page].token).Want(doors[page].status)
	}
}

func TestAMailScannerSpendsNoLink(t *testing.T) {
	w := start(t)
	doors := w.doors(w.Register(anaEmail, "Acme Corp"))
	for _, page := range doorOrder {
		d := doors[page]
		w.unchanged(func() {
			for _, method := range []string{"GET", "HEAD"} {
				w.Call(method, "/"+page+"?token="+d.token, nil)
				w.Call(method, page+"?token="+d.token, nil).Want(405)
			}
		})
		d.open(d.token).Want(d.status)
	}
}

func TestLinksExpireOnTime(t *testing.T) {
	w := start(t, "ACCESS_TTL=100h")
	ana := w.Register(anaEmail, "Acme Corp")
	doors := w.doors(ana)
	wantExpired := func(pages ...string) {
		for _, page := range pages {
			w.unchanged(func() { doors[page].open(doors[page].token).WantProblem(400, doors[page].refusal) })
		}
	}
	w.Advance(time.Hour)
	wantExpired("reset-password")
	laterSignup, laterVerify := w.signupToken("di@example.com"), w.ask("email-verification", anaEmail, "verify-email")
	w.Advance(23 * time.Hour)
	wantExpired("verify-email", "signup")
	w.signup(laterSignup).Want(201)
	doors["verify-email"].open(laterVerify).Want(200)
	w.Advance(23 * time.Hour)
	laterReset := w.resetToken(anaEmail)
	w.Advance(55 * time.Minute)
	w.reset(laterReset).Want(200)
	w.post("invitations/preview", body{"token": doors["accept-invite"].token}).Want(200)
	w.Advance(5 * time.Minute)
	wantExpired("accept-invite")
}

func TestLinksFollowTheirSettingsAndNeverTheHostHeader(t *testing.T) {
	w := start(t, "APP_URL=https://app.example.com/account", "INVITE_TTL=30m", "RESET_TTL=10m")
	ana := w.Register(anaEmail, "Acme Corp")
	w.post("forgot-password", body{"email": anaEmail}, withHost("other.example"), apitest.Header("X-Forwarded-Host", "other.example")).Want(200)
	if mail := w.wantMail(anaEmail, "Reset your"); !strings.Contains(mail.Text, "https://app.example.com/account/reset-password?token=") {
		t.Fatalf("the link does not lead to the app:\n%s", mail.Text)
	}
	resetLink := w.MailedToken(anaEmail, "reset-password")
	_, invitation := w.invite(ana, boEmail, "member")
	w.Advance(10 * time.Minute)
	w.reset(resetLink).WantProblem(400, "INVALID_RESET_TOKEN")
	w.post("invitations/preview", body{"token": invitation}).Want(200)
	w.Advance(20 * time.Minute)
	w.accept(invitation).WantProblem(400, "INVALID_INVITE_TOKEN")
}

func TestTwentyRequestsSpendOneResetLinkOnce(t *testing.T) {
	w := start(t)
	w.verified(anaEmail, "Acme Corp")
	link := w.resetToken(anaEmail)
	wantOneWinner(t, atOnce(20, func(int) *response { return w.reset(link) }), 200, 400, "INVALID_RESET_TOKEN")
	equal(t, "the number of notices", w.mailsOwed(anaEmail, "password_changed"), 1)
}

func TestTwentyRequestsSpendOneInvitationOnce(t *testing.T) {
	w := start(t)
	ana := w.Register(anaEmail, "Acme Corp")
	_, link := w.invite(ana, boEmail, "member")
	wantOneWinner(t, atOnce(20, func(int) *response { return w.accept(link) }), 200, 400, "INVITE_ALREADY_ACCEPTED")
	ana.Call("GET", "members", nil).WantFields("total", "2")
}

func TestSeveralRequestsSpendOneSignupLinkOnce(t *testing.T) {
	w := start(t)
	link := w.signupToken(anaEmail)
	wantOneWinner(t, atOnce(6, func(int) *response { return w.signup(link) }), 201, 400, "INVALID_EMAIL_TOKEN")
	w.operate("GET", "orgs", nil).WantFields("total", "1")
}

func TestALinkToATaggedAddressHoldsOnlyAToken(t *testing.T) {
	w := start(t)
	const email = "bo+ops@example.com"
	w.Register(anaEmail, "Acme Corp").Call("POST", "invite", body{"email": "Bo+ops@example.com", "name": "Bo"}).Want(201)
	mail := w.wantMail(email, "Join Acme Corp")
	link := regexp.MustCompile(`(?m)/accept-invite\?token=([A-Za-z0-9_-]+)$`).FindStringSubmatch(mail.Text)
	if link == nil {
		t.Fatalf("no link with a token alone in:\n%s", mail.Text)
	}
	w.accept(link[1]).Want(200).WantFields("user.email", email)
}

func TestMarkupInAnOrgNameStaysTextInTheInvitation(t *testing.T) {
	w := start(t)
	const name = "<a href=x>Ö & Co</a>"
	w.invite(w.Register(anaEmail, name), boEmail, "member")
	mail := w.wantMail(boEmail, name)
	if strings.Contains(mail.HTML, "<a href=x>") || !strings.Contains(mail.HTML, "&lt;a href=x&gt;Ö &amp; Co&lt;/a&gt;") {
		t.Errorf("the HTML part does not escape the name:\n%s", mail.HTML)
	}
	if !strings.Contains(mail.Text, name) {
		t.Errorf("the plain part changes the name:\n%s", mail.Text)
	}
	if subject := mail.Header.Get("Subject"); !strings.Contains(subject, "=?") || strings.Contains(subject, "Ö") {
		t.Errorf("the subject is not encoded: %s", subject)
	}
}
