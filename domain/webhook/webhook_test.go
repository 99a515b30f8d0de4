package webhook_test

import (
	"errors"
	"slices"
	"testing"
	"time"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/webhook"
)

var noon = time.Date(2030, 1, 1, 12, 0, 0, 0, time.UTC)

func given(events ...webhook.Event) *webhook.Webhook {
	w := &webhook.Webhook{}
	for i, e := range append([]webhook.Event{&webhook.Created{URL: "https://example.com", Secrets: webhook.Secrets{Current: "a"}}}, events...) {
		w.Evolve(domain.Record{Version: int64(i + 1), Event: e})
	}
	return w
}

func TestEachOwnerHasACap(t *testing.T) {
	for _, c := range []struct {
		owner domain.ID
		held  int64
		want  error
	}{{domain.ID{1}, 9, nil}, {domain.ID{1}, 10, domain.ErrLimitReached}, {domain.None, 1999, nil}, {domain.None, 2000, domain.ErrLimitReached}} {
		if _, err := (&webhook.Webhook{OrgID: c.owner}).Create(c.held, "", nil, ""); !errors.Is(err, c.want) {
			t.Errorf("%+v: got %v", c, err)
		}
	}
}

func TestAReplacedSecretSignsForADayOrUntilTheNextRotation(t *testing.T) {
	first := given().Rotate("b", noon)
	for name, c := range map[string]struct {
		w     *webhook.Webhook
		later time.Duration
		want  []string
	}{
		"never rotated": {given(), 0, []string{"a"}},
		"within a day":  {given(first), webhook.Overlap - 1, []string{"b", "a"}},
		"after a day":   {given(first), webhook.Overlap, []string{"b"}},
		"rotated twice": {given(first, given(first).Rotate("c", noon)), 0, []string{"c", "b"}},
		"voided":        {given(first, given().VoidSecrets()), 0, nil},
		"deleted":       {given(&webhook.Deleted{}), 0, nil},
	} {
		if got := c.w.Secrets.Signing(noon.Add(c.later)); !slices.Equal(got, c.want) {
			t.Errorf("%s: got %q", name, got)
		}
	}
}

func TestOnlyThreeDaysOfFailuresPauseALiveEndpoint(t *testing.T) {
	long := noon.Add(-webhook.GiveUpAfter)
	for name, c := range map[string]struct {
		w     *webhook.Webhook
		since time.Time
		want  bool
	}{
		"three days":     {given(), long, true},
		"a little less":  {given(), long.Add(1), false},
		"not failing":    {given(), time.Time{}, false},
		"already paused": {given(&webhook.Paused{Reason: webhook.PauseRequested}), long, false},
		"deleted":        {given(&webhook.Deleted{}), long, false},
	} {
		if got := c.w.GiveUp(c.since, noon) != nil; got != c.want {
			t.Errorf("%s: got %v", name, got)
		}
	}
}

func TestAnEndpointWithoutASecretStaysPaused(t *testing.T) {
	paused, voided := &webhook.Paused{Reason: webhook.PauseRestored}, given().VoidSecrets()
	if _, err := given(voided, paused).Resume(); err == nil {
		t.Error("it was resumed")
	}
	if e, err := given(voided, paused, given(voided).Rotate("b", noon)).Resume(); e == nil || err != nil {
		t.Errorf("after a rotation: got %v, %v", e, err)
	}
}

func TestAnEndpointMovesOnlyWithinTheLog(t *testing.T) {
	for after, allowed := range map[int64]bool{-1: false, 0: true, 7: true, 8: false} {
		if _, err := webhook.Move(after, 7); (err == nil) != allowed {
			t.Errorf("after %d: got %v", after, err)
		}
	}
}
