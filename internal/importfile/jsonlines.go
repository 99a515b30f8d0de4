package importfile

import (
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"
)

const maxRememberedKeys = 1000

// jsonKey is unequal to every other, so that a map keeps the keys that an object repeats.
type jsonKey struct{ text *string }

func (k *jsonKey) UnmarshalText(text []byte) error {
	k.text = new(string(text))
	return nil
}

type jsonReader struct {
	object   map[jsonKey]json.RawMessage
	headings map[string]heading
}

func readJSONLines(in *lines, out *result) {
	reader := jsonReader{object: map[jsonKey]json.RawMessage{}, headings: map[string]heading{}}
	for !out.overflows() && in.peekNonBlank() != "" {
		line, _ := in.next()
		if values, causes := reader.pick(strings.TrimSpace(line)); len(causes) > 0 {
			out.refuse(in.number, causes...)
		} else {
			out.add(in.number, &values, nil)
		}
	}
}

func (r *jsonReader) pick(line string) (values cells, causes []string) {
	const notAnObject = "is not one whole JSON object"
	if !strings.HasPrefix(line, "{") {
		return values, []string{notAnObject}
	}
	clear(r.object)
	if err := json.Unmarshal([]byte(line), &r.object); err != nil {
		// The decoder's own message quotes the input.
		if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
			return values, []string{fmt.Sprintf("%s: it breaks at byte %d", notAnObject, syntax.Offset)}
		}
		return values, []string{notAnObject}
	}
	headings := make([]heading, 0, columnCount)
	for key, raw := range r.object {
		h := r.heading(*key.text)
		if headings = append(headings, h); !h.known {
			continue
		}
		var ok bool
		if values[h.column], ok = jsonText(h.column, raw); !ok {
			causes = append(causes, h.column.String()+" has the wrong JSON type")
		}
	}
	slices.Sort(causes)
	_, more := checkHeadings(headings)
	return values, append(causes, more...)
}

func (r *jsonReader) heading(key string) heading {
	h, remembered := r.headings[key]
	if !remembered {
		if h = parseHeading(key); len(r.headings) < maxRememberedKeys {
			r.headings[key] = h
		}
	}
	return h
}

// jsonText keeps a number's digits as written: a Google sub does not fit a float.
func jsonText(c column, raw json.RawMessage) (text string, ok bool) {
	switch raw[0] {
	case '"':
		if !slices.Contains(raw, '\\') {
			return string(raw[1 : len(raw)-1]), true
		}
		err := json.Unmarshal(raw, &text)
		return text, err == nil
	case 'n':
		return "", true
	case 't', 'f':
		return string(raw), c == colIsOrgOwner || c == colIsActive || c == colEmailVerified
	case '{', '[':
		return "", false
	}
	return string(raw), c != colLinkedEntityID || !strings.ContainsAny(string(raw), ".eE")
}
