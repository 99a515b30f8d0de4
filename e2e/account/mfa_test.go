package account

import (
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/pquerna/otp/totp"

	"github.com/gatebook/gatebook/internal/testing/apitest"
)

const step = 30 * time.Second

// authenticator is the app on a person's phone.
type authenticator struct {
	w        *world
	secret   string
	recovery []string
}

// at returns the code of some steps from now.
func (a *authenticator) at(steps int) string {
	code, err := totp.GenerateCode(a.secret, a.w.Now().Add(time.Duration(steps)*step))
	if err != nil {
		a.w.t.Error(err)
	}
	return code
}

// next moves the clock to the start of the next step, and returns its code.
func (a *authenticator) next() string {
	now := a.w.Now()
	a.w.Advance(now.Truncate(step).Add(step).Sub(now))
	return a.at(0)
}

func (a *authenticator) wrong() string {
	near, candidates := []string{a.at(-1), a.at(0), a.at(1), a.at(2)}, []string{"000000", "111111", "222222", "333333", "444444"}
	return candidates[slices.IndexFunc(candidates, func(code string) bool { return !slices.Contains(near, code) })]
}

func recoveryCodes(r *response) []string {
	var answer struct {
		Codes []string `json:"recovery_codes"`
	}
	r.Want(200).Decode(&answer)
	return answer.Codes
}

func (w *world) enableMFA(p *person) *authenticator {
	w.t.Helper()
	app := &authenticator{w: w, secret: p.Call("POST", "mfa/setup", nil).Want(200).Text("secret")}
	app.recovery = recoveryCodes(p.Call("POST", "mfa/verify", body{"code": app.next()}))
	return app
}

// challenge returns the token of an answer that must be a challenge and nothing more.
func (w *world) challenge(r *response) string {
	w.t.Helper()
	r.Want(200).WantFields("mfa_required", "true", "expires_in", "300")
	equal(w.t, "a challenge", keysOf(w.t, r.Body), "expires_in mfa_required mfa_token")
	equal(w.t, "the number of cookies", len(r.Cookies), 0)
	return r.Text("mfa_token")
}

func (w *world) pass(challenge, code string, options ...apitest.Option) *response {
	w.t.Helper()
	return w.post("mfa/authenticate", body{"mfa_token": challenge, "code": code}, options...)
}

func (w *world) passWithRecovery(challenge, code string) *response {
	w.t.Helper()
	return w.post("mfa/authenticate", body{"mfa_token": challenge, "code": code, "recovery": true})
}

func TestMFAIsOnOnlyOnceACodeProvesTheSetUp(t *testing.T) {
	w := start(t)
	ana := w.Register(anaEmail, "Acme Corp")
	anyCode := body{"code": "123456"}
	ana.Call("POST", "mfa/verify", anyCode).WantProblem(400, "MFA_NOT_SET_UP")
	setUp := ana.Call("POST", "mfa/setup", nil).Want(200)
	equal(t, "the set-up", keysOf(t, setUp.Body), "provisioning_uri qr_code secret")
	equal(t, "the QR code's start", setUp.Text("qr_code")[:22], "data:image/png;base64,")
	app, other := &authenticator{w: w, secret: setUp.Text("secret")}, w.Login(anaEmail)
	w.unchanged(func() {
		ana.Call("POST", "mfa/verify", body{"code": app.wrong()}).WantProblem(400, "INVALID_MFA_CODE")
		ana.Call("POST", "mfa/disable", anyCode).WantProblem(400, "MFA_NOT_ENABLED")
		ana.Call("POST", "mfa/recovery-codes", anyCode).WantProblem(400, "MFA_NOT_ENABLED")
	})

	code := app.next()
	codes := recoveryCodes(ana.Call("POST", "mfa/verify", body{"code": code}))
	equal(t, "the number of different recovery codes", len(slices.Compact(slices.Sorted(slices.Values(codes)))), 10)
	ana.Call("GET", "me", nil).WantFields("mfa_enabled", "true")
	w.wantSignedOut(other)
	w.wantMail(anaEmail, "Two-step verification is on")
	ana.Call("POST", "mfa/setup", nil).WantProblem(409, "MFA_ALREADY_ENABLED")
	w.pass(w.challenge(w.login(anaEmail, password)), code).WantProblem(401, "INVALID_MFA_CODE")
	for _, secret := range []string{app.secret, codes[0], strings.ReplaceAll(codes[0], "-", "")} {
		equal(t, "the plain copies of a secret", w.count(`SELECT (SELECT count(*) FROM users u WHERE strpos(u::text, $1) > 0) +
			(SELECT count(*) FROM private_records WHERE strpos(encode(data, 'escape'), $1) > 0)`, secret), 0)
	}
}

