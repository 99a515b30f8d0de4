package history

import (
	"context"
	"encoding/base64"
	"errors"
	"fmt"
	"strings"
	"sync"
	"testing"

	"golang.org/x/crypto/argon2"
	"golang.org/x/crypto/bcrypt"

	"github.com/gatebook/gatebook/commands/importer"
	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/internal/testing/apitest"
	"github.com/gatebook/gatebook/internal/testing/googletest"
	"github.com/gatebook/gatebook/internal/totp"
)

type imported = importer.Counts

// fixedID returns ids that share their ending, as those of other systems can.
func fixedID(n int) string { return fmt.Sprintf("%08d-0000-4000-8000-000000000000", n) }

func TestImportedHashesWorkAsTypedAndAreUpgradedAtLogin(t *testing.T) {
	t.Parallel()
	n := apitest.Start(t)
	const typed = "cafe\u0301 " // not NFC, and against the policy
	bcrypted := string(must(bcrypt.GenerateFromPassword([]byte(typed), bcrypt.MinCost))(t))
	salt, encode := []byte("sixteen byte salt"), base64.RawStdEncoding.EncodeToString
	hashes := map[string]string{
		"2a": "$2a$" + bcrypted[4:], "2b": "$2b$" + bcrypted[4:], "2y": "$2y$" + bcrypted[4:],
		"argon": "$argon2id$v=19$m=8192,t=1,p=2$" + encode(salt) + "$" + encode(argon2.IDKey([]byte(typed), salt, 1, 8192, 2, 32)),
	}
	file := "email,name,org_name,password_hash\nnone@example.com,None,Acme,\n"
	for name, hash := range hashes {
		file += fmt.Sprintf("%s@example.com,%s,Acme,%q\n", name, name, hash)
	}
	equal(t, "result", importFile(t, n, file).Counts, imported{Users: 5, Orgs: 1, Memberships: 5})
	equal(t, "mail", count(t, n, "mail_deliveries"), 0)

	for name := range hashes {
		email := name + "@example.com"
		login(n, email, "Wrong-horse-1").WantProblem(401, "INVALID_CREDENTIALS")
		login(n, email, typed).Want(200)
		if now := must(n.Queries.UserByEmail(t.Context(), domain.Email(email)))(t).PasswordHash; !strings.HasPrefix(now, "$argon2id$v=19$m=19456,t=2,p=1$") {
			t.Errorf("%s was not upgraded: %s", name, now)
		}
		login(n, email, typed).Want(200)
	}
	wantNoTraces(t, "the database", dump(t, n), bcrypted[7:], hashes["argon"])

	login(n, "none@example.com", typed).WantProblem(401, "INVALID_CREDENTIALS")
	n.Call("POST", "forgot-password", body{"email": "none@example.com"}).Want(200)
	n.Call("POST", "reset-password", body{"token": n.MailedToken("none@example.com", "reset-password"), "password": apitest.Password}).Want(200)
	n.Login("none@example.com")
}

