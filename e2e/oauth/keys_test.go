package oauth

import (
	"strings"
	"testing"
	"time"

	"github.com/gatebook/gatebook/internal/testing/apitest"
	signing "github.com/gatebook/gatebook/internal/tokens"
)

func TestTheKeysOfIDTokensRotateAndAreRevokedWithTheOthers(t *testing.T) {
	w := start(t)
	a := w.client(nil).at(w.Peer())
	published := func() string { return string(a.Call("GET", "/oauth/keys", nil).Want(200).Body) }
	before, early := published(), a.signIn(w.ana)
	must(w.RotateSigningKey(t.Context(), w.Services, false))
	late := a.signIn(w.ana)
	signer := part(late.id, 0).Text("kid")
	w.equal(signer != part(early.id, 0).Text("kid") && strings.Contains(before, signer), true)
	early.claims()
	late.claims()
	a.userinfo(early.access).Want(200)

	w.Advance(61 * time.Minute)
	w.equal(strings.Contains(published(), part(early.id, 0).Text("kid")), false)
	a.code(w.ana, "id_token_hint", early.id)

	late = a.signIn(w.ana)
	must(w.RotateSigningKey(t.Context(), w.Services, true))
	w.equal(strings.Contains(published(), signer), false)
	a.userinfo(late.access).Want(401)
	w.equal(a.answer(w.ana, "id_token_hint", late.id).Get("error"), "invalid_request")
	a.got(a.renew(late.refresh)).claims()
}

func TestTheKeysOfIDTokensMoveToANewSecretKey(t *testing.T) {
	w := start(t)
	a := w.client(nil)
	k := a.signIn(w.ana)
	const next = "SECRET_KEY=another-secret-key-0123456789abcdefgh"
	moving := w.Peer(next, "SECRET_KEY_PREVIOUS="+apitest.SecretKey)
	renewed := a.got(a.at(moving).renew(k.refresh))
	w.equal(must(signing.ResealKeys(t.Context(), w.Pool, moving.Services.Secrets)), 2)

	moved := a.at(w.Peer(next))
	renewed = moved.got(moved.renew(renewed.refresh))
	renewed.claims()
	w.equal(part(renewed.id, 0).Text("kid"), part(k.id, 0).Text("kid"))
}
