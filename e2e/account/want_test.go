package account

import (
	"encoding/json"
	"maps"
	"slices"
	"strings"
	"testing"
	"time"
)

func equal[T comparable](t *testing.T, what string, got, want T) {
	t.Helper()
	if got != want {
		t.Fatalf("%s is %v, want %v", what, got, want)
	}
}

// wantOneWinner returns the one answer with that status. All others must be the named refusal.
func wantOneWinner(t *testing.T, answers []*response, status, refusedStatus int, code string) *response {
	t.Helper()
	var winners []*response
	for _, r := range answers {
		if r.Status == status {
			winners = append(winners, r)
		} else {
			r.WantProblem(refusedStatus, code)
		}
	}
	equal(t, "the number of requests that succeeded", len(winners), 1)
	return winners[0]
}

// wantBadFields takes the fields in alphabetical order.
func wantBadFields(t *testing.T, r *response, fields string) {
	t.Helper()
	var problem struct {
		Errors []struct{ Field, Message string }
	}
	r.WantProblem(422, "VALIDATION_ERROR").Decode(&problem)
	var named []string
	for _, e := range problem.Errors {
		if e.Message == "" {
			t.Errorf("the field %s has no message", e.Field)
		}
		named = append(named, e.Field)
	}
	slices.Sort(named)
	equal(t, "the list of bad fields", strings.Join(named, " "), fields)
}

// keysOf lists an object's members in alphabetical order.
func keysOf(t *testing.T, object []byte) string {
	t.Helper()
	var members map[string]json.RawMessage
	if err := json.Unmarshal(object, &members); err != nil {
		t.Fatalf("%v in %s", err, object)
	}
	return strings.Join(slices.Sorted(maps.Keys(members)), " ")
}

// wantAlike compares all that a client can see of two answers, but for ids that are random anyway.
func wantAlike(t *testing.T, a, b *response) {
	t.Helper()
	seen := func(r *response) string {
		text := string(r.Body)
		for _, random := range []string{"request_id", "email_id"} {
			if id := r.Text(random); id != "" {
				text = strings.Replace(text, id, strings.Repeat("?", len(id)), 1)
			}
		}
		return strings.Join(slices.Sorted(maps.Keys(r.Header)), " ") + "\n" + text
	}
	equal(t, "the status", a.Status, b.Status)
	equal(t, "the answer", seen(a), seen(b))
}

func timeAt(t *testing.T, r *response, path string) time.Time {
	t.Helper()
	moment, err := time.Parse(time.RFC3339, r.Text(path))
	if err != nil || !strings.HasSuffix(r.Text(path), "Z") {
		t.Fatalf("%s is %q, want an RFC 3339 time in UTC", path, r.Text(path))
	}
	return moment
}
