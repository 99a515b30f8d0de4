package access

import (
	"encoding/hex"
	"strings"
	"testing"
	"time"

	"github.com/jackc/pgx/v5"

	"github.com/gatebook/gatebook/internal/testing/apitest"
)

// tablesHolding searches every row of every table, as text and as the hex in which Postgres prints bytes.
func tablesHolding(t *testing.T, n *apitest.Node, text string) (holding []string) {
	rows := must(n.Pool.Query(t.Context(), `SELECT quote_ident(tablename) FROM pg_tables WHERE schemaname = current_schema()`))
	for _, table := range must(pgx.CollectRows(rows, pgx.RowTo[string])) {
		found := must(n.Pool.Exec(t.Context(), `SELECT FROM `+table+` t WHERE strpos(t::text, $1) > 0 OR strpos(t::text, $2) > 0`,
			text, hex.EncodeToString([]byte(text))))
		if found.RowsAffected() > 0 {
			holding = append(holding, table)
		}
	}
	return holding
}

func TestAnAPIKeyIsShownOnceAndNeverStored(t *testing.T) {
	t.Parallel()
	n := apitest.Start(t)
	ana := n.Register("ana@example.com", "Acme")
	made := ana.Call("POST", "api-keys", JSON{"name": "Nightly export"}).Want(201).WantFields("name", "Nightly export", "expires_at", "null")
	key := made.Text("key")
	if !strings.HasPrefix(key, "gbk_") {
		t.Fatalf("the key is %q", key)
	}
	getMe(n, key)().Want(200).WantFields("id", ana.ID, "org_id", ana.OrgID)
	secret := key[len(key)-32:]
	shown := map[string]string{"the notice": waitForMail(t, n, ana.Email, "API key").Text, "the log": n.Logs()}
	for _, path := range []string{"api-keys", "me/export", "me/activity", "audit"} {
		shown[path] = string(ana.Call("GET", path, nil).Want(200).Body)
	}
	for where, text := range shown {
		if strings.Contains(text, secret) {
			t.Errorf("%s shows the key", where)
		}
	}
	if tables := tablesHolding(t, n, secret); tables != nil {
		t.Errorf("the key is stored in %v", tables)
	}
	if tablesHolding(t, n, "Nightly export") == nil {
		t.Error("the search does not even find the key's name")
	}
	ana.Call("DELETE", "api-keys/"+made.Text("id"), nil).Want(200)
	if tables := tablesHolding(t, n, "Nightly export"); tables != nil {
		t.Errorf("a revoked key's name stays in %v", tables)
	}
}

func TestAnAPIKeyRecordsItsUseAndExpires(t *testing.T) {
	t.Parallel()
	n := apitest.Start(t)
	ana := n.Register("ana@example.com", "Acme")
	create := request{node: n, method: "POST", path: "api-keys", token: ana.AccessToken}
	wantFields(t, "a blank name and a past expiry", create.with(JSON{"name": " ", "expires_at": "2020-01-01T00:00:00Z"}), "name", "expires_at")
	key := create.with(JSON{"name": "CI", "expires_at": n.Now().Add(30 * time.Minute)}).send().Want(201).Text("key")

	for name, bad := range map[string]string{
		"a wrong secret": altered(key), "cut short": key[:len(key)-1], "the prefix": "gbk_", "no key's id": "gbk_" + strings.Repeat("1", 96),
		"not hex": "gbk_" + strings.Repeat("z", 96), "zeros": "gbk_" + strings.Repeat("0", 96),
	} {
		expect(t, n, name, unauthenticated, getMe(n, bad))
	}
	ana.Call("GET", "api-keys", nil).Want(200).WantFields("total", "1", "api_keys.0.key", "", "api_keys.0.last_used_at", "null")

	before := stored(t, n)
	for range 2 {
		n.Advance(10 * time.Minute)
		from := n.Now().Add(-time.Second)
		getMe(n, key)().Want(200)
		if used := must(time.Parse(time.RFC3339, ana.Call("GET", "api-keys", nil).Text("api_keys.0.last_used_at"))); used.Before(from) {
			t.Errorf("last used at %s, want %s or later", used, from)
		}
	}
	if stored(t, n) != before {
		t.Error("using a key wrote to the log")
	}
	n.Advance(10 * time.Minute)
	expect(t, n, "an expired key", unauthenticated, getMe(n, key))
	if out := n.Call("POST", "logout", nil, apitest.Bearer(key)).WantProblem(401, "AUTHENTICATION_FAILED"); len(out.Cookies) != 2 {
		t.Errorf("a logout with an expired key cleared %v, want both cookies", out.Cookies)
	}
	n.Call("PATCH", "/api/v1/admin/orgs/"+ana.OrgID, JSON{"is_active": false}, apitest.Bearer(apitest.OperatorAll)).Want(200)
	expect(t, n, "an expired key of a deactivated org", unauthenticated, getMe(n, key))
}

