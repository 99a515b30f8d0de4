package compat

import (
	"testing"
	"time"

	"github.com/google/uuid"
	"golang.org/x/crypto/bcrypt"

	"github.com/gatebook/gatebook/commands/importer"
	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/system"
	"github.com/gatebook/gatebook/internal/testing/apitest"
	"github.com/gatebook/gatebook/internal/testing/googletest"
	"github.com/gatebook/gatebook/internal/testing/testenv"
	"github.com/gatebook/gatebook/internal/tokens"
)

type body = apitest.JSON

// history makes every type of event happen.
type history struct {
	*apitest.Node
	t      *testing.T
	google *googletest.Server
}

func (h history) live() credentials {
	h.accountChanges()
	h.otherWaysIn()
	h.connections()
	h.operatorsWork()
	h.management()
	h.Peer("OAUTH_REGISTRATION=open").Call("POST", "/oauth/register", body{"redirect_uris": []string{callback}}).Want(201)
	h.Advance(25 * time.Hour)
	must(h.t, h.Peer("RETENTION=1h").Tidy(h.t.Context()))
	h.recovery()
	h.applications()

	ana := h.Register("ana@example.com", "Café Zürich")
	h.teamChanges(ana)
	h.customRoles(ana)
	h.passkeys(ana)
	h.programs(ana)
	h.proof(ana)
	h.webhooks(ana)
	h.tenancy()
	h.directory(h.Register("dora@example.com", "Dorado"))
	h.Call("POST", "email-verification", body{"email": "undecided@example.com"}).Want(200)
	ana.Call("DELETE", "api-keys/"+ana.Call("POST", "api-keys", body{"name": "Old"}).Want(201).Text("id"), nil).Want(200)
	account := credentials{SecretKey: apitest.SecretKey, Email: ana.Email, Password: apitest.Password}
	account.APIKey = ana.Call("POST", "api-keys", body{"name": "Reports"}).Want(201).Text("key")
	account.TOTPSecret, account.RecoveryCode = h.secondFactor(ana)
	return account
}

func (h history) operator(method, path string, sent any) *apitest.Response {
	return h.Call(method, "/api/v1/admin/"+path, sent, apitest.Bearer(apitest.OperatorAll)).Want(200)
}

func (h history) accountChanges() {
	bo := h.SignedIn(h.Call("POST", "register", body{"email": "bo@example.com", "password": apitest.Password, "name": "bo", "org_name": "Bolt"},
		apitest.Header("Accept-Language", "de")))
	bo.Call("POST", "verify-email", body{"token": h.MailedToken(bo.Email, "verify-email")}).Want(200)
	bo.Call("PUT", "me", body{"name": "Bo Berg", "first_name": "Bo", "locale": "en-GB"}).Want(200)
	bo.Call("POST", "change-email", body{"email": "bo@example.net"}).Want(200)
	bo.Call("DELETE", "change-email", nil).Want(200)
	bo.Call("POST", "change-email", body{"email": "bo@example.org"}).Want(200)
	bo.Call("POST", "verify-email", body{"token": h.MailedToken("bo@example.org", "verify-email")}).Want(200)
	// Failed logins are recorded only while they are counted.
	h.Peer("RATE_LIMITS=on").Call("POST", "login", body{"email": "bo@example.org", "password": "Wrong-horse-2"}).Want(401)
	h.Call("POST", "forgot-password", body{"email": "bo@example.org"}).Want(200)
	h.Call("POST", "reset-password", body{"token": h.MailedToken("bo@example.org", "reset-password"), "password": apitest.Password}).Want(200)
	h.Login("bo@example.org").Call("POST", "logout", nil).Want(200)
}

