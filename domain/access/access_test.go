package access_test

import (
	"errors"
	"testing"
	"time"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/access"
	"github.com/gatebook/gatebook/domain/org"
	"github.com/gatebook/gatebook/domain/session"
	"github.com/gatebook/gatebook/domain/user"
)

var noon = time.Date(2026, 3, 3, 12, 0, 0, 0, time.UTC)

func givenAnOwner() *access.Principal {
	id := domain.ID{1}
	return &access.Principal{
		User: user.User{ID: id, Version: 1}, Org: org.Org{Version: 1, OwnerID: id},
		Membership: org.Membership{Active: true, Role: domain.Admin},
		Session:    session.Session{ID: domain.ID{2}, UserID: id, AuthTime: noon.Add(-15 * time.Minute), ExpiresAt: noon.Add(time.Hour)},
	}
}

func TestEachCauseOfRefusalOutranksTheOnesBeforeIt(t *testing.T) {
	p := givenAnOwner()
	for i, step := range []struct {
		when func()
		then error
	}{
		{func() {}, nil},
		{func() { p.Session.AuthTime = p.Session.AuthTime.Add(-time.Second) }, domain.ErrReauthenticate},
		{func() { p.Org.OwnerID = domain.ID{3} }, domain.ErrInsufficientRole},
		{func() { p.Session.Ended = true }, domain.ErrAuthenticationFailed},
		{func() { p.Membership.Active = false }, domain.ErrAccountDeactivated},
		{func() { p.Org.Deactivated = true }, domain.ErrOrgDeactivated},
		{func() { p.Org.Deleted = true }, domain.ErrTokenOrgDeleted},
		{func() { p.User.Erased = true }, domain.ErrUserNotFound},
	} {
		step.when()
		if err := p.Check(access.OwnOrg, noon); !errors.Is(err, step.then) {
			t.Errorf("step %d: got %v, want %v", i, err, step.then)
		}
	}
}

func TestAnOrgThatIsNotTheCallersShowsNothingOfItsState(t *testing.T) {
	for _, o := range []org.Org{{}, {Version: 1}, {Version: 2, Deactivated: true}, {Version: 2, Deleted: true}} {
		p := givenAnOwner()
		p.Org, p.Membership = o, org.Membership{}
		if err := p.CheckChoice(noon); !errors.Is(err, domain.ErrOrgNotFound) {
			t.Errorf("%+v: got %v", o, err)
		}
	}
}
