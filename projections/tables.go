package projections

import (
	"context"
	"fmt"
	"strings"

	"github.com/gatebook/gatebook/eventstore"
)

// Tables names the live read models. A replay's own tables add "_shadow_" and a random ending.
func Tables() []string { return strings.Split(tableList(""), ", ") }

// CheckNamesFree refuses a database without a log in which a read model's name
// is taken: the first replay would drop that table, which is someone else's.
func CheckNamesFree(ctx context.Context, db eventstore.Querier) error {
	var taken *string
	err := db.QueryRow(ctx, `WITH visible AS (SELECT tablename FROM pg_tables WHERE schemaname = ANY (current_schemas(false)))
		SELECT string_agg(DISTINCT '"' || tablename || '"', ', ') FROM visible
		WHERE tablename = ANY ($1::text[]) AND NOT EXISTS (SELECT FROM visible WHERE tablename = 'log_state')`, Tables()).Scan(&taken)
	if err == nil && taken != nil {
		return fmt.Errorf("another application's tables are in the way (%s): give Gatebook a database or schema of its own", *taken)
	}
	return err
}
