// Package passkeys runs WebAuthn ceremonies with discoverable credentials and user verification.
package passkeys

import (
	"encoding/base64"
	"encoding/json"
	"errors"
	"fmt"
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

// Ceremonies implements the port of that name in commands/passkeys.
type Ceremonies struct {
	// party is nil if the app's host is an IP address, which WebAuthn does not allow.
	party   *webauthn.WebAuthn
	related []string
}

// New binds passkeys to the host of the app URL, and accepts responses from the origins. The further
// origins are related origins and Android apps, which it accepts too.
func New(appName, appURL string, origins, further []string) (*Ceremonies, error) {
	app, err := url.Parse(appURL)
	if err != nil {
		return nil, err
	}
	if protocol.ValidateRPID(app.Hostname()) != nil {
		return &Ceremonies{}, nil // Everything but passkeys works under such a host.
	}
	party, err := webauthn.New(&webauthn.Config{
		RPID: app.Hostname(), RPDisplayName: appName,
		// RPOpaqueOrigins would rule out allowed origins such as capacitor://localhost. Here too an app's is matched exactly.
		RPOrigins:             slices.Concat(origins, further),
		AttestationPreference: protocol.PreferNoAttestation,
		AuthenticatorSelection: protocol.AuthenticatorSelection{
			ResidentKey: protocol.ResidentKeyRequirementRequired, RequireResidentKey: protocol.ResidentKeyRequired(),
			UserVerification: protocol.VerificationRequired,
		},
	})
	return &Ceremonies{party: party, related: slices.DeleteFunc(slices.Clone(further), protocol.IsOpaqueOrigin)}, err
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
func (c *Ceremonies) FinishRegistration(u *user.User, state, answer json.RawMessage) (made passkey.Credential, signCount int64, err error) {
	session, err := c.resume(state)
	if err != nil {
		return made, 0, err
	}
	parsed, err := protocol.ParseCredentialCreationResponseBytes(withoutExtensionOutputs(answer))
	if err != nil {
		return made, 0, explained(err)
	}
	credential, err := c.party.CreateCredential(account{user: u}, session, parsed)
	if err != nil {
		return made, 0, explained(err)
	}
	if len(credential.ID) == 0 {
		return made, 0, errors.New("the credential has no id")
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
	return made, int64(credential.Authenticator.SignCount), nil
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
func (*Ceremonies) Claimant(answer json.RawMessage) (userID domain.ID, credentialID string, err error) {
	parsed, err := protocol.ParseCredentialRequestResponseBytes(withoutExtensionOutputs(answer))
	if err != nil {
		return domain.None, "", explained(err)
	}
	if userID, err = uuid.FromBytes(parsed.Response.UserHandle); err != nil {
		return domain.None, "", errors.New("the user handle is missing, or is not an account's id")
	}
	return userID, encoding.EncodeToString(parsed.RawID), nil
}

// FinishLogin checks the answer against the passkey, and returns the counter that it carries.
func (c *Ceremonies) FinishLogin(p *passkey.Passkey, state, answer json.RawMessage) (signCount int64, err error) {
	session, err := c.resume(state)
	if err != nil {
		return 0, err
	}
	parsed, err := protocol.ParseCredentialRequestResponseBytes(withoutExtensionOutputs(answer))
	if err != nil {
		return 0, explained(err)
	}
	// The library refuses a change of this flag, which happens when a provider begins to
	// sync its passkeys. No rule of ours rests on it, so the signed answer's value counts.
	known := *p
	known.BackupEligible = parsed.Response.AuthenticatorData.Flags.HasBackupEligible()
	holder := func(_, _ []byte) (webauthn.User, error) {
		return account{user: &user.User{ID: p.UserID}, passkeys: []passkey.Passkey{known}}, nil
	}
	if _, _, err = c.party.ValidatePasskeyLogin(holder, session, parsed); err != nil {
		return 0, explained(err)
	}
	return int64(parsed.Response.AuthenticatorData.Counter), nil
}

// RelatedOrigins lists the web origins on other domains that may use the passkeys.
func (c *Ceremonies) RelatedOrigins() []string { return c.related }

func (c *Ceremonies) resume(state json.RawMessage) (session webauthn.SessionData, err error) {
	if c.party == nil {
		return session, errors.New("the app URL's host is an IP address")
	}
	err = json.Unmarshal(state, &session)
	return session, err
}

// withoutExtensionOutputs drops what browsers and password managers add unasked. We request
// no extension and the outputs are unsigned, yet the library fails on one that it cannot parse.
func withoutExtensionOutputs(answer json.RawMessage) json.RawMessage {
	var members map[string]json.RawMessage
	if json.Unmarshal(answer, &members) != nil {
		return answer // the library says what is wrong with it
	}
	delete(members, "clientExtensionResults")
	stripped, _ := json.Marshal(members) // each member was just parsed
	return stripped
}

// explained adds the particulars, such as the origin that was sent, which the library's message leaves out.
func explained(err error) error {
	if refusal, ok := errors.AsType[*protocol.Error](err); ok && refusal.DevInfo != "" {
		return fmt.Errorf("%w: %s", err, refusal.DevInfo)
	}
	return err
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
