package httpapi

import (
	"github.com/gofiber/fiber/v2"

	"github.com/gatebook/gatebook/domain"
)

type healthJSON struct {
	Status string `json:"status"`
}

func healthz(r *request) error { return r.ok(healthJSON{"ok"}) }

// readyz ignores NATS and SMTP, whose outages fail no request.
func readyz(r *request) error {
	if err := r.deps.Ready(r.ctx); err != nil {
		r.deps.Logger.Warn("not ready", "error", err)
		return domain.ErrUnavailable
	}
	return r.ok(healthJSON{"ok"})
}

func jwks(r *request) error {
	if err := r.sync(); err != nil {
		return err
	}
	keys, err := r.deps.Tokens.JWKS(r.ctx, r.view.Era(), r.now)
	if err != nil {
		return err
	}
	// After `keys rotate --revoke` an unpublished key signs, so a cache must ask again when it meets one.
	r.http.Set(fiber.HeaderCacheControl, "no-cache")
	return r.ok(keys)
}
