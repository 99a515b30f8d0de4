//go:build linux

package operations

import (
	"net/url"
	"regexp"
	"strings"
	"testing"

	"github.com/gatebook/gatebook/internal/testing/apitest"
	"github.com/gatebook/gatebook/internal/testing/testenv"
)

var printedClient = regexp.MustCompile(`client_id: (\S+)\nclient_secret: (\S+)`)

func (s site) addClient(name string) (id, secret string) {
	s.t.Helper()
	printed := printedClient.FindStringSubmatch(s.Run("clients", "add", name, "--orgs", "any", "--redirect-uri", "https://app.example/a,b", "--first-party"))
	return printed[1], printed[2]
}

func (s server) knowsClient(id, secret string) bool {
	form := url.Values{"client_id": {id}, "client_secret": {secret}, "token": {"x"}}
	return s.Call("POST", "/oauth/introspect", form.Encode(), apitest.Header("Content-Type", "application/x-www-form-urlencoded")).Status == 200
}

func TestClientsAreAddedListedAndRemovedBesideARunningNode(t *testing.T) {
	t.Parallel()
	s := newSite(t)
	for line, complaint := range map[string]string{
		"Wiki --redirect-uri https://app.example": "--orgs", "Wiki --orgs acme --redirect-uri https://app.example": "--orgs",
		"Wiki --orgs any": "redirect_uris", "Wiki --orgs any --grant-type password": "grant_types",
	} {
		wantText(t, s.Fail(2, strings.Fields("clients add "+line)...), complaint)
	}
	id, secret := s.addClient("Wiki")
	n := s.serve("--only", "api")
	wantEqual(t, "known", n.knowsClient(id, secret), true)
	wantNoText(t, s.Run("clients", "add", "Shell", "--orgs", "any", "--public", "--grant-type", "device_code"), "secret")
	wantText(t, s.Fail(1, "clients", "add", "Lost", "--orgs", id, "--grant-type", "device_code"), "unknown organisation")
	listed := s.Run("clients", "list")
	wantText(t, listed, id, "Wiki", "https://app.example/a,b", "Shell")
	wantNoText(t, listed, secret, "Lost")

	s.Run("clients", "remove", id)
	wantEqual(t, "known", n.knowsClient(id, secret), false)
	s.Fail(1, "clients", "remove", id)
	wantNoText(t, s.Run("clients", "list"), "Wiki")
	s.Run("verify")
}

func TestARestoreGivesAClientNothingBack(t *testing.T) {
	t.Parallel()
	s := newSite(t, "NATS_URL="+testenv.NATS(t).URL)
	n, secrets := s.serve(), map[string]string{}
	operate := func(method, path string, sent any) {
		n.Call(method, "/api/v1/admin/clients/"+path, sent, apitest.Bearer(apitest.OperatorAll)).Want(200)
	}
	add := func(name string) (id string) {
		id, secret := s.addClient(name)
		secrets[id] = secret
		return id
	}
	deleted, rotated, narrowed, renamed := add("Deleted"), add("Rotated"), add("Narrowed"), add("Renamed")
	file := s.backUp()
	operate("DELETE", deleted, nil)
	operate("POST", rotated+"/rotate", nil)
	operate("PATCH", narrowed, apitest.JSON{"first_party": false})
	operate("PATCH", renamed, apitest.JSON{"name": "Wiki"})
	s.wantPublished(s.Setting("NATS_URL"))
	n.process.Stop()

	s = s.with("DATABASE_URL=" + testenv.Database(t))
	s.Run("restore", file)
	n = s.serve()
	testenv.Eventually(t, "the repeated changes", func() bool {
		return s.count(`events WHERE type IN ('client.deleted', 'client.secret_rotated', 'client.suspended')`) == 3
	})
	for id, secret := range secrets {
		wantEqual(t, "known", n.knowsClient(id, secret), id == renamed)
	}
	wantEqual(t, "known without a secret", n.knowsClient(rotated, ""), false)
	operate("PATCH", narrowed, apitest.JSON{"first_party": false})
	wantEqual(t, "known after a review", n.knowsClient(narrowed, secrets[narrowed]), true)
	s.Run("verify")
	s.Run("replay", "--check")
}
