package access

import (
	"crypto/ecdsa"
	"crypto/elliptic"
	"crypto/rand"
	"crypto/sha256"
	"encoding/base64"
	"encoding/binary"
	"encoding/json"
	"slices"

	"github.com/go-webauthn/webauthn/protocol/webauthncbor"

	"github.com/gatebook/gatebook/internal/testing/apitest"
)

// The flags of authenticator data.
const (
	userPresent    = 0x01
	userVerified   = 0x04
	backupEligible = 0x08
	backedUp       = 0x10
	hasCredential  = 0x40
)

var b64 = base64.RawURLEncoding.EncodeToString

// authenticator is a browser and one passkey, in software. A test changes a copy's fields to make it misbehave.
type authenticator struct {
	key                *ecdsa.PrivateKey
	id                 []byte
	userHandle         string
	origin, host       string
	flags              byte
	crossOrigin        bool
	counter, countStep uint32
	extensions         JSON
}

type clientData struct {
	Type        string `json:"type"`
	Challenge   string `json:"challenge"`
	Origin      string `json:"origin"`
	CrossOrigin bool   `json:"crossOrigin"`
}

type credential struct {
	ID         string `json:"id"`
	RawID      string `json:"rawId"`
	Type       string `json:"type"`
	Response   signed `json:"response"`
	Extensions JSON   `json:"clientExtensionResults,omitempty"`
}

type signed struct {
	ClientData        string `json:"clientDataJSON"`
	Attestation       string `json:"attestationObject,omitempty"`
	AuthenticatorData string `json:"authenticatorData,omitempty"`
	Signature         string `json:"signature,omitempty"`
	UserHandle        string `json:"userHandle,omitempty"`
}

type coseKey struct {
	Type      int    `cbor:"1,keyasint"`
	Algorithm int    `cbor:"3,keyasint"`
	Curve     int    `cbor:"-1,keyasint"`
	X         []byte `cbor:"-2,keyasint"`
	Y         []byte `cbor:"-3,keyasint"`
}

type attestation struct {
	Format    string   `cbor:"fmt"`
	Statement struct{} `cbor:"attStmt"`
	Data      []byte   `cbor:"authData"`
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func newAuthenticator(n *apitest.Node) *authenticator {
	return &authenticator{
		key: must(ecdsa.GenerateKey(elliptic.P256(), rand.Reader)), id: []byte(rand.Text()),
		origin: n.Config.AppURL, host: "localhost", flags: userPresent | userVerified, countStep: 1,
	}
}

func (a *authenticator) data(flags byte) []byte {
	a.counter += a.countStep
	host := sha256.Sum256([]byte(a.host))
	return binary.BigEndian.AppendUint32(append(host[:], flags), a.counter)
}

func (a *authenticator) clientData(kind string, begun *apitest.Response) []byte {
	return must(json.Marshal(clientData{kind, begun.Text("publicKey.challenge"), a.origin, a.crossOrigin}))
}

func (a *authenticator) finish(begun *apitest.Response, response signed) JSON {
	return JSON{"ceremony_token": begun.Text("ceremony_token"), "credential": credential{b64(a.id), b64(a.id), "public-key", response, a.extensions}}
}

// create answers the beginning of a registration with the body that finishes it.
func (a *authenticator) create(begun *apitest.Response) JSON {
	a.userHandle = begun.Text("publicKey.user.id")
	point := must(a.key.PublicKey.Bytes())
	data := slices.Concat(a.data(a.flags|hasCredential), make([]byte, 16), binary.BigEndian.AppendUint16(nil, uint16(len(a.id))), a.id,
		must(webauthncbor.Marshal(coseKey{Type: 2, Algorithm: -7, Curve: 1, X: point[1:33], Y: point[33:]})))
	return a.finish(begun, signed{
		ClientData:  b64(a.clientData("webauthn.create", begun)),
		Attestation: b64(must(webauthncbor.Marshal(attestation{Format: "none", Data: data}))),
	})
}

// get answers the beginning of a sign-in with the body that finishes it.
func (a *authenticator) get(begun *apitest.Response) JSON {
	client, data := a.clientData("webauthn.get", begun), a.data(a.flags)
	clientHash := sha256.Sum256(client)
	digest := sha256.Sum256(slices.Concat(data, clientHash[:]))
	return a.finish(begun, signed{
		ClientData: b64(client), AuthenticatorData: b64(data), UserHandle: a.userHandle,
		Signature: b64(must(ecdsa.SignASN1(rand.Reader, a.key, digest[:]))),
	})
}

func beginRegistration(p *apitest.Person) *apitest.Response {
	return p.Call("POST", "passkeys/register/begin", nil).Want(200)
}

func beginLogin(n *apitest.Node) *apitest.Response {
	return n.Call("POST", "passkeys/login/begin", nil).Want(200)
}

func addPasskey(n *apitest.Node, p *apitest.Person) (a *authenticator, id string) {
	a = newAuthenticator(n)
	return a, p.Call("POST", "passkeys/register/finish", a.create(beginRegistration(p))).Want(201).Text("id")
}

func finishLogin(n *apitest.Node, body JSON) func() *apitest.Response {
	return func() *apitest.Response { return n.Call("POST", "passkeys/login/finish", body, apitest.InBody) }
}

func (a *authenticator) login(n *apitest.Node) func() *apitest.Response {
	return finishLogin(n, a.get(beginLogin(n)))
}
