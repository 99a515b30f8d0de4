package main

import (
	"log/slog"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/gatebook/gatebook/internal/config"
	"github.com/gatebook/gatebook/internal/importfile"
	"github.com/gatebook/gatebook/internal/testing/apitest"
	"github.com/gatebook/gatebook/internal/totp"
)

const samples = "../../internal/importfile/testdata/foreign/"

type object = apitest.JSON

// runBeside runs a subcommand on a node's database, and wants it to say each of some texts.
func runBeside(t *testing.T, n *apitest.Node, command interface{ Run(*environment) error }, want ...string) {
	t.Helper()
	cfg, err := config.FromEnv(func(name string) (string, bool) { value, ok := n.Env[name]; return value, ok })
	if err != nil {
		t.Fatal(err)
	}
	var output strings.Builder
	if err := command.Run(&environment{ctx: t.Context(), config: cfg, logger: slog.New(slog.DiscardHandler), out: &output, errors: &output}); err != nil {
		output.WriteString(err.Error())
	}
	for _, text := range want {
		if !strings.Contains(output.String(), text) {
			t.Fatalf("got:\n%s\nwant:\n%s", &output, text)
		}
	}
}

func operate(n *apitest.Node, method, path string, body any) *apitest.Response {
	return n.Call(method, "/api/v1/admin/"+path, body, apitest.Bearer(apitest.OperatorAll))
}

func login(n *apitest.Node, email string) *apitest.Response {
	return n.Call("POST", "login", object{"email": email, "password": apitest.Password}, apitest.InBody)
}

func loginWithCode(n *apitest.Node, email, code string, recovery bool) *apitest.Response {
	return n.Call("POST", "mfa/authenticate", object{"mfa_token": login(n, email).Text("mfa_token"), "code": code, "recovery": recovery}, apitest.InBody)
}

func nextCode(t *testing.T, n *apitest.Node, secret string) string {
	code, err := totp.Code(secret, n.Now().Add(30*time.Second))
	if err != nil {
		t.Fatal(err)
	}
	return code
}

func TestPeopleFromAnotherSystemSignInAndASecondRunChangesNothing(t *testing.T) {
	t.Parallel()
	for file, flags := range map[string]importFlags{
		"auth0.csv":     {From: "auth0", With: []string{samples + "auth0-hashes.ndjson"}, OrgPerUser: true},
		"keycloak.json": {From: "keycloak", Org: "Acme", Owner: []string{"cy@example.com"}},
	} {
		n, command := apitest.Start(t), &importCommand{File: samples + file, importFlags: flags}
		runBeside(t, n, &importCommand{File: command.File}, "try --from "+flags.From)
		runBeside(t, n, &importCommand{File: command.File, importFlags: importFlags{From: flags.From}}, "--org-per-user")
		runBeside(t, n, &importCommand{File: command.File, importFlags: flags, DryRun: true}, "Note: ", "Would import 3 users")
		runBeside(t, n, command, "Imported 3 users")
		signedIn, externalID := login(n, "ana@example.com"), "auth0|65e1a1"
		if flags.From == "keycloak" {
			signedIn = loginWithCode(n, "ana@example.com", nextCode(t, n, "NBKDI22QOEZFU6CXNU3VEYSWMMZU4ZCZ"), false)
			externalID = signedIn.Text("user.id")
		}
		ana := n.SignedIn(signedIn)
		if answer := operate(n, "GET", "users/"+ana.ID, nil).Want(200); !strings.Contains(string(answer.Body), `"external_id":"`+externalID+`"`) {
			t.Errorf("%s: no external id in %s", file, answer.Body)
		}
		var hash string
		if err := n.Pool.QueryRow(t.Context(), `SELECT password_hash FROM users WHERE email = 'ana@example.com'`).Scan(&hash); err != nil || !strings.HasPrefix(hash, "$argon2id$v=19$m=19456") {
			t.Errorf("%s: the hash was not upgraded: %v", file, err)
		}
		if banned := login(n, "bo@example.com"); banned.Status == 200 {
			t.Errorf("%s: a banned person signed in", file)
		}
		operate(n, "PATCH", "users/"+ana.ID, object{"email": "moved@example.com"}).Want(200)
		runBeside(t, n, command, "Imported 0 users, 0 organisations and 0 memberships. Skipped 3 rows")
	}
}

func TestCheckPasswordFindsAWrongSignerKey(t *testing.T) {
	flags := importFlags{From: "firebase", Org: "Acme", HashConfig: filepath.Join(t.TempDir(), "config"), CheckPassword: "ana@example.com"}
	right := fileText(t, samples+"firebase-config.txt")
	for text, fits := range map[string]bool{right: true, regexp.MustCompile(`key: .{8}`).ReplaceAllString(right, "key: AAAAAAAA"): false} {
		writeText(t, flags.HashConfig, text)
		var read importfile.File
		file, err := os.Open(samples + "firebase.json")
		if err == nil {
			read, err = flags.parse(sniff(file))
			file.Close()
		}
		if err != nil {
			t.Fatal(err)
		}
		if err := flags.checkPeople(&environment{ctx: t.Context(), out: &strings.Builder{}}, read.Rows, strings.NewReader(apitest.Password+"\r\n")); (err == nil) != fits {
			t.Errorf("right key %v: %v", fits, err)
		}
	}
}

