package oauth

import (
	"cmp"
	"slices"
	"strings"
	"unicode"

	"github.com/gatebook/gatebook/domain"
)

// The ways in which a client can authenticate.
const (
	AuthNone  = "none"
	AuthBasic = "client_secret_basic"
	AuthPost  = "client_secret_post"
)

// maxClaimedName leaves a stranger no room to write instructions on the consent page.
const maxClaimedName = 60

// Metadata is what a client says of itself, as RFC 7591 names it. All else that it says is ignored.
type Metadata struct {
	ClientID               string   `json:"client_id"`
	Name                   string   `json:"client_name"`
	RedirectURIs           []string `json:"redirect_uris"`
	PostLogoutRedirectURIs []string `json:"post_logout_redirect_uris,omitzero"`
	AuthMethod             string   `json:"token_endpoint_auth_method"`
	GrantTypes             []string `json:"grant_types"`
	ResponseTypes          []string `json:"response_types"`
}

// Settings keeps what such a client may have. The address is that of its document, if it has one.
func (m Metadata) Settings(address string) (Settings, error) {
	refuse := func(field, message string) (Settings, error) {
		return Settings{}, domain.InvalidFields(domain.FieldError{Field: field, Message: message})
	}
	kind, public := Dynamic, m.AuthMethod == AuthNone
	if address != "" {
		kind, public = ByDocument, true
	}
	switch {
	case kind == ByDocument && m.ClientID != address:
		return refuse("client_id", "must be the document's own address")
	case kind == ByDocument && cmp.Or(m.AuthMethod, AuthNone) != AuthNone:
		return refuse("token_endpoint_auth_method", "must be none")
	case !slices.Contains([]string{"", AuthNone, AuthBasic, AuthPost}, m.AuthMethod):
		return refuse("token_endpoint_auth_method", "must be none, "+AuthBasic+" or "+AuthPost)
	case len(m.GrantTypes) > 0 && !slices.Contains(m.GrantTypes, CodeGrant):
		return refuse("grant_types", "must have "+CodeGrant)
	case len(m.ResponseTypes) > 0 && !slices.Contains(m.ResponseTypes, "code"):
		return refuse("response_types", "must have code")
	}
	details := Details{Name: claimedName(m.Name), URI: address, RedirectURIs: OrNil(m.RedirectURIs), PostLogoutRedirectURIs: OrNil(m.PostLogoutRedirectURIs)}
	s := SelfRegistered(details, public, len(m.GrantTypes) == 0 || slices.Contains(m.GrantTypes, RefreshGrant))
	if err := s.Check(kind); err != nil {
		return Settings{}, err
	}
	s.Name = cmp.Or(s.Name, HostOf(s.RedirectURIs[0]))
	return s, nil
}

// claimedName drops what is invisible, such as the marks that reverse the text around a name.
func claimedName(name string) string {
	visible := []rune(strings.Join(strings.FieldsFunc(name, func(r rune) bool { return unicode.IsSpace(r) || !unicode.IsGraphic(r) }), " "))
	return strings.TrimSpace(string(visible[:min(len(visible), maxClaimedName)]))
}

// OrNil spells an empty list as a stored one reads, so that equal settings compare equal.
func OrNil[T any](list []T) []T {
	if len(list) == 0 {
		return nil
	}
	return list
}
