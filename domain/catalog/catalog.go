// Package catalog lists every event type, and turns events into stored bytes and back.
package catalog

import (
	"reflect"
	"slices"

	"github.com/gatebook/gatebook/domain"
)

// The first command lists the events. The second needs that list: it writes the
// table in docs/events.md and adds new types to the golden files.
//go:generate go run ../../internal/eventgen/cmd ../..
//go:generate go test . -run "Docs|NeverChange" -update

var shapes = func() map[domain.Type]reflect.Type {
	shapes := map[domain.Type]reflect.Type{}
	for _, e := range Events() {
		shapes[e.Type()] = reflect.TypeOf(e).Elem()
	}
	return shapes
}()

// HasType reports whether events of that name exist.
func HasType(name string) bool {
	return slices.ContainsFunc(Events(), func(e domain.Event) bool { return e.Type().Name == name })
}

// MailTypes returns the names of the types that may cause a mail to be sent.
func MailTypes() []string {
	var names []string
	for _, e := range Events() {
		if _, mailed := e.(domain.MailCarrier); mailed {
			names = append(names, e.Type().Name)
		}
	}
	return names
}
