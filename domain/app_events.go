package domain

import "strings"

// AppPrefix begins the type of every event that the application records. No read model or cache depends on those.
const AppPrefix = "app."

// KindAppDetails is the private record of such an event.
const KindAppDetails Kind = "app_details"

// IsAppType reports whether the type is one of the application's.
func IsAppType(name string) bool { return strings.HasPrefix(name, AppPrefix) }

// Named is an event that is stored and published under a name of its own, and not that of its Type.
type Named interface{ TypeName() string }

// NameOf returns the name under which an event is stored and published.
func NameOf(e Event) string {
	if named, ok := e.(Named); ok {
		return named.TypeName()
	}
	return e.Type().Name
}
