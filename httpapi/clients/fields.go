package clients

import (
	"encoding/json"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/oauth"
	"github.com/gatebook/gatebook/httpapi/core/input"
)

// edits collects what the fields of a request do to settings. They are read once, and may be applied again after a conflict.
type edits []func(*oauth.Settings)

func (e edits) apply(s *oauth.Settings) {
	for _, edit := range e {
		edit(s)
	}
}

// set reads a field that is given or required.
func set[T any](e *edits, f input.Field, required bool, read func(input.Field) T, target func(*oauth.Settings) *T) {
	if f.Present || required {
		value := read(f)
		*e = append(*e, func(s *oauth.Settings) { *target(s) = value })
	}
}

func list(in *input.Reader) func(input.Field) []string {
	return func(f input.Field) []string { return oauth.OrNil(input.Optional(f, in.Strings)) }
}

// shared reads the fields that clients and resources both have.
func shared(in *input.Reader, name, orgs input.Field, creating bool) (e edits) {
	set(&e, name, creating, func(f input.Field) string { return in.Name(f, 1) }, func(s *oauth.Settings) *string { return &s.Name })
	if !orgs.Present && !creating {
		return e
	}
	var names []string
	switch {
	case orgs.IsEmpty():
		in.Missing(orgs, `is required: "any", or a list of ids. Anyone can be admin of an organisation of their own`)
	case orgs.Raw[0] == '[':
		names = in.Strings(orgs)
	case string(orgs.Raw) == `"any"`:
		names = []string{oauth.AnyOrg}
	default:
		in.Reject(orgs, `must be "any", or a list of ids`)
	}
	anyOrg, ids, err := oauth.ParseOrgs(names)
	in.Check(orgs, err)
	return append(e, func(s *oauth.Settings) { s.AnyOrg, s.Orgs = anyOrg, ids })
}

func orgsOf(c *oauth.Client) json.RawMessage {
	if c.AnyOrg {
		return json.RawMessage(`"any"`)
	}
	encoded, _ := json.Marshal(append([]domain.ID{}, c.Orgs...)) // Ids always encode.
	return encoded
}