func fileText(t *testing.T, path string) string {
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func writeText(t *testing.T, path, text string) {
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
}

func TestAnExportMovesEveryoneToAnInstallationWithAnotherKey(t *testing.T) {
	t.Parallel()
	from, to, dir := apitest.Start(t), apitest.Start(t, "SECRET_KEY=another-secret-key-0123456789abcdef0123"), t.TempDir()
	acme := from.ConfiguredOrg()
	operate(from, "PUT", "roles/auditor", object{"name": "Auditor", "permissions": []string{"audit:read"}}).Want(200)
	operate(from, "PATCH", "orgs/"+acme.Owner.OrgID, object{"plan": "team", "seat_limit": 7, "external_id": "cus_1", "metadata": object{"a": "<b>"}}).Want(200)

	di := from.Register("di@example.com", "Acme")
	orgless := di.Add("ed@example.com", "member")
	di.Call("DELETE", "members/"+orgless.ID, nil)
	secret := di.Call("POST", "mfa/setup", nil).Want(200).Text("secret")
	code, _ := totp.Code(secret, from.Now())
	codes := di.Call("POST", "mfa/verify", object{"code": code}).Want(200)
	loginWithCode(from, di.Email, codes.Text("recovery_codes.0"), true).Want(200)
	operate(from, "PATCH", "users/"+di.ID, object{"external_id": "di-1", "metadata": object{"vip": true}}).Want(200)

	// An export may also come from a program: this one has an organisation without members, and a passkey.
	seed := filepath.Join(dir, "seed.jsonl")
	writeText(t, seed, `{"type":"gatebook_export","version":1}
{"type":"org","id":"7c1f0b52-3d4e-4a6b-8c9d-0000000000aa","name":"Empty","slug":"empty","plan":"team","deactivated":true,"policy":{"require_sso":true}}
{"type":"user","id":"7c1f0b52-3d4e-4a6b-8c9d-0000000000bb","email":"key@example.com","name":"Key","idp":"PASSWORD","locale":"de","passkeys":[{"name":"Phone","credential_id":"AQID","public_key":"BAUG","sign_count":3}]}
{"type":"end"}`)
	runBeside(t, from, &importCommand{File: seed}, "empty required single sign-on", "Imported 1 user, 1 organisation and 0 memberships")
	firebase := filepath.Join(dir, "firebase.json")
	writeText(t, firebase, strings.ReplaceAll(fileText(t, samples+"firebase.json"), "@example", "@firebase.example"))
	runBeside(t, from, &importCommand{File: firebase, importFlags: importFlags{From: "firebase", Org: "Fire", HashConfig: samples + "firebase-config.txt"}}, "Imported 3 users")

	const counts = "9 users, 4 organisations and 7 memberships"
	first, second := filepath.Join(dir, "first.jsonl"), filepath.Join(dir, "second.jsonl")
	runBeside(t, from, &exportCommand{File: first}, "Wrote "+counts, "holds secrets", "API keys (1), service accounts (1)", "1 passkey")
	if info, err := os.Stat(first); err != nil || runtime.GOOS != "windows" && info.Mode().Perm() != 0o600 {
		t.Errorf("the file is %v, %v", info, err)
	}
	exported := fileText(t, first)
	for text, refusal := range map[string]string{
		strings.TrimSuffix(exported, `{"type":"end"}`+"\n"):                       "cut off",
		strings.Replace(exported, `"idp"`, `"blocked":true,"idp"`, 1):             `unknown key "blocked"`,
		strings.Replace(exported, "ben@example.com", "ana@example.com", 1):        "repeats the email",
		strings.Replace(exported, `"roles":["billing"]`, `"roles":["nobody"]`, 1): "no earlier line defines",
		strings.Replace(exported, `"plan":"team"`, `"plan":"gold"`, 1):            "GATEBOOK_PLANS",
		"\ufeff" + strings.ReplaceAll(exported, "\n", "\r\n\r\n"):                 "Would import " + counts,
	} {
		writeText(t, second, text)
		runBeside(t, to, &importCommand{File: second, DryRun: strings.HasPrefix(refusal, "Would")}, refusal)
	}
	runBeside(t, to, &importCommand{File: first}, "Imported "+counts)
	runBeside(t, to, &importCommand{File: first}, "Imported 0 users, 0 organisations and 0 memberships")
	runBeside(t, to, &exportCommand{File: second}, "Wrote "+counts)
	if again := fileText(t, second); again != exported {
		t.Errorf("the second installation exports\n%s\nand the first\n%s", again, exported)
	}
	for _, part := range []string{`"seat_limit":7`, `"external_id":"cus_1"`, `"metadata":{"vip":true}`, `"slug":"auditor"`, `"google_sub"`, `"sign_count":3`, `"locale":"de"`} {
		if !strings.Contains(exported, part) {
			t.Errorf("the export lacks %s", part)
		}
	}

	if again := to.SignedIn(loginWithCode(to, di.Email, nextCode(t, to, secret), false)); again.ID != di.ID || again.OrgID != di.OrgID {
		t.Errorf("signed in as %+v", again)
	}
	loginWithCode(to, di.Email, codes.Text("recovery_codes.0"), true).Want(401)
	ben := to.SignedIn(loginWithCode(to, acme.Member.Email, acme.RecoveryCode, true))
	ben.Call("GET", "verify?permission=invoices:export&org="+ben.OrgID, nil).Want(200)
	to.Login("ana@firebase.example.com")
	for _, refused := range []string{acme.WithoutMFA.Email, "bo@firebase.example.com", orgless.Email} {
		if before, after := login(from, refused), login(to, refused); after.Text("access_token") != "" || after.Status != before.Status {
			t.Errorf("%s: got %d, and before the move %d", refused, after.Status, before.Status)
		}
	}
}
