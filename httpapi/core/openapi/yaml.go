package openapi

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// object is a YAML mapping that keeps its order, so that the document reads as it was declared.
// A value is an object, a []any, a string, an int, a bool or nil.
type object []entry

type entry struct {
	key   string
	value any
}

func (o object) get(key string) any {
	for _, e := range o {
		if e.key == key {
			return e.value
		}
	}
	return nil
}

func (o *object) set(key string, value any) {
	if i := slices.IndexFunc(*o, func(e entry) bool { return e.key == key }); i >= 0 {
		(*o)[i].value = value
	} else {
		*o = append(*o, entry{key, value})
	}
}

func (o *object) describe(description string) {
	if description != "" {
		o.set("description", description)
	}
}

func (o object) sorted() object {
	return slices.SortedFunc(slices.Values(o), func(a, b entry) int { return strings.Compare(a.key, b.key) })
}

func listOf(texts []string) (list []any) {
	for _, text := range texts {
		list = append(list, text)
	}
	return list
}

// maxInline is the length above which a mapping, or a list of them, is spread over lines.
const maxInline = 120

func block(o object, indent string) string {
	var out strings.Builder
	for _, e := range o {
		out.WriteString(indent + inline(e.key) + ":")
		text := inline(e.value)
		mapping, _ := e.value.(object)
		list, _ := e.value.([]any)
		switch long := len(text) > maxInline; {
		case long && mapping != nil:
			out.WriteString("\n" + block(mapping, indent+"  "))
		case long && strings.HasPrefix(text, "[{"):
			out.WriteString("\n")
			for _, item := range list {
				out.WriteString(indent + "  - " + inline(item) + "\n")
			}
		default:
			out.WriteString(" " + text + "\n")
		}
	}
	return out.String()
}

var (
	plainText = regexp.MustCompile(`^[A-Za-z$/]([\w $/+.'-]*[\w.])?$`)
	// keyword matches what some YAML parsers would not read as a string.
	keyword = regexp.MustCompile(`^(?i:y|n|yes|no|on|off|true|false|null)$`)
)

func inline(value any) string {
	var parts []string
	switch value := value.(type) {
	case nil:
		return "null"
	case string:
		if plainText.MatchString(value) && !keyword.MatchString(value) {
			return value
		}
		return strconv.Quote(value)
	case object:
		for _, e := range value {
			parts = append(parts, inline(e.key)+": "+inline(e.value))
		}
		return "{" + strings.Join(parts, ", ") + "}"
	case []any:
		for _, item := range value {
			parts = append(parts, inline(item))
		}
		return "[" + strings.Join(parts, ", ") + "]"
	}
	return fmt.Sprint(value)
}
