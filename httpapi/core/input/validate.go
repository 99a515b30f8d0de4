package input

import (
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/google/uuid"

	"github.com/gatebook/gatebook/domain"
)

// minOrgName is the fewest characters in an organisation's name, except on /google.
const minOrgName = 2

// Err returns the error that names every bad field, or nil.
func (in *Reader) Err() error {
	if in.problems == nil {
		return nil
	}
	return domain.InvalidFields(in.problems...)
}

// Reject records a problem with a field that has no code of its own.
func (in *Reader) Reject(f Field, message string) { in.Check(f, errors.New(message)) }

// Missing rejects a field that should have been given.
func (in *Reader) Missing(f Field, message string) {
	in.Check(f, domain.Flawed(domain.FlawRequired, message))
}

// Check rejects the field for err, if err is set. Only the first problem of each field is kept.
func (in *Reader) Check(f Field, err error) {
	if err != nil && !slices.ContainsFunc(in.problems, func(p domain.FieldError) bool { return p.Field == f.Name }) {
		in.problems = append(in.problems, domain.FieldErrorOf(f.Name, err))
	}
}

// Blame adds the problems of an error that names bad fields, if err is one.
func (in *Reader) Blame(err error) {
	if invalid, ok := errors.AsType[*domain.Error](err); ok {
		for _, p := range invalid.Fields {
			in.Check(Field{Name: p.Field}, &domain.Flaw{Code: p.Code, Limit: p.Limit, Message: p.Message})
		}
	}
}

// OptionalText reads a string, and returns "" for a field that is absent or null.
func (in *Reader) OptionalText(f Field) string {
	text := f.Text
	if f.Raw != nil && json.Unmarshal(f.Raw, &text) != nil {
		in.Reject(f, "must be a string")
	}
	if f.Raw != nil && hasLoneSurrogate(f.Raw, text) || !utf8.ValidString(text) || strings.ContainsRune(text, 0) {
		in.Check(f, domain.Flawed(domain.FlawCharacters, "must be valid UTF-8 without NUL"))
		return ""
	}
	return text
}

// hasLoneSurrogate reports whether the decoder turned half a surrogate pair into U+FFFD,
// which would make different passwords equal.
func hasLoneSurrogate(raw json.RawMessage, decoded string) bool {
	found := strings.Count(decoded, "\ufffd")
	if found == 0 {
		return false
	}
	// An escaped backslash starts no escape.
	sent := strings.ToLower(strings.ReplaceAll(string(raw), `\\`, " "))
	return found > strings.Count(sent, "\ufffd")+strings.Count(sent, `\ufffd`)
}

// Text reads a required string.
func (in *Reader) Text(f Field) string {
	text := in.OptionalText(f)
	if text == "" {
		in.Missing(f, "is required")
	}
	return text
}

// Email reads a required email address.
func (in *Reader) Email(f Field) domain.Email {
	email, err := domain.ParseEmail(in.Text(f))
	in.Check(f, err)
	return email
}

// Name reads and trims a name. It is required unless minimum, its least length, is 0.
func (in *Reader) Name(f Field, minimum int) string {
	if minimum > 0 && f.isNull() {
		in.Missing(f, "is required")
	}
	name, err := domain.ParseName(in.OptionalText(f), minimum)
	in.Check(f, err)
	return name
}

// OptionalName reads a name that may be left empty.
func (in *Reader) OptionalName(f Field) string { return in.Name(f, 0) }

// OrgName reads the required name of an organisation.
func (in *Reader) OrgName(f Field) string { return in.Name(f, minOrgName) }

// NewPassword reads a required password that must meet the password policy.
func (in *Reader) NewPassword(f Field) string {
	password := in.Text(f)
	in.Check(f, in.checkPassword(password))
	return password
}

// Locale reads a required language tag.
func (in *Reader) Locale(f Field) string {
	locale, err := domain.ParseLocale(in.Text(f))
	in.Check(f, err)
	return locale
}

// Role reads a required role.
func (in *Reader) Role(f Field) domain.Role {
	role, err := domain.ParseRole(in.OptionalText(f))
	in.Check(f, err)
	return role
}

// ID reads a required UUID.
func (in *Reader) ID(f Field) domain.ID {
	text := in.Text(f)
	id, err := uuid.Parse(text)
	if err != nil || len(text) != len(domain.None.String()) {
		in.Reject(f, "must be a UUID")
	}
	if id == domain.None {
		// The nil UUID would mean "not given" to a command, so it becomes another id that nothing has.
		return uuid.Max
	}
	return id
}

// Time reads a required time, in UTC and to the microsecond as Postgres stores it.
func (in *Reader) Time(f Field) time.Time {
	// An unescaped + in a query arrives as a space.
	moment, err := time.Parse(time.RFC3339, strings.ToUpper(strings.Replace(in.Text(f), " ", "+", 1)))
	if moment = moment.UTC(); err != nil || moment.Year() < 1000 || moment.Year() > 9999 {
		in.Reject(f, "must be an RFC 3339 time, such as 2026-03-03T12:00:00Z")
	}
	return moment.Truncate(time.Microsecond)
}

// Boolean reads a required JSON boolean.
func (in *Reader) Boolean(f Field) bool {
	if string(f.Raw) != "true" && string(f.Raw) != "false" {
		in.Reject(f, "must be true or false")
	}
	return string(f.Raw) == "true"
}

// Integer reads a query parameter, and returns fallback if it is absent.
func (in *Reader) Integer(f Field, fallback, minimum, maximum int64) int64 {
	if !f.Present {
		return fallback
	}
	n, err := strconv.ParseInt(f.Text, 10, 64)
	if err != nil || n < minimum || n > maximum {
		in.Reject(f, fmt.Sprintf("must be an integer from %d to %d", minimum, maximum))
	}
	return n
}

// OneOf reads one of the choices, and returns "" for a field that is left empty.
func (in *Reader) OneOf(f Field, choices ...string) string {
	text := in.OptionalText(f)
	if text != "" && !slices.Contains(choices, text) {
		in.Reject(f, "must be one of "+strings.Join(choices, ", "))
	}
	return text
}

// SomeOf reads choices that are separated by commas, and returns none for a field that is left empty.
func (in *Reader) SomeOf(f Field, choices ...string) []string {
	text := in.OptionalText(f)
	if text == "" {
		return nil
	}
	chosen := slices.Compact(slices.Sorted(strings.SplitSeq(text, ",")))
	if slices.ContainsFunc(chosen, func(one string) bool { return !slices.Contains(choices, one) }) {
		in.Reject(f, "must be one or more of "+strings.Join(choices, ", "))
	}
	return chosen
}

// Optional returns the zero value for a field that is absent, null or empty.
func Optional[T any](f Field, parse func(Field) T) (value T) {
	if f.IsEmpty() {
		return value
	}
	return parse(f)
}

// Given returns nil for a field that is absent, so that a partial update leaves it unchanged.
func Given[T any](f Field, parse func(Field) T) *T {
	if !f.Present {
		return nil
	}
	return new(parse(f))
}

// Clearable is like Given, but null or an empty string gives a pointer to the zero value.
func Clearable[T any](f Field, parse func(Field) T) *T {
	return Given(f, func(f Field) T { return Optional(f, parse) })
}
