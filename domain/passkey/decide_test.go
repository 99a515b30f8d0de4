package passkey_test

import (
	"testing"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/passkey"
	"github.com/gatebook/gatebook/internal/testing/scenario"
)

var added = &passkey.Added{SignCount: 5, Credential: passkey.Credential{Name: "Laptop"}}

func TestAnAccountHoldsOnlySoManyPasskeys(t *testing.T) {
	scenario.When(passkey.Add(passkey.MaxPerUser-1, added.Credential, 5)).Then(t, added)
	scenario.When(passkey.Add(passkey.MaxPerUser, added.Credential, 5)).ThenRefused(t, domain.ErrTooManyCredentials)
}

func TestARenameNeedsANewName(t *testing.T) {
	scenario.When(scenario.Given(&passkey.Passkey{}, added).Rename("Laptop")).ThenNothing(t)
	scenario.When(scenario.Given(&passkey.Passkey{}, added).Rename("Phone")).Then(t, &passkey.Renamed{Credential: passkey.Credential{Name: "Phone"}})
}
