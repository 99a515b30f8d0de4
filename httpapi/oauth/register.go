package oauth

import (
	"cmp"
	"encoding/json"
	"errors"

	"github.com/gofiber/fiber/v2"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/oauth"
	"github.com/gatebook/gatebook/httpapi/core"
)

// registeredJSON repeats the metadata as it was stored, which may be less than was asked for.
type registeredJSON struct {
	oauth.Metadata
	IssuedAt        int64  `json:"client_id_issued_at"`
	Secret          string `json:"client_secret,omitzero"`
	SecretExpiresAt *int64 `json:"client_secret_expires_at,omitzero"`
}

func (h Handlers) register(r *core.Request) error {
	var claimed oauth.Metadata
	if json.Unmarshal(r.Body(), &claimed) != nil {
		return refuse("invalid_client_metadata", "The body must be a JSON object with fields of the right types.")
	}
	settings, err := claimed.Settings("")
	if flawed, ok := errors.AsType[*domain.Error](err); ok {
		flaw, code := flawed.Fields[0], "invalid_client_metadata"
		if flaw.Field == "redirect_uris" {
			code = "invalid_redirect_uri"
		}
		return refuse(code, flaw.Field+" "+flaw.Message+".")
	}
	client, secret, err := h.Commands.Register(r.Ctx, r.Caller(), settings)
	if err != nil {
		return err
	}
	answer := registeredJSON{IssuedAt: client.CreatedAt.Unix(), Secret: secret, Metadata: oauth.Metadata{
		ClientID: client.ClientID(), Name: client.Name, RedirectURIs: client.RedirectURIs, PostLogoutRedirectURIs: client.PostLogoutRedirectURIs,
		AuthMethod: cmp.Or(claimed.AuthMethod, oauth.AuthBasic), GrantTypes: client.GrantTypes, ResponseTypes: []string{"code"},
	}}
	if secret != "" {
		answer.SecretExpiresAt = new(int64(0)) // Never.
	}
	return r.Answer(fiber.StatusCreated, answer)
}
