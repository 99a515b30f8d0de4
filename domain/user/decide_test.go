package user_test

import (
	"errors"
	"testing"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/identity"
	"github.com/gatebook/gatebook/domain/user"
	"github.com/gatebook/gatebook/internal/testing/scenario"
)

var (
	laptop     = domain.ID{2}
	unverified = &user.Registered{Email: "ana@example.com", PasswordHash: "old"}
	setUp      = &user.MFASetUp{SealedSecret: "sealed"}
	enabled    = &user.MFAEnabled{Step: 7, RecoveryHashes: []string{user.HashRecoveryCode(ana, "abcde-fghij")}}
	errWrong   = errors.New("wrong")
)

func account(later ...domain.Event) *user.User {
	return scenario.Given(scenario.Given(&user.User{ID: ana}, unverified), later...)
}

// codeOfStep stands for an authenticator's code, which counts only after the last one used.
func codeOfStep(step int64) user.CodeCheck {
	return func(mfa user.MFA) (int64, bool, error) { return step, step > mfa.LastStep, nil }
}

func TestAnAccountWithoutANameTakesOneFromItsAddress(t *testing.T) {
	scenario.When(user.RegisterWithPassword("register", "ana@example.com", false, user.Profile{}, "hash")).Then(t, &user.Registered{
		Method: "register", IDP: user.IDPPassword, Email: "ana@example.com", Profile: user.Profile{Name: "Ana"}, PasswordHash: "hash",
	})
}

func TestAProviderVerifiesANewAccountOnlyIfItOwnsTheMailbox(t *testing.T) {
	for _, owns := range []bool{true, false} {
		scenario.When(user.RegisterWithIdentity(identity.Assertion{
			Identity: identity.Identity{Connection: identity.Google, Subject: "108"}, Email: "ana@example.com", EmailVerified: true, OwnsMailbox: owns, Name: "Ana",
		})).Then(t, &user.Registered{
			Method: "google", IDP: user.IDPGoogle, Verified: owns, Email: "ana@example.com", GoogleSub: "108", Profile: user.Profile{Name: "Ana"},
		})
	}
}

func TestAnAccountHasOneIdentityAtAConnection(t *testing.T) {
	first, second := identity.Identity{Connection: identity.Google, Subject: "108"}, identity.Identity{Connection: identity.Google, Subject: "109"}
	linked, err := account().Link(first)
	if err != nil {
		t.Fatal(err)
	}
	scenario.When(account(linked).Link(first)).ThenNothing(t)
	scenario.When(account(linked).Link(second)).ThenRefused(t, domain.ErrGoogleAccountConflict)
}

func TestDeactivatingTwiceChangesNothing(t *testing.T) {
	scenario.When(account().SetActive(false)).Then(t, &user.Deactivated{})
	scenario.When(account(&user.Deactivated{}).SetActive(false)).ThenNothing(t)
	scenario.When(account(&user.Deactivated{}).SetActive(true)).Then(t, &user.Reactivated{})
	scenario.When(account().SetActive(true)).ThenNothing(t)
}

func TestOnlyAnActiveAccountGetsALinkToSignIn(t *testing.T) {
	scenario.When(account().RequestPasswordReset()).Then(t, &user.PasswordResetRequested{})
	scenario.When(account().RequestMagicLink()).Then(t, &user.MagicLinkRequested{})
	for _, u := range []*user.User{{}, account(&user.Deactivated{}), account(&user.Erased{})} {
		scenario.When(u.RequestPasswordReset()).ThenNothing(t)
		scenario.When(u.RequestMagicLink()).ThenNothing(t)
	}
}

func TestAPasswordChangeLosesToAResetThatCameInBetween(t *testing.T) {
	checkedAt := account().Version
	scenario.When(account(&user.ThrottleCleared{}, setUp).ChangePassword(checkedAt, "new", laptop)).
		Then(t, &user.PasswordChanged{Method: "change", Spared: laptop, Hash: "new"})
	scenario.When(account(account().ResetPassword("reset")).ChangePassword(checkedAt, "new", laptop)).ThenRefused(t, domain.ErrWrongPassword)
}