func TestImportKeepsIDsRolesAndSecondFactors(t *testing.T) {
	t.Parallel()
	google := googletest.New(t)
	n := apitest.Start(t, "PLANS=trial=1,team=2", "GOOGLE_CLIENT_ID=app", "GOOGLE_JWKS_URL="+google.JWKSURL())
	const secret = "JBSWY3DPEHPK3PXPJBSWY3DPEHPK3PXP"
	file := withPassword(t, n, `email,name,org_name,org_id,id,role,plan,is_active,email_verified,department,linked_entity_id,password_hash,google_sub,totp_secret
ana@example.com,Ana,Zenith,,,,,,,,,,,
ana@example.com,Ana,Acme,`+fixedID(9)+`,`+fixedID(1)+`,admin,,,yes,Research,00417,HASH,,`+secret+`
bo@example.com,Bo,Acme,,,manager,team,no,,,,HASH,,
cy@example.com,Cy,,`+fixedID(9)+`,,,,,,,,,108234567890123456789,
`)
	want, before := imported{Users: 3, Orgs: 2, Memberships: 4}, head(t, n)
	equal(t, "dry run", must(n.Commands.Importer.Import(t.Context(), importRows(t, file), true, nil))(t).Counts, want)
	equal(t, "head after the dry run", head(t, n), before)
	equal(t, "result", importFile(t, n, file).Counts, want)
	wantNoTraces(t, "the database", dump(t, n), secret)

	challenge := loginTo(n, "ana@example.com", fixedID(9)).Want(200).WantFields("mfa_required", "true").Text("mfa_token")
	signIn := n.Call("POST", "mfa/authenticate", body{"mfa_token": challenge, "code": must(totp.Code(secret, n.Now()))(t)}).Want(200).
		WantFields("user.id", fixedID(1), "user.role", "admin", "user.is_org_owner", "true", "user.email_verified", "true",
			"user.department", "Research", "user.linked_entity_id", "00417", "org.plan", "team", "org.trial_ends_at", "null", "org.slug", "acme")
	n.SignedIn(signIn).Call("GET", "audit?type=org.created", nil).WantFields("events.0.summary", "The operator (import) created Acme.")
	login(n, "bo@example.com", apitest.Password).WantProblem(401, "INVALID_CREDENTIALS")
	operate(n, "GET", "users/"+userID(n, "bo@example.com"), nil).WantFields("is_active", "false", "email_verified", "false", "memberships.0.role", "manager")
	token := google.Token(googletest.Claims{Audience: "app", Subject: "108234567890123456789", Email: "other@example.com", EmailVerified: true})
	n.Call("POST", "google", body{"id_token": token}).Want(200).WantFields("user.email", "cy@example.com", "user.role", "member", "user.idp_type", "GOOGLE")
}

func TestTheOwnerIsTheMarkedRowElseTheFirstAdminElseTheFirstRow(t *testing.T) {
	t.Parallel()
	n := apitest.Start(t)
	self := verified(n, n.Register("self@example.com", "Marked"))
	provisioned := operate(n, "POST", "orgs", body{"name": "Provisioned", "owner_email": "late@example.com"}).Want(201).Text("id")
	equal(t, "result", importFile(t, n, `email,name,org_name,org_id,role,is_org_owner
a@example.com,A,Marked,,admin,
a@example.com,A,Admins,,member,
a@example.com,A,Plain,,manager,
a@example.com,A,,`+provisioned+`,member,
b@example.com,B,Marked,,,yes
b@example.com,B,Admins,,admin,
b@example.com,B,Plain,,,
b@example.com,B,,`+provisioned+`,admin,
self@example.com,Other Name,Admins,,admin,
a@example.com,A,,`+self.OrgID+`,admin,
a@example.com,A,Twin,`+fixedID(1)+`,,
a@example.com,A,Twin,`+fixedID(2)+`,,
a@example.com,A,Twin,`+fixedID(3)+`,,
`).Counts, imported{Users: 2, Orgs: 6, Memberships: 13})

	var seats []string
	for _, row := range csvIn(t, operate(n, "GET", "members?format=csv", nil))[1:] {
		seats = append(seats, strings.Join([]string{row[1], row[4], row[5], row[6]}, " "))
	}
	equal(t, "organisation, name, role, owner", seats, []string{
		"Twin A admin true", "Twin A admin true", "Twin A admin true",
		"Marked self admin true", "Marked A admin false",
		"Provisioned B admin true", "Provisioned A member false",
		"Marked B admin true", "Marked A admin false",
		"Admins B admin true", "Admins A member false", "Admins self admin false",
		"Plain A admin true", "Plain B member false",
	})
	equal(t, "slugs", count(t, n, "(SELECT DISTINCT slug FROM orgs) slugs"), 8)
}

func TestImportedOrgsAreReviewedInTheOrderOfTheFile(t *testing.T) {
	t.Parallel()
	n := apitest.Start(t)
	file, want := "email,name,org_name\n", []string{}
	for i := range 40 {
		want = append(want, fmt.Sprintf("Team %d", i*7%40))
		file += "a@example.com,A," + want[i] + "\n"
	}
	importFile(t, n, file)

	var names []string
	for _, row := range csvIn(t, operate(n, "GET", "members?format=csv", nil))[1:] {
		names = append(names, row[1])
	}
	equal(t, "organisations", names, want)
}

