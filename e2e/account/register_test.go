package account

import (
	"regexp"
	"strings"
	"testing"
	"time"
)

func TestRegisteringMakesAnOwnerWithAnOrgOnTrial(t *testing.T) {
	w := start(t)
	r := w.post("register", body{
		"email": anaEmail, "password": password, "name": "  Ana Lima ", "org_name": "Acme Corp", "department": "",
		"role": "member", "plan": "enterprise", "email_verified": true,
	}).Want(201).WantFields(
		"token_type", "bearer", "expires_in", "3600",
		"user.name", "Ana Lima", "user.role", "admin", "user.is_org_owner", "true", "user.is_active", "true",
		"user.department", "null", "user.linked_entity_id", "null", "user.first_name", "null", "user.default_org_id", "null",
		"user.email_verified", "false", "user.mfa_enabled", "false", "user.idp_type", "PASSWORD",
		"org.slug", "acme-corp", "org.plan", "trial", "org.is_active", "true",
	)
	equal(t, "a sign-in", keysOf(t, r.Body), "access_token expires_in org token_type user")
	equal(t, "an org", keysOf(t, r.Raw("org")), "id is_active name plan seat_limit slug trial_ends_at")
	equal(t, "one's own record", keysOf(t, r.Raw("user")), "confined created_at default_org_id department email email_verified first_name has_password id "+
		"idp_type impersonator is_active is_guest is_org_owner last_login last_name linked_entity_id locale mfa_enabled name org org_id pending_email permissions recovery_codes_left role roles sso_url updated_at")
	trial := timeAt(t, r, "org.trial_ends_at").Sub(timeAt(t, r, "user.created_at"))
	equal(t, "the trial", trial.Round(time.Hour), 14*24*time.Hour)
	equal(t, "/me", string(w.SignedIn(r).Call("GET", "me", nil).Want(200).Body), r.Text("user"))
	w.wantMail(anaEmail, "Confirm your email address")

	w.Advance(15 * 24 * time.Hour)
	w.Login(anaEmail).Call("POST", "invitations", body{"email": boEmail}).Want(201)
}

func TestEverySpellingOfAnAddressIsOneAccount(t *testing.T) {
	w := start(t)
	w.post("register", registration(" Ana@Example.com ")).Want(201).WantFields("user.email", anaEmail)
	w.login(anaEmail, password).Want(200)
	w.post("forgot-password", body{"email": "ANA@example.com\t"}).Want(200)
	w.wantMail(anaEmail, "Reset your")
	w.post("register", registration(anaEmail)).WantProblem(409, "REGISTRATION_FAILED")

	zoe := w.Register("Zoe\u0308@Bücher.example", "Books")
	equal(t, "the address", zoe.Email, "zoë@xn--bcher-kva.example")
	equal(t, "the account", w.Login("ZOË@xn--bcher-kva.example").ID, zoe.ID)
	zoe.Call("POST", "invite", body{"email": " ANA@example.COM", "name": "Ana"}).WantProblem(409, "EMAIL_ALREADY_EXISTS")

	w.post("register", registration("a.na@example.com")).Want(201)
	w.post("register", registration("ana+work@example.com")).Want(201)
}

func TestTwentyRegistrationsOfOneAddressLeaveOneAccountAndNoStrayOrg(t *testing.T) {
	w := start(t)
	answers := atOnce(20, func(int) *response { return w.post("register", registration(anaEmail)) })
	wantOneWinner(t, answers, 201, 409, "REGISTRATION_FAILED").WantFields("org.slug", "acme-corp")
	w.operate("GET", "users", nil).WantFields("total", "1")
	w.operate("GET", "orgs", nil).WantFields("total", "1")
	equal(t, "the number of claimed slugs", w.count(`SELECT count(*) FROM claims WHERE kind = 'slug'`), 1)
	equal(t, "the number of mails", w.mailsOwed(anaEmail, "verify_email"), 1)
}

