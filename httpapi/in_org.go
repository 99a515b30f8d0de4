package httpapi

import (
	"regexp"
	"slices"
	"strings"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/access"
	"github.com/gatebook/gatebook/httpapi/core"
)

var (
	parameterName = regexp.MustCompile(`:\w+`)
	collectionID  = regexp.MustCompile(`([\w-]+?)s?/:id\b`)
)

// inAnyOrg repeats each route of an organisation's admins at /orgs/:id for the operator, with the same handler.
// It leaves out those for which the operator has a route of its own, such as GET /orgs/:id.
func inAnyOrg(features []core.Feature) (twins core.Feature) {
	var all []core.Route
	for _, feature := range features {
		all = append(all, feature.Routes...)
	}
	shape := func(route core.Route) string { return route.Method + parameterName.ReplaceAllString(route.Path, ":") }
	for _, route := range all {
		if !route.Needs.IsAboutOrg() {
			continue
		}
		rest := strings.TrimPrefix(route.Path, core.Auth)
		if rest == "/org" || strings.HasPrefix(rest, "/org/") {
			rest = strings.TrimPrefix(rest, "/org")
		}
		twin := route
		if collection := collectionID.FindStringSubmatch(rest); collection != nil {
			twin.IDParam = strings.ReplaceAll(collection[1], "-", "_") + "_id"
			rest = strings.Replace(rest, ":id", ":"+twin.IDParam, 1)
		}
		twin.InOrg, twin.Path, twin.Needs = true, core.Admin+"/orgs/:id"+rest, access.ReadInstallation
		if twin.Writes() {
			twin.Needs, twin.Limit, twin.Per = access.ManageInstallation, "operator-write", nil
		}
		twin.Doc.ID, twin.Doc.Tag = "operatorInOrg"+strings.ToUpper(route.Doc.ID[:1])+route.Doc.ID[1:], "Operator"
		twin.Doc.Errors = append(slices.Clip(route.Doc.Errors), domain.ErrOrgNotFound)
		if strings.Contains(rest, ":user_id") || route.Needs == access.OwnOrg {
			// A member's route need not list it, since any of them can answer so to someone erased.
			twin.Doc.Errors = append(twin.Doc.Errors, domain.ErrUserNotFound)
		}
		if !slices.ContainsFunc(all, func(own core.Route) bool { return shape(own) == shape(twin) }) {
			twins.Routes = append(twins.Routes, twin)
		}
	}
	return twins
}
