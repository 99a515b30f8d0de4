package client

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"strings"

	"github.com/golang-jwt/jwt/v5"
)

const codeInsufficientScope = "INSUFFICIENT_SCOPE"

// ResourceServerOptions describe an API that is registered as a [Resource].
type ResourceServerOptions struct {
	// URI is the resource's, exactly as it is registered. It is required.
	URI string
	// Name and Scopes are published in the metadata. Clients ask for these scopes unless a refusal names others.
	Name   string
	Scopes Names
	// ClientID and ClientSecret are the resource's. With them Gatebook is asked about every
	// token, which sees a revocation at once. Without them a token counts until it expires.
	ClientID, ClientSecret string
	// Issuer is GATEBOOK_PUBLIC_URL, if that is not the client's URL.
	Issuer string
	// OnRefusal answers in the middleware's place, as in [VerifierOptions]. WWW-Authenticate is already set.
	OnRefusal func(http.ResponseWriter, *http.Request, error)
}

// ResourceServer checks the access tokens that OAuth clients got for one resource, and no others.
// Make one and share it: it holds the cached keys.
type ResourceServer struct {
	client      *Client
	options     ResourceServerOptions
	metadataURL url.URL
	parser      *jwt.Parser
	keys        keyCache
}

// ResourceServer returns one. It panics unless the URI is an HTTP or HTTPS URL, and on an id without its secret or the reverse.
func (c *Client) ResourceServer(options ResourceServerOptions) *ResourceServer {
	uri, err := url.Parse(options.URI)
	if err != nil || uri.Scheme != "https" && uri.Scheme != "http" || uri.Host == "" || uri.Fragment != "" {
		panic(fmt.Sprintf("gatebook: a ResourceServer needs the URL of its resource, and %q is none", options.URI))
	}
	if (options.ClientID == "") != (options.ClientSecret == "") {
		panic("gatebook: a ResourceServer needs both ClientID and ClientSecret, or neither")
	}
	options.Issuer = cmp.Or(strings.TrimRight(options.Issuer, "/"), c.baseURL)
	if options.OnRefusal == nil {
		options.OnRefusal = writeRefusal
	}
	return &ResourceServer{
		client: c, options: options, metadataURL: metadataURLOf(*uri),
		// This set has the ES256 keys also under GATEBOOK_JWT_SECRET.
		keys: keyCache{client: c, path: "/oauth/keys"},
		parser: jwt.NewParser(jwt.WithValidMethods([]string{"ES256"}), jwt.WithExpirationRequired(), jwt.WithStrictDecoding(),
			jwt.WithIssuer(options.Issuer), jwt.WithAudience(options.URI)),
	}
}

// metadataURLOf puts the well-known name between the host and the path, as RFC 9728 does.
func metadataURLOf(resource url.URL) url.URL {
	const wellKnown = "/.well-known/oauth-protected-resource"
	if resource.Path == "/" {
		resource.Path = ""
	}
	resource.Path, resource.RawPath = wellKnown+resource.Path, wellKnown+resource.EscapedPath()
	return resource
}

// MetadataPath is where clients look for [ResourceServer.Metadata], from the root of the resource's host.
func (s *ResourceServer) MetadataPath() string { return s.metadataURL.EscapedPath() }

// Metadata returns the handler of the RFC 9728 document, which leads clients to Gatebook. Any origin may read it.
func (s *ResourceServer) Metadata() http.Handler {
	document := struct {
		Resource             string   `json:"resource"`
		Name                 string   `json:"resource_name,omitempty"`
		AuthorizationServers []string `json:"authorization_servers"`
		Scopes               Names    `json:"scopes_supported,omitzero"`
		BearerMethods        []string `json:"bearer_methods_supported"`
	}{s.options.URI, s.options.Name, []string{s.options.Issuer}, s.options.Scopes, []string{"header"}}
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set("Access-Control-Allow-Origin", "*")
		switch r.Method {
		case http.MethodGet, http.MethodHead:
			w.Header().Set("Content-Type", "application/json")
			_ = json.NewEncoder(w).Encode(document) // It fails only if the caller has gone.
		case http.MethodOptions:
			w.Header().Set("Access-Control-Allow-Headers", "*")
			w.WriteHeader(http.StatusNoContent)
		default:
			w.Header().Set("Allow", "GET, HEAD, OPTIONS")
			w.WriteHeader(http.StatusMethodNotAllowed)
		}
	})
}

// Require returns middleware that admits the bearer tokens of an organisation that have all of the scopes.
// Others get 401 or 403, with a WWW-Authenticate header that says where to get a better token, and everyone
// gets 503 while their token cannot be checked. It panics on an empty rule.
//
// The handler finds the caller with [IdentityFrom]. Its Permissions are the token's scopes, and its Role is always member.
func (s *ResourceServer) Require(org OrgRule, scopes ...string) func(http.Handler) http.Handler {
	org.mustBeSet()
	return func(next http.Handler) http.Handler {
		return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
			token, sent := bearerIn(r)
			id, err := s.verify(r.Context(), r, token, org, scopes)
			if err != nil {
				if challenge := s.challenge(err, sent, scopes); challenge != "" {
					w.Header().Set("WWW-Authenticate", challenge)
				}
				s.options.OnRefusal(w, r, err)
				return
			}
			next.ServeHTTP(w, r.WithContext(context.WithValue(r.Context(), identityKey{}, id)))
		})
	}
}

// Verify is Require for callers outside net/http, with the errors of [Verifier.Verify]. A missing scope is INSUFFICIENT_SCOPE.
func (s *ResourceServer) Verify(ctx context.Context, token string, org OrgRule, scopes ...string) (*Identity, error) {
	return s.verify(ctx, nil, token, org, scopes)
}

func (s *ResourceServer) verify(ctx context.Context, r *http.Request, token string, org OrgRule, scopes []string) (*Identity, error) {
	id, err := s.identify(ctx, token)
	if err != nil {
		return nil, err
	}
	if !org.allows(r, id.OrgID) {
		return nil, newProblem(http.StatusForbidden, "INSUFFICIENT_ROLE", "The token is for another organisation.")
	}
	for _, scope := range scopes {
		if !id.Has(scope) {
			return nil, newProblem(http.StatusForbidden, codeInsufficientScope, "This needs the scope "+scope+".")
		}
	}
	return id, nil
}

// challenge is the WWW-Authenticate of RFC 6750. It is empty where asking for the scopes again would not help.
func (s *ResourceServer) challenge(err error, tokenSent bool, scopes []string) string {
	quoted := func(value string) string { return `"` + strings.NewReplacer(`\`, `\\`, `"`, `\"`).Replace(value) + `"` }
	challenge := "Bearer resource_metadata=" + quoted(s.metadataURL.String())
	switch p, refused := errors.AsType[*Problem](err); {
	case refused && p.Code == codeInsufficientScope:
		challenge += `, error="insufficient_scope"`
	case !refused || p.Status != http.StatusUnauthorized:
		return ""
	case tokenSent:
		challenge += `, error="invalid_token"`
	}
	if len(scopes) > 0 {
		challenge += ", scope=" + quoted(strings.Join(scopes, " "))
	}
	return challenge
}
