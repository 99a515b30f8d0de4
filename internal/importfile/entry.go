package importfile

import (
	"encoding/json"
	"fmt"
	"strings"
)

// entry is one object or CSV row of another system's export. A preset takes the fields
// that it understands, and those that are left are reported.
type entry struct {
	line int
	// fields are keyed by their simplified names, so `Email Verified` is `email_verified`.
	fields map[string]*field
	isCSV  bool
	causes []string
}

type field struct {
	name  string
	value any
	taken bool
}

func newEntry(line int) *entry { return &entry{line: line, fields: map[string]*field{}} }

// keyOf keeps Auth0's `_id` apart from `id`.
func keyOf(name string) string {
	if name == "_id" {
		return name
	}
	return simplify(name)
}

func (e *entry) put(name string, value any) {
	key := keyOf(name)
	if e.fields[key] != nil {
		e.refuse("%.60q is given twice", name)
	}
	e.fields[key] = &field{name: name, value: value}
}

func (e *entry) refuse(format string, args ...any) {
	e.causes = append(e.causes, fmt.Sprintf(format, args...))
}

// has reports whether any of the fields is there, even empty.
func (e *entry) has(names ...string) bool {
	for _, name := range names {
		if e.fields[keyOf(name)] != nil {
			return true
		}
	}
	return false
}

// peek returns a value that is still to be reported.
func (e *entry) peek(name string) any {
	if f := e.fields[keyOf(name)]; f != nil {
		return f.value
	}
	return nil
}

func (e *entry) take(name string) any {
	f := e.fields[keyOf(name)]
	if f == nil {
		return nil
	}
	f.taken = true
	return f.value
}

// text takes the first of the fields that is not empty.
func (e *entry) text(names ...string) string {
	for _, name := range names {
		value := e.take(name)
		if text := textOf(value); text != "" {
			return text
		} else if !isEmpty(value) {
			e.refuse("%s has the wrong JSON type", name)
		}
	}
	return ""
}

// flag takes a field that is false if it is missing.
func (e *entry) flag(name string) bool {
	text := e.text(name)
	yes, err := parseBool(text)
	if text != "" && err != nil {
		e.refuse("%s %v", name, err)
	}
	return yes
}

// cell takes a field that a spreadsheet may have damaged, as it would that column.
func (e *entry) cell(c column, names ...string) string {
	text := e.text(names...)
	if !e.isCSV {
		return text
	}
	text, err := cleanCell(c, text)
	if err != nil {
		e.refuse("%s %v", names[0], err)
	}
	return text
}

// list takes an array, which a CSV cell holds as JSON.
func (e *entry) list(name string) []any {
	value := unwrap(e.take(name))
	items, isList := value.([]any)
	if !isList && !isEmpty(value) {
		e.refuse("%s must be a JSON array", name)
	}
	return items
}

// unwrap decodes a string that holds a JSON object or array.
func unwrap(value any) any {
	if text, ok := value.(string); ok && strings.IndexAny(text, "{[") == 0 {
		if inner, err := decodeValue(text); err == nil {
			return inner
		}
	}
	return value
}

func decodeValue(text string) (value any, err error) {
	decoder := json.NewDecoder(strings.NewReader(text))
	decoder.UseNumber()
	err = decoder.Decode(&value)
	return value, err
}

// at follows keys through nested objects, and returns nil where there is none.
func at(value any, keys ...string) any {
	for _, key := range keys {
		object, _ := unwrap(value).(map[string]any)
		value = object[key]
	}
	return value
}

func textAt(value any, keys ...string) string { return textOf(at(value, keys...)) }

func listAt(value any, keys ...string) []any {
	items, _ := unwrap(at(value, keys...)).([]any)
	return items
}

// textOf is empty for an object or an array.
func textOf(value any) string {
	switch value := value.(type) {
	case string:
		return strings.TrimSpace(value)
	case json.Number, bool:
		return fmt.Sprint(value)
	}
	return ""
}

func isEmpty(value any) bool {
	switch value := unwrap(value).(type) {
	case []any:
		return len(value) == 0
	case map[string]any:
		return len(value) == 0
	}
	return textOf(value) == ""
}