func TestSlugsAreUniqueSafeAndNeverEmpty(t *testing.T) {
	w := start(t)
	ana := w.Register(anaEmail, "Acme Corp")
	ana.Call("POST", "orgs", body{"name": "Café Zürich"}).Want(201).WantFields("slug", "cafe-zurich")
	names := []string{"Acme Corp", "Acme Corp", "!!", "!!", "../?#", "株式会社", "Twin", "Twin", "Twin", strings.Repeat("é", 255)}
	safe, seen := regexp.MustCompile(`^[a-z0-9][a-z0-9_-]*$`), map[string]bool{"acme-corp": true}
	for i, r := range atOnce(len(names), func(i int) *response { return ana.Call("POST", "orgs", body{"name": names[i]}) }) {
		slug := r.Want(201).Text("slug")
		if !safe.MatchString(slug) || seen[slug] {
			t.Errorf("%q got the slug %q, which is unsafe or taken", names[i], slug)
		}
		seen[slug] = true
	}
}

func TestRegisteringNamesEveryBadFieldAndStoresNothing(t *testing.T) {
	w := start(t)
	good, long := registration(anaEmail), strings.Repeat("é", 256)
	w.unchanged(func() {
		wantBadFields(t, w.post("register", nil), "email name org_name password")
		wantBadFields(t, w.post("register", body{"email": "ana", "password": "short", "name": " ", "org_name": "A", "department": long}),
			"department email name org_name password")
		wantBadFields(t, w.post("register", with(good, "name", "Ana\nLima")), "name")
		wantBadFields(t, w.post("register", with(good, "name", long)), "name")
		wantBadFields(t, w.post("register", with(good, "org_name", long)), "org_name")
	})
	longest := strings.Repeat("😀", 255)
	w.post("register", with(with(good, "name", longest), "department", longest)).Want(201).WantFields("user.name", longest, "user.department", longest)
}

func TestAWriteIsSeenAtOnceOnAnotherNode(t *testing.T) {
	w := start(t)
	other := w.peer()
	for _, email := range []string{anaEmail, boEmail, cyEmail, "di@example.com", "ed@example.com"} {
		r := w.post("register", registration(email), inBody)
		there := other.SignedIn(r)
		other.wantSignedIn(there)
		w.SignedIn(r).Call("POST", "logout", nil).Want(200)
		other.wantSignedOut(there)
	}
}

func TestVerifiedRegistrationNeedsAProvedMailbox(t *testing.T) {
	w := start(t, "REGISTRATION=verified")
	w.unchanged(func() { w.post("register", registration(anaEmail)).WantProblem(403, "REGISTRATION_DISABLED") })
	ana := w.SignedIn(w.signup(w.signupToken(anaEmail)).Want(201))
	ana.Call("POST", "orgs", body{"name": "Second"}).Want(201)
	w.withGoogle(googleAccount("g-bo", boEmail), "Bo's").Want(200).WantFields("user.email_verified", "true")
}

func TestInviteOnlyRegistrationLeavesOrgsToTheOperator(t *testing.T) {
	open := start(t)
	earlierLink := open.signupToken(cyEmail)
	w := open.peer("REGISTRATION=invite")
	w.operate("POST", "orgs", body{"name": "Acme Corp", "owner_email": anaEmail})
	ana := w.SignedIn(w.accept(w.MailedToken(anaEmail, "accept-invite")).WantFields("user.is_org_owner", "true", "user.role", "admin"))
	w.unchanged(func() {
		w.post("register", registration(boEmail)).WantProblem(403, "REGISTRATION_DISABLED")
		w.signup(earlierLink).WantProblem(403, "REGISTRATION_DISABLED")
		w.withGoogle(googleAccount("g-bo", boEmail), "Bo's").WantProblem(403, "REGISTRATION_DISABLED")
		ana.Call("POST", "orgs", body{"name": "Second"}).WantProblem(403, "REGISTRATION_DISABLED")
		w.post("email-verification", body{"email": boEmail}).Want(200)
	})
	bo := ana.Add(boEmail, "member")
	w.withGoogle(googleAccount("g-bo", boEmail), "").Want(200).WantFields("user.id", bo.ID)
}