func TestASecondRunUndoesNothing(t *testing.T) {
	t.Parallel()
	n := apitest.Start(t)
	file := withPassword(t, n, `email,name,org_name,id,role,is_org_owner,email_verified,password_hash
ana@example.com,Ana,Acme,,admin,yes,yes,HASH
bo@example.com,Bo,Acme,,admin,,yes,HASH
cy@example.com,Cy,Acme,,admin,,yes,HASH
di@example.com,Di,Acme,,member,,yes,HASH
ed@example.com,Ed,Acme,`+fixedID(1)+`,member,,yes,HASH
`)
	importFile(t, n, file)
	ana := n.Login("ana@example.com")
	ana.Call("PATCH", "members/"+userID(n, "bo@example.com"), body{"role": "member"}).Want(200)
	ana.Call("DELETE", "members/"+userID(n, "cy@example.com"), nil).Want(200)
	ana.Call("POST", "change-password", body{"old_password": apitest.Password, "new_password": "Another-horse-2"}).Want(200)
	ana.Call("PATCH", "org", body{"name": "Renamed"}).Want(200)
	ana.Call("POST", "org/transfer-ownership", body{"user_id": fixedID(1)}).Want(200)
	for _, name := range []string{"di", "ed"} {
		p, moved := n.Login(name+"@example.com"), name+"@moved.example"
		p.Call("POST", "change-email", body{"email": moved}).Want(200)
		p.Call("POST", "verify-email", body{"token": n.MailedToken(moved, "verify-email")}).Want(200)
	}
	before := head(t, n)

	equal(t, "second run", importFile(t, n, file).Counts, imported{Skipped: 5})
	equal(t, "head", head(t, n), before)
	equal(t, "with a new row", importFile(t, n, file+"flo@example.com,Flo,Acme,,,,,\n").Counts, imported{Users: 1, Memberships: 1, Skipped: 5})
	ana.Call("GET", "members", nil).WantFields("total", "5", "members.4.name", "Flo")
}

func TestImportDoesNotReviveTheSessionsOfADeletedOrg(t *testing.T) {
	t.Parallel()
	n := apitest.Start(t)
	ana := verified(n, n.Register("ana@example.com", "Acme"))
	ana.Call("DELETE", "org", nil).Want(200)
	importFile(t, n, "email,name,org_name,org_id\nana@example.com,Ana,Zenith,"+fixedID(1))
	n.Call("POST", "refresh", body{"refresh_token": ana.RefreshToken, "org_id": fixedID(1)}).Want(401)
	equal(t, "organisation", n.Login(ana.Email).OrgID, fixedID(1))
}

const ownerless = "orgs o WHERE NOT EXISTS (SELECT FROM memberships WHERE org_id = o.id AND user_id = o.owner_id AND role = 'admin')"

func TestAnInterruptedImportLeavesOwnedOrgsAndCanBeFinished(t *testing.T) {
	t.Parallel()
	n := apitest.Start(t)
	file := strings.NewReplacer("org_name\n", "org_name,role\n", "Person 499,Crowd 0\n", "Person 499,Crowd 0,admin\n", "\n", ",\n").Replace(crowd(500, 500))
	ctx, interrupt := context.WithCancel(t.Context())
	defer interrupt()
	part, err := n.Commands.Importer.Import(ctx, importRows(t, file), false, func(int64, int64) { interrupt() })
	if !errors.Is(err, context.Canceled) || part.Users == 0 || part.Users == 500 {
		t.Fatalf("got %+v and %v, want a part and an interruption", part, err)
	}
	equal(t, "users", count(t, n, "users"), part.Users)
	equal(t, "organisations without their owner", count(t, n, ownerless), 0)
	rest := 500 - part.Users
	equal(t, "second run", importFile(t, n, file).Counts, imported{Users: rest, Memberships: rest, Skipped: part.Users})
	operate(n, "GET", "orgs", nil).WantFields("total", "1", "orgs.0.member_count", "500", "orgs.0.owner_id", userID(n, "p499@example.com"))
}