func (h history) otherWaysIn() {
	h.Call("POST", "email-verification", body{"email": "cy@example.com"}).Want(200)
	cy := h.SignedIn(h.Call("POST", "signup", body{"email_token": h.MailedToken("cy@example.com", "signup"), "password": apitest.Password}))
	h.Call("POST", "magic-link", body{"email": cy.Email}).Want(200)
	h.SignedIn(h.Call("POST", "magic-link/verify", body{"token": h.MailedToken(cy.Email, "magic-link")})).Call("DELETE", "me", nil).Want(200)

	squatter := h.Register("di@example.com", "Dial")
	h.Call("POST", "email-verification", body{"email": squatter.Email}).Want(200)
	h.SignedIn(h.Call("POST", "google", body{"id_token": h.google.Token(googletest.Claims{Subject: "1001", Email: squatter.Email, EmailVerified: true})}))

	hash, err := bcrypt.GenerateFromPassword([]byte(apitest.Password), bcrypt.MinCost)
	must(h.t, err)
	_, err = h.Commands.Importer.Import(h.t.Context(), []importer.Row{{
		Line: 1, Email: "ed@example.com", Name: "Ed", OrgName: "Edge", Role: domain.Admin, IsOrgOwner: true, IsActive: true, PasswordHash: string(hash),
	}}, false, func(int64, int64) {})
	must(h.t, err)
	h.Login("ed@example.com")
}

func (h history) operatorsWork() {
	h.SMTP.SetMode(testenv.RefusePermanently, "flo@example.com")
	flo := h.Register("flo@example.com", "Flow")
	testenv.Eventually(h.t, "a failed mail", func() bool { return h.operator("GET", "mail?status=failed", nil).Text("total") == "1" })
	h.SMTP.SetMode(testenv.Accept, flo.Email)
	h.operator("POST", "mail/"+h.operator("GET", "mail?status=failed", nil).Text("deliveries.0.id")+"/retry", nil)

	h.operator("PATCH", "orgs/"+flo.OrgID, body{"plan": "team"})
	for _, active := range []bool{false, true} {
		h.operator("PATCH", "orgs/"+flo.OrgID, body{"is_active": active})
		h.operator("PATCH", "users/"+flo.ID, body{"is_active": active})
	}
	h.operator("DELETE", "users/"+flo.ID+"/throttle", nil)
	h.operator("DELETE", "users/"+flo.ID+"/sessions", nil)

	secrets, err := h.Core.Secrets()
	must(h.t, err)
	key, statements, err := tokens.Rotation(secrets, false, h.Now())
	must(h.t, err)
	must(h.t, h.Commands.Recovery.RecordKeyRotation(h.t.Context(), key, false, statements))

	// One node seals a TOTP secret under a key that another then moves away from.
	const passing = "a-passing-secret-key-0123456789abcdef"
	flo = h.Peer("SECRET_KEY="+passing, "SECRET_KEY_PREVIOUS="+apitest.SecretKey).Login(flo.Email)
	flo.Call("POST", "mfa/verify", body{"code": codeNow(h.t, h.Node, flo.Call("POST", "mfa/setup", nil).Want(200).Text("secret"))}).Want(200)
	_, err = h.Peer("SECRET_KEY_PREVIOUS=" + passing).Commands.MFA.ResealMFASecrets(h.t.Context())
	must(h.t, err)
	h.operator("DELETE", "users/"+flo.ID+"/mfa", nil)
}

func (h history) teamChanges(ana *apitest.Person) {
	ana.Call("PATCH", "org", body{"name": "Café & Co"}).Want(200)
	ana.Call("PATCH", "org/policy", body{"allow_impersonation": false, "session_idle_timeout": 86400}).Want(200)
	gus, hal := ana.Add("gus@example.com", "member"), ana.Add("hal@example.com", "manager")
	ana.Call("PATCH", "members/"+gus.ID, body{"role": "manager", "linked_entity_id": "employee-7"}).Want(200)
	ana.Call("DELETE", "members/"+hal.ID, nil).Want(200)
	ana.Call("POST", "org/transfer-ownership", body{"user_id": gus.ID}).Want(200)
	gus.Call("POST", "org/switch", body{"org_id": gus.Call("POST", "orgs", body{"name": "Gust"}).Want(201).Text("id")}).Want(200)

	invitation := ana.Call("POST", "invite", body{"email": "ida@example.com", "name": "Ida"}).Want(201).Text("id")
	ana.Call("PATCH", "members/"+invitation, body{"role": "manager"}).Want(200)
	ana.Call("POST", "invitations/"+invitation+"/resend", nil).Want(200)
	ana.Call("DELETE", "invitations/"+invitation, nil).Want(200)
	ana.Call("POST", "invitations", body{"email": "jo@example.com", "department": "Ops"}).Want(201)
	h.operator("DELETE", "users/"+hal.ID, nil)
}

