package eventstore

import (
	"context"
	"maps"
	"slices"

	"github.com/jackc/pgx/v5"
)

// A list is a name with a version, for a decision that rests on many streams: it reads
// the version first and expects it like a stream's. No stream may have a list's name.

// ListVersion returns 0 for a list that no append has changed.
func ListVersion(ctx context.Context, q Querier, name string) (version int64, err error) {
	err = q.QueryRow(ctx, `SELECT `+ListVersionSQL("$1"), name).Scan(&version)
	return version, err
}

// ListVersionSQL is ListVersion as a part of another statement.
func ListVersionSQL(name string) string {
	return `coalesce((SELECT version FROM list_versions WHERE name = ` + name + `), 0)`
}

func queueListChanges(writes *pgx.Batch, batch []*request) {
	changed := map[string]bool{}
	for _, r := range batch {
		for _, name := range r.ChangedLists {
			changed[name] = true
		}
	}
	if len(changed) > 0 {
		writes.Queue(`INSERT INTO list_versions AS l SELECT name, 1 FROM unnest($1::text[]) name
			ON CONFLICT (name) DO UPDATE SET version = l.version + 1`, slices.Collect(maps.Keys(changed)))
	}
}
