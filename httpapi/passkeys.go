package httpapi

import (
	"bytes"
	"cmp"
	"encoding/json"
	"time"

	"github.com/gofiber/fiber/v2"

	"github.com/gatebook/gatebook/commands"
	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/passkey"
)

type ceremonyJSON struct {
	Options json.RawMessage `json:"publicKey"`
	Token   string          `json:"ceremony_token"`
}

type passkeyBody struct {
	CeremonyToken field `json:"ceremony_token"`
	Credential    field `json:"credential"`
	Name          field `json:"name"`
}

type passkeyJSON struct {
	ID         domain.ID  `json:"id"`
	Name       string     `json:"name"`
	CreatedAt  time.Time  `json:"created_at"`
	LastUsedAt *time.Time `json:"last_used_at"`
}

type passkeysJSON struct {
	Passkeys []passkeyJSON `json:"passkeys"`
	Total    int           `json:"total"`
}

func passkeyOf(p *passkey.Passkey) passkeyJSON {
	return passkeyJSON{ID: p.ID, Name: p.Name, CreatedAt: p.CreatedAt, LastUsedAt: nullable(&p.LastUsedAt)}
}

func (r *request) ceremony(ceremony commands.Ceremony, err error) error {
	if err != nil {
		return err
	}
	return r.ok(ceremonyJSON(ceremony))
}

// authenticatorAnswer is what PublicKeyCredential.toJSON() gives in a browser.
func (r *request) authenticatorAnswer(f field) json.RawMessage {
	if !bytes.HasPrefix(f.raw, []byte("{")) {
		r.reject(f, "must be the authenticator's answer, as a JSON object")
	}
	return f.raw
}

func beginPasskeyRegistration(r *request) error {
	return r.ceremony(r.deps.Commands.BeginPasskeyRegistration(r.ctx, r.caller()))
}

func finishPasskeyRegistration(r *request) error {
	body := bind[passkeyBody](r.body)
	token, answer, name := r.text(body.CeremonyToken), r.authenticatorAnswer(body.Credential), r.optionalName(body.Name)
	if err := r.invalid(); err != nil {
		return err
	}
	added, err := r.deps.Commands.FinishPasskeyRegistration(r.ctx, r.caller(), token, cmp.Or(name, "Passkey"), answer)
	if err != nil {
		return err
	}
	return r.answer(fiber.StatusCreated, passkeyOf(added))
}

func beginPasskeyLogin(r *request) error { return r.ceremony(r.deps.Commands.BeginPasskeyLogin(r.ctx)) }

func loginWithPasskey(r *request) error {
	body := bind[passkeyBody](r.body)
	token, answer, delivery := r.text(body.CeremonyToken), r.authenticatorAnswer(body.Credential), r.delivery()
	return r.signIn(fiber.StatusOK, func(by commands.Caller) (commands.SignIn, error) {
		return r.deps.Commands.LoginWithPasskey(r.ctx, by, token, answer, delivery)
	})
}

func listPasskeys(r *request) error {
	page := r.page()
	if err := r.invalid(); err != nil {
		return err
	}
	all, err := r.deps.Passkeys.Passkeys(r.ctx, r.principal.User.ID)
	if err != nil {
		return err
	}
	return r.ok(passkeysJSON{Passkeys: each(pageOf(all, page), passkeyOf), Total: len(all)})
}

func renamePasskey(r *request) error {
	id, name := r.pathID("id"), r.name(bind[nameBody](r.body).Name, 1)
	if err := r.invalid(); err != nil {
		return err
	}
	renamed, err := r.deps.Commands.RenamePasskey(r.ctx, r.caller(), id, name)
	if err != nil {
		return err
	}
	return r.ok(passkeyOf(renamed))
}

func removePasskey(r *request) error {
	return r.actOn("id", r.deps.Commands.RemovePasskey, "The passkey has been removed.")
}
