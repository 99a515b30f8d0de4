package audit

import (
	"cmp"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/gatebook/gatebook/domain"
)

// The messages that take the place of a name.
const (
	erasedPerson = "names.erased_person"
	deletedOrg   = "names.deleted_org"
	anOperator   = "names.operator"
	anonymous    = "names.anonymous"
)

// The messages that name a service account, and that add which API key acted.
const (
	aServiceAccount       = "names.service_account"
	deletedServiceAccount = "names.deleted_service_account"
	withKey               = "names.with_key"
	withRevokedKey        = "names.with_revoked_key"
)

// The messages that name a directory and its groups. byDirectory ends the key of a sentence for what one did.
const (
	theDirectory = "names.directory"
	aGroup       = "names.group"
	deletedGroup = "names.deleted_group"
	byDirectory  = "by_directory"
)

// The messages that name an application, and that add which one acted.
const (
	aClient           = "names.client"
	deletedClient     = "names.deleted_client"
	withClient        = "names.with_client"
	withDeletedClient = "names.with_deleted_client"
)

// ownAction ends the key of the sentence for what a person did to themselves.
const ownAction = "own"

// automatic ends the key of the sentence for what Gatebook did by a rule.
const automatic = "automatic"

// sentence is all that an event's summary is made from. A name is empty once it is erased.
type sentence struct {
	key                        domain.MessageKey
	facts                      domain.Facts
	actorID, subjectID         domain.ID
	operator                   string
	actor, subject, owner, org string
	actorType                  domain.ActorType
	// via is the name of the API key, service account or client that acted.
	via string
	// group is the name of the directory's group that the event is about.
	group string
	// client is the name of the application that the event is about.
	client string
}

// keys lists the messages that may word the event, the most exact first: KEY.REASON, KEY.METHOD, KEY.own, KEY.automatic, KEY.
// So a case gets a sentence of its own by a line in the message files alone.
func (s *sentence) keys() (keys []string) {
	cases := []string{s.facts.Reason, s.facts.Method}
	if s.operator == "" && s.actorID == s.subjectID {
		cases = append(cases, ownAction)
	}
	if s.actorType == domain.ActorSystem {
		cases = append(cases, automatic)
	}
	if s.actorType == domain.ActorDirectory {
		cases = append(cases, byDirectory)
	}
	if s.facts.Action != "" && s.actorID == domain.None {
		cases = append(cases, automatic)
	}
	for _, name := range cases {
		if name != "" {
			keys = append(keys, string(s.key)+"."+name)
		}
	}
	return append(keys, string(s.key))
}

func (s *sentence) in(words Words) string {
	text := s.whatHappened(words)
	if s.actorType == domain.ActorAPIKey {
		text += " " + words.naming(s.via, withKey, withRevokedKey)
	}
	if s.actorType == domain.ActorOperator && s.actorID != domain.None {
		text += " " + words.naming(s.actor, "names.impersonating", "names.impersonating_erased")
	}
	if s.actorType == domain.ActorClient && s.facts.ClientID == domain.None {
		text += " " + words.naming(s.via, withClient, withDeletedClient)
	}
	return text
}

func (s *sentence) whatHappened(words Words) string {
	var opening *value
	values := func(placeholder string) string {
		v := s.value(words, placeholder)
		if opening == nil && placeholder != "Count" {
			opening = &v
		}
		return v.text
	}
	for _, key := range s.keys() {
		text, found := words(key, values)
		if !found {
			continue
		}
		// A real name keeps its spelling, even at the start.
		if opening != nil && opening.standsIn && strings.HasPrefix(text, opening.text) {
			first, size := utf8.DecodeRuneInString(text)
			return string(unicode.ToTitle(first)) + text[size:]
		}
		return text
	}
	return ""
}

// value is a placeholder's text. It stands in if it is a message in the place of a name.
type value struct {
	text     string
	standsIn bool
}

func (s *sentence) value(words Words, placeholder string) value {
	name := func(known, otherwise string) value {
		if known != "" {
			return value{text: known}
		}
		text, _ := words(otherwise, func(string) string { return s.operator })
		return value{text, true}
	}
	switch placeholder {
	case "Actor":
		if s.actorType == domain.ActorServiceAccount {
			return value{words.naming(s.via, aServiceAccount, deletedServiceAccount), true}
		}
		if s.actorType == domain.ActorDirectory {
			return name("", theDirectory)
		}
		if s.operator != "" && s.actorType != domain.ActorUser {
			return name("", anOperator)
		}
		if s.actorID == domain.None {
			return name("", anonymous)
		}
		return name(s.actor, erasedPerson)
	case "Subject":
		return name(s.subject, erasedPerson)
	case "ServiceAccount":
		return value{words.naming(s.subject, aServiceAccount, deletedServiceAccount), true}
	case "Group":
		return value{words.naming(s.group, aGroup, deletedGroup), true}
	case "Client":
		return value{words.naming(s.client, aClient, deletedClient), true}
	case "SubjectOrg":
		return name(s.subject, deletedOrg)
	case "Owner":
		return name(s.owner, erasedPerson)
	case "Org":
		return name(s.org, deletedOrg)
	case "Role":
		return value{text: words.term("role", string(s.facts.Role))}
	case "PreviousRole":
		return value{text: words.term("role", string(s.facts.PreviousRole))}
	case "Action":
		return value{text: s.facts.Action}
	case "Slug":
		return value{text: s.facts.Slug}
	case "Permission":
		return value{text: s.facts.Permission}
	case "Roles":
		return value{text: words.list("role", s.facts.Roles)}
	case "RolePermissions":
		return value{text: cmp.Or(words.list("granted", s.facts.Permissions), words.term("roles", "no_permissions"))}
	case "Plan":
		return value{text: words.term("plan", s.facts.Plan)}
	case "Fields":
		return value{text: words.list("field", s.facts.Fields)}
	case "Rules":
		return value{text: words.rules(s.facts)}
	case "Position":
		return value{text: strconv.FormatInt(s.facts.Position, 10)}
	case "FromPosition":
		return value{text: strconv.FormatInt(s.facts.FromPosition, 10)}
	case "Count":
		return value{text: strconv.Itoa(s.facts.Count)}
	}
	return value{text: "{{." + placeholder + "}}"}
}