func TestImportsOfOneFileAtOnceMakeNoDuplicates(t *testing.T) {
	t.Parallel()
	n := apitest.Start(t)
	rows := importRows(t, crowd(900, 7))
	var (
		running sync.WaitGroup
		results [3]importer.Result
		errs    [3]error
	)
	for i, node := range []*apitest.Node{n, n, n.Peer()} {
		running.Go(func() { results[i], errs[i] = node.Commands.Importer.Import(t.Context(), rows, false, nil) })
	}
	running.Wait()
	equal(t, "errors", errs, [3]error{})
	equal(t, "users reported", results[0].Users+results[1].Users+results[2].Users, 900)
	equal(t, "users, organisations, memberships and ownerless ones",
		[]int{count(t, n, "users"), count(t, n, "orgs"), count(t, n, "memberships"), count(t, n, ownerless)}, []int{900, 129, 900, 0})
}

func TestWhoeverRegistersAnAddressDuringAnImportGetsNoMembership(t *testing.T) {
	t.Parallel()
	n := apitest.Start(t)
	var squatter *apitest.Person
	part, err := n.Commands.Importer.Import(t.Context(), importRows(t, crowd(300, 300)), false, func(int64, int64) {
		squatter = n.Register("p299@example.com", "Crowd 0")
	})
	if bad, ok := errors.AsType[*importer.BadRows](err); !ok || bad.Problems[0].Line != 301 {
		t.Fatalf("got %v, want line 301 refused", err)
	}
	squatter.Call("GET", "orgs", nil).WantFields("total", "1")
	equal(t, "users", count(t, n, "users"), part.Users+1)
}

func TestRowsThatLookAlikeMakeOneOrg(t *testing.T) {
	t.Parallel()
	n := apitest.Start(t)
	importFile(t, n, "email,name,org_name,plan\nana@example.com,Ana,Globex\u00a0Inc,Team\nbo@example.com,Bo,Globex Inc,team\n")
	operate(n, "GET", "orgs", nil).WantFields("total", "1", "orgs.0.name", "Globex Inc", "orgs.0.plan", "team", "orgs.0.member_count", "2")
}

func TestATypoBeyondWhatBcryptChecksDoesNotBecomeThePassword(t *testing.T) {
	t.Parallel()
	n := apitest.Start(t)
	long := strings.Repeat("Horse-12", 10)
	hash := must(bcrypt.GenerateFromPassword([]byte(long[:72]), bcrypt.MinCost))(t)
	importFile(t, n, "email,name,org_name,password_hash\nana@example.com,Ana,Acme,"+string(hash))
	login(n, "ana@example.com", long[:79]+"X").Want(200)
	login(n, "ana@example.com", long).Want(200)
}

func TestAnOwnerChosenForAProvisionedOrgAndAUsersNamesakeAreReported(t *testing.T) {
	t.Parallel()
	n := apitest.Start(t)
	namesake := n.Register("self@example.com", "ACME").OrgID
	provisioned := operate(n, "POST", "orgs", body{"name": "Provisioned", "owner_email": "late@example.com"}).Want(201).Text("id")
	rows := importRows(t, "email,name,org_name,org_id,is_org_owner\na@example.com,A,Acme,,yes\n"+
		"a@example.com,A,,"+provisioned+",\nb@example.com,B,,"+provisioned+",\n")
	for _, dryRun := range []bool{true, false} {
		equal(t, "notices", must(n.Commands.Importer.Import(t.Context(), rows, dryRun, nil))(t).Notices, []importer.Notice{
			{Line: 2, Text: `"Acme" is a new organisation, apart from one with a like name that was not imported (org_id ` + namesake + ")"},
			{Line: 3, Text: `a@example.com is not marked is_org_owner, but is chosen as the owner of "Provisioned", and so becomes an admin`},
		})
	}
}

func TestAnActivePersonIsChosenAsOwnerBeforeADeactivatedEqual(t *testing.T) {
	t.Parallel()
	n := apitest.Start(t)
	rows := importRows(t, "email,name,org_name,role,is_active\na@example.com,A,Acme,admin,false\n"+
		"b@example.com,B,Acme,member,true\nc@example.com,C,Acme,admin,true\nd@example.com,D,Acme,admin,true\n")
	equal(t, "notices", must(n.Commands.Importer.Import(t.Context(), rows, true, nil))(t).Notices, []importer.Notice{
		{Line: 4, Text: `c@example.com is not marked is_org_owner, but is chosen as the owner of "Acme"`},
	})
}
