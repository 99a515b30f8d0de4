//go:build bench

package main

import (
	"cmp"
	"encoding/base64"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"strings"
	"time"

	"github.com/golang-jwt/jwt/v5"
)

const (
	resourceURI     = "https://api.example.com"
	resourceScope   = "invoices:read"
	serviceAccounts = 50
)

// spareTokens are there to be revoked: one in each warm-up and each run.
func spareTokens() int { return 2 * *rounds }

type oauthClient struct {
	ID     string `json:"client_id"`
	Secret string `json:"client_secret"`
}

// formHeader has the lines for a form that the client posts.
func (c oauthClient) formHeader() string {
	return "Content-Type: application/x-www-form-urlencoded\r\nAuthorization: Basic " + base64.StdEncoding.EncodeToString([]byte(c.ID+":"+c.Secret))
}

// provider is Gatebook or a peer. All get the same requests.
type provider struct {
	server                *process
	Application, Resource oauthClient
	Accounts              []oauthClient
	// Each of these has an access token for each person in use, and then the spare ones.
	ForResource, ForIdentity []string
}

func (s *suite) addOAuth() error {
	peer, err := s.startOAuthPeer("oauthpeer", "")
	if err != nil {
		return err
	}
	database, err := s.newDatabase("oauthpeer")
	if err != nil {
		return err
	}
	stored, err := s.startOAuthPeer("oauthpeer-stored", database)
	if err != nil {
		return err
	}
	in, err := s.install("oauth", tokensInUse+spareTokens())
	if err != nil {
		return err
	}
	ours, err := in.startProvider()
	if err != nil {
		return err
	}
	if err := cmp.Or(ours.checkSignature(), peer.checkSignature(), stored.checkSignature()); err != nil {
		return err
	}
	add := func(name string, p *provider, run func(time.Duration) (sample, error)) {
		s.add("oauth/"+name, p.server, p.server.countingCPU(run))
	}
	// None of these names is in turns, so they keep this order: each beside those that it is compared with.
	add("peer-introspect", peer, peer.introspection())
	add("stored-introspect", stored, stored.introspection())
	add("introspect", ours, ours.introspection())
	add("own-me", ours, closedLoop(in.node.addr, connections, in.me))
	add("userinfo", ours, ours.userinfo())
	add("stored-userinfo", stored, stored.userinfo())
	add("peer-userinfo", peer, peer.userinfo())
	add("stored-credentials", stored, stored.clientCredentials())
	add("credentials", ours, ours.clientCredentials())
	add("peer-credentials", peer, peer.clientCredentials())
	return nil
}

func (p *provider) introspection() func(time.Duration) (sample, error) {
	header, forms := p.Resource.formHeader(), prefixed("token_type_hint=access_token&token=", p.ForResource)
	const target = "POST /oauth/introspect"
	return p.withRevocation(p.ForResource, func(c *connection, token int) error {
		_, err := c.call(target, header, forms[token], `"active":true`)
		return err
	}, func(c *connection, token int) error {
		_, err := c.call(target, header, forms[token], `{"active":false}`)
		return err
	})
}

func (p *provider) userinfo() func(time.Duration) (sample, error) {
	headers, emails := prefixed("Authorization: Bearer ", p.ForIdentity), make([]string, len(p.ForIdentity))
	for i := range emails {
		emails[i] = fmt.Sprintf(`"email":"person%d@example.com"`, i)
	}
	const target = "GET /oauth/userinfo"
	return p.withRevocation(p.ForIdentity, func(c *connection, token int) error {
		_, err := c.call(target, headers[token], "", emails[token])
		return err
	}, func(c *connection, token int) error {
		return c.expect(target, headers[token], "", http.StatusUnauthorized)
	})
}

// withRevocation is a closed loop of accepted. Halfway through, a spare token is used, revoked, and must be refused at once.
func (p *provider) withRevocation(tokens []string, accepted, refused operation) func(time.Duration) (sample, error) {
	spare := tokensInUse
	revoke := func(c *connection, _ int) ([]time.Duration, error) {
		if err := accepted(c, spare); err != nil {
			return nil, err
		}
		if _, err := c.call("POST /oauth/revoke", p.Application.formHeader(), "token="+tokens[spare], ""); err != nil {
			return nil, err
		}
		if err := refused(c, spare); err != nil {
			return nil, fmt.Errorf("a revoked token was not refused: %w", err)
		}
		spare++
		return nil, nil
	}
	return func(length time.Duration) (sample, error) {
		revoked := make(chan error)
		time.AfterFunc(length/2, func() {
			_, err := onConnections(p.server.addr, 1, 0, revoke)
			revoked <- err
		})
		measured, err := closedLoop(p.server.addr, connections, accepted)(length)
		return measured, cmp.Or(err, <-revoked)
	}
}

