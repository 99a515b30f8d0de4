package oauth

import (
	"errors"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/uuid"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/session"
	"github.com/gatebook/gatebook/domain/user"
)

const callback = "https://app.example/callback"

func TestWhoMayRegisterARedirectURI(t *testing.T) {
	for who, uris := range map[string][]string{
		"anyone":       {callback, callback + "?a=b", "http://localhost/cb", "http://127.0.0.1:8080", "http://[::1]:1/", "cursor://app.example/cb", "com.example.app:/cb"},
		"the operator": {"http://wiki.internal/cb", "http://localhost.example/cb", "http://127.0.0.1.example/"},
		"nobody": {
			"", "/cb", "//app.example", "https:///cb", "https:app.example", callback + "#", "https://*.example/", "https://a@app.example/", "http://localhost:1@app.example/",
			"https://äpp.example/", "https://%C3%A4pp.example/", `https://app.example\@other.example/`, callback + " ", callback + strings.Repeat("a", maxURI),
			"javascript:alert(1)", "JavaScript:alert(1)", "data:text/html,a", "file:///etc", "ms-word:a",
		},
	} {
		for _, uri := range uris {
			if (checkRedirectURI(uri, Dynamic) == nil) != (who == "anyone") || (checkRedirectURI(uri, ByOperator) == nil) != (who != "nobody") {
				t.Errorf("%.60q should be for %s", uri, who)
			}
		}
	}
}

func TestARedirectURIMatchesExactlyButForALoopbackPort(t *testing.T) {
	registered := []string{callback, "http://localhost/cb", "http://[::1]:8080/cb", "https://localhost/tls"}
	for uri, want := range map[string]bool{
		callback: true, "http://localhost:49152/cb": true, "http://[::1]/cb": true, "http://[::1]:1/cb": true,
		"": false, callback + "/": false, callback + "?a": false, "https://app.example:443/callback": false, "https://localhost:1/tls": false,
		"http://127.0.0.1/cb": false, "http://localhost:0/cb": false, "http://localhost:1@app.example/cb": false, "http://localhost:1/cb\n": false,
	} {
		if IsRegistered(registered, uri) != want {
			t.Errorf("%q: want %t", uri, want)
		}
	}
}

func TestOnlyABareOriginHasTwoSpellings(t *testing.T) {
	for uri, want := range map[string]int{"https://a.example": 2, "https://a.example/": 2, "https://a.example/mcp": 1, "https://a.example/mcp/": 1, "https://a.example?a": 1} {
		if got := SameResource(uri); len(got) != want || !slices.Contains(got, uri) {
			t.Errorf("%s: got %v", uri, got)
		}
	}
}

func flawOf(err error) string {
	if invalid, ok := errors.AsType[*domain.Error](err); ok {
		return invalid.Fields[0].Field
	}
	return ""
}

func TestAnUpdateIsRefusedOrSaysWhetherItNarrows(t *testing.T) {
	c := Client{Kind: ByOperator, Details: Details{RedirectURIs: []string{callback}}, Terms: Terms{AnyOrg: true, FirstParty: true, GrantTypes: GrantTypesOf(nil)}}
	for i, test := range []struct {
		edit func(*Settings)
		want string
	}{
		{func(*Settings) {}, "nothing"},
		{func(s *Settings) { s.Name, s.APIAccess = "Wiki", true }, "updated"},
		{func(s *Settings) { s.RedirectURIs = []string{callback + "/2", callback} }, "updated"},
		{func(s *Settings) { s.RedirectURIs = []string{callback + "/2"} }, "updated" + Narrowed},
		{func(s *Settings) { s.AnyOrg, s.Orgs = false, []domain.ID{uuid.New()} }, "updated" + Narrowed},
		{func(s *Settings) { s.FirstParty = false }, "updated" + Narrowed},
		{func(s *Settings) { s.GrantTypes = []string{CodeGrant} }, "updated" + Narrowed},
		{func(s *Settings) { s.AnyOrg = false }, "orgs"},
		{func(s *Settings) { s.Public = true }, "public"},
		{func(s *Settings) { s.RedirectURIs = nil }, "redirect_uris"},
		{func(s *Settings) { s.RedirectURIs = slices.Repeat(s.RedirectURIs, MaxURIs+1) }, "redirect_uris"},
		{func(s *Settings) { s.GrantTypes = []string{RefreshGrant} }, "grant_types"},
		{func(s *Settings) { s.GrantTypes = []string{CodeGrant, "implicit"} }, "grant_types"},
		{func(s *Settings) { s.PostLogoutRedirectURIs = []string{"data:,"} }, "post_logout_redirect_uris"},
		{func(s *Settings) { s.BackchannelLogoutURI = "app:/logout" }, "backchannel_logout_uri"},
	} {
		s := c.Settings()
		test.edit(&s)
		updated, err := c.Update(s)
		got := flawOf(err)
		if updated != nil {
			got = "updated" + updated.Reason
		} else if err == nil {
			got = "nothing"
		}
		if got != test.want {
			t.Errorf("case %d: got %q, want %q", i, got, test.want)
		}
	}
}

