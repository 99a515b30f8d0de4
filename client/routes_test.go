package client_test

import (
	"bytes"
	"errors"
	"strings"
	"testing"
	"time"

	"github.com/gatebook/gatebook/client"
	"github.com/gatebook/gatebook/httpapi"
	"github.com/gatebook/gatebook/internal/testing/apitest"
	"github.com/gatebook/gatebook/internal/testing/googletest"
	"github.com/gatebook/gatebook/internal/testing/testenv"
	"github.com/gatebook/gatebook/internal/totp"
)

func TestEveryRouteHasACallThatWorks(t *testing.T) {
	t.Parallel()
	google := googletest.New(t)
	w := start(t, "IMPERSONATION=on", "OUTBOUND_ALLOW=127.0.0.0/8", "GOOGLE_CLIENT_ID="+googletest.ClientID, "GOOGLE_JWKS_URL="+google.JWKSURL())
	ok(w.client.Health(t.Context()))
	ok(w.client.Ready(t.Context()))
	equal(t, len(must(w.client.Keys(t.Context()))), 2) // the current key and the next
	idToken := google.Token(googletest.Claims{Subject: "1", Email: "g@gmail.com", EmailVerified: true})
	equal(t, must(w.client.LoginWithGoogle(t.Context(), client.GoogleRequest{IDToken: idToken, OrgName: "G"})).User.IDPType, "GOOGLE")
	for _, use := range []func(*testing.T, *world){useMailedLinks, useAccount, useCredentials, useServiceAccounts, useDirectory, useRoles, useTeam, usePolicy, useDomains, useConnections, useOAuth, useReviews, useAppEvents, useLedgers, useManagement, useWebhooks, useOperator} {
		use(t, w)
	}
	w.countInOrgToo()
	for _, route := range httpapi.Routes() {
		route.Path = namedID.ReplaceAllString(route.Path, ":id")
		if route.Path == "/.well-known/webauthn" || route.Path == "/api/v1/auth/impersonation" || needsTheBrowsersCookie(route.Path) {
			continue // Only browsers fetch it.
		}
		if isOAuthProtocol(route.Path) {
			continue
		}
		if w.count(route.Method+" "+strings.NewReplacer(":slug", "billing", ":name", "invoices.pdf:export").Replace(route.Path)) == 0 {
			t.Errorf("no call of the client succeeded on %v", route)
		}
	}
}

func useMailedLinks(t *testing.T, w *world) {
	const email = "mail@example.com"
	ctx, c := t.Context(), w.client
	equal(t, len(must(c.RequestVerification(ctx, email))), 36)
	user := must(c.Signup(ctx, client.SignupRequest{EmailToken: w.MailedToken(email, "signup"), Password: "First-horse-1", FirstName: "Mo"})).User
	equal(t, user.FirstName, "Mo")
	ok(c.RequestMagicLink(ctx, email))
	equal(t, must(c.LoginWithMagicLink(ctx, w.MailedToken(email, "magic-link"))).User.ID, user.ID)
	must(c.ForgotPassword(ctx, email))
	ok(c.ResetPassword(ctx, w.MailedToken(email, "reset-password"), apitest.Password))
	equal(t, must(w.login(email)).User.ID, user.ID)
}

func useAccount(t *testing.T, w *world) {
	ctx := t.Context()
	s, user := w.register("ana@example.com")
	equal(t, must(s.VerifyEmail(ctx, w.MailedToken(user.Email, "verify-email"))).EmailVerified, true)
	must(s.UpdateMe(ctx, client.ProfileChange{Department: new("Sales"), LastName: new("Lima")}))
	changed := must(s.UpdateMe(ctx, client.ProfileChange{Department: new(""), DefaultOrgID: new("")}))
	equal(t, changed.Department+changed.LastName, "Lima")
	equal(t, must(s.UpdateMe(ctx, client.ProfileChange{Locale: new("pt-br")})).Locale, "pt-BR")
	must(s.ChangeEmail(ctx, "typo@example.com"))
	equal(t, must(s.CancelEmailChange(ctx)).PendingEmail, "")
	equal(t, must(w.client.PreviewLink(ctx, "verify-email", w.MailedToken("typo@example.com", "verify-email"))).Usable, false)
	must(s.ChangeEmail(ctx, "lima@example.com"))
	for range 2 {
		must(w.login(user.Email))
	}
	for _, session := range must(s.Sessions(ctx, client.Page{})).Items {
		if !session.Current {
			ok(s.EndSession(ctx, session.ID))
			break
		}
	}
	if s.EndSession(ctx, "") == nil {
		t.Error("an empty id ended a session")
	}
	page := must(s.Sessions(ctx, client.Page{Limit: 1}))
	equal(t, [2]int{len(page.Items), page.Total}, [2]int{1, 2})
	ok(s.EndOtherSessions(ctx))
	ok(s.Reauthenticate(ctx, apitest.Password, client.MFACode{}))
	must(s.ChangePassword(ctx, apitest.Password, "Other-horse-2"))
	equal(t, len(must(s.Activity(ctx, client.AuditQuery{Type: client.EventUserPasswordChanged})).Events), 1)
	var export bytes.Buffer
	ok(s.ExportMe(ctx, &export))
	equal(t, strings.Contains(export.String(), "lima@example.com"), true)
	ok(s.EraseMe(ctx))
	problem(t, errorOf(s.Me(ctx)), 404, "USER_NOT_FOUND")
}

