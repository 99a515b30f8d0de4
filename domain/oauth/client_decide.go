package oauth

import (
	"fmt"
	"reflect"
	"slices"
	"time"

	"github.com/google/uuid"

	"github.com/gatebook/gatebook/domain"
)

// The caps on one client's lists.
const (
	MaxURIs = 20
	MaxOrgs = 1000
)

// Settings are all that can be said about a client.
type Settings struct {
	Details
	Terms
}

// Settings returns a copy whose lists must be replaced, not changed.
func (c *Client) Settings() Settings { return Settings{c.Details, c.Terms} }

// Check names every field that is wrong for a client of that kind.
func (s Settings) Check(kind Kind) error {
	var flaws []domain.FieldError
	check := func(field string, err error) {
		if err != nil && !slices.ContainsFunc(flaws, func(f domain.FieldError) bool { return f.Field == field }) {
			flaws = append(flaws, domain.FieldErrorOf(field, err))
		}
	}
	need := func(holds bool, field, message string) {
		if !holds {
			check(field, domain.Flawed(domain.FlawInvalid, message))
		}
	}
	checkURIs := func(field string, uris []string) {
		need(len(uris) <= MaxURIs, field, fmt.Sprintf("must have at most %d entries", MaxURIs))
		for _, uri := range uris {
			check(field, checkRedirectURI(uri, kind))
		}
	}
	need(s.AnyOrg || len(s.Orgs) > 0 && len(s.Orgs) <= MaxOrgs, "orgs", fmt.Sprintf(`must be "any", or 1 to %d ids of organisations`, MaxOrgs))
	if kind == Resource {
		check("uri", checkWebURL(s.URI))
	} else {
		for _, grantType := range s.GrantTypes {
			need(slices.Contains([]string{CodeGrant, RefreshGrant, DeviceGrant}, grantType), "grant_types",
				"may have "+CodeGrant+", "+RefreshGrant+" and "+DeviceGrant+". Client credentials are for service accounts")
		}
		byCode := slices.Contains(s.GrantTypes, CodeGrant)
		need(byCode || slices.Contains(s.GrantTypes, DeviceGrant), "grant_types", "must have "+CodeGrant+" or "+DeviceGrant)
		need(!byCode || len(s.RedirectURIs) > 0, "redirect_uris", "must have an entry, for the grant type "+CodeGrant)
		checkURIs("redirect_uris", s.RedirectURIs)
		checkURIs("post_logout_redirect_uris", s.PostLogoutRedirectURIs)
		if s.BackchannelLogoutURI != "" {
			check("backchannel_logout_uri", checkWebURL(s.BackchannelLogoutURI))
		}
	}
	if flaws != nil {
		return domain.InvalidFields(flaws...)
	}
	return nil
}

// SelfRegistered returns the settings of a client that describes itself. It gets none of what only the operator can give.
func SelfRegistered(claimed Details, public, refreshes bool) Settings {
	claimed.BackchannelLogoutURI = ""
	s := Settings{claimed, Terms{AnyOrg: true, Public: public, GrantTypes: []string{CodeGrant}}}
	if refreshes {
		s.GrantTypes = append(s.GrantTypes, RefreshGrant)
	}
	return s
}

// Update returns nil if the client is in service with those settings.
func (c *Client) Update(s Settings) (*ClientUpdated, error) {
	fixed := func(field, message string) error {
		return domain.InvalidFields(domain.FieldError{Field: field, Message: message})
	}
	switch err := s.Check(c.Kind); {
	case c.IsSelfRegistered():
		return nil, fixed("id", "names a client that registered itself, which can only be deleted")
	case s.Public != c.Public:
		return nil, fixed("public", "cannot be changed")
	case s.URI != c.URI:
		return nil, fixed("uri", "cannot be changed")
	case err != nil || !c.Suspended && reflect.DeepEqual(s, c.Settings()):
		return nil, err
	}
	updated := &ClientUpdated{Kind: c.Kind, Terms: s.Terms, Details: s.Details}
	if !s.covers(c.Settings()) {
		updated.Reason = Narrowed
	}
	return updated, nil
}

// covers reports whether s allows all that the earlier settings did.
func (s Settings) covers(earlier Settings) bool {
	return (s.AnyOrg || !earlier.AnyOrg && Covers(s.Orgs, earlier.Orgs)) &&
		(s.FirstParty || !earlier.FirstParty) && (s.APIAccess || !earlier.APIAccess) &&
		Covers(s.GrantTypes, earlier.GrantTypes) && Covers(s.Scopes, earlier.Scopes) && Covers(s.RedirectURIs, earlier.RedirectURIs)
}

// Covers reports whether all has every item of some.
func Covers[T comparable](all, some []T) bool {
	return !slices.ContainsFunc(some, func(item T) bool { return !slices.Contains(all, item) })
}

// Rotate refuses a client that has no secret.
func (c *Client) Rotate(secret string) (*SecretRotated, error) {
	if c.Public {
		return nil, domain.InvalidFields(domain.FieldError{Field: "id", Message: "names a public client, which has no secret"})
	}
	return &SecretRotated{SecretHash: HashSecret(secret)}, nil
}

// AdoptDocument returns nil if the client is stored as its document describes it.
func (c *Client) AdoptDocument(s Settings) *ClientRegistered {
	if c.Exists() && reflect.DeepEqual(s, c.Settings()) {
		return nil
	}
	return &ClientRegistered{Kind: ByDocument, Terms: s.Terms, Details: s.Details}
}

// Use returns nil for a client that does not expire, or not for a long while.
func (c *Client) Use(now time.Time) *ClientUsed {
	if !c.IsSelfRegistered() || c.ExpiresAt.Sub(now) > KeepUsed-usePrecision {
		return nil
	}
	return &ClientUsed{}
}

// AnyOrg stands for all organisations, in place of their ids.
const AnyOrg = "any"

// ParseOrgs reads AnyOrg alone, or ids.
func ParseOrgs(names []string) (anyOrg bool, ids []domain.ID, err error) {
	if slices.Equal(names, []string{AnyOrg}) {
		return true, nil, nil
	}
	for _, name := range names {
		id, err := uuid.Parse(name)
		if err != nil {
			return false, nil, domain.Flawed(domain.FlawInvalid, `must be "any", or ids of organisations`)
		}
		ids = append(ids, id)
	}
	return false, ids, nil
}

// GrantTypesOf fills in the default, and takes device_code for the device grant's long name.
func GrantTypesOf(given []string) (types []string) {
	for _, name := range given {
		if name == "device_code" {
			name = DeviceGrant
		}
		types = append(types, name)
	}
	if slices.Sort(types); types == nil {
		return []string{CodeGrant, RefreshGrant}
	}
	return slices.Compact(types)
}
