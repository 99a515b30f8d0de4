package user_test

import (
	"errors"
	"slices"
	"testing"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/user"
)

var ana = domain.ID{1}

// given returns a registered account, at version 1, after the events.
func given(events ...domain.Event) *user.User {
	u := &user.User{}
	registered := &user.Registered{Email: "ana@example.com", Profile: user.Profile{Name: "Ana"}, PasswordHash: "hash", GoogleSub: "g-ana"}
	for i, event := range append([]domain.Event{registered}, events...) {
		u.Evolve(domain.Record{AggregateID: ana, Version: int64(i + 1), Event: event})
	}
	return u
}

func TestWhichEventsVoidAMailedLink(t *testing.T) {
	link := domain.Link{ID: domain.ID{9}, Kind: domain.MailResetPassword, SubjectID: ana, Generation: 1}
	for _, c := range []struct {
		after    domain.Event
		honoured bool
	}{
		{&user.PasswordResetRequested{}, true},
		{&user.PasswordRehashed{Hash: "stronger"}, true},
		{&user.SessionsEnded{}, true},
		{&user.Reclaimed{SparedLink: link.ID}, true},
		{&user.Reclaimed{}, false},
		{&user.PasswordChanged{}, false},
		{&user.EmailChanged{Email: "ana@new.example"}, false},
		{&user.Deactivated{}, false},
		{&user.Erased{}, false},
	} {
		if got := given(c.after).Honours(link); got != c.honoured {
			t.Errorf("after %#v the link is honoured: %v", c.after, got)
		}
	}
}

func TestAnAddressLinkSurvivesOnlyARequestForTheSameAddress(t *testing.T) {
	first := &user.EmailChangeRequested{Email: "a@new.example"}
	link := domain.Link{ID: domain.ID{9}, Kind: domain.MailChangeEmail, SubjectID: ana, Generation: 2}
	for next, want := range map[domain.Email]bool{"a@new.example": true, "b@new.example": false} {
		second, err := given(first).RequestEmailChange(next)
		if err != nil {
			t.Fatal(err)
		}
		if got := given(first, second).Honours(link); got != want {
			t.Errorf("after a request for %s the first link is honoured: %v", next, got)
		}
	}
}

func TestReclaimingRemovesTheEarlierWaysInButNotMFA(t *testing.T) {
	u := given(&user.MFAEnabled{Spared: domain.ID{7}}, &user.EmailChangeRequested{Email: "squatter@example.net"}, &user.Reclaimed{})
	if u.PasswordHash != "" || u.GoogleSub != "" || u.PendingEmail != "" || u.SessionsValidFrom != 4 || u.SparedSession != domain.None {
		t.Errorf("a way in is left: %+v", u)
	}
	if !u.EmailVerified || !u.MFA.Enabled {
		t.Errorf("verified: %v, MFA: %v; want both", u.EmailVerified, u.MFA.Enabled)
	}
}

func TestARecoveryCodeWorksOnceHoweverItIsTyped(t *testing.T) {
	enabled := &user.MFAEnabled{RecoveryHashes: []string{user.HashRecoveryCode(ana, "aaa-bbb"), user.HashRecoveryCode(ana, "ccc-ddd")}}
	used := given(enabled).UseRecoveryCode(" CCC DDD ")
	if used == nil {
		t.Fatal("the code was refused")
	}
	u := given(enabled, used)
	if u.UseRecoveryCode("ccc-ddd") != nil || u.UseRecoveryCode("") != nil || u.UseRecoveryCode("aaa-bbb") == nil {
		t.Error("only the unused code must work")
	}
}

func TestAProfileUpdateNamesWhatChanged(t *testing.T) {
	if e := given().UpdateProfile(user.Profile{Name: "Ana"}, domain.None); e != nil {
		t.Errorf("no change gives %+v", e)
	}
	e := given().UpdateProfile(user.Profile{Name: "Ana", LastName: "Lima"}, domain.ID{2})
	if e == nil || !slices.Equal(e.Fields, []string{"last_name", "default_org_id"}) {
		t.Errorf("got %+v", e)
	}
}

func TestASecondGoogleAccountIsNotLinked(t *testing.T) {
	if _, err := given().LinkGoogle("g-other"); !errors.Is(err, domain.ErrGoogleAccountConflict) {
		t.Errorf("got %v", err)
	}
}
