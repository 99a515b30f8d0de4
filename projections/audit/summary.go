package audit

import (
	"embed"
	"encoding/json"
	"fmt"
	"io/fs"
	"strconv"
	"strings"
	"sync"

	"github.com/gatebook/gatebook/domain"
)

// messageFiles are in go-i18n's format: NAME.LANGUAGE.json maps keys to texts with {{.Placeholders}}.
//
//go:embed messages/*.en.json
var messageFiles embed.FS

var messages = sync.OnceValue(func() (all map[domain.MessageKey]string) {
	paths, _ := fs.Glob(messageFiles, "messages/*") // The pattern is valid, and the files are embedded.
	for _, path := range paths {
		content, _ := messageFiles.ReadFile(path)
		if err := json.Unmarshal(content, &all); err != nil {
			panic(fmt.Sprintf("%s: %v", path, err))
		}
	}
	return all
})

// The messages that take the place of a name.
const (
	erasedPerson domain.MessageKey = "names.erased_person"
	deletedOrg   domain.MessageKey = "names.deleted_org"
	anOperator   domain.MessageKey = "names.operator"
	anonymous    domain.MessageKey = "names.anonymous"
)

// arguments are what one event's message can refer to.
type arguments struct {
	names    names
	record   domain.Record
	operator string
	facts    domain.Facts
}

// value returns a placeholder's text or, for a name that is missing, the message to use instead.
func (a arguments) value(placeholder string) (text string, instead domain.MessageKey) {
	switch placeholder {
	case "Actor":
		if a.operator != "" {
			return "", anOperator
		}
		if a.record.ActorID == domain.None {
			return "", anonymous
		}
		return a.names[named{"users", a.record.ActorID}], erasedPerson
	case "Subject":
		return a.names[subjectOf(a.record)], erasedPerson
	case "Owner":
		return a.names[named{"users", a.facts.OwnerID}], erasedPerson
	case "Org":
		return a.names[named{"orgs", a.record.OrgID}], deletedOrg
	case "Operator":
		return a.operator, ""
	case "Role":
		return string(a.facts.Role), ""
	case "PreviousRole":
		return string(a.facts.PreviousRole), ""
	case "Plan":
		return a.facts.Plan, ""
	case "Reason":
		return a.facts.Reason, ""
	case "Fields":
		return strings.Join(a.facts.Fields, ", "), ""
	case "FromPosition":
		return strconv.FormatInt(a.facts.FromPosition, 10), ""
	case "Count":
		return strconv.Itoa(a.facts.Count), ""
	}
	return "{{." + placeholder + "}}", ""
}

// summary fills in a message in one pass, so a name that looks like a placeholder stays a name.
func summary(key domain.MessageKey, args arguments) string {
	var filled strings.Builder
	for message := messages()[key]; ; {
		before, rest, found := strings.Cut(message, "{{.")
		filled.WriteString(before)
		if !found {
			return filled.String()
		}
		var placeholder string
		placeholder, message, _ = strings.Cut(rest, "}}")
		text, instead := args.value(placeholder)
		if text == "" && instead != "" {
			if text = summary(instead, args); filled.Len() == 0 {
				text = strings.ToUpper(text[:1]) + text[1:]
			}
		}
		filled.WriteString(text)
	}
}
