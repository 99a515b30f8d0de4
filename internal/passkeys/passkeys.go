// Package passkeys runs WebAuthn ceremonies with discoverable credentials and user verification.
package passkeys

import (
	"encoding/base64"
	"encoding/json"
	"errors"
	"net/url"
	"slices"

	"github.com/go-webauthn/webauthn/protocol"
	"github.com/go-webauthn/webauthn/webauthn"
	"github.com/google/uuid"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/passkey"
	"github.com/gatebook/gatebook/domain/user"
)

var (
	encoding   = base64.RawURLEncoding
	transports = []string{"usb", "nfc", "ble", "smart-card", "hybrid", "internal"}
)

// Ceremonies implements commands.Ceremonies.
type Ceremonies struct {
	// party is nil if the app's host is an IP address, which WebAuthn does not allow.
	party *webauthn.WebAuthn
}

// New binds passkeys to the host of the app URL, and takes answers from the origins.
func New(appName, appURL string, origins []string) (*Ceremonies, error) {
	app, err := url.Parse(appURL)
	if err != nil {
		return nil, err
	}
	if protocol.ValidateRPID(app.Hostname()) != nil {
		return &Ceremonies{}, nil // Everything but passkeys works under such a host.
	}
	party, err := webauthn.New(&webauthn.Config{
		RPID: app.Hostname(), RPDisplayName: appName, RPOrigins: origins,
		AttestationPreference: protocol.PreferNoAttestation,
		AuthenticatorSelection: protocol.AuthenticatorSelection{
			ResidentKey: protocol.ResidentKeyRequirementRequired, RequireResidentKey: protocol.ResidentKeyRequired(),
			UserVerification: protocol.VerificationRequired,
		},
	})
	return &Ceremonies{party}, err
}

// BeginRegistration tells the authenticator which passkeys the account has, so that it makes no second one.
func (c *Ceremonies) BeginRegistration(u *user.User, existing []passkey.Passkey) (options, state json.RawMessage, err error) {
	if c.party == nil {
		return nil, nil, domain.ErrPasskeysDisabled
	}
	holder := account{user: u, passkeys: existing}
	creation, session, err := c.party.BeginRegistration(holder,
		webauthn.WithExclusions(webauthn.Credentials(holder.WebAuthnCredentials()).CredentialDescriptors()))
	if err != nil {
		return nil, nil, err
	}
	return marshal(creation.Response, session)
}

// FinishRegistration checks the authenticator's answer.
func (c *Ceremonies) FinishRegistration(u *user.User, state, answer json.RawMessage) (made passkey.Credential, signCount int64, ok bool) {
	var session webauthn.SessionData
	parsed, err := protocol.ParseCredentialCreationResponseBytes(answer)
	if c.party == nil || err != nil || json.Unmarshal(state, &session) != nil {
		return made, 0, false
	}
	credential, err := c.party.CreateCredential(account{user: u}, session, parsed)
	if err != nil || len(credential.ID) == 0 {
		return made, 0, false
	}
	made = passkey.Credential{
		CredentialID: encoding.EncodeToString(credential.ID), PublicKey: encoding.EncodeToString(credential.PublicKey),
		BackupEligible: credential.Flags.BackupEligible,
	}
	for _, known := range transports {
		if slices.Contains(credential.Transport, protocol.AuthenticatorTransport(known)) {
			made.Transports = append(made.Transports, known)
		}
	}
	return made, int64(credential.Authenticator.SignCount), true
}

// BeginLogin names no account.
func (c *Ceremonies) BeginLogin() (options, state json.RawMessage, err error) {
	if c.party == nil {
		return nil, nil, domain.ErrPasskeysDisabled
	}
	assertion, session, err := c.party.BeginDiscoverableLogin(webauthn.WithUserVerification(protocol.VerificationRequired))
	if err != nil {
		return nil, nil, err
	}
	return marshal(assertion.Response, session)
}

// Claimant returns whose passkey an answer claims to come from.
func (*Ceremonies) Claimant(answer json.RawMessage) (userID domain.ID, credentialID string, ok bool) {
	parsed, err := protocol.ParseCredentialRequestResponseBytes(answer)
	if err != nil {
		return domain.None, "", false
	}
	userID, err = uuid.FromBytes(parsed.Response.UserHandle)
	return userID, encoding.EncodeToString(parsed.RawID), err == nil
}

// FinishLogin checks the answer against the passkey, and returns the counter that it carries.
func (c *Ceremonies) FinishLogin(p *passkey.Passkey, state, answer json.RawMessage) (signCount int64, ok bool) {
	var session webauthn.SessionData
	parsed, err := protocol.ParseCredentialRequestResponseBytes(answer)
	if c.party == nil || err != nil || json.Unmarshal(state, &session) != nil {
		return 0, false
	}
	holder := func(_, _ []byte) (webauthn.User, error) {
		return account{user: &user.User{ID: p.UserID}, passkeys: []passkey.Passkey{*p}}, nil
	}
	_, _, err = c.party.ValidatePasskeyLogin(holder, session, parsed)
	return int64(parsed.Response.AuthenticatorData.Counter), err == nil
}

func marshal(forBrowser any, session *webauthn.SessionData) (options, state json.RawMessage, err error) {
	options, optionsErr := json.Marshal(forBrowser)
	state, stateErr := json.Marshal(session)
	return options, state, errors.Join(optionsErr, stateErr)
}

// account is a user as the WebAuthn library sees them.
type account struct {
	user     *user.User
	passkeys []passkey.Passkey
}

func (a account) WebAuthnID() []byte          { return a.user.ID[:] }
func (a account) WebAuthnName() string        { return string(a.user.Email) }
func (a account) WebAuthnDisplayName() string { return a.user.Name }

func (a account) WebAuthnCredentials() []webauthn.Credential {
	credentials := make([]webauthn.Credential, len(a.passkeys))
	for i, p := range a.passkeys {
		// We encoded both, and a damaged one merely matches nothing.
		credentials[i].ID, _ = encoding.DecodeString(p.CredentialID)
		credentials[i].PublicKey, _ = encoding.DecodeString(p.PublicKey)
		credentials[i].Flags.BackupEligible = p.BackupEligible
		for _, transport := range p.Transports {
			credentials[i].Transport = append(credentials[i].Transport, protocol.AuthenticatorTransport(transport))
		}
	}
	return credentials
}
