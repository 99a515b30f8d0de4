package client

import (
	"context"
	"encoding/base64"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"slices"
	"strings"

	"github.com/golang-jwt/jwt/v5"
)

// resourceClaims are those of an RFC 9068 access token, and of its introspection.
type resourceClaims struct {
	jwt.RegisteredClaims
	ClientID string `json:"client_id"`
	Scope    string `json:"scope"`
	OrgID    string `json:"org_id"`
	AMR      Names  `json:"amr"`
}

// isForOneAudience reports whether the token's header gives it the type of RFC 9068. It checks no signature.
func isForOneAudience(token string) bool {
	encoded, _, _ := strings.Cut(token, ".")
	var header struct{ Typ string }
	decoded, err := base64.RawURLEncoding.DecodeString(encoded)
	return err == nil && json.Unmarshal(decoded, &header) == nil && strings.TrimPrefix(strings.ToLower(header.Typ), "application/") == "at+jwt"
}

func (s *ResourceServer) identify(ctx context.Context, token string) (*Identity, error) {
	// The type also keeps out a refresh token, which introspection may call active.
	if !couldBeToken(token) || !isForOneAudience(token) {
		return nil, notAuthenticated()
	}
	check := s.read
	if s.options.ClientID != "" {
		check = s.introspect
	}
	claims, err := check(ctx, token)
	if err != nil {
		return nil, err
	}
	if claims.Subject == "" || claims.OrgID == "" {
		return nil, notAuthenticated()
	}
	return &Identity{
		UserID: claims.Subject, OrgID: claims.OrgID, Role: RoleMember, ClientID: claims.ClientID,
		Permissions: NamesOf(strings.Fields(claims.Scope)...), AMR: claims.AMR,
	}, nil
}

func (s *ResourceServer) read(ctx context.Context, token string) (*resourceClaims, error) {
	var claims resourceClaims
	switch invalid, outage := s.keys.parse(ctx, s.parser, token, &claims); {
	case outage != nil:
		return nil, outage
	case errors.Is(invalid, jwt.ErrTokenInvalidIssuer) || errors.Is(invalid, jwt.ErrTokenInvalidAudience):
		return nil, misdirected(&claims)
	case invalid != nil:
		return nil, notAuthenticated()
	}
	return &claims, nil
}

func (s *ResourceServer) introspect(ctx context.Context, token string) (*resourceClaims, error) {
	ctx, cancel := context.WithTimeout(ctx, answerTimeout)
	defer cancel()
	request, err := http.NewRequestWithContext(ctx, "POST", s.client.baseURL+"/oauth/introspect", strings.NewReader(query("token", token).Encode()))
	if err != nil {
		return nil, fmt.Errorf("gatebook: %w", err)
	}
	request.Header.Set("Content-Type", "application/x-www-form-urlencoded")
	request.SetBasicAuth(url.QueryEscape(s.options.ClientID), url.QueryEscape(s.options.ClientSecret))
	answer, err := s.client.http.Do(request)
	if err != nil {
		return nil, fmt.Errorf("gatebook: %w", err)
	}
	defer answer.Body.Close()
	var body struct {
		resourceClaims
		Active *bool  `json:"active"`
		Error  string `json:"error"`
	}
	switch err := json.NewDecoder(answer.Body).Decode(&body); {
	case answer.StatusCode != http.StatusOK:
		// This is no Problem: a 401 here is about the resource's secret, and not the caller's fault.
		return nil, fmt.Errorf("gatebook: introspection answered %d %s", answer.StatusCode, body.Error)
	case err != nil:
		return nil, fmt.Errorf("gatebook: read the answer to /oauth/introspect: %w", err)
	case body.Active == nil:
		return nil, errors.New("gatebook: the answer is not an introspection")
	case !*body.Active:
		return nil, notAuthenticated()
	case !slices.Contains(body.Audience, s.options.URI):
		return nil, misdirected(&body.resourceClaims)
	}
	return &body.resourceClaims, nil
}

// misdirected refuses a token that is Gatebook's own, and so points to wrong options or a client's wrong resource.
func misdirected(claims *resourceClaims) error {
	return newProblem(http.StatusUnauthorized, "AUTHENTICATION_FAILED",
		fmt.Sprintf("The token is from %q for %q, which differs from this resource's Issuer or URI.", claims.Issuer, strings.Join(claims.Audience, ", ")))
}
