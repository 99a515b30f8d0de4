package client_test

import (
	"crypto/ecdsa"
	"crypto/elliptic"
	"crypto/rand"
	"crypto/sha256"
	"encoding/base64"
	"encoding/json"
	"fmt"
	"slices"

	"github.com/go-webauthn/webauthn/protocol/webauthncbor"
	"github.com/google/uuid"

	"github.com/gatebook/gatebook/client"
)

// authenticator holds one passkey for localhost.
type authenticator struct {
	origin   string
	id, user uuid.UUID
	key      *ecdsa.PrivateKey
}

func newAuthenticator(origin, userID string) *authenticator {
	return &authenticator{origin, uuid.New(), uuid.MustParse(userID), must(ecdsa.GenerateKey(elliptic.P256(), rand.Reader))}
}

const (
	presentAndVerified = 0x05
	hasCredential      = 0x40
)

func authenticatorData(flags byte) []byte {
	party := sha256.Sum256([]byte("localhost"))
	return append(party[:], flags, 0, 0, 0, 0)
}

func (a *authenticator) clientData(kind string, c *client.Ceremony) []byte {
	var options struct{ Challenge string }
	ok(json.Unmarshal(c.PublicKey, &options))
	return fmt.Appendf(nil, `{"type":%q,"challenge":%q,"origin":%q}`, kind, options.Challenge, a.origin)
}

func (a *authenticator) answer(c *client.Ceremony, parts map[string][]byte) client.PasskeyRequest {
	encode, response := base64.RawURLEncoding.EncodeToString, map[string]string{}
	for name, part := range parts {
		response[name] = encode(part)
	}
	return client.PasskeyRequest{CeremonyToken: c.Token, Credential: fmt.Appendf(nil,
		`{"id":%q,"rawId":%[1]q,"type":"public-key","response":%s}`, encode(a.id[:]), must(json.Marshal(response)))}
}

func (a *authenticator) create(c *client.Ceremony) client.PasskeyRequest {
	point := must(a.key.PublicKey.Bytes())
	es256Key := must(webauthncbor.Marshal(map[int]any{1: 2, 3: -7, -1: 1, -2: point[1:33], -3: point[33:]}))
	data := slices.Concat(authenticatorData(presentAndVerified|hasCredential), make([]byte, 16), []byte{0, 16}, a.id[:], es256Key)
	attestation := must(webauthncbor.Marshal(map[string]any{"fmt": "none", "attStmt": struct{}{}, "authData": data}))
	return a.answer(c, map[string][]byte{"clientDataJSON": a.clientData("webauthn.create", c), "attestationObject": attestation})
}

func (a *authenticator) get(c *client.Ceremony) client.PasskeyRequest {
	data, clientData := authenticatorData(presentAndVerified), a.clientData("webauthn.get", c)
	clientHash := sha256.Sum256(clientData)
	digest := sha256.Sum256(slices.Concat(data, clientHash[:]))
	return a.answer(c, map[string][]byte{
		"clientDataJSON": clientData, "authenticatorData": data, "userHandle": a.user[:],
		"signature": must(ecdsa.SignASN1(rand.Reader, a.key, digest[:])),
	})
}
