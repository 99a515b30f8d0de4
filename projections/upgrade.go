package projections

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"slices"

	"github.com/jackc/pgx/v5"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/catalog"
)

// ErrNotBuilt means that a table is missing or from another release.
var ErrNotBuilt = errors.New("the read models are missing or outdated: run `gatebook migrate`")

// Revisions is the sum of the models' revisions, so it rises when a model is added or changed.
func (models Set) Revisions() (sum int) {
	for _, m := range models {
		sum += m.revision()
	}
	return sum
}

// fingerprint identifies a model's columns, indexes and revision. Databases
// store it, so a change to this function would rebuild every table.
func (m *Model[Row]) fingerprint() string {
	hash := sha256.New()
	fmt.Fprintln(hash, m.Revision, m.KeyColumns)
	for _, c := range m.Columns(new(Row)) {
		fmt.Fprintln(hash, c.Name, c.SQLType)
	}
	for _, i := range m.Indexes {
		fmt.Fprintln(hash, i.Name, i.On)
	}
	return fmt.Sprintf("%.8x", hash.Sum(nil))
}

// concerns reports whether events of that type can change the model's table.
func (m *Model[Row]) concerns(e domain.Event) bool {
	r, writes := domain.Record{Event: e}, &pgx.Batch{}
	m.queueSweeps(m.Table, []domain.Record{r}, writes)
	_, _, changesRow := m.KeyOf(r)
	return changesRow || writes.Len() > 0
}

// eventTypes names the types that concern any of the models.
func (models Set) eventTypes() []string {
	names := []string{}
	for _, e := range catalog.Events() {
		if slices.ContainsFunc(models, func(m ReadModel) bool { return m.concerns(e) }) {
			names = append(names, e.Type().Name)
		}
	}
	return names
}

// outdated returns the models whose table is missing, or was built with another fingerprint.
func (models Set) outdated(ctx context.Context, db DB) (Set, error) {
	var built map[string]string
	err := db.QueryRow(ctx, `SELECT json_object_agg(name, fingerprint) FROM read_models WHERE to_regclass(name) IS NOT NULL`).Scan(&built)
	return slices.DeleteFunc(slices.Clone(models), func(m ReadModel) bool { return built[m.name()] == m.fingerprint() }), err
}

// markBuilt stores the models' fingerprints. It belongs in the transaction that puts their tables in place.
func (models Set) markBuilt(ctx context.Context, tx DB) error {
	rows := &pgx.Batch{}
	for _, m := range models {
		rows.Queue(`INSERT INTO read_models (name, revision, fingerprint) VALUES ($1, $2, $3)
			ON CONFLICT (name) DO UPDATE SET revision = excluded.revision, fingerprint = excluded.fingerprint`, m.name(), m.revision(), m.fingerprint())
	}
	return tx.SendBatch(ctx, rows).Close()
}

// CheckBuilt returns ErrNotBuilt unless the live tables are this release's.
func (models Set) CheckBuilt(ctx context.Context, db DB) error {
	outdated, err := models.outdated(ctx, db)
	if err == nil && len(outdated) > 0 {
		return ErrNotBuilt
	}
	return err
}

// EnsureBuilt builds the models that are missing or outdated, or waits for the node that does.
// It leaves the other tables alone.
func (r Replayer) EnsureBuilt(ctx context.Context) error {
	for {
		if err := r.Models.CheckBuilt(ctx, r.Pool); !errors.Is(err, ErrNotBuilt) {
			return err
		}
		if err := r.exclusively(ctx, func() error { return r.upgrade(ctx) }); !errors.Is(err, ErrReplayRunning) {
			return err
		}
		if err := pause(ctx, swapRetry/5); err != nil {
			return err
		}
	}
}

// upgrade needs the replay lock.
func (r Replayer) upgrade(ctx context.Context) error {
	outdated, err := r.Models.outdated(ctx, r.Pool)
	if err != nil {
		return err
	}
	var empty, toReplay Set
	for _, m := range outdated {
		var needsReplay bool
		err := r.Pool.QueryRow(ctx, `SELECT to_regclass($1) IS NOT NULL OR EXISTS (SELECT FROM unnest($2::text[]) k,
			LATERAL (SELECT FROM events WHERE type = k ORDER BY type, position LIMIT 1) found)`, m.name(), Set{m}.eventTypes()).Scan(&needsReplay)
		if err != nil {
			return err
		}
		if needsReplay {
			toReplay = append(toReplay, m)
		} else {
			empty = append(empty, m)
		}
	}
	if err := r.createEmpty(ctx, empty); err != nil || len(toReplay) == 0 {
		return err
	}
	s := newShadow(toReplay)
	if len(toReplay) < len(r.Models) {
		s.types = toReplay.eventTypes()
	}
	return r.rebuild(ctx, s)
}

// createEmpty makes the live tables of models that no stored event concerns. It takes
// no append lock: until it commits, an append that concerns one fails for want of the table.
func (r Replayer) createEmpty(ctx context.Context, models Set) error {
	if len(models) == 0 {
		return nil
	}
	live := &shadow{Projector: Projector{Models: models}}
	return pgx.BeginFunc(ctx, r.Pool, func(tx pgx.Tx) error {
		if err := live.create(ctx, tx); err != nil {
			return fmt.Errorf("create new read models: %w", err)
		}
		if err := live.index(ctx, tx); err != nil {
			return fmt.Errorf("index new read models: %w", err)
		}
		return models.markBuilt(ctx, tx)
	})
}