func TestWhatAClientSaysOfItselfIsChecked(t *testing.T) {
	const address = "https://app.example/client.json"
	for _, test := range []struct {
		said                Metadata
		address, flaw, name string
		public              bool
	}{
		{name: "app.example"},
		{said: Metadata{Name: " My\u202e\n app ", AuthMethod: AuthNone}, name: "My app", public: true},
		{said: Metadata{Name: strings.Repeat("ü", 99), GrantTypes: []string{CodeGrant, DeviceGrant}}, name: strings.Repeat("ü", maxClaimedName)},
		{said: Metadata{ClientID: address}, address: address, name: "app.example", public: true},
		{said: Metadata{ClientID: address + "2"}, address: address, flaw: "client_id"},
		{said: Metadata{ClientID: address, AuthMethod: AuthPost}, address: address, flaw: "token_endpoint_auth_method"},
		{said: Metadata{AuthMethod: "private_key_jwt"}, flaw: "token_endpoint_auth_method"},
		{said: Metadata{GrantTypes: []string{DeviceGrant}}, flaw: "grant_types"},
		{said: Metadata{ResponseTypes: []string{"token"}}, flaw: "response_types"},
	} {
		test.said.RedirectURIs = []string{callback}
		s, err := test.said.Settings(test.address)
		if flawOf(err) != test.flaw || s.Name != test.name || s.Public != test.public || slices.Contains(s.GrantTypes, DeviceGrant) {
			t.Errorf("%+v: got %+v, %v", test.said, s, err)
		}
	}
}

func TestMakeRoomEndsAClientsOldestGrantAndCapsTheApplications(t *testing.T) {
	clientID := uuid.New()
	for _, test := range []struct {
		own, others, ending int
		refused             bool
	}{
		{}, {own: MaxGrantsPerClient - 1}, {own: MaxGrantsPerClient, others: 3, ending: 1},
		{others: MaxApplications - 1}, {own: 1, others: MaxApplications - 1}, {others: MaxApplications, refused: true},
	} {
		live := slices.Repeat([]Grant{{Consent: Consent{ClientID: clientID}}}, test.others+test.own)
		for i := range test.others {
			live[i].ClientID = uuid.New()
		}
		ending, err := MakeRoom(live, clientID)
		if len(ending) != test.ending || errors.Is(err, domain.ErrLimitReached) != test.refused || test.ending > 0 && ending[0] != &live[test.others] {
			t.Errorf("%+v: got %v, %v", test, ending, err)
		}
	}
}

func TestOnlyAnOfflineGrantOutlivesItsSession(t *testing.T) {
	now := time.Date(2030, 1, 1, 0, 0, 0, 0, time.UTC)
	for name, test := range map[string]struct {
		change         func(*Grant, *user.User, *session.Session)
		bound, offline bool
	}{
		"nothing":            {func(*Grant, *user.User, *session.Session) {}, true, true},
		"a logout":           {func(_ *Grant, _ *user.User, s *session.Session) { *s = session.Session{} }, false, true},
		"all sessions' end":  {func(_ *Grant, u *user.User, _ *session.Session) { u.SessionsValidFrom = 2 }, false, false},
		"the others' end":    {func(_ *Grant, u *user.User, s *session.Session) { u.SessionsValidFrom, u.SparedSession = 2, s.ID }, true, false},
		"an erasure":         {func(_ *Grant, u *user.User, _ *session.Session) { u.Erased = true }, false, false},
		"the grant's end":    {func(g *Grant, _ *user.User, _ *session.Session) { g.Ended = true }, false, false},
		"the grant's expiry": {func(g *Grant, _ *user.User, _ *session.Session) { g.ExpiresAt = now }, false, false},
		"a restore":          {func(g *Grant, _ *user.User, _ *session.Session) { g.Epoch-- }, false, false},
	} {
		for scope, want := range map[string]bool{OpenID: test.bound, Offline: test.offline} {
			u := user.User{ID: uuid.New(), Version: 1}
			s := session.Session{ID: uuid.New(), Version: 1, UserID: u.ID, UserVersion: 1, Epoch: 2, ExpiresAt: now.Add(time.Hour)}
			g := Grant{Version: 1, Epoch: 2, Consent: Consent{Scopes: []string{scope}, UserVersion: 1, ExpiresAt: s.ExpiresAt}}
			if test.change(&g, &u, &s); g.IsLive(&u, &s, 2, now) != want {
				t.Errorf("with %s, after %s: want live %t", scope, name, want)
			}
		}
	}
}