func useCredentials(t *testing.T, w *world) {
	ctx, c := t.Context(), w.client
	s, user := w.register("keys@example.com")
	key := must(s.CreateAPIKey(ctx, client.APIKeyRequest{Name: "CI", ExpiresAt: time.Now().Add(time.Hour)}))
	equal(t, must(c.APIKey(key.Key).Me(ctx)).ID, user.ID)
	equal(t, must(c.Verifier(client.VerifierOptions{Online: true}).Verify(ctx, key.Key, client.InOrg(user.OrgID), client.RoleAdmin)).UserID, user.ID)
	ok(s.RevokeAPIKey(ctx, must(s.APIKeys(ctx, client.Page{})).Items[0].ID))
	problem(t, errorOf(c.APIKey(key.Key).Me(ctx)), 401, "AUTHENTICATION_FAILED")

	device := newAuthenticator(w.Config.PublicURL, user.ID)
	passkey := must(s.FinishPasskeyRegistration(ctx, device.create(must(s.BeginPasskeyRegistration(ctx)))))
	equal(t, must(c.FinishPasskeyLogin(ctx, device.get(must(c.BeginPasskeyLogin(ctx))))).User.ID, user.ID)
	must(s.RenamePasskey(ctx, passkey.ID, "Phone"))
	equal(t, must(s.Passkeys(ctx, client.Page{})).Items[0].Name, "Phone")
	ok(s.RemovePasskey(ctx, passkey.ID))

	codes := must(s.EnableMFA(ctx, must(totp.Code(must(s.SetUpMFA(ctx)).Secret, w.Now()))))
	challenge, found := errors.AsType[*client.Challenge](errorOf(w.login(user.Email)))
	if !found || !challenge.ExpiresAt.After(time.Now()) {
		t.Fatalf("got %v, want a challenge", challenge)
	}
	s = c.Session(must(c.PassChallenge(ctx, challenge.Token, client.MFACode{Code: codes[0], Recovery: true})).Tokens, nil)
	codes = must(s.ReplaceRecoveryCodes(ctx, client.MFACode{Code: codes[1], Recovery: true}))
	ok(s.DisableMFA(ctx, client.MFACode{Code: codes[0], Recovery: true}))
	ok(s.Logout(ctx))
	problem(t, errorOf(s.Me(ctx)), 401, "AUTHENTICATION_FAILED")
}

func useTeam(t *testing.T, w *world) {
	ctx, c := t.Context(), w.client
	s, owner := w.register("owner@example.com")
	pending := must(s.Invite(ctx, client.InviteRequest{Email: "never@example.com", Name: "Never"}))
	must(s.ResendInvitation(ctx, pending.ID))
	must(s.RevokeInvitation(ctx, pending.ID))
	equal(t, must(s.Invitation(ctx, pending.ID)).Status, "revoked")
	guest, ben := w.register("ben@example.com")
	must(guest.VerifyEmail(ctx, w.MailedToken(ben.Email, "verify-email")))
	for _, email := range []string{ben.Email, "cy@example.com"} {
		must(s.CreateInvitation(ctx, client.InviteRequest{Email: email, Role: client.RoleManager}))
	}
	equal(t, must(s.Invitations(ctx, client.InvitationQuery{Status: "pending"})).Total, 2)
	equal(t, must(s.Invitations(ctx, client.InvitationQuery{Status: "open", Search: "CY@", InvitedBy: owner.ID, Role: client.RoleManager})).Total, 1)
	equal(t, must(s.Org(ctx)).SeatsUsed, 3)
	token := w.MailedToken(ben.Email, "accept-invite")
	equal(t, must(c.PreviewInvitation(ctx, token)).HasAccount, true)
	must(guest.AcceptInvite(ctx, client.AcceptInviteRequest{Token: token}))
	cy := must(c.AcceptInvite(ctx, client.AcceptInviteRequest{Token: w.MailedToken("cy@example.com", "accept-invite"), Password: apitest.Password})).User
	equal(t, must(s.UpdateMember(ctx, cy.ID, client.MemberChange{Role: new(client.RoleMember)})).Role, client.RoleMember)
	ok(s.RemoveMember(ctx, cy.ID))

	removal := must(s.Audit(ctx, client.AuditQuery{Type: client.EventOrgMemberRemoved, ActorID: owner.ID, Since: owner.CreatedAt})).Events[0]
	equal(t, removal.Data.UserID, cy.ID)
	equal(t, must(s.Members(ctx, client.MemberQuery{})).Total, 2)
	equal(t, must(s.Members(ctx, client.MemberQuery{AsOf: client.AsOf{Position: removal.Position - 1}})).Total, 3)
	equal(t, must(s.Members(ctx, client.MemberQuery{Search: "CY@", Sort: "name", Status: "all"})).Total, 1)
	equal(t, must(s.Member(ctx, cy.ID)).IsActive, false)
	var lines bytes.Buffer
	ok(s.ExportAudit(ctx, &lines, client.FormatNDJSON, client.AuditQuery{Type: client.EventInviteCreated}))
	equal(t, strings.Count(lines.String(), "\n"), 3)

	equal(t, must(s.RenameOrg(ctx, "Acme Two")).Name, "Acme Two")
	second := must(s.CreateOrg(ctx, "Second"))
	equal(t, must(s.Orgs(ctx, client.Page{})).Total, 2)
	equal(t, must(s.TransferOwnership(ctx, ben.ID)).IsOrgOwner, true)
	ok(s.LeaveOrg(ctx))
	ok(s.Refresh(ctx, second.ID))
	equal(t, must(s.Me(ctx)).Org.Name, "Second")
	must(guest.SwitchOrg(ctx, owner.OrgID))
	equal(t, must(guest.Me(ctx)).Org.Name, "Acme Two")
	ok(guest.DeleteOrg(ctx))
}

