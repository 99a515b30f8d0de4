package google

import (
	"context"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/identity"
)

// Connector implements signin.Connector. Its proof is an ID token.
type Connector struct {
	Verifier *Verifier
	// HostedOnly takes Google's word only for the mailboxes that it hosts. It saw any
	// other address verified once, and the address may have changed hands since.
	HostedOnly bool
}

// Identify returns what a valid ID token says.
func (c Connector) Identify(ctx context.Context, idToken string) (identity.Assertion, error) {
	person, err := c.Verifier.Verify(ctx, idToken)
	if err != nil {
		return identity.Assertion{}, err
	}
	asserted := identity.Assertion{
		Identity: identity.Identity{Connection: identity.Google, Subject: person.Subject}, EmailVerified: person.EmailVerified,
		Name: domain.CleanName(person.Name), FirstName: domain.CleanName(person.GivenName), LastName: domain.CleanName(person.FamilyName),
	}
	if email, err := domain.ParseEmail(person.Email); err == nil {
		_, host := email.Parts()
		hosted := person.HostedDomain != "" || host == "gmail.com" || host == "googlemail.com"
		asserted.Email, asserted.OwnsMailbox = email, person.EmailVerified && (hosted || !c.HostedOnly)
	}
	return asserted, nil
}

// Wording returns the error codes and the mail of Sign in with Google.
func (Connector) Wording() identity.Wording {
	return identity.Wording{InvalidProof: domain.ErrInvalidGoogleToken, Conflict: domain.ErrGoogleAccountConflict, Linked: domain.MailGoogleLinked}
}
