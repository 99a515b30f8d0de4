package openapi

import (
	"cmp"
	"fmt"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/gofiber/fiber/v2"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/access"
	"github.com/gatebook/gatebook/domain/session"
	"github.com/gatebook/gatebook/httpapi/core"
	"github.com/gatebook/gatebook/httpapi/core/input"
)

var locations = map[input.Location]string{input.InQuery: "query", input.InHeader: "header", input.InPath: "path"}

func methodOf(route *core.Route) string {
	if route.Method == core.AnyMethod {
		return "get"
	}
	return strings.ToLower(route.Method)
}

func (g *generator) operation(route *core.Route) object {
	doc := route.Doc
	operation := object{{"operationId", doc.ID}, {"tags", []any{doc.Tag}}, {"summary", doc.Summary}}
	operation.describe(strings.TrimSpace(audience(route.Needs) + " " + doc.Description))
	if route.Needs == access.Public {
		operation.set("security", security(doc.Credentials...))
	} else if route.Needs.IsForOperators() {
		operation.set("security", security(byOperator))
	}
	var parameters []any
	for _, p := range paramsOf(route) {
		parameters = append(parameters, append(object{{"name", p.Name}, {"in", locations[p.In]}}, g.parameter(p)...))
	}
	if parameters != nil {
		operation.set("parameters", parameters)
	}
	if doc.Body != nil {
		operation.set("requestBody", g.requestBody(route))
	}
	var responses object
	for _, answer := range doc.Answers {
		responses.set(strconv.Itoa(answer.Status), g.answer(answer))
	}
	return append(operation, entry{"responses", append(responses, g.errorResponses(route)...)})
}

// audience says in words who has a permission, by asking the policy.
func audience(needs access.Permission) string {
	fresh := int(session.FreshFor.Minutes())
	switch {
	case needs == access.Public:
		return ""
	case needs.IsForOperators():
		return operatorAudience(needs)
	case needs == access.OwnOrg:
		return fmt.Sprintf("For the owner, within %d minutes of a sign-in.", fresh)
	}
	var sentences []string
	if !needs.HeldBy(domain.Manager) {
		sentences = append(sentences, "For admins.")
	} else if !needs.HeldBy(domain.Member) {
		sentences = append(sentences, "For admins and managers.")
	}
	if needs.CanBeGiven() {
		sentences = append(sentences, fmt.Sprintf("Also for anyone with the permission %s.", needs))
	}
	if needs.NeedsFreshSession() {
		sentences = append(sentences, fmt.Sprintf("Needs a sign-in within the last %d minutes.", fresh))
	} else if needs.NeedsSession() {
		sentences = append(sentences, "Not for API keys.")
	}
	return strings.Join(sentences, " ")
}

func operatorAudience(needs access.Permission) string {
	if scopeHas(access.ScopeRead, needs) {
		return "For any scope."
	}
	for _, scope := range []access.Scope{access.ScopeBilling, access.ScopeSupport, access.ScopeAudit} {
		if scopeHas(scope, needs) {
			return fmt.Sprintf("For the scopes %s and all.", scope)
		}
	}
	return "For the scope all."
}

func scopeHas(scope access.Scope, permission access.Permission) bool {
	return access.Actor{Operator: access.Operator{Scope: scope}}.Check(permission, time.Time{}) == nil
}

// paramsOf adds a UUID for each path parameter that the route does not declare.
func paramsOf(route *core.Route) (params []input.Param) {
	for _, match := range pathParameter.FindAllStringSubmatch(route.Path, -1) {
		if !slices.ContainsFunc(route.Doc.Params, func(p input.Param) bool { return p.In == input.InPath && p.Name == match[1] }) {
			params = append(params, input.Param{Name: match[1], In: input.InPath, Schema: "format=uuid"})
		}
	}
	return append(params, route.Doc.Params...)
}

func (g *generator) parameter(p input.Param) (described object) {
	if p.In == input.InPath || hasOption(p.Schema, "required") {
		described.set("required", true)
	}
	described.set("schema", g.withOptions(object{{"type", "string"}}, p.Schema))
	described.describe(p.Doc)
	return described
}

func (g *generator) requestBody(route *core.Route) (body object) {
	schema := g.schemaOfValue(route.Doc.Body)
	for field := range reflect.TypeOf(route.Doc.Body).Fields() {
		if hasOption(field.Tag.Get("schema"), "required") || field.Type.Implements(listType) {
			body.set("required", true)
		}
	}
	content := object{media(fiber.MIMEApplicationJSON, schema)}
	if route.Form {
		content = append(content, media(fiber.MIMEApplicationForm, schema))
	}
	return append(body, entry{"content", content})
}

func media(mediaType string, schema object) entry {
	return entry{mediaType, object{{"schema", schema}}}
}

func (g *generator) answer(a core.Answer) object {
	sent := object{header("Cache-Control"), header("X-Request-Id")}
	for _, h := range a.Headers {
		sent.set(h.Name, g.parameter(h))
	}
	if a.File != "" {
		return object{{"description", a.Doc}, {"headers", sent}, {"content", object{media(a.File, object{{"type", "string"}, {"format", "binary"}})}}}
	}
	if a.Body == nil {
		return object{{"description", a.Doc}, {"headers", sent}}
	}
	content := object{media(fiber.MIMEApplicationJSON, g.schemaOfValue(a.Body))}
	if a.CSV {
		content = append(content, media("text/csv", object{{"type", "string"}}))
	}
	if a.Lines != nil {
		content = append(content, media("application/x-ndjson", object{{"type", "array"}, {"items", g.schemaOfValue(a.Lines)}, {"description", "One item a line."}}))
	}
	return object{{"description", cmp.Or(a.Doc, docOf(a.Body))}, {"headers", sent}, {"content", content}}
}

func docOf(body any) string {
	if described, ok := body.(core.Object); ok {
		return described.Doc
	}
	return typeTag(reflect.TypeOf(body)).Get("doc")
}
