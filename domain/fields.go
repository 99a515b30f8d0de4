package domain

// Field is a part of an aggregate that an update may change.
type Field struct {
	Name    string
	Changed bool
}

// Changed returns the names of the fields that changed, or nil. Events publish
// these names in place of the values, which are personal.
func Changed(fields ...Field) []string {
	var names []string
	for _, field := range fields {
		if field.Changed {
			names = append(names, field.Name)
		}
	}
	return names
}
