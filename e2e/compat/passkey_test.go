package compat

import (
	"crypto/ed25519"
	"crypto/sha256"
	"encoding/base64"
	"fmt"
	"slices"
	"testing"

	"github.com/go-webauthn/webauthn/protocol/webauthncbor"
	"github.com/google/uuid"

	"github.com/gatebook/gatebook/internal/testing/apitest"
)

// passkey is the least of an authenticator: one Ed25519 key for localhost.
type passkey struct {
	t         *testing.T
	origin    string
	id, owner uuid.UUID
	key       ed25519.PrivateKey
}

var encode = base64.RawURLEncoding.EncodeToString

func newPasskey(t *testing.T, origin, owner string) passkey {
	_, key, err := ed25519.GenerateKey(nil)
	must(t, err)
	return passkey{t: t, origin: origin, id: uuid.New(), owner: uuid.MustParse(owner), key: key}
}

// signedParts says that the user is present and verified, and gives a signature count.
func (p passkey) signedParts(kind string, begun *apitest.Response, flags, count byte) (authenticator, client []byte) {
	party := sha256.Sum256([]byte("localhost"))
	return append(party[:], 0x05|flags, 0, 0, 0, count),
		fmt.Appendf(nil, `{"type":%q,"challenge":%q,"origin":%q}`, kind, begun.Text("publicKey.challenge"), p.origin)
}

func (p passkey) finish(begun *apitest.Response, response body) body {
	credential := body{"id": encode(p.id[:]), "rawId": encode(p.id[:]), "type": "public-key", "response": response}
	return body{"ceremony_token": begun.Text("ceremony_token"), "credential": credential}
}

func (p passkey) register(begun *apitest.Response) body {
	const withCredential = 0x40
	data, client := p.signedParts("webauthn.create", begun, withCredential, 0)
	public, err := webauthncbor.Marshal(map[int]any{1: 1, 3: -8, -1: 6, -2: []byte(p.key.Public().(ed25519.PublicKey))})
	must(p.t, err)
	data = slices.Concat(data, uuid.Nil[:], []byte{0, byte(len(p.id))}, p.id[:], public)
	attestation, err := webauthncbor.Marshal(body{"fmt": "none", "attStmt": body{}, "authData": data})
	must(p.t, err)
	return p.finish(begun, body{"clientDataJSON": encode(client), "attestationObject": encode(attestation)})
}

func (p passkey) sign(begun *apitest.Response) body {
	data, client := p.signedParts("webauthn.get", begun, 0, 1)
	digest := sha256.Sum256(client)
	return p.finish(begun, body{
		"clientDataJSON": encode(client), "authenticatorData": encode(data), "userHandle": encode(p.owner[:]),
		"signature": encode(ed25519.Sign(p.key, slices.Concat(data, digest[:]))),
	})
}
