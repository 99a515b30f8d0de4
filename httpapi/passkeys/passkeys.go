package passkeys

import (
	"time"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/access"
	"github.com/gatebook/gatebook/domain/passkey"
	"github.com/gatebook/gatebook/httpapi/core"
	"github.com/gatebook/gatebook/httpapi/core/input"
	"github.com/gatebook/gatebook/httpapi/core/objects"
)

func (h Handlers) passkeyRoutes() []core.Route {
	return []core.Route{
		{
			Method: "GET", Path: core.Auth + "/passkeys", Handle: h.listPasskeys,
			Needs: access.ManageAccount,
			Doc: core.Doc{
				ID: "listPasskeys", Tag: "Passkeys", Summary: "List passkeys",
				Params:  []input.Param{input.PageOffset, input.PageLimit},
				Answers: core.OK(passkeysJSON{}),
			},
		},
		{
			Method: "PATCH", Path: core.Auth + "/passkeys/:id", Handle: h.renamePasskey,
			Needs: access.ManageAccount, Limit: "write",
			Doc: core.Doc{
				ID: "renamePasskey", Tag: "Passkeys", Summary: "Rename a passkey",
				Body: renameBody{}, Answers: core.OK(passkeyJSON{}),
				Errors: []*domain.Error{domain.ErrPasskeyNotFound},
			},
		},
		{
			Method: "DELETE", Path: core.Auth + "/passkeys/:id", Handle: h.removePasskey,
			Needs: access.SecureAccount, Limit: "revoke", Per: core.PerSession,
			Doc: core.Doc{
				ID: "removePasskey", Tag: "Passkeys", Summary: "Remove a passkey",
				Answers: core.OK(objects.Message{}),
				Errors:  []*domain.Error{domain.ErrPasskeyNotFound},
			},
		},
	}
}

type passkeyJSON struct {
	_ struct{} `name:"Passkey" doc:"A WebAuthn credential."`

	ID         domain.ID  `json:"id"`
	Name       string     `json:"name"`
	CreatedAt  time.Time  `json:"created_at"`
	LastUsedAt *time.Time `json:"last_used_at"`
}

type passkeysJSON struct {
	_ struct{} `name:"PasskeyList" doc:"The caller's passkeys."`

	Passkeys []passkeyJSON `json:"passkeys"`
	Total    int           `json:"total"`
}

func passkeyOf(p *passkey.Passkey) passkeyJSON {
	return passkeyJSON{ID: p.ID, Name: p.Name, CreatedAt: p.CreatedAt, LastUsedAt: objects.Nullable(&p.LastUsedAt)}
}

func (h Handlers) listPasskeys(r *core.Request) error {
	page := r.In.Page()
	if err := r.In.Err(); err != nil {
		return err
	}
	all, err := h.Passkeys.Passkeys(r.Ctx, r.Principal.User.ID)
	if err != nil {
		return err
	}
	return r.OK(passkeysJSON{Passkeys: objects.Each(objects.PageOf(all, page), passkeyOf), Total: len(all)})
}

type renameBody struct {
	_ struct{} `name:"NameRequest"`

	Name input.Field `json:"name" schema:"required minLength=1 maxLength=255"`
}

func (h Handlers) renamePasskey(r *core.Request) error {
	id, name := r.In.PathID("id"), r.In.Name(input.Body[renameBody](r.In).Name, 1)
	if err := r.In.Err(); err != nil {
		return err
	}
	renamed, err := h.Commands.RenamePasskey(r.Ctx, r.Caller(), id, name)
	if err != nil {
		return err
	}
	return r.OK(passkeyOf(renamed))
}

func (h Handlers) removePasskey(r *core.Request) error {
	return r.ActOn("id", h.Commands.RemovePasskey, "The passkey has been removed.")
}

func (h Handlers) exportPasskeys(r *core.Request, p core.Person) ([]passkeyJSON, error) {
	all, err := h.Passkeys.Passkeys(r.Ctx, p.User.ID)
	return objects.Each(all, passkeyOf), err
}
