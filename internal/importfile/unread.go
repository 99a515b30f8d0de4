package importfile

import (
	"encoding/json"
	"fmt"
	"slices"
	"strings"
)

const maxRememberedKeys = 1000

// record is one row of the file before its values are checked.
type record struct {
	values cells
	unread []unreadCell
}

// objections says why the row cannot be imported without the cells that are not read.
func (r *record) objections(row Row) (causes []string) {
	for _, cell := range r.unread {
		if cause := cell.objection(row, strings.TrimSpace(r.values[colIsActive]) != ""); cause != "" {
			causes = append(causes, cause)
		}
	}
	slices.Sort(causes)
	return slices.Compact(causes)
}

// headingCache spares parsing each JSON key again in every row.
type headingCache map[string]heading

func (c headingCache) parse(key string) heading {
	h, remembered := c[key]
	if !remembered {
		if h = parseHeading(key); len(c) < maxRememberedKeys {
			c[key] = h
		}
	}
	return h
}

// keepUnread keeps the value of a column that is not ours if it may bear on access.
// It looks inside JSON, which database dumps also put in a CSV cell.
func (r *record) keepUnread(h heading, text string, headings headingCache) {
	if strings.HasPrefix(text, "{") || strings.HasPrefix(text, "[") {
		var nested any
		decoder := json.NewDecoder(strings.NewReader(text))
		if decoder.UseNumber(); decoder.Decode(&nested) == nil {
			r.keepNested(h.text, nested, headings)
			return
		}
	}
	if h.bearing != noBearing && text != "" {
		r.unread = append(r.unread, unreadCell{h, text})
	}
}

func (r *record) keepNested(path string, value any, headings headingCache) {
	switch value := value.(type) {
	case map[string]any:
		for key, inner := range value {
			r.keepNested(path+"."+key, inner, headings)
		}
	case []any:
		for _, inner := range value {
			r.keepNested(path, inner, headings)
		}
	case nil:
	default:
		r.keepUnread(headings.parse(path), strings.TrimSpace(fmt.Sprint(value)), headings)
	}
}
