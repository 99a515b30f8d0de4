package httpapi

import (
	"bytes"
	"encoding/json"
	"mime"
	"net/url"
	"reflect"
	"unicode/utf8"

	"github.com/gofiber/fiber/v2"

	"github.com/gatebook/gatebook/domain"
)

// field is one input as it arrived. Request types are structs of fields, so
// that a validator can name every bad one, whatever is wrong with it.
type field struct {
	name    string
	present bool
	// raw is set for JSON, and text for a form, a query or a path.
	raw  json.RawMessage
	text string
}

func (f field) isNull() bool { return !f.present || string(f.raw) == "null" }

func (f field) isEmpty() bool {
	return f.isNull() || f.text == "" && (f.raw == nil || string(f.raw) == `""`)
}

// or returns the other field if this one was left empty.
func (f field) or(other field) field {
	if f.isEmpty() && !other.isEmpty() {
		return other
	}
	return f
}

// source finds a field by its name.
type source func(name string) field

// bind fills a struct of fields, by their tags.
func bind[Input any](from source) (input Input) {
	value := reflect.ValueOf(&input).Elem()
	for i := range value.NumField() {
		name := value.Type().Field(i).Tag.Get("json")
		target, _ := reflect.TypeAssert[*field](value.Field(i).Addr())
		*target = from(name)
		target.name = name
	}
	return input
}

func (r *request) query(name string) field {
	args := r.http.Context().QueryArgs()
	return field{name: name, present: args.Has(name), text: string(args.Peek(name))}
}

func (r *request) pathID(name string) domain.ID {
	return r.id(field{name: name, present: true, text: r.http.Params(name)})
}

func (r *request) parseBody() error {
	body, _ := r.http.Locals(bodyKey{}).([]byte)
	mediaType, _, _ := mime.ParseMediaType(r.http.Get(fiber.HeaderContentType))
	body = bytes.TrimPrefix(body, []byte("\ufeff"))
	r.body = func(string) field { return field{} }
	switch {
	case len(body) == 0:
		return nil
	case mediaType == fiber.MIMEApplicationJSON:
		return r.parseJSON(body)
	case mediaType == fiber.MIMEApplicationForm && r.route.form:
		return r.parseForm(body)
	}
	return errUnsupportedMedia
}

func (r *request) parseJSON(body []byte) error {
	var members map[string]json.RawMessage
	if !utf8.Valid(body) || json.Unmarshal(body, &members) != nil || members == nil {
		return domain.InvalidFields(domain.FieldError{Field: "body", Message: "must be a JSON object in UTF-8"})
	}
	r.body = func(name string) field {
		raw, present := members[name]
		return field{present: present, raw: raw}
	}
	return nil
}

func (r *request) parseForm(body []byte) error {
	values, err := url.ParseQuery(string(body))
	if err != nil {
		return domain.InvalidFields(domain.FieldError{Field: "body", Message: "must be a URL-encoded form"})
	}
	r.fromForm = true
	r.body = func(name string) field { return field{present: values.Has(name), text: values.Get(name)} }
	return nil
}