func TestOnlyAStrangersFirstProofOfTheMailboxReclaimsTheAccount(t *testing.T) {
	link := domain.ID{3}
	scenario.When(account().ProveMailbox(user.ProvedByStranger, link)).Then(t, &user.Reclaimed{SparedLink: link})
	scenario.When(account().ProveMailbox(user.ProvedByHolder, link)).Then(t, &user.EmailVerified{})
	scenario.When(account().ProveMailbox(user.NotProved, link)).ThenNothing(t)
	scenario.When(account(&user.EmailVerified{}).ProveMailbox(user.ProvedByStranger, link)).ThenNothing(t)
}

func TestALinkConfirmsAnAddressOnce(t *testing.T) {
	verify := domain.Link{ID: domain.ID{3}, Kind: domain.MailVerifyEmail, SubjectID: ana, Generation: 1}
	scenario.When(account().ConfirmAddress(verify)).Then(t, &user.EmailVerified{})
	scenario.When(account(&user.EmailVerified{}).ConfirmAddress(verify)).ThenRefused(t, domain.ErrInvalidEmailToken)

	change := domain.Link{ID: domain.ID{4}, Kind: domain.MailChangeEmail, SubjectID: ana, Generation: 2}
	requested, changed := &user.EmailChangeRequested{Email: "lima@example.com"}, &user.EmailChanged{Email: "lima@example.com"}
	scenario.When(account(requested).ConfirmAddress(change)).Then(t, changed)
	scenario.When(account(requested, changed).ConfirmAddress(change)).ThenRefused(t, domain.ErrInvalidEmailToken)
}

func TestEndingSessionsAlsoEndsAChallengeThatMayBeOpen(t *testing.T) {
	ended := &user.SessionsEnded{Reason: "revoked", Spared: laptop}
	scenario.When(account().EndSessions("revoked", laptop, false)).ThenNothing(t)
	scenario.When(account().EndSessions("revoked", laptop, true)).Then(t, ended)
	scenario.When(account(setUp, enabled).EndSessions("revoked", laptop, false)).Then(t, ended)
}

func TestMFAIsEnabledOnceWithARightCode(t *testing.T) {
	scenario.When(account().EnableMFA(codeOfStep(7), laptop, nil)).ThenRefused(t, domain.ErrMFANotSetUp)
	scenario.When(account(setUp).EnableMFA(codeOfStep(0), laptop, nil)).ThenRefused(t, domain.ErrInvalidMFACode)
	scenario.When(account(setUp).EnableMFA(codeOfStep(7), laptop, nil)).Then(t, &user.MFAEnabled{Step: 7, Spared: laptop})
	scenario.When(account(setUp, enabled).EnableMFA(codeOfStep(8), laptop, nil)).ThenRefused(t, domain.ErrMFANotSetUp)
	scenario.When(account(setUp, enabled).SetUpMFA("another")).ThenRefused(t, domain.ErrMFAAlreadyEnabled)
}

func TestACodeIsSpentByItsUse(t *testing.T) {
	code, recovery := user.Code{Text: "123456"}, user.Code{Text: "abcde-fghij", Recovery: true}
	scenario.When(account().UseCode(code, codeOfStep(8), errWrong)).ThenRefused(t, domain.ErrMFANotEnabled)
	scenario.When(account(setUp, enabled).UseCode(code, codeOfStep(8), errWrong)).Then(t, &user.MFACodeUsed{Step: 8})
	scenario.When(account(setUp, enabled, &user.MFACodeUsed{Step: 8}).UseCode(code, codeOfStep(8), errWrong)).ThenRefused(t, errWrong)
	scenario.When(account(setUp, enabled).UseCode(recovery, nil, errWrong)).Then(t, &user.RecoveryCodeUsed{})
	scenario.When(account(setUp, enabled, &user.RecoveryCodeUsed{}).UseCode(recovery, nil, errWrong)).ThenRefused(t, errWrong)
}

func TestRemovingWhatIsNotThereChangesNothing(t *testing.T) {
	scenario.When(account().DisableMFA()).ThenNothing(t)
	scenario.When(account(setUp, enabled).DisableMFA()).Then(t, &user.MFADisabled{})
	scenario.When(account().ReplaceRecoveryCodes(nil)).ThenNothing(t)
	scenario.When(account(setUp, enabled).ReplaceRecoveryCodes(nil)).Then(t, &user.RecoveryCodesReplaced{})
	scenario.When(account().RemovePassword()).Then(t, &user.PasswordRemoved{})
	scenario.When(account(&user.PasswordRemoved{}).RemovePassword()).ThenNothing(t)
}
