// Package input reads and validates the body and the parameters of a request.
package input

import (
	"encoding/json"
	"net/url"
	"reflect"
	"unicode/utf8"

	"github.com/gofiber/fiber/v2"

	"github.com/gatebook/gatebook/domain"
)

// Field is one input as it arrived. Request types are structs of Fields, so
// that one answer can name every bad field, even one of the wrong JSON type.
type Field struct {
	Name    string
	Present bool
	// Raw is set for JSON, and Text for a form or a parameter.
	Raw  json.RawMessage
	Text string
}

func (f Field) isNull() bool { return !f.Present || string(f.Raw) == "null" }

// IsEmpty reports whether the field is absent, null or an empty string.
func (f Field) IsEmpty() bool {
	return f.isNull() || f.Text == "" && (f.Raw == nil || string(f.Raw) == `""`)
}

// Or returns the other field if only this one is empty.
func (f Field) Or(other Field) Field {
	if f.IsEmpty() && !other.IsEmpty() {
		return other
	}
	return f
}

// Reader turns the fields of one request into values, and collects what is wrong with them for Err.
type Reader struct {
	http          *fiber.Ctx
	checkPassword func(string) error
	// At most one of members and form is set, by the body's media type.
	members  map[string]json.RawMessage
	form     url.Values
	problems []domain.FieldError
	idParam  string
}

// NewReader returns a Reader with an empty body. checkPassword is the password policy.
func NewReader(c *fiber.Ctx, checkPassword func(string) error) Reader {
	return Reader{http: c, checkPassword: checkPassword}
}

// ParseJSON takes the body's fields from a JSON object.
func (in *Reader) ParseJSON(body []byte) error {
	var members map[string]json.RawMessage
	if !utf8.Valid(body) || json.Unmarshal(body, &members) != nil || members == nil {
		return domain.InvalidFields(domain.FieldError{Field: "body", Message: "must be a JSON object in UTF-8"})
	}
	in.members = members
	return nil
}

// ParseForm takes the body's fields from a URL-encoded form.
func (in *Reader) ParseForm(body []byte) error {
	form, err := url.ParseQuery(string(body))
	if err != nil {
		return domain.InvalidFields(domain.FieldError{Field: "body", Message: "must be a URL-encoded form"})
	}
	in.form = form
	return nil
}

// IsForm reports whether the body is a form.
func (in *Reader) IsForm() bool { return in.form != nil }

// Form returns a form as it arrived, or nil.
func (in *Reader) Form() url.Values { return in.form }

func (in *Reader) bodyField(name string) Field {
	if in.IsForm() {
		return Field{Name: name, Present: in.form.Has(name), Text: in.form.Get(name)}
	}
	raw, present := in.members[name]
	return Field{Name: name, Present: present, Raw: raw}
}

// Body fills a struct of Fields from the body, by their json tags.
func Body[Request any](in *Reader) Request { return fill[Request](in.bodyField) }

func fill[Request any](field func(name string) Field) (request Request) {
	value := reflect.ValueOf(&request).Elem()
	for i := range value.NumField() {
		if declared := value.Type().Field(i); declared.IsExported() {
			target, _ := reflect.TypeAssert[interface{ set(Field) }](value.Field(i).Addr())
			target.set(field(declared.Tag.Get("json")))
		}
	}
	return request
}

func (f *Field) set(to Field) { *f = to }
