//go:build bench

package main

import (
	"cmp"
	"encoding/json"
	"fmt"
	"net/http"
	"net/url"
	"os"
	"path/filepath"
	"strconv"
	"strings"
)

const redirectURI = "https://app.example.com/callback"

// startOAuthPeer installs oidc-provider, which makes its own clients and tokens. Without a database it keeps them in memory.
func (s *suite) startOAuthPeer(name, database string) (*provider, error) {
	file := filepath.Join(s.dir, name+".json")
	server, err := s.serveNode(name, "oauthpeer", func(port string) []string {
		return []string{port, file, resourceURI, resourceScope, strconv.Itoa(tokensInUse + spareTokens()), strconv.Itoa(serviceAccounts), database}
	})
	if err != nil {
		return nil, err
	}
	written, err := os.ReadFile(file)
	if err != nil {
		return nil, err
	}
	p := &provider{server: server}
	return p, json.Unmarshal(written, p)
}

// startProvider starts the node, registers the clients, and takes everyone through the code flow.
func (in *installation) startProvider() (_ *provider, err error) {
	in.settings["GATEBOOK_ADMIN_TOKENS"], in.settings["GATEBOOK_TRUSTED_PROXIES"] = "bench:all:"+operatorToken, "127.0.0.1/32"
	if in.node, err = in.startNode("oauth", "off"); err != nil {
		return nil, err
	}
	people := tokensInUse + spareTokens()
	p := &provider{server: in.node, Accounts: make([]oauthClient, serviceAccounts), ForResource: make([]string, people), ForIdentity: make([]string, people)}
	t := &tenants{installation: in}
	admin, err := t.register()
	if err != nil {
		return nil, err
	}
	if err := cmp.Or(t.definePermissions(), t.connected(func(c *connection) error { return p.registerClients(c, admin) })); err != nil {
		return nil, err
	}
	in.access = make([]string, people)
	signIn := func(c *connection, person int) error {
		cookies, token, err := c.browserLogin(person)
		if err != nil {
			return err
		}
		in.access[person] = "Authorization: Bearer " + token
		if p.ForResource[person], err = p.codeFlow(c, cookies, url.Values{"scope": {resourceScope}, "resource": {resourceURI}}); err != nil {
			return err
		}
		p.ForIdentity[person], err = p.codeFlow(c, cookies, url.Values{"scope": {"openid profile email"}})
		return err
	}
	err = forEveryone(in.node.addr, func(c *connection, person int) error {
		err := signIn(c, person)
		if err == nil && person < spareTokens() {
			err = signIn(c, tokensInUse+person)
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	return p, cmp.Or(in.settle(), in.exec(in.core.DatabaseURL, "VACUUM ANALYZE", "CHECKPOINT"))
}

func (p *provider) registerClients(c *connection, admin owner) (err error) {
	create := func(client *oauthClient, path, header, body string) error {
		answer, err := c.call("POST"+path, header, body, `"client_secret"`)
		*client = oauthClient{stringField(answer, "client_id"), stringField(answer, "client_secret")}
		return err
	}
	err = cmp.Or(
		create(&p.Application, " /api/v1/admin/clients", asOperator, fmt.Sprintf(`{"name":"App","redirect_uris":[%q],"orgs":"any","first_party":true}`, redirectURI)),
		create(&p.Resource, " /api/v1/admin/resources", asOperator, fmt.Sprintf(`{"name":"API","uri":%q,"orgs":"any","scopes":[%q]}`, resourceURI, resourceScope)),
	)
	for i := 0; i < len(p.Accounts) && err == nil; i++ {
		err = create(&p.Accounts[i], api+"/org/service-accounts", admin.token, fmt.Sprintf(`{"name":"Service %d","permissions":[%q]}`, i, resourceScope))
	}
	return err
}

// browserLogin returns a header line with the session's cookies, and the access token that is among them.
func (c *connection) browserLogin(user int) (header, accessToken string, err error) {
	if _, err := c.call("POST"+api+"/login", "Token-Delivery: cookie", credentials(user), `"email"`); err != nil {
		return "", "", err
	}
	var pairs []string
	for _, line := range c.response.Header.Cookies() {
		cookie, err := http.ParseSetCookie(string(line))
		if err != nil {
			return "", "", err
		}
		if pairs = append(pairs, cookie.Name+"="+cookie.Value); strings.Contains(cookie.Name, "access") {
			accessToken = cookie.Value
		}
	}
	return "Cookie: " + strings.Join(pairs, "; "), accessToken, nil
}

// codeFlow returns the access token of a new grant. The application is first-party, so no page asks for consent.
func (p *provider) codeFlow(c *connection, cookies string, query url.Values) (string, error) {
	query.Set("response_type", "code")
	query.Set("client_id", p.Application.ID)
	query.Set("redirect_uri", redirectURI)
	if err := c.expect("GET /oauth/authorize?"+query.Encode(), cookies, "", http.StatusFound); err != nil {
		return "", err
	}
	location := string(c.response.Header.Peek("Location"))
	back, err := url.Parse(location)
	if err != nil || !back.Query().Has("code") {
		return "", fmt.Errorf("/oauth/authorize led to %s, want a code", location)
	}
	form := url.Values{"grant_type": {"authorization_code"}, "code": {back.Query().Get("code")}, "redirect_uri": {redirectURI}}
	body, err := c.call("POST /oauth/token", p.Application.formHeader(), form.Encode(), `"access_token"`)
	return stringField(body, "access_token"), err
}
