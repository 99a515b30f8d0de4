package projections

import (
	"context"
	"fmt"

	"github.com/jackc/pgx/v5"
)

// maxDifferences bounds the report for each table.
const maxDifferences = 1000

// Difference is a row that is not what the log says. It names columns and not
// their values, which may be secret.
type Difference struct {
	Table string
	Key   string
	// Problem is "missing", "not in the log" or "differs in" with the columns.
	Problem string
}

// Check builds shadow tables and compares them with the live tables at one position. It changes nothing.
func (r Replayer) Check(ctx context.Context) (differences []Difference, position int64, err error) {
	if err := r.Models.CheckBuilt(ctx, r.Pool); err != nil {
		return nil, 0, err
	}
	s := newShadow(r.Models)
	err = r.exclusively(ctx, func() error {
		if err := r.fill(ctx, s); err != nil {
			return err
		}
		return pgx.BeginTxFunc(ctx, r.Pool, pgx.TxOptions{IsoLevel: pgx.RepeatableRead}, func(tx pgx.Tx) error {
			if err := s.catchUp(ctx, tx); err != nil {
				return err
			}
			position = s.position
			for _, m := range r.Models {
				found, err := compare(ctx, tx, m, m.name()+s.suffix)
				if err != nil {
					return fmt.Errorf("compare %s: %w", m.name(), err)
				}
				differences = append(differences, found...)
			}
			return nil
		})
	})
	return differences, position, err
}

func compare(ctx context.Context, tx pgx.Tx, m ReadModel, rebuilt string) ([]Difference, error) {
	rows, err := tx.Query(ctx, fmt.Sprintf(`SELECT '%[1]s', concat_ws('/', %[3]s), CASE
			WHEN live IS NULL THEN 'missing'
			WHEN rebuilt IS NULL THEN 'not in the log'
			ELSE 'differs in ' || (SELECT string_agg(key, ', ') FROM jsonb_each(to_jsonb(live)) WHERE value <> to_jsonb(rebuilt)->key)
		END
		FROM %[1]s live FULL JOIN %[2]s rebuilt USING (%[3]s)
		WHERE ROW(live.*) IS DISTINCT FROM ROW(rebuilt.*) ORDER BY 2 LIMIT %[4]d`, m.name(), rebuilt, m.statements().keys, maxDifferences))
	if err != nil {
		return nil, err
	}
	return pgx.CollectRows(rows, pgx.RowToStructByPos[Difference])
}
