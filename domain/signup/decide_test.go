package signup_test

import (
	"testing"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/signup"
	"github.com/gatebook/gatebook/internal/testing/scenario"
)

func TestASignupLinkOpensOneAccount(t *testing.T) {
	completed := &signup.Completed{UserID: domain.ID{1}}
	scenario.When(scenario.Given(&signup.Request{}, &signup.Requested{}).Complete(domain.ID{1})).Then(t, completed)
	scenario.When(scenario.Given(&signup.Request{}, &signup.Requested{}, completed).Complete(domain.ID{2})).ThenRefused(t, domain.ErrInvalidEmailToken)
}
