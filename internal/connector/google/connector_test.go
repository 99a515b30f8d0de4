package google

import (
	"testing"

	"github.com/gatebook/gatebook/domain/identity"
	"github.com/gatebook/gatebook/internal/testing/connectortest"
	"github.com/gatebook/gatebook/internal/testing/googletest"
)

func TestConnectorMeetsTheContract(t *testing.T) {
	connectortest.Run(t, func(t *testing.T) connectortest.Provider {
		f := newFixture(t)
		return connectortest.Provider{
			Connection: identity.Google, Connector: Connector{Verifier: f.verifier}, SetDown: f.SetDown,
			Prove: func(s connectortest.Statement) string {
				claims := googletest.Claims{Subject: s.Subject, Email: s.Email, EmailVerified: s.EmailVerified, Name: s.Name, ExpiresAt: s.ExpiresAt}
				if s.ForAnotherClient {
					claims.Audience = "someone-else"
				}
				return f.Token(claims)
			},
		}
	})
}

func TestHostedOnlyVouchesForTheMailboxesThatGoogleHosts(t *testing.T) {
	f := newFixture(t)
	for _, c := range []struct {
		email, workspace string
		hostedOnly, want bool
	}{
		{"ana@example.com", "", false, true},
		{"ana@example.com", "", true, false},
		{"ana@example.com", "example.com", true, true},
		{"ana@gmail.com", "", true, true},
		{"ana@googlemail.com", "", true, true},
		{"ana@gmail.com.example.com", "", true, false},
	} {
		token := f.Token(googletest.Claims{Subject: "108", Email: c.email, EmailVerified: true, HostedDomain: c.workspace})
		got, err := Connector{Verifier: f.verifier, HostedOnly: c.hostedOnly}.Identify(t.Context(), token)
		if err != nil || got.OwnsMailbox != c.want {
			t.Errorf("%+v: got %+v, %v", c, got, err)
		}
	}
}