// recovery records what a relay would after a restore that lost a new password, and after a rewrite.
func (h history) recovery() {
	ctx, kim := h.t.Context(), uuid.MustParse(h.Register("kim@example.com", "Kiln").ID)
	lost := system.LostEvent{Position: 99, Epoch: 1, ID: uuid.New(), Type: "user.password_changed", Time: h.Now(), Subject: kim, UserID: kim}
	revocations := system.NewRevocations()
	revocations.Add(lost)
	must(h.t, h.Commands.Recovery.RecordRestore(ctx, system.CauseFailover, 1))
	must(h.t, h.Commands.Recovery.RecordLoss(ctx, []system.LostEvent{lost}))
	must(h.t, h.Commands.Recovery.RepeatRevocations(ctx, revocations))

	must(h.t, h.Commands.Recovery.RecordDiscard(ctx, 1, lost.ID))
	must(h.t, h.Commands.Recovery.RecordRewrite(ctx, system.RewriteFound{From: 2, Through: 3, PublishedHash: "01", StoredHash: "02"}))
	must(h.t, h.Commands.Recovery.RecordContradiction(ctx, system.LedgerContradicted{Root: "AQ==", Epoch: 1}, 0))
	report, _, err := h.Verify(ctx, nil, nil)
	must(h.t, err)
	must(h.t, h.Commands.Recovery.AcknowledgeRewrite(ctx, report.Acknowledge("Made for this fixture")[0]))
}

func (h history) passkeys(p *apitest.Person) {
	for _, removed := range []bool{true, false} {
		key := newPasskey(h.t, h.Config.PublicURL, p.ID)
		id := p.Call("POST", "passkeys/register/finish", key.register(p.Call("POST", "passkeys/register/begin", nil).Want(200))).Want(201).Text("id")
		p.Call("PATCH", "passkeys/"+id, body{"name": "Laptop"}).Want(200)
		h.SignedIn(h.Call("POST", "passkeys/login/finish", key.sign(h.Call("POST", "passkeys/login/begin", nil).Want(200))))
		if removed {
			p.Call("DELETE", "passkeys/"+id, nil).Want(200)
		}
	}
}

func (h history) secondFactor(p *apitest.Person) (secret, recoveryCode string) {
	secret = p.Call("POST", "mfa/setup", nil).Want(200).Text("secret")
	nextCode := func() string {
		h.Advance(30 * time.Second)
		return codeNow(h.t, h.Node, secret)
	}
	p.Call("POST", "mfa/verify", body{"code": nextCode()}).Want(200)
	codes := p.Call("POST", "mfa/recovery-codes", body{"code": nextCode()}).Want(200)
	for _, second := range []body{{"code": nextCode()}, {"code": codes.Text("recovery_codes.0"), "recovery": true}} {
		second["mfa_token"] = h.Call("POST", "login", body{"email": p.Email, "password": apitest.Password}).Want(200).Text("mfa_token")
		h.SignedIn(h.Call("POST", "mfa/authenticate", second))
	}
	return secret, codes.Text("recovery_codes.1")
}

func (h history) customRoles(ana *apitest.Person) {
	definition := body{"name": "Billing team", "permissions": []string{"invoices:export"}}
	for _, name := range []string{"invoices:export", "invoices:burn"} {
		h.operator("PUT", "permissions/"+name, body{"description": "About invoices", "roles": []string{"manager"}})
	}
	h.operator("DELETE", "permissions/invoices:burn", nil)
	for _, slug := range []string{"auditor", "old-auditor"} {
		h.operator("PUT", "roles/"+slug, definition)
	}
	holder := h.Register("holder@example.com", "Holding")
	holder.Call("PATCH", "members/"+holder.Add("held@example.com", "member").ID, body{"roles": []string{"old-auditor"}}).Want(200)
	h.operator("DELETE", "roles/old-auditor", nil)
	for _, slug := range []string{"billing", "billing", "old-billing"} {
		ana.Call("PUT", "roles/"+slug, definition).Want(200)
	}
	ana.Call("POST", "invitations", body{"email": "biller@example.com", "roles": []string{"auditor", "billing", "old-billing"}}).Want(201)
	h.SignedIn(h.Call("POST", "accept-invite", body{"token": h.MailedToken("biller@example.com", "accept-invite"), "password": apitest.Password}))
	ana.Call("DELETE", "roles/old-billing", nil).Want(200)
}