var credentialsForm = url.Values{"grant_type": {"client_credentials"}, "resource": {resourceURI}, "scope": {resourceScope}}.Encode()

func (p *provider) clientCredentials() func(time.Duration) (sample, error) {
	headers := make([]string, len(p.Accounts))
	for i, account := range p.Accounts {
		headers[i] = account.formHeader()
	}
	return closedLoop(p.server.addr, connections, func(c *connection, person int) error {
		_, err := c.call("POST /oauth/token", headers[person%len(headers)], credentialsForm, `"access_token":"eyJ`)
		return err
	})
}

// checkSignature makes sure that client credentials are the same work on both sides: an ES256 JWT for the resource.
func (p *provider) checkSignature() error {
	_, err := onConnections(p.server.addr, 1, 0, func(c *connection, _ int) ([]time.Duration, error) {
		body, err := c.call("POST /oauth/token", p.Accounts[0].formHeader(), credentialsForm, `"scope":"`+resourceScope+`"`)
		if err != nil {
			return nil, err
		}
		var claims jwt.RegisteredClaims
		token, _, err := jwt.NewParser().ParseUnverified(stringField(body, "access_token"), &claims)
		if err == nil && (token.Method != jwt.SigningMethodES256 || strings.Join(claims.Audience, " ") != resourceURI) {
			err = fmt.Errorf("got a token with %s for %s, want ES256 for %s", token.Method.Alg(), claims.Audience, resourceURI)
		}
		return nil, err
	})
	return err
}

func prefixed(prefix string, values []string) []string {
	all := make([]string, len(values))
	for i, value := range values {
		all[i] = prefix + value
	}
	return all
}

var oauthWork = []struct{ name, label string }{
	{"own-me", "Gatebook: GET `/me`"},
	{"introspect", "Gatebook: introspection"}, {"userinfo", "Gatebook: userinfo"}, {"credentials", "Gatebook: client credentials"},
	{"peer-introspect", "`oidc-provider` in memory: introspection"},
	{"peer-userinfo", "`oidc-provider` in memory: userinfo"},
	{"peer-credentials", "`oidc-provider` in memory: client credentials"},
	{"stored-introspect", "`oidc-provider` on Postgres: introspection"},
	{"stored-userinfo", "`oidc-provider` on Postgres: userinfo"},
	{"stored-credentials", "`oidc-provider` on Postgres: client credentials"},
}

var oauthTargets = []struct {
	label, name, to string
	least           float64
}{
	{"Introspection to `oidc-provider` on Postgres", "introspect", "stored-introspect", 5},
	{"Introspection to `oidc-provider` in memory", "introspect", "peer-introspect", 5},
	{"Introspection to GET `/me`", "introspect", "own-me", 0.8},
	{"Userinfo to `oidc-provider` on Postgres", "userinfo", "stored-userinfo", 5},
	{"Userinfo to `oidc-provider` in memory", "userinfo", "peer-userinfo", 5},
	{"Userinfo to GET `/me`", "userinfo", "own-me", 0.8},
	{"Client credentials to `oidc-provider` on Postgres", "credentials", "stored-credentials", 2},
	{"Client credentials to `oidc-provider` in memory", "credentials", "peer-credentials", 2},
}

// printOAuth writes Markdown tables, and returns an error that names every missed target.
func (r results) printOAuth(w io.Writer) (misses error) {
	var rows string
	for _, work := range oauthWork {
		name := "oauth/" + work.name
		if got := r.of(name); got.rate > 0 {
			rows += fmt.Sprintf("| %s | %s | %s | %s | %s |\n", work.label, r.rate(name), millis(got.p99), shown(got.cpu.Seconds()*1e6, "%.0f µs"), r.memory(name))
		}
	}
	if rows == "" {
		return nil
	}
	fmt.Fprint(w, "\n| work | a second | p99 | server's CPU a request | peak memory |\n|---|---|---|---|---|\n", rows)
	fmt.Fprint(w, "\n| measure | reached | target |\n|---|---|---|\n")
	for _, target := range oauthTargets {
		name, to := "oauth/"+target.name, "oauth/"+target.to
		fmt.Fprintf(w, "| %s | %s | %g |\n", target.label, r.ratio(name, to), target.least)
		if rate := r.of(name).rate; rate > 0 && rate < target.least*r.of(to).rate {
			misses = errors.Join(misses, fmt.Errorf("MISSED: %s reached %s", target.label, r.ratio(name, to)))
		}
	}
	return misses
}
