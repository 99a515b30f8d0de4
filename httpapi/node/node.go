package node

import (
	"github.com/gofiber/fiber/v2"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/access"
	"github.com/gatebook/gatebook/httpapi/core"
	"github.com/gatebook/gatebook/httpapi/core/input"
)

func (h Handlers) routes() []core.Route {
	return []core.Route{
		{
			Method: "GET", Path: "/healthz", Handle: h.healthz,
			Needs: access.Public,
			Doc: core.Doc{
				ID: "health", Tag: "Node", Summary: "Ask whether the process is alive",
				Answers: core.OK(healthJSON{}),
			},
		},
		{
			Method: "GET", Path: "/readyz", Handle: h.readyz,
			Needs: access.Public,
			Doc: core.Doc{
				ID: "ready", Tag: "Node", Summary: "Ask whether the node can serve",
				Description: "Fails without the database, and during a shutdown.",
				Answers:     core.OK(healthJSON{}),
			},
		},
		{
			Method: "GET", Path: "/.well-known/jwks.json", Handle: h.jwks,
			Needs: access.Public,
			Doc: core.Doc{
				ID: "getKeys", Tag: "Node", Summary: "Get the keys that verify access tokens",
				Description: "The next key is listed before it signs, except after a revocation: fetch again when a token names an unknown kid.",
				Answers: []core.Answer{{Status: fiber.StatusOK, Body: keySetJSON{}, Headers: []input.Param{
					{Name: fiber.HeaderCacheControl, Schema: "required enum=no-cache"},
				}}},
			},
		},
	}
}

type healthJSON struct {
	_ struct{} `name:"Health" doc:"The node is well."`

	Status string `json:"status" schema:"enum=ok"`
}

func (h Handlers) healthz(r *core.Request) error { return r.OK(healthJSON{Status: "ok"}) }

// readyz ignores NATS and SMTP, whose outages fail no request.
func (h Handlers) readyz(r *core.Request) error {
	if err := h.Ready(r.Ctx); err != nil {
		h.Logger.Warn("not ready", "error", err)
		return domain.ErrUnavailable
	}
	return r.OK(healthJSON{Status: "ok"})
}

// keySetJSON and keyJSON describe what Keys.JWKS returns already encoded.
type keySetJSON struct {
	_ struct{} `name:"KeySet" doc:"The public keys of access tokens. Empty in HS256 mode."`

	Keys []keyJSON `json:"keys"`
}

type keyJSON struct {
	_ struct{} `name:"Key" doc:"A P-256 public key, as in RFC 7517."`

	Type      string `json:"kty" schema:"enum=EC"`
	Curve     string `json:"crv" schema:"enum=P-256"`
	Use       string `json:"use" schema:"enum=sig"`
	Algorithm string `json:"alg" schema:"enum=ES256"`
	ID        string `json:"kid"`
	X         string `json:"x" schema:"pattern=^[A-Za-z0-9_-]{43}$"`
	Y         string `json:"y" schema:"pattern=^[A-Za-z0-9_-]{43}$"`
}

func (h Handlers) jwks(r *core.Request) error {
	if err := r.Sync(); err != nil {
		return err
	}
	keys, err := h.Keys.JWKS(r.Ctx, r.View.Era(), r.Now)
	if err != nil {
		return err
	}
	// After `keys rotate --revoke` an unpublished key signs, so a cache must ask again when it meets one.
	r.HTTP.Set(fiber.HeaderCacheControl, "no-cache")
	return r.OK(keys)
}
