package openapi

import (
	"reflect"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/projections/eventlog"
)

// foreignTags has the tags, by JSON name, of the answers' types that are declared outside httpapi.
// A field that is not listed is described by its Go type alone.
var foreignTags = map[reflect.Type]map[string]reflect.StructTag{
	reflect.TypeFor[domain.PolicyFacts](): {"_": `name:"PublishedPolicy" doc:"An organisation's policy. A limit is in seconds, and absent if there is none."`},
	reflect.TypeFor[domain.Facts](): {
		"_":             `name:"EventData" doc:"The facts of an event. Each type sets those that apply to it."`,
		"fields":        `doc:"The names of the fields that changed."`,
		"from_position": `schema:"type=integer format=int64"`,
		"count":         `schema:"type=integer"`,
	},
	reflect.TypeFor[eventlog.Published](): {
		"_":               `name:"CloudEvent" doc:"A published event, in CloudEvents 1.0. It has no personal data."`,
		"specversion":     `schema:"enum=1.0"`,
		"type":            `schema:"pattern=^([a-z_]+\\.[a-z_]+|app(\\.[A-Za-z0-9_-]+)+)$"`,
		"datacontenttype": `schema:"enum=application/json"`,
		"position":        `schema:"pattern=^[1-9][0-9]*$" doc:"Counts up without gaps."`,
		"epoch":           `doc:"Raised by a restore."`,
		"hash":            `schema:"pattern=^[0-9a-f]{64}$"`,
	},
}