func TestAnAPIKeyFollowsItsMemberOnEveryNode(t *testing.T) {
	t.Parallel()
	n := apitest.Start(t)
	peer, ana := n.Peer(), n.Register("ana@example.com", "Acme")
	bo := ana.Add("bo@example.com", "admin")
	working := func(p *apitest.Person) (id, key string) {
		id, key = newKey(p)
		getMe(peer, key)().Want(200) // Now the peer has it cached.
		return id, key
	}
	id, key := working(bo)
	audit := request{node: peer, method: "GET", path: "audit", token: key}
	expect(t, n, "an admin's key", ok, audit.send)
	ana.Call("PATCH", "members/"+bo.ID, JSON{"role": "member"}).Want(200)
	expect(t, n, "the key after a demotion", lowRole, audit.send)
	bo.Call("POST", "logout", nil).Want(200)
	expect(t, n, "the key after a logout", ok, getMe(peer, key))
	bo = n.Login(bo.Email)
	bo.Call("DELETE", "api-keys/"+id, nil).Want(200)
	expect(t, n, "a revoked key", unauthenticated, getMe(peer, key))
	bo.Call("DELETE", "api-keys/"+id, nil).WantProblem(404, "API_KEY_NOT_FOUND")

	own := n.SignedIn(bo.Call("POST", "org/switch", JSON{"org_id": bo.Call("POST", "orgs", JSON{"name": "Own"}).Want(201).Text("id")}))
	_, ownKey := working(own)
	_, key = working(bo)
	ana.Call("DELETE", "members/"+bo.ID, nil).Want(200)
	expect(t, n, "a removed member's key", unauthenticated, getMe(peer, key))
	getMe(peer, ownKey)().Want(200).WantFields("org_id", own.OrgID)
	bo = ana.Add(bo.Email, "admin")
	expect(t, n, "the old key after rejoining", unauthenticated, getMe(peer, key))

	_, key = working(bo)
	for _, c := range []struct {
		path string
		want outcome
	}{{"users/" + bo.ID, notAMember}, {"orgs/" + bo.OrgID, "401 ORG_DEACTIVATED"}} {
		activate := request{node: n, method: "PATCH", path: "/api/v1/admin/" + c.path, token: apitest.OperatorAll}
		activate.with(JSON{"is_active": false}).send().Want(200)
		expect(t, n, "the key with "+c.path+" deactivated", c.want, getMe(peer, key))
		activate.with(JSON{"is_active": true}).send().Want(200)
		expect(t, n, "the key with "+c.path+" active again", ok, getMe(peer, key))
	}
	resetPassword(n, bo.Email)
	expect(t, n, "a key after a reset", unauthenticated, getMe(peer, key))
	expect(t, n, "the other org's key after a reset", unauthenticated, getMe(peer, ownKey))
}

func TestAMemberHasAtMostFiftyKeys(t *testing.T) {
	t.Parallel()
	ana := apitest.Start(t).Register("ana@example.com", "Acme")
	var id string
	for range 50 {
		id, _ = newKey(ana)
	}
	ana.Call("POST", "api-keys", JSON{"name": "One more"}).WantProblem(400, "CREDENTIAL_LIMIT_EXCEEDED")
	ana.Call("GET", "api-keys?page[offset]=49", nil).Want(200).WantFields("total", "50", "api_keys.0.name", "Script", "api_keys.1", "")
	ana.Call("DELETE", "api-keys/"+id, nil).Want(200)
	newKey(ana)
}
