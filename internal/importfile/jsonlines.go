package importfile

import (
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"
)

// jsonKey is unequal to every other, so that a map keeps the keys that an object repeats.
type jsonKey struct{ text *string }

func (k *jsonKey) UnmarshalText(text []byte) error {
	k.text = new(string(text))
	return nil
}

type jsonReader struct {
	object   map[jsonKey]json.RawMessage
	headings headingCache
}

func newJSONReader() *jsonReader {
	return &jsonReader{object: map[jsonKey]json.RawMessage{}, headings: headingCache{}}
}

func readJSONLines(in *lines, out *result) {
	reader := newJSONReader()
	for !out.overflows() && in.peekNonBlank() != "" {
		line, _ := in.next()
		reader.read(in.number, strings.TrimSpace(line), out)
	}
}

func (r *jsonReader) read(line int, object string, out *result) {
	if picked, causes := r.pick(object, out); len(causes) > 0 {
		out.refuse(line, causes...)
	} else {
		out.add(line, &picked, nil)
	}
}

func (r *jsonReader) pick(line string, out *result) (picked record, causes []string) {
	const notAnObject = "is not one whole JSON object"
	if !strings.HasPrefix(line, "{") {
		return picked, []string{notAnObject}
	}
	clear(r.object)
	if err := json.Unmarshal([]byte(line), &r.object); err != nil {
		// The decoder's own message quotes the input.
		if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
			return picked, []string{fmt.Sprintf("%s: it breaks at byte %d", notAnObject, syntax.Offset)}
		}
		return picked, []string{notAnObject}
	}
	headings := make([]heading, 0, columnCount)
	for key, raw := range r.object {
		h := r.headings.parse(*key.text)
		if headings = append(headings, h); !h.known {
			out.noteIfIgnored(h)
			text := string(raw)
			if raw[0] == '"' || raw[0] == 'n' {
				text, _ = jsonText(h.column, raw)
			}
			picked.keepUnread(h, strings.TrimSpace(text), r.headings)
			continue
		}
		var ok bool
		if picked.values[h.column], ok = jsonText(h.column, raw); !ok {
			causes = append(causes, h.column.String()+" has the wrong JSON type")
		}
	}
	slices.Sort(causes)
	present, more := checkHeadings(headings)
	if present == [columnCount]bool{} {
		more = append(more, "has no email at its top level: give one flat object for each membership, as `jq '.users'` may do")
	}
	return picked, append(causes, more...)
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
