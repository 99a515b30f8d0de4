package openapi

import (
	"encoding/json"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/httpapi/core"
	"github.com/gatebook/gatebook/httpapi/core/input"
)

var roles = []any{string(domain.Admin), string(domain.Manager), string(domain.Member)}

func (g *generator) schemaOfValue(value any) object {
	switch value := value.(type) {
	case core.OneOf:
		var choices []any
		for _, choice := range value {
			choices = append(choices, g.schemaOfValue(choice))
		}
		return object{{"oneOf", choices}}
	case core.Object:
		var required []any
		var properties object
		for _, member := range value.Members {
			required = append(required, member.Name)
			properties.set(member.Name, g.schemaOfValue(member.Value))
		}
		return g.named(value.Name, "core.Object", object{{"type", "object"}, {"description", value.Doc}, {"required", required}, {"properties", properties}})
	}
	return g.schemaOf(reflect.TypeOf(value))
}

// named stores a schema among the components, and returns a reference to it.
func (g *generator) named(name string, owner any, schema object) object {
	if other, taken := g.owners[name]; name == "" || taken && other != owner {
		g.failf("%v needs a schema name of its own, not %q", owner, name)
	}
	g.owners[name] = owner
	g.schemas.set(name, schema)
	return ref("schemas", name)
}

type list interface{ ItemType() reflect.Type }

var listType = reflect.TypeFor[list]()

func (g *generator) schemaOf(t reflect.Type) object {
	if items, isList := reflect.TypeAssert[list](reflect.Zero(t)); isList {
		return object{{"type", "array"}, {"items", g.schemaOf(items.ItemType())}}
	}
	switch t {
	case reflect.TypeFor[input.Field]():
		return object{{"type", "string"}}
	case reflect.TypeFor[domain.ID]():
		return object{{"type", "string"}, {"format", "uuid"}}
	case reflect.TypeFor[time.Time]():
		return object{{"type", "string"}, {"format", "date-time"}}
	case reflect.TypeFor[json.RawMessage]():
		return g.schemaOfOption("object")
	case reflect.TypeFor[domain.Role]():
		return g.schemaOfOption("role")
	}
	switch t.Kind() {
	case reflect.String:
		return object{{"type", "string"}}
	case reflect.Bool:
		return object{{"type", "boolean"}}
	case reflect.Int, reflect.Int64:
		return object{{"type", "integer"}, {"format", "int64"}, {"minimum", 0}}
	case reflect.Pointer:
		return g.schemaOf(t.Elem())
	case reflect.Slice:
		return object{{"type", "array"}, {"items", g.schemaOf(t.Elem())}}
	case reflect.Map:
		return object{{"type", "object"}, {"additionalProperties", g.schemaOf(t.Elem())}}
	case reflect.Struct:
		return g.named(typeTag(t).Get("name"), t, g.structSchema(t))
	}
	g.failf("there is no schema for %v", t)
	return nil
}

func (g *generator) schemaOfOption(name string) object {
	switch name {
	case "role":
		return g.named("Role", "domain.Role", object{{"type", "string"}, {"enum", roles}})
	case "array":
		return g.schemaOf(reflect.TypeFor[[]string]())
	case "strings":
		return object{{"type", "array"}, {"items", object{{"type", "string"}}}}
	case "orgs":
		all, ids := object{{"type", "string"}, {"enum", []any{"any"}}}, g.schemaOf(reflect.TypeFor[[]domain.ID]())
		return g.named("Orgs", "orgs", object{{"description", "All organisations, or those listed."}, {"oneOf", []any{all, ids}}})
	case "stringOrObject":
		return object{{"oneOf", []any{object{{"type", "string"}}, g.schemaOfOption("object")}}}
	case "object":
		return object{{"type", name}, {"additionalProperties", true}}
	}
	return object{{"type", name}}
}

// typeTag returns the tag of a struct's own blank field.
func typeTag(t reflect.Type) reflect.StructTag {
	if t.Kind() == reflect.Struct && t.NumField() > 0 && t.Field(0).Name == "_" {
		return t.Field(0).Tag
	}
	return foreignTags[t]["_"]
}

func (g *generator) structSchema(t reflect.Type) object {
	schema := object{{"type", "object"}}
	schema.describe(typeTag(t).Get("doc"))
	var example, properties object
	for pair := range strings.FieldsSeq(typeTag(t).Get("example")) {
		key, value, _ := strings.Cut(pair, "=")
		example.set(key, value)
	}
	if example != nil {
		schema.set("example", example)
	}
	var required []any
	foreign := foreignTags[t]
	for field := range t.Fields() {
		if field.Anonymous && foreignTags[field.Type] != nil {
			foreign = foreignTags[field.Type]
		}
	}
	for _, field := range reflect.VisibleFields(t) {
		name, omit, _ := strings.Cut(field.Tag.Get("json"), ",")
		if name == "" || name == "-" {
			continue
		}
		tag := field.Tag + " " + foreign[name]
		options := tag.Get("schema")
		isRequired, isNullable := omit == "", omit == "" && field.Type.Kind() == reflect.Pointer
		if field.Type == reflect.TypeFor[input.Field]() {
			isRequired = hasOption(options, "required")
			isNullable = !isRequired && !hasOption(options, "notnull")
		}
		property := g.withOptions(g.schemaOf(field.Type), options)
		if isNullable {
			property = nullable(property)
		}
		if property.get("$ref") == nil { // OpenAPI 3.0 allows nothing beside a reference.
			property.describe(tag.Get("doc"))
		}
		properties.set(name, property)
		if isRequired {
			required = append(required, name)
		}
	}
	if required != nil {
		schema.set("required", required)
	}
	return append(schema, entry{"properties", properties})
}

// nullable follows OpenAPI 3.0, where an enum must list null and a reference must be wrapped.
func nullable(schema object) object {
	if reflect.DeepEqual(schema, ref("schemas", "Role")) {
		schema = object{{"type", "string"}, {"enum", roles}}
	} else if schema.get("$ref") != nil {
		schema = object{{"allOf", []any{schema}}}
	}
	if values, isEnum := schema.get("enum").([]any); isEnum {
		schema.set("enum", append(slices.Clip(values), nil))
	}
	return append(schema, entry{"nullable", true})
}

func hasOption(options, name string) bool { return slices.Contains(strings.Fields(options), name) }

func (g *generator) withOptions(schema object, options string) object {
	for option := range strings.FieldsSeq(options) {
		switch key, value, _ := strings.Cut(option, "="); key {
		case "required", "notnull":
		case "type":
			schema = g.schemaOfOption(value)
		case "format", "pattern":
			schema.set(key, value)
		case "enum":
			if schema.get("type") == "boolean" {
				schema.set(key, []any{value == "true"})
			} else {
				schema.set(key, listOf(strings.Split(value, ",")))
			}
		case "minimum", "maximum", "default", "minLength", "maxLength", "minItems":
			number, err := strconv.Atoi(value)
			if err != nil {
				g.failf("the schema option %s needs a number", option)
			}
			schema.set(key, number)
		default:
			g.failf("%s is no schema option", option)
		}
	}
	return schema
}
