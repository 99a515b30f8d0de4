package httpapi

import (
	"encoding/json"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/google/uuid"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/projections"
)

const (
	defaultPageSize = 50
	maxPageSize     = 200
	maxOffset       = 1<<31 - 1
)

// validator turns fields into values, and collects what is wrong with them.
type validator struct{ problems []domain.FieldError }

// invalid returns the refusal that names every bad field, or nil.
func (v *validator) invalid() error {
	if v.problems == nil {
		return nil
	}
	return domain.InvalidFields(v.problems...)
}

// reject keeps only a field's first problem.
func (v *validator) reject(f field, message string) {
	if !slices.ContainsFunc(v.problems, func(p domain.FieldError) bool { return p.Field == f.name }) {
		v.problems = append(v.problems, domain.FieldError{Field: f.name, Message: message})
	}
}

func (v *validator) check(f field, err error) {
	if err != nil {
		v.reject(f, err.Error())
	}
}

// optionalText returns nothing for a field that is absent or null.
func (v *validator) optionalText(f field) string {
	text := f.text
	if f.raw != nil && json.Unmarshal(f.raw, &text) != nil {
		v.reject(f, "must be a string")
	}
	if f.raw != nil && wasMended(f.raw, text) || !utf8.ValidString(text) || strings.ContainsRune(text, 0) {
		v.reject(f, "must be valid UTF-8 without NUL")
		return ""
	}
	return text
}

// wasMended reports whether the decoder turned half a surrogate pair into U+FFFD,
// which would make different passwords equal.
func wasMended(raw json.RawMessage, decoded string) bool {
	found := strings.Count(decoded, "\ufffd")
	if found == 0 {
		return false
	}
	// An escaped backslash starts no escape.
	sent := strings.ToLower(strings.ReplaceAll(string(raw), `\\`, " "))
	return found > strings.Count(sent, "\ufffd")+strings.Count(sent, `\ufffd`)
}

func (v *validator) text(f field) string {
	text := v.optionalText(f)
	if text == "" {
		v.reject(f, "is required")
	}
	return text
}

func (v *validator) email(f field) domain.Email {
	email, err := domain.ParseEmail(v.text(f))
	v.check(f, err)
	return email
}

// name is required, unless its minimum length is 0.
func (v *validator) name(f field, minimum int) string {
	if minimum > 0 && f.isNull() {
		v.reject(f, "is required")
	}
	name, err := domain.ParseName(v.optionalText(f), minimum)
	v.check(f, err)
	return name
}

func (v *validator) optionalName(f field) string { return v.name(f, 0) }

func (v *validator) role(f field) domain.Role {
	role, err := domain.ParseRole(v.optionalText(f))
	v.check(f, err)
	return role
}

func (v *validator) id(f field) domain.ID {
	text := v.text(f)
	id, err := uuid.Parse(text)
	if err != nil || len(text) != len(domain.None.String()) {
		v.reject(f, "must be a UUID")
	}
	if id == domain.None {
		// The nil UUID would read as "not given". Nothing has the maximal one either.
		return uuid.Max
	}
	return id
}

func (v *validator) time(f field) time.Time {
	// An unescaped + in a query arrives as a space.
	moment, err := time.Parse(time.RFC3339, strings.ToUpper(strings.Replace(v.text(f), " ", "+", 1)))
	if moment = moment.UTC(); err != nil || moment.Year() < 1000 || moment.Year() > 9999 {
		v.reject(f, "must be an RFC 3339 time, such as 2026-03-03T12:00:00Z")
	}
	return moment.Truncate(time.Microsecond)
}

func (v *validator) boolean(f field) bool {
	if string(f.raw) != "true" && string(f.raw) != "false" {
		v.reject(f, "must be true or false")
	}
	return string(f.raw) == "true"
}

func (v *validator) integer(f field, fallback, minimum, maximum int64) int64 {
	if !f.present {
		return fallback
	}
	n, err := strconv.ParseInt(f.text, 10, 64)
	if err != nil || n < minimum || n > maximum {
		v.reject(f, fmt.Sprintf("must be an integer from %d to %d", minimum, maximum))
	}
	return n
}

// oneOf returns nothing for a field that is left empty.
func (v *validator) oneOf(f field, choices ...string) string {
	text := v.optionalText(f)
	if text != "" && !slices.Contains(choices, text) {
		v.reject(f, "must be one of "+strings.Join(choices, ", "))
	}
	return text
}

// optional returns the zero value for a field that is absent, null or empty.
func optional[T any](f field, parse func(field) T) (value T) {
	if f.isEmpty() {
		return value
	}
	return parse(f)
}

// given returns nil for a field that is absent, as a patch leaves it alone.
func given[T any](f field, parse func(field) T) *T {
	if !f.present {
		return nil
	}
	return new(parse(f))
}

// clearable is given for a field that null clears.
func clearable[T any](f field, parse func(field) T) *T {
	return given(f, func(f field) T { return optional(f, parse) })
}

func (r *request) page() projections.Page {
	return projections.Page{
		Offset: int(r.integer(r.query("page[offset]"), 0, 0, maxOffset)),
		Limit:  int(r.integer(r.query("page[limit]"), defaultPageSize, 1, maxPageSize)),
	}
}

// pageOf cuts a page out of a list that is short by nature.
func pageOf[T any](all []T, page projections.Page) []T {
	rest := all[min(page.Offset, len(all)):]
	return rest[:min(page.Limit, len(rest))]
}

func (r *request) newPassword(f field) string {
	password := r.text(f)
	r.check(f, r.deps.Commands.CheckPassword(password))
	return password
}
