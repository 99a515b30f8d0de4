package projections

import (
	"context"
	"crypto/rand"
	"fmt"
	"strings"

	"github.com/jackc/pgx/v5"

	"github.com/gatebook/gatebook/eventstore"
)

// shadow is a set of tables that a replay fills beside the live ones. Each
// replay names its own, so one that lost its lock cannot write into another's.
type shadow struct {
	Projector
	// types, if not nil, are the only event types that are read.
	types    []string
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
		`UPDATE log_state SET rebuilds = rebuilds + 1`,
	} {
		if _, err := tx.Exec(ctx, statement); err != nil {
			return err
		}
	}
	if err := s.Models.markBuilt(ctx, tx); err != nil {
		return err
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
		after := s.position
		page, err := readPage(ctx, db, after, s.types)
		if err != nil {
			return err
		}
		if err := s.apply(ctx, db, page); err != nil || page.through-after < replayPage {
			return err
		}
	}
}

func (s *shadow) apply(ctx context.Context, db eventstore.Querier, page logPage) error {
	writes := &pgx.Batch{}
	if err := s.project(ctx, db, page.records, writes); err != nil {
		return err
	}
	if writes.Len() > 0 {
		if err := db.SendBatch(ctx, writes).Close(); err != nil {
			return fmt.Errorf("write the rebuilt rows: %w", err)
		}
	}
	s.position = page.through
	return nil
}

// shadowTables lists the shadow tables that exist, separated by commas.
func (models Set) shadowTables(ctx context.Context, db eventstore.Querier) (tables string, err error) {
	err = db.QueryRow(ctx, `SELECT coalesce(string_agg(quote_ident(tablename), ', '), '') FROM pg_tables
		WHERE schemaname = current_schema() AND tablename ~ $1`,
		"^("+strings.Join(models.Tables(), "|")+")_shadow_[a-z2-7]{8}$").Scan(&tables)
	return tables, err
}

// dropShadows needs the replay lock.
func (models Set) dropShadows(ctx context.Context, db eventstore.Querier) error {
	tables, err := models.shadowTables(ctx, db)
	if err != nil || tables == "" {
		return err
	}
	_, err = db.Exec(ctx, `DROP TABLE IF EXISTS `+tables)
	return err
}
