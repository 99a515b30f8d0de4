package chaos

import (
	"testing"
	"time"
)

func TestOnlyLinearizableHistoriesPass(t *testing.T) {
	at := func(began, ended time.Duration, a action, role, outcome string) operation {
		return operation{call: call{a, role}, outcome: outcome, began: began, ended: ended}
	}
	for name, c := range map[string]struct {
		history []operation
		good    bool
	}{
		"a read during a change sees the old role": {[]operation{at(1, 4, setRole, "admin", done), at(2, 3, readMe, "", "member")}, true},
		"a lost answer takes effect late": {
			[]operation{at(1, 2, remove, "", unknown), at(3, 4, readMe, "", "member"), at(5, 6, readMe, "", "ACCOUNT_DEACTIVATED")}, true,
		},
		"a request that was never read changes nothing": {[]operation{at(1, 2, setRole, "admin", neverRead), at(3, 4, readMe, "", "member")}, true},
		"a request that was never read takes effect":    {[]operation{at(1, 2, setRole, "admin", neverRead), at(3, 4, readMe, "", "admin")}, false},
		"a stale role":                    {[]operation{at(1, 2, setRole, "admin", done), at(3, 4, readMe, "", "member")}, false},
		"a role nobody gave":              {[]operation{at(1, 2, readMe, "", "admin")}, false},
		"access after a removal":          {[]operation{at(1, 2, remove, "", done), at(3, 4, readMe, "", "member")}, false},
		"access after a logout":           {[]operation{at(1, 2, logOut, "", done), at(3, 4, readMe, "", "member")}, false},
		"two logouts succeed":             {[]operation{at(1, 4, logOut, "", done), at(2, 3, logOut, "", done)}, false},
		"a grant outlives its revocation": {[]operation{at(1, 2, revokeGrant, "", done), at(3, 4, readUserinfo, "", done)}, false},
		"a grant outlives a deactivation": {[]operation{at(1, 2, deactivate, "", done), at(3, 4, readUserinfo, "", done)}, false},
		"a session outlives its grant": {
			[]operation{at(1, 2, revokeGrant, "", done), at(3, 4, readUserinfo, "", "invalid_token"), at(5, 6, readMe, "", "member")}, true,
		},
		"a change that was seen is taken back": {
			[]operation{at(1, 2, setRole, "admin", unknown), at(3, 4, readMe, "", "admin"), at(5, 6, readMe, "", "member")}, false,
		},
	} {
		if err := checkLinearizable(c.history); (err == nil) != c.good {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func TestOnlyTheWholeLogInOrderPasses(t *testing.T) {
	a, b, c := event{Position: 1, Hash: "a", Epoch: 1}, event{Position: 2, Hash: "b", Epoch: 1}, event{Position: 3, Hash: "c", Epoch: 1}
	log := []event{a, b, c}
	if repeats, err := checkDelivered(log, []event{a, b, a, b, c}); err != nil || repeats != 2 {
		t.Errorf("a refill: %d repeats, %v", repeats, err)
	}
	for name, received := range map[string][]event{
		"a gap": {a, c}, "a swap": {a, c, b, c}, "no tail": {a, b}, "nothing": nil,
		"another history": {a, {Position: 2, Hash: "x", Epoch: 1}, c}, "an event that the log lost": {a, b, c, {Position: 4, Epoch: 1}},
	} {
		if _, err := checkDelivered(log, received); err == nil {
			t.Errorf("%s passed", name)
		}
	}
}

func TestALostWriteIsFound(t *testing.T) {
	log := []event{{Type: "user.registered", Subject: "ana"}}
	if err := checkAcknowledged(log, []receipt{{"user.registered", "ana"}}); err != nil {
		t.Error(err)
	}
	for _, lost := range []receipt{{"user.registered", "bo"}, {"session.ended", "ana"}, {"admin", "ana"}} {
		if checkAcknowledged(log, []receipt{lost}) == nil {
			t.Errorf("%v passed", lost)
		}
	}
}

func TestLostOrDoubledMailIsFound(t *testing.T) {
	if repeats, err := checkMail([]string{"ana"}, []letter{{"ana", "1"}, {"ana", "1"}}); err != nil || repeats != 1 {
		t.Errorf("a repeat: %d repeats, %v", repeats, err)
	}
	for name, arrived := range map[string][]letter{"lost": {{"bo", "1"}}, "doubled": {{"ana", "1"}, {"ana", "2"}}} {
		if _, err := checkMail([]string{"ana"}, arrived); err == nil {
			t.Errorf("%s mail passed", name)
		}
	}
}
