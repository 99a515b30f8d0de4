package relay

import (
	"testing"

	"github.com/gatebook/gatebook/domain/system"
)

func TestTheVerdictOnEventsThatOnlyTheStreamHolds(t *testing.T) {
	for name, c := range map[string]struct {
		given evidence
		want  verdict
	}{
		"an unrelated database":            {evidence{}, otherInstallation},
		"a restored backup of another one": {evidence{moved: true}, otherInstallation},
		"a restore or a failover":          {evidence{related: true, moved: true}, restore},
		"a snapshot that was rolled back":  {evidence{related: true, lostOwn: true}, restore},
		"the original after a copy ran":    {evidence{related: true}, takenByCopy},
		"a rewrite":                        {evidence{related: true, lostOwn: true, rewritten: true}, rewrite},
		"a rewrite called a restore":       {evidence{related: true, rewritten: true, takeover: TakeRestored}, rewrite},
		"a rewrite to be discarded":        {evidence{related: true, rewritten: true, takeover: TakeDiscard}, rewrite},
		"the operator says restored":       {evidence{related: true, takeover: TakeRestored}, restore},
		"the operator says discard":        {evidence{related: true, moved: true, takeover: TakeDiscard}, discard},
	} {
		if got := c.given.judge(); got != c.want {
			t.Errorf("%s: got verdict %d, want %d", name, got, c.want)
		}
	}
}

func TestTheCauseOfARestoreFollowsFromWhatChanged(t *testing.T) {
	for former, want := range map[string]system.RestoreCause{
		"": system.CauseUnknown, fromBackup: system.CauseBackup, "7/5/9:02": system.CauseRollback, "7/5/9:01": system.CauseFailover, "7/4/8:02": system.CauseDump,
	} {
		if got := (identity{database: "7/5/9:02", formerDatabase: former}).cause(); got != want {
			t.Errorf("after %q: got %s, want %s", former, got, want)
		}
	}
}