func useOperator(t *testing.T, w *world) {
	ctx, o := t.Context(), w.client.Operator(apitest.OperatorAll)
	_, user := w.register("customer@example.com")
	equal(t, must(o.Users(ctx, client.UserQuery{Email: user.Email})).Items[0].ID, user.ID)
	equal(t, must(o.User(ctx, user.ID)).Memberships[0].OrgID, user.OrgID)
	equal(t, must(o.Members(ctx, client.ReviewQuery{OrgID: user.OrgID, AsOf: client.AsOf{Time: time.Now().Add(time.Hour)}})).Items[0].OrgName, "Acme")
	var exports bytes.Buffer
	ok(o.ExportMembers(ctx, &exports, client.ReviewQuery{OrgID: user.OrgID}))
	ok(o.ExportAudit(ctx, &exports, client.FormatCSV, client.AuditQuery{OrgID: user.OrgID}))
	equal(t, strings.Contains(exports.String(), user.Email) && strings.Contains(exports.String(), ",org.created,"), true)
	ok(o.ExportUser(ctx, &exports, user.ID))
	equal(t, must(o.Audit(ctx, client.AuditQuery{Limit: 1})).NextCursor != "", true)
	first := must(o.Events(ctx, client.EventQuery{Limit: 1})).Events[0]
	equal(t, must(o.Events(ctx, client.EventQuery{After: first.Position, AfterHash: first.Hash})).Events[0].Position, 2)
	ok(errors.Join(o.ClearMFA(ctx, user.ID), o.EndSessions(ctx, user.ID), o.ClearThrottle(ctx, user.ID)))
	equal(t, must(o.UpdateUser(ctx, user.ID, client.UserChange{IsActive: new(false)})).IsActive, false)
	ok(o.EraseUser(ctx, user.ID))

	w.SMTP.Stop()
	org := must(o.CreateOrg(ctx, client.OrgRequest{Name: "Initech", OwnerEmail: "boss@example.com"}))
	testenv.Eventually(t, "the invitation is owed", func() bool {
		mail := must(o.Mail(ctx, client.MailQuery{Status: "pending"})).Items
		return len(mail) > 0 && mail[0].To == "boss@example.com" && o.RetryMail(ctx, mail[0].ID) == nil
	})
	end := time.Date(2040, 1, 2, 3, 4, 5, 0, time.UTC)
	equal(t, must(o.UpdateOrg(ctx, org.ID, client.OrgChange{TrialEndsAt: &end})).TrialEndsAt, end)
	must(o.UpdateOrg(ctx, org.ID, client.OrgChange{TrialEndsAt: &time.Time{}}))
	equal(t, must(o.Org(ctx, org.ID)).TrialEndsAt.IsZero(), true)
	equal(t, must(o.SearchOrgs(ctx, "initech", client.Page{})).Total, 1)
	before := must(o.Orgs(ctx, client.Page{}))
	ok(o.DeleteOrg(ctx, org.ID))
	after := must(o.Orgs(ctx, client.Page{}))
	equal(t, after.Total == before.Total-1 && after.Position > before.Position, true)
}
