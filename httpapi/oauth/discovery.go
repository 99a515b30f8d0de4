package oauth

import (
	"net/url"
	"strings"

	"github.com/gofiber/fiber/v2"
	"github.com/zitadel/oidc/v3/pkg/oidc"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/oauth"
	"github.com/gatebook/gatebook/httpapi/core"
)

type metadataJSON struct {
	oidc.DiscoveryConfiguration
	AnswersCarryIssuer bool     `json:"authorization_response_iss_parameter_supported"`
	Prompts            []string `json:"prompt_values_supported"`
	Languages          []string `json:"ui_locales_supported"`
}

var (
	prompts    = []string{oidc.PromptNone, oidc.PromptLogin, oidc.PromptConsent, oidc.PromptSelectAccount}
	grantTypes = []oidc.GrantType{oauth.CodeGrant, oauth.RefreshGrant, oauth.DeviceGrant, oidc.GrantTypeClientCredentials}
)

// discover also answers with the issuer's own path appended, where RFC 8414 has clients look.
func (h Handlers) discover(r *core.Request) error {
	issuer, err := url.Parse(h.Issuer)
	if err != nil {
		return err
	}
	if appended := strings.TrimRight(r.HTTP.Params("*"), "/"); appended != "" && appended != issuer.EscapedPath() {
		return domain.ErrNotFound
	}
	withSecret := []oidc.AuthMethod{oauth.AuthBasic, oauth.AuthPost}
	all := append(withSecret, oauth.AuthNone)
	m := metadataJSON{AnswersCarryIssuer: true, Prompts: prompts, Languages: h.Languages(), DiscoveryConfiguration: oidc.DiscoveryConfiguration{
		Issuer: h.Issuer, AuthorizationEndpoint: h.Issuer + authorizePath, TokenEndpoint: h.Issuer + tokenPath,
		UserinfoEndpoint: h.Issuer + userinfoPath, IntrospectionEndpoint: h.Issuer + introspectPath, RevocationEndpoint: h.Issuer + revokePath,
		DeviceAuthorizationEndpoint: h.Issuer + devicePath, EndSessionEndpoint: h.Issuer + endSessionPath, JwksURI: h.Issuer + keysPath,

		ScopesSupported: oauth.IdentityScopes, ResponseTypesSupported: []string{"code"}, ResponseModesSupported: responseModes,
		GrantTypesSupported: grantTypes, SubjectTypesSupported: []string{"public"}, IDTokenSigningAlgValuesSupported: []string{"RS256"},
		CodeChallengeMethodsSupported:     []oidc.CodeChallengeMethod{oidc.CodeChallengeMethodS256},
		TokenEndpointAuthMethodsSupported: all, RevocationEndpointAuthMethodsSupported: all, IntrospectionEndpointAuthMethodsSupported: withSecret,
		ClaimsSupported: strings.Fields("iss sub aud exp iat nonce auth_time amr sid name given_name family_name locale email email_verified org_id role roles"),

		BackChannelLogoutSupported: true, BackChannelLogoutSessionSupported: true,
	}}
	if h.OpenRegistration {
		m.RegistrationEndpoint, m.ClientIDMetadataDocumentSupported = h.Issuer+registerPath, true
	}
	return r.OK(m)
}

func (h Handlers) keys(r *core.Request) error {
	if err := r.Sync(); err != nil {
		return err
	}
	keys, err := h.Tokens.AllKeys(r.Ctx, r.View.Era(), r.Now)
	r.HTTP.Set(fiber.HeaderCacheControl, "no-cache")
	return r.Send(fiber.StatusOK, keys, err)
}
