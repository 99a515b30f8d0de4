package client

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"log/slog"
	"net/http"
	"strings"
)

// OrgRule says which organisation a caller must be in. There is no default,
// because anyone can register an organisation and be its admin.
type OrgRule struct {
	any  bool
	id   string
	from func(*http.Request) string
}

// InOrg admits the members of one organisation.
func InOrg(id string) OrgRule { return OrgRule{id: id} }

// OrgFrom admits the members of the organisation whose id the function finds for a request, as in its path.
func OrgFrom(id func(*http.Request) string) OrgRule { return OrgRule{from: id} }

// AnyOrg admits every organisation. The handler must keep to the data of the [Identity]'s OrgID.
func AnyOrg() OrgRule { return OrgRule{any: true} }

func (rule OrgRule) allows(r *http.Request, orgID string) bool {
	if rule.from != nil && r != nil {
		rule.id = rule.from(r)
	}
	return rule.any || strings.EqualFold(rule.id, orgID)
}

func (rule OrgRule) mustBeSet() {
	if !rule.any && rule.id == "" && rule.from == nil {
		panic("gatebook: Require needs InOrg with an id, OrgFrom or AnyOrg")
	}
}

type identityKey struct{}

// IdentityFrom returns the caller that [Verifier.Require] or [ResourceServer.Require] let through, or nil.
func IdentityFrom(ctx context.Context) *Identity {
	id, _ := ctx.Value(identityKey{}).(*Identity)
	return id
}

// Require returns middleware that admits the members of an organisation who have
// at least that role. Others get a problem with status 401 or 403, and everyone
// gets 503 while their token cannot be checked. It panics on an empty rule or an unknown role.
func (v *Verifier) Require(org OrgRule, role Role) func(http.Handler) http.Handler {
	return v.require(demand{org: org, role: role})
}

// RequirePermission is Require for members who hold all of the permissions, whatever their role.
// Offline it asks Gatebook about a token that omits them.
func (v *Verifier) RequirePermission(org OrgRule, permission string, more ...string) func(http.Handler) http.Handler {
	return v.require(demand{org: org, role: RoleMember, permissions: append([]string{permission}, more...)})
}

func (v *Verifier) require(needs demand) func(http.Handler) http.Handler {
	needs.org.mustBeSet()
	if !needs.role.AtLeast(RoleMember) {
		panic(fmt.Sprintf("gatebook: Require needs a role, and %q is none", needs.role))
	}
	refuse := v.options.OnRefusal
	if refuse == nil {
		refuse = writeRefusal
	}
	return func(next http.Handler) http.Handler {
		return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
			id, err := v.verify(r.Context(), r, v.tokensIn(r), needs)
			if err != nil {
				refuse(w, r, err)
				return
			}
			next.ServeHTTP(w, r.WithContext(context.WithValue(r.Context(), identityKey{}, id)))
		})
	}
}

// tokensIn returns the bearer token, or else the cookies: a browser keeps one of each name for each domain and path.
func (v *Verifier) tokensIn(r *http.Request) (tokens []string) {
	if token, sent := bearerIn(r); sent {
		return []string{token}
	}
	for _, cookie := range r.CookiesNamed(v.options.Cookie) {
		tokens = append(tokens, cookie.Value)
	}
	// Each costs a check. Gatebook's own have the shortest path, so browsers send them last.
	const maxTried = 4
	return tokens[max(0, len(tokens)-maxTried):]
}

func bearerIn(r *http.Request) (token string, sent bool) {
	scheme, token, _ := strings.Cut(r.Header.Get("Authorization"), " ")
	if !strings.EqualFold(scheme, "Bearer") {
		return "", false
	}
	return strings.TrimSpace(token), true
}

func writeRefusal(w http.ResponseWriter, r *http.Request, err error) {
	p, ok := errors.AsType[*Problem](err)
	switch {
	case !ok || p.Code == "" || p.Status != http.StatusUnauthorized && p.Status != http.StatusForbidden:
		// An outage is not a 401, which would make clients drop a good session.
		slog.WarnContext(r.Context(), "gatebook: cannot check a token", "error", err)
		p = newProblem(http.StatusServiceUnavailable, "UNAVAILABLE", "The token cannot be checked now. Try again shortly.")
		w.Header().Set("Retry-After", "1")
	case p.Status == http.StatusUnauthorized && w.Header().Get("WWW-Authenticate") == "":
		w.Header().Set("WWW-Authenticate", "Bearer")
	}
	w.Header().Set("Content-Type", "application/problem+json")
	w.Header().Set("Cache-Control", "no-store")
	w.WriteHeader(p.Status)
	_ = json.NewEncoder(w).Encode(p) // It fails only if the caller has gone.
}
