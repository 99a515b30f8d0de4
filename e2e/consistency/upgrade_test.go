package consistency

import (
	"context"
	"errors"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/org"
	"github.com/gatebook/gatebook/eventstore"
	"github.com/gatebook/gatebook/internal/testing/apitest"
	"github.com/gatebook/gatebook/projections"
	"github.com/gatebook/gatebook/projections/column"
	"github.com/gatebook/gatebook/projections/readmodels"
)

type tally struct {
	orgID  domain.ID
	events int64
}

// tallyOf is the read model of a later release: it counts each organisation's events of type E.
func tallyOf[E domain.Event](step int64) *projections.Model[tally] {
	return &projections.Model[tally]{
		Table: "tallies", Revision: 1, KeyColumns: 1,
		Columns: func(t *tally) []column.Column {
			return []column.Column{column.ID("org_id", &t.orgID), column.Number("events", &t.events)}
		},
		KeyOf:  projections.OwnStream[E],
		Evolve: func(t *tally, r domain.Record) { t.orgID, t.events = r.AggregateID, t.events+step },
	}
}

func replayerWith(n *apitest.Node, added projections.ReadModel) projections.Replayer {
	r := n.Replayer(nil)
	r.Models = append(slices.Clone(readmodels.All), added)
	return r
}

func queryText(t *testing.T, n *apitest.Node, sql string, args ...any) (text string) {
	t.Helper()
	if err := n.Pool.QueryRow(t.Context(), sql, args...).Scan(&text); err != nil {
		t.Fatal(err)
	}
	return text
}

func tableOIDs(t *testing.T, n *apitest.Node, tables ...string) string {
	return queryText(t, n, `SELECT array_agg(name::regclass::oid)::text FROM unnest($1::text[]) name`, tables)
}

func TestAnUpgradeRebuildsOnlyTheModelThatChanged(t *testing.T) {
	t.Parallel()
	n := apitest.Start(t)
	n.Register("ana@example.com", "Acme").Call("PATCH", "org", apitest.JSON{"name": "Acme Ltd"}).Want(200)
	others := tableOIDs(t, n, readmodels.All.Tables()...)

	revised, indexed, widened := tallyOf[org.Event](10), tallyOf[org.Event](100), tallyOf[org.Event](1000)
	revised.Revision, indexed.Revision, widened.Revision = 2, 2, 2
	indexed.Indexes = []projections.Index{{Name: "by_events", On: "(events)"}}
	widened.Indexes, widened.Columns = indexed.Indexes, func(t *tally) []column.Column {
		return append(indexed.Columns(t), column.Number("again", &t.events))
	}
	for _, release := range []struct {
		change string
		model  *projections.Model[tally]
		want   string
	}{
		{"a new model", tallyOf[org.Event](1), "2"},
		{"the same fingerprint", tallyOf[org.Event](5), "2"},
		{"a new revision", revised, "20"},
		{"a new index", indexed, "200"},
		{"a new column", widened, "2000"},
	} {
		if err := replayerWith(n, release.model).EnsureBuilt(t.Context()); err != nil {
			t.Fatal(err)
		}
		if got := queryText(t, n, `SELECT events::text FROM tallies`); got != release.want {
			t.Errorf("after %s the tally is %s, want %s", release.change, got, release.want)
		}
		if tableOIDs(t, n, readmodels.All.Tables()...) != others {
			t.Fatalf("%s rebuilt other tables", release.change)
		}
	}
}

func TestANewModelWithoutEventsIsCreatedWhileTheAppendLockIsHeld(t *testing.T) {
	t.Parallel()
	n := apitest.Start(t)
	n.Register("ana@example.com", "Acme")
	r := replayerWith(n, tallyOf[*org.Deleted](1))
	r.Progress = func(int64, int64) { t.Error("the log was replayed") }
	if err := r.Models.CheckBuilt(t.Context(), n.Pool); !errors.Is(err, projections.ErrNotBuilt) {
		t.Fatalf("before the upgrade: got %v", err)
	}
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	defer cancel()

	err := n.Store.WithLock(ctx, func(eventstore.Querier, eventstore.Head) error { return r.EnsureBuilt(ctx) })

	if err := errors.Join(err, r.Models.CheckBuilt(ctx, n.Pool)); err != nil {
		t.Fatal(err)
	}
}

func TestAnUpgradeReadsOnlyItsEventsButStopsAtAGap(t *testing.T) {
	t.Parallel()
	n := apitest.Start(t)
	n.Register("ana@example.com", "Acme").Call("PATCH", "org", apitest.JSON{"name": "Acme Ltd"}).Want(200)
	tamper := func(statement string) {
		t.Helper()
		if _, err := n.Pool.Exec(t.Context(), `ALTER TABLE events DISABLE TRIGGER USER; `+statement+`; ALTER TABLE events ENABLE TRIGGER USER`); err != nil {
			t.Fatal(err)
		}
	}
	tamper(`UPDATE events SET type_version = type_version + 90 WHERE type = 'user.registered'`)
	err := replayerWith(n, tallyOf[org.Event](1)).EnsureBuilt(t.Context())
	tamper(`UPDATE events SET type_version = type_version - 90 WHERE type = 'user.registered'`)
	if err != nil {
		t.Errorf("an event that the model does not need was decoded: %v", err)
	}

	revised := tallyOf[org.Event](1)
	revised.Revision = 2
	tamper(`CREATE TABLE removed AS SELECT * FROM events WHERE position = 2; DELETE FROM events WHERE position = 2`)
	err = replayerWith(n, revised).EnsureBuilt(t.Context())
	tamper(`INSERT INTO events SELECT * FROM removed`)
	if err == nil || !strings.Contains(err.Error(), "the log lacks position 2") {
		t.Errorf("got %v, want an error about position 2", err)
	}
}
