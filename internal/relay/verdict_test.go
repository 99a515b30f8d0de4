package relay

import (
	"testing"

	"github.com/google/uuid"

	"github.com/gatebook/gatebook/domain/system"
)

func TestTheVerdictOnEventsThatOnlyTheStreamHolds(t *testing.T) {
	for name, c := range map[string]struct {
		given evidence
		want  verdict
	}{
		"an unrelated database":                 {evidence{foreign: true}, otherInstallation},
		"a restored backup of another one":      {evidence{fromBackup: true, foreign: true}, otherInstallation},
		"a restore or a failover":               {evidence{related: true, own: true}, restore},
		"the original after a copy ran":         {evidence{related: true, foreign: true}, takenByCopy},
		"a second restore":                      {evidence{related: true, fromBackup: true, foreign: true}, restore},
		"a restore after a copy erased someone": {evidence{related: true, fromBackup: true, own: true, foreign: true, foreignRevokes: true}, takenByCopy},
		"a rewrite":                             {evidence{related: true, own: true, rewritten: true}, rewrite},
		"a rewrite called a restore":            {evidence{related: true, rewritten: true, takeover: TakeRestored}, rewrite},
		"a rewrite to be discarded":             {evidence{related: true, rewritten: true, takeover: TakeDiscard}, rewrite},
		"the operator says restored":            {evidence{related: true, foreign: true, takeover: TakeRestored}, restore},
		"the operator says discard":             {evidence{related: true, own: true, takeover: TakeDiscard}, discard},
	} {
		if got := c.given.judge(); got != c.want {
			t.Errorf("%s: got verdict %d, want %d", name, got, c.want)
		}
	}
}

func TestWhoseEventsAreADatabasesOwnPast(t *testing.T) {
	const primary, promoted, elsewhere = "7/5/9:01", "7/5/9:02", "8/5/6:01"
	known, unknown := uuid.UUID{1}, uuid.UUID{2}
	same, failedOver := identity{database: primary, formerDatabase: primary}, identity{database: promoted, formerDatabase: primary}
	backup := identity{database: "9/5/6:01", formerDatabase: primary, fromBackup: true}
	for name, c := range map[string]struct {
		lineage lineage
		by      publisher
		own     bool
	}{
		"its own run":                              {lineage{identity: same}, publisher{branch: known, database: primary}, true},
		"a copy of its files":                      {lineage{identity: same}, publisher{branch: unknown, database: primary}, false},
		"its later run, in one data folder":        {lineage{identity: same, private: true}, publisher{branch: unknown, database: primary}, true},
		"a restored copy, in one data folder":      {lineage{identity: same, private: true}, publisher{branch: unknown, database: elsewhere}, false},
		"the old primary after a restart":          {lineage{identity: failedOver}, publisher{branch: unknown, database: primary}, true},
		"a restored copy, after a failover":        {lineage{identity: failedOver}, publisher{branch: unknown, database: elsewhere}, false},
		"a promoted clone, after a failover":       {lineage{identity: failedOver}, publisher{branch: unknown, database: promoted}, false},
		"production that failed over, to a backup": {lineage{identity: backup}, publisher{branch: unknown, database: promoted}, true},
		"another restore, to a backup":             {lineage{identity: backup}, publisher{branch: unknown, database: elsewhere}, false},
		"the upgraded release, to an older backup": {lineage{identity: identity{fromBackup: true}}, publisher{branch: unknown, database: primary}, true},
		"an older release":                         {lineage{}, publisher{epoch: 1}, true},
	} {
		var d Divergence
		d.add(published{mark: mark{position: 5, hash: []byte{5}}, publisher: c.by}, mark{})
		c.lineage.known = []uuid.UUID{known}
		if got := c.lineage.ownPublishers(d)[c.by]; got != c.own {
			t.Errorf("%s: own is %v", name, got)
		}
	}
}

func TestTheCauseOfARestoreFollowsFromWhatChanged(t *testing.T) {
	for former, want := range map[string]system.RestoreCause{
		"": system.CauseUnknown, "7/5/9:02": system.CauseRollback, "7/5/9:01": system.CauseFailover, "7/4/8:02": system.CauseDump,
	} {
		if got := (identity{database: "7/5/9:02", formerDatabase: former}).cause(); got != want {
			t.Errorf("after %q: got %s, want %s", former, got, want)
		}
	}
}
