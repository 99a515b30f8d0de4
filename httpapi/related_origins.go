package httpapi

import "github.com/gatebook/gatebook/domain"

type relatedOriginsJSON struct {
	Origins []string `json:"origins"`
}

// relatedOrigins tells browsers which sites on other domains may use our passkeys. WebAuthn allows no empty list.
func relatedOrigins(r *request) error {
	origins := r.deps.Commands.RelatedPasskeyOrigins()
	if len(origins) == 0 {
		return domain.ErrNotFound
	}
	return r.ok(relatedOriginsJSON{origins})
}
