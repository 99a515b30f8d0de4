package projections

import (
	"context"
	"crypto/rand"
	"fmt"
	"strings"

	"github.com/jackc/pgx/v5"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/eventstore"
)

const replayPage = 4000

// shadow is a set of tables that a replay fills beside the live ones. Each
// replay names its own, so one that lost its lock cannot write into another's.
type shadow struct {
	Projector
	position int64
}

func newShadow(models Set) *shadow {
	return &shadow{Projector: Projector{Models: models, suffix: "_shadow_" + strings.ToLower(rand.Text()[:8])}}
}

func (s *shadow) create(ctx context.Context, db eventstore.Querier) error {
	return s.alter(ctx, db, func(m ReadModel, table string) []string {
		return []string{fmt.Sprintf(m.statements().create, table)}
	})
}

// index runs after the bulk of the rows is in, which is faster than keeping indexes up to date.
func (s *shadow) index(ctx context.Context, db eventstore.Querier) error {
	return s.alter(ctx, db, func(m ReadModel, table string) (statements []string) {
		for _, i := range m.indexList() {
			statements = append(statements, fmt.Sprintf("CREATE INDEX %[1]s_%[2]s ON %[1]s %[3]s", table, i.Name, i.On))
		}
		// Statistics of a nearly empty table would have prepared statements scan it while it grows.
		if s.position > replayPage {
			statements = append(statements, "ANALYZE "+table)
		}
		return statements
	})
}

// replaceLive needs the append lock. Readers queue behind its wait for the
// tables, so it gives up soon.
func (s *shadow) replaceLive(ctx context.Context, tx eventstore.Querier) error {
	for _, statement := range []string{
		`SET LOCAL statement_timeout = '200ms'`,
		`DROP TABLE IF EXISTS ` + s.Models.tableList(),
		`SET LOCAL statement_timeout TO DEFAULT`,
		fmt.Sprintf(`UPDATE log_state SET read_models = %d, rebuilds = rebuilds + 1`, Layout),
	} {
		if _, err := tx.Exec(ctx, statement); err != nil {
			return err
		}
	}
	return s.alter(ctx, tx, func(m ReadModel, table string) []string {
		statements := []string{fmt.Sprintf("ALTER TABLE %s RENAME TO %s", table, m.name())}
		for _, i := range append([]Index{{Name: "pkey"}}, m.indexList()...) {
			statements = append(statements, fmt.Sprintf("ALTER INDEX %[1]s_%[3]s RENAME TO %[2]s_%[3]s", table, m.name(), i.Name))
		}
		return statements
	})
}

func (s *shadow) alter(ctx context.Context, db eventstore.Querier, statements func(m ReadModel, table string) []string) error {
	var script []string
	for _, m := range s.Models {
		script = append(script, statements(m, m.name()+s.suffix)...)
	}
	_, err := db.Exec(ctx, strings.Join(script, ";\n"))
	return err
}

// catchUp projects the events that the shadow lacks, through one connection.
func (s *shadow) catchUp(ctx context.Context, db eventstore.Querier) error {
	for {
		records, err := readPage(ctx, db, s.position)
		if err != nil {
			return err
		}
		if err := s.apply(ctx, db, records); err != nil || len(records) < replayPage {
			return err
		}
	}
}

func readPage(ctx context.Context, db eventstore.Querier, after int64) ([]domain.Record, error) {
	events, err := eventstore.ReadWithPrivate(ctx, db, after, replayPage)
	if err != nil {
		return nil, err
	}
	return DecodeAll(events)
}

func (s *shadow) apply(ctx context.Context, db eventstore.Querier, records []domain.Record) error {
	if len(records) == 0 {
		return nil
	}
	for i, r := range records {
		if expected := s.position + int64(i) + 1; r.Position != expected {
			return fmt.Errorf("the log lacks position %d", expected)
		}
	}
	writes := &pgx.Batch{}
	if err := s.project(ctx, db, records, writes); err != nil {
		return err
	}
	if err := db.SendBatch(ctx, writes).Close(); err != nil {
		return fmt.Errorf("write the rebuilt rows: %w", err)
	}
	s.position += int64(len(records))
	return nil
}

// dropShadows needs the replay lock.
func (models Set) dropShadows(ctx context.Context, db eventstore.Querier) error {
	var tables *string
	err := db.QueryRow(ctx, `SELECT string_agg(quote_ident(tablename), ', ') FROM pg_tables
		WHERE schemaname = current_schema() AND tablename ~ $1`,
		"^("+strings.Join(models.Tables(), "|")+")_shadow_[a-z2-7]{8}$").Scan(&tables)
	if err != nil || tables == nil {
		return err
	}
	_, err = db.Exec(ctx, `DROP TABLE IF EXISTS `+*tables)
	return err
}
