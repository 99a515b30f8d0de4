package httpapi

import (
	"time"

	"github.com/gofiber/fiber/v2"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/projections/apikeys"
)

type apiKeyBody struct {
	Name      field `json:"name"`
	ExpiresAt field `json:"expires_at"`
}

type apiKeyJSON struct {
	ID         domain.ID  `json:"id"`
	Name       string     `json:"name"`
	Key        string     `json:"key,omitempty"`
	OrgID      domain.ID  `json:"org_id"`
	CreatedAt  time.Time  `json:"created_at"`
	ExpiresAt  *time.Time `json:"expires_at"`
	LastUsedAt *time.Time `json:"last_used_at"`
}

type apiKeysJSON struct {
	APIKeys []apiKeyJSON `json:"api_keys"`
	Total   int          `json:"total"`
}

func apiKeyOf(k *apikeys.UsedKey) apiKeyJSON {
	return apiKeyJSON{
		ID: k.ID, Name: k.Name, OrgID: k.OrgID, CreatedAt: k.CreatedAt, ExpiresAt: nullable(&k.ExpiresAt), LastUsedAt: nullable(&k.LastUsedAt),
	}
}

func createAPIKey(r *request) error {
	body := bind[apiKeyBody](r.body)
	name, expiresAt := r.name(body.Name, 1), optional(body.ExpiresAt, r.time)
	if !expiresAt.IsZero() && !expiresAt.After(r.now) {
		r.reject(body.ExpiresAt, "must be in the future")
	}
	if err := r.invalid(); err != nil {
		return err
	}
	key, text, err := r.deps.Commands.CreateAPIKey(r.ctx, r.caller(), name, expiresAt)
	if err != nil {
		return err
	}
	created := apiKeyOf(&apikeys.UsedKey{Key: *key})
	created.Key = text
	return r.answer(fiber.StatusCreated, created)
}

func listAPIKeys(r *request) error {
	page := r.page()
	if err := r.invalid(); err != nil {
		return err
	}
	all, err := r.deps.APIKeys.UsedKeys(r.ctx, r.principal.User.ID, r.principal.Org.ID)
	if err != nil {
		return err
	}
	return r.ok(apiKeysJSON{APIKeys: each(pageOf(all, page), apiKeyOf), Total: len(all)})
}

func revokeAPIKey(r *request) error {
	return r.actOn("id", r.deps.Commands.RevokeAPIKey, "The API key has been revoked.")
}
