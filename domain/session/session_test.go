package session_test

import (
	"testing"
	"time"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/session"
	"github.com/gatebook/gatebook/domain/user"
)

var noon = time.Date(2026, 3, 3, 12, 0, 0, 0, time.UTC)

func TestWhichAccountEventsEndASession(t *testing.T) {
	s := session.Session{ID: domain.ID{9}, UserID: domain.ID{1}, UserVersion: 1, Epoch: 1, ExpiresAt: noon.Add(time.Hour)}
	for _, c := range []struct {
		after domain.Event
		live  bool
	}{
		{&user.ProfileUpdated{}, true},
		{&user.PasswordChanged{Spared: s.ID}, true},
		{&user.PasswordChanged{Spared: domain.ID{8}}, false},
		{&user.MFAEnabled{}, false},
		{&user.Reclaimed{}, false},
		{&user.Deactivated{}, false},
		{&user.Erased{}, false},
	} {
		u := &user.User{}
		u.Evolve(domain.Record{AggregateID: s.UserID, Version: 2, Event: c.after})
		if got := s.IsLive(u, 1, noon); got != c.live {
			t.Errorf("after %#v the session is live: %v", c.after, got)
		}
		if s.IsLive(u, 2, noon) || s.IsLive(u, 1, s.ExpiresAt) {
			t.Errorf("after %#v the session outlives a restore or its end", c.after)
		}
	}
}

func TestEachReplacedTokenHasAGracePeriodOfItsOwn(t *testing.T) {
	rotation := session.Rotation{Generation: 3, ReplacedAt: []time.Time{noon, noon.Add(-61 * time.Second)}}
	for generation, want := range map[int64]bool{0: false, 1: false, 2: true, 4: false} {
		if got := rotation.WithinGrace(generation, time.Minute, noon); got != want {
			t.Errorf("generation %d is within grace: %v", generation, got)
		}
	}
	if rotation.WithinGrace(2, 0, noon) {
		t.Error("a grace period of 0s spares a token")
	}
}

func TestARefreshTokenEndsNoLaterThanItsSession(t *testing.T) {
	s := session.Session{ExpiresAt: noon.Add(time.Hour)}
	for lifetime, want := range map[time.Duration]time.Duration{time.Minute: time.Minute, 2 * time.Hour: time.Hour} {
		if got := s.Token(0, noon, lifetime).ExpiresAt.Sub(noon); got != want {
			t.Errorf("a lifetime of %s gives %s", lifetime, got)
		}
	}
}
