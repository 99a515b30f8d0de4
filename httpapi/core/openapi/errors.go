package openapi

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/gofiber/fiber/v2"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/access"
	"github.com/gatebook/gatebook/httpapi/core"
)

// standardErrors are those that follow from a route's permission, method, limit and parameters.
func standardErrors(route *core.Route) []*domain.Error {
	errs := []*domain.Error{domain.ErrUnavailable}
	add := func(applies bool, more ...*domain.Error) {
		if applies {
			errs = append(errs, more...)
		}
	}
	needs := route.Needs
	ofOperator := needs.IsForOperators()
	ofMember := !ofOperator && needs != access.Public

	add(route.Writes(), domain.ErrCrossSiteRequest)
	add(route.Writes() || len(paramsOf(route)) > 0, domain.InvalidFields())
	// A caller who is signed in can exceed their share of the node even on a route without a limit.
	add(route.Limit != "" || ofMember || ofOperator, domain.RateLimited(0))
	add(ofMember, core.TokenErrors...)
	add(ofMember, domain.ErrUserNotFound)
	add(ofMember, domain.ErrMFARequired, domain.ErrSSORequired, domain.ErrAPIKeyNotAllowed, domain.ErrImpersonationNotAllowed)
	add(ofMember && !needs.IsForApplications(), domain.ErrSessionConfined)
	add(ofMember && !needs.HeldBy(domain.Member), domain.ErrInsufficientRole)
	add(needs.NeedsFreshSession(), domain.ErrReauthenticate)
	// One who impersonates may read what they may not change.
	add(ofMember && route.Writes() && needs != access.UseSession, domain.ErrSessionConfined)
	// The operator's routes do not exist unless a token is configured.
	add(ofOperator, domain.ErrAuthenticationFailed, domain.ErrNotFound)
	add(ofOperator && !scopeHas(access.ScopeRead, needs), domain.ErrInsufficientScope)
	// A public route that one rule of a policy can refuse is open to the other too.
	add(slices.Contains(route.Doc.Errors, domain.ErrMFARequired), domain.ErrSSORequired)
	return errs
}

// sharedResponses names the lists of codes that most routes have, so that each is written once.
var sharedResponses = map[string]string{
	"AUTHENTICATION_FAILED, ORG_NOT_FOUND, ORG_DEACTIVATED, ACCOUNT_DEACTIVATED": "NotSignedIn",

	"MFA_REQUIRED, SSO_REQUIRED, API_KEY_NOT_ALLOWED, IMPERSONATION_NOT_ALLOWED":                     "RefusedByPolicy",
	"CROSS_SITE_REQUEST, MFA_REQUIRED, SSO_REQUIRED, API_KEY_NOT_ALLOWED, IMPERSONATION_NOT_ALLOWED": "CrossSiteOrRefusedByPolicy",

	"CROSS_SITE_REQUEST": "CrossSite",
	"USER_NOT_FOUND":     "UserNotFound",
	"VALIDATION_ERROR":   "Invalid",
	"RATE_LIMITED":       "RateLimited",
	"UNAVAILABLE":        "Unavailable",
}

func (g *generator) errorResponses(route *core.Route) (responses object) {
	codes := map[int][]string{}
	for _, err := range append(standardErrors(route), route.Doc.Errors...) {
		if status := core.StatusOf(err); !slices.Contains(codes[status], err.Code) {
			codes[status] = append(codes[status], err.Code)
		}
	}
	if own := codes[fiber.StatusBadRequest]; own != nil {
		// A response for 400 hides the default one, which has this code.
		codes[fiber.StatusBadRequest] = append(own, "BAD_REQUEST")
	}
	for _, status := range slices.Sorted(maps.Keys(codes)) {
		description := strings.Join(codes[status], ", ")
		response := g.problem(status, description, codes[status]...)
		if name, shared := sharedResponses[description]; shared {
			g.responses.set(name, response)
			response = ref("responses", name)
		}
		responses.set(strconv.Itoa(status), response)
	}
	g.responses.set("Other", g.problem(0,
		"400 BAD_REQUEST, 408 REQUEST_TIMEOUT, 413 BODY_TOO_LARGE, 415 UNSUPPORTED_MEDIA_TYPE, 431 HEADERS_TOO_LARGE, 500 INTERNAL_ERROR",
		"BAD_REQUEST", "REQUEST_TIMEOUT", "BODY_TOO_LARGE", "UNSUPPORTED_MEDIA_TYPE", "HEADERS_TOO_LARGE", "INTERNAL_ERROR"))
	return append(responses, entry{"default", ref("responses", "Other")})
}

func (g *generator) problem(status int, description string, codes ...string) object {
	response := object{{"description", description}}
	properties := object{{"code", object{{"type", "string"}, {"enum", listOf(codes)}}}}
	var required object
	switch status {
	case fiber.StatusUnauthorized:
		response.set("headers", object{header("WWW-Authenticate")})
	case fiber.StatusTooManyRequests, fiber.StatusServiceUnavailable:
		response.set("headers", object{header("Retry-After")})
	case fiber.StatusUnprocessableEntity:
		properties.set("errors", object{{"type", "array"}, {"minItems", 1}, {"items", g.schemaOfValue(core.FieldProblem{})}})
		required.set("required", []any{"errors"})
	}
	schema := object{{"allOf", []any{g.schemaOfValue(core.Problem{}), append(object{{"properties", properties}}, required...)}}}
	return append(response, entry{"content", object{media("application/problem+json", schema)}})
}
