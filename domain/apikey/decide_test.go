package apikey_test

import (
	"testing"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/apikey"
	"github.com/gatebook/gatebook/internal/testing/scenario"
)

func TestAMemberHoldsOnlySoManyKeysAndRevokesEachOnce(t *testing.T) {
	created := &apikey.Created{Label: apikey.Label{Name: "CI"}, ExpiresAt: scenario.Now}
	scenario.When(apikey.Create(apikey.MaxPerMember-1, created.Label, scenario.Now)).Then(t, created)
	scenario.When(apikey.Create(apikey.MaxPerMember, created.Label, scenario.Now)).ThenRefused(t, domain.ErrTooManyCredentials)

	revoked := &apikey.Revoked{Reason: "revoked"}
	scenario.When(scenario.Given(&apikey.Key{}, created).Revoke("revoked")).Then(t, revoked)
	scenario.When(scenario.Given(&apikey.Key{}, created, revoked).Revoke("revoked")).ThenNothing(t)
}