func TestAColonInTheAppNameLeavesOneLabelSeparator(t *testing.T) {
	w := start(t, "APP_NAME=Acme: Staff Portal")
	setUp := w.Register(anaEmail, "Acme Corp").Call("POST", "mfa/setup", nil).Want(200)
	setUp.WantFields("provisioning_uri", "otpauth://totp/Acme%20Staff%20Portal:ana%40example.com?secret="+setUp.Text("secret")+
		"&issuer=Acme%20Staff%20Portal&algorithm=SHA1&digits=6&period=30")
}

func TestACodeMayDriftOneStepAndWorksOnce(t *testing.T) {
	w := start(t)
	app := w.enableMFA(w.Register(anaEmail, "Acme Corp"))
	var challenges []string
	for range 3 {
		challenges = append(challenges, w.challenge(w.login(anaEmail, password, inBody)))
	}
	w.Advance(3 * step)
	app.next()
	tooOld, previous, following, tooNew := app.at(-2), app.at(-1), app.at(1), app.at(2)
	w.pass(challenges[0], tooOld).WantProblem(401, "INVALID_MFA_CODE")
	w.pass(challenges[0], tooNew).WantProblem(401, "INVALID_MFA_CODE")
	w.pass(challenges[0], previous).Want(200)
	w.pass(challenges[0], following).WantProblem(401, "INVALID_MFA_TOKEN")
	w.pass(challenges[1], previous).WantProblem(401, "INVALID_MFA_CODE")
	ana := w.SignedIn(w.pass(challenges[1], following))
	w.pass(challenges[2], following).WantProblem(401, "INVALID_MFA_CODE")

	refreshed := w.SignedIn(w.refresh(ana.RefreshToken))
	for _, p := range []*person{ana, refreshed, w.SignedIn(refreshed.Call("POST", "org/switch", body{"org_id": ana.OrgID}))} {
		equal(t, "amr", strings.Join(claimsOf(t, p.AccessToken).AMR, " "), "pwd otp mfa")
	}
}

func TestOneCodeSentTwiceAtOnceSucceedsOnce(t *testing.T) {
	w := start(t)
	nodes, app := []*world{w, w.peer()}, w.enableMFA(w.Register(anaEmail, "Acme Corp"))
	twoChallenges := func() []string {
		return []string{w.challenge(w.login(anaEmail, password)), w.challenge(w.login(anaEmail, password))}
	}
	challenges, code := twoChallenges(), app.next()
	wantOneWinner(t, atOnce(2, func(i int) *response { return nodes[i].pass(challenges[i], code) }), 200, 401, "INVALID_MFA_CODE")
	challenges = twoChallenges()
	wantOneWinner(t, atOnce(2, func(i int) *response { return nodes[i].passWithRecovery(challenges[i], app.recovery[0]) }), 200, 401, "INVALID_MFA_CODE")
	one := w.challenge(w.login(anaEmail, password))
	wantOneWinner(t, atOnce(2, func(i int) *response { return nodes[i].passWithRecovery(one, app.recovery[1+i]) }), 200, 401, "INVALID_MFA_TOKEN")
}

func TestRecoveryCodesWorkOnceAndCanBeReplaced(t *testing.T) {
	w := start(t)
	ana := w.Register(anaEmail, "Acme Corp")
	app := w.enableMFA(ana)
	challenge := w.challenge(w.login(anaEmail, password))
	w.pass(challenge, app.recovery[0]).WantProblem(401, "INVALID_MFA_CODE")
	wantBadFields(t, w.post("mfa/authenticate", body{"mfa_token": challenge, "code": app.recovery[0], "recovery": "yes"}), "recovery")
	w.passWithRecovery(challenge, strings.ToUpper(app.recovery[0])).Want(200)

	ana.Call("POST", "mfa/recovery-codes", body{"code": app.recovery[0], "recovery": true}).WantProblem(400, "INVALID_MFA_CODE")
	replaced := recoveryCodes(ana.Call("POST", "mfa/recovery-codes", body{"code": app.next()}))
	w.wantMail(anaEmail, "recovery codes were replaced")
	ana.Call("POST", "mfa/disable", body{"code": app.recovery[1], "recovery": true}).WantProblem(400, "INVALID_MFA_CODE")
	ana.Call("POST", "mfa/disable", body{"code": app.wrong()}).WantProblem(400, "INVALID_MFA_CODE")

	equal(t, "the answer", keysOf(t, ana.Call("POST", "mfa/disable", body{"code": replaced[0], "recovery": true}).Want(200).Body), "message")
	w.wantMail(anaEmail, "Two-step verification is off")
	w.login(anaEmail, password).WantFields("user.mfa_enabled", "false")
	ana.Call("POST", "mfa/verify", body{"code": app.next()}).WantProblem(400, "MFA_NOT_SET_UP")
}
