// Package catalog lists every event type, and turns events into stored bytes and back.
package catalog

import (
	"fmt"
	"reflect"
	"slices"
	"strings"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/appevent"
)

// The first command lists the events. The second needs that list: it writes the
// table in docs/building/events.md and adds new types to the golden files.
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

// MaxPatterns is the most that one filter may have.
const MaxPatterns = 100

// Matches reports whether a pattern picks a type. It is a type's name, or the beginning of names followed by ".*".
func Matches(pattern, name string) bool {
	beginning, isOpen := strings.CutSuffix(pattern, "*")
	return pattern == name || isOpen && strings.HasSuffix(beginning, ".") && strings.HasPrefix(name, beginning)
}

// CheckPatterns refuses one that can match nothing, whose empty result would read as "nothing happened".
func CheckPatterns(patterns []string) error {
	if len(patterns) > MaxPatterns {
		return fmt.Errorf("must have at most %d entries", MaxPatterns)
	}
	for _, pattern := range patterns {
		action, isOfApp := strings.CutPrefix(pattern, domain.AppPrefix)
		isOfApp = isOfApp && (action == "*" || appevent.CheckAction(strings.TrimSuffix(action, ".*")) == nil)
		if own, _ := TypesMatching([]string{pattern}); !isOfApp && len(own) == 0 {
			return fmt.Errorf("has %.100q, which is no event type such as org.member_added, and no beginning such as org.*", pattern)
		}
	}
	return nil
}

// TypesMatching returns the names of Gatebook's own types that the patterns pick, and the patterns that are about the application's.
func TypesMatching(patterns []string) (own, ofApp []string) {
	for t := range shapes {
		if !domain.IsAppType(t.Name) && slices.ContainsFunc(patterns, func(pattern string) bool { return Matches(pattern, t.Name) }) {
			own = append(own, t.Name)
		}
	}
	slices.Sort(own)
	return slices.Compact(own), slices.DeleteFunc(slices.Clone(patterns), func(pattern string) bool { return !domain.IsAppType(pattern) })
}
