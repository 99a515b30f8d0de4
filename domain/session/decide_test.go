package session_test

import (
	"testing"
	"time"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/session"
	"github.com/gatebook/gatebook/domain/user"
	"github.com/gatebook/gatebook/internal/testing/scenario"
)

var (
	acme       = domain.ID{9}
	holder     = &user.User{ID: domain.ID{1}, Version: 3}
	byPassword = session.Terms{Method: "password", AMR: []string{"pwd"}, AuthTime: noon, ExpiresAt: noon.Add(24 * time.Hour)}
)

func started(later ...domain.Event) *session.Session {
	return scenario.Given(scenario.Given(&session.Session{ID: domain.ID{2}, UserID: holder.ID}, session.Start(holder, acme, byPassword)), later...)
}

func TestASessionRemembersHowItBegan(t *testing.T) {
	withCode := byPassword
	withCode.SecondFactor = true
	scenario.When(session.Start(holder, acme, withCode)).Then(t, &session.Started{
		Method: "password", OrgID: acme, AMR: []string{"pwd", "otp", "mfa"}, AuthTime: noon, UserVersion: 3, ExpiresAt: byPassword.ExpiresAt,
	})
}

func TestASessionThatAnotherVouchesForIsNoFresherAndNoLonger(t *testing.T) {
	later := session.Terms{Method: "invitation", AuthTime: noon.Add(time.Hour), ExpiresAt: noon.Add(48 * time.Hour)}
	scenario.When(session.Start(holder, acme, later.VouchedBy(started()))).Then(t, &session.Started{
		Method: "invitation", OrgID: acme, AMR: []string{"pwd"}, AuthTime: noon, UserVersion: 3, ExpiresAt: byPassword.ExpiresAt,
	})
}

func TestOnlyItsHolderEndsALiveSession(t *testing.T) {
	end := func(s *session.Session, u *user.User) scenario.Outcome {
		return scenario.When(s.End(u, 0, noon, "logout", domain.ErrSessionNotFound))
	}
	end(started(), holder).Then(t, &session.Ended{Reason: "logout"})
	end(started(&session.Ended{}), holder).ThenRefused(t, domain.ErrSessionNotFound)
	end(started(), &user.User{ID: domain.ID{5}, Version: 1}).ThenRefused(t, domain.ErrSessionNotFound)
}

func TestSwitchingToTheCurrentOrgChangesNothing(t *testing.T) {
	scenario.When(started().SwitchTo(acme)).ThenNothing(t)
	scenario.When(started().SwitchTo(domain.ID{8})).Then(t, &session.OrgSwitched{OrgID: domain.ID{8}})
}

func TestReauthenticatingNeedsTheCurrentPasswordAndWithMFAACode(t *testing.T) {
	withMFA, afterReset := &user.User{MFA: user.MFA{Enabled: true}}, &user.User{LinksValidFrom: 4}
	scenario.When(session.Reauthenticate(holder, 3, false, noon)).Then(t, &session.Reauthenticated{AMR: []string{"pwd"}, AuthTime: noon})
	scenario.When(session.Reauthenticate(withMFA, 3, true, noon)).Then(t, &session.Reauthenticated{AMR: []string{"pwd", "otp", "mfa"}, AuthTime: noon})
	scenario.When(session.Reauthenticate(withMFA, 3, false, noon)).ThenRefused(t, domain.ErrInvalidMFACode)
	scenario.When(session.Reauthenticate(afterReset, 3, false, noon)).ThenRefused(t, domain.ErrWrongPassword)
}
