package projections

import (
	"fmt"
	"sync"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgtype"

	"github.com/gatebook/gatebook/domain"
)

// key is a row's primary key: one id, or two.
type key [2]domain.ID

// model is one read model: a table whose rows are folded from events in Go, by
// the same code live and in replay.
type model[Row any] struct {
	table string
	// columns lists the primary key first: keyColumns of them.
	columns    func(*Row) []column
	keyColumns int
	indexes    []index
	// keyOf names the row that a record changes, and says whether it is the row's first record.
	keyOf  func(domain.Record) (k key, first, ok bool)
	evolve func(*Row, domain.Record)
	// gone, if set, picks the rows that are deleted and not kept.
	gone func(*Row) bool
	// sweep, if set, may queue a statement for a record that concerns many rows.
	sweep func(table string, r domain.Record, writes *pgx.Batch)

	once sync.Once
	sql  modelSQL
}

type index struct{ name, definition string }

// modelSQL holds a model's statements, with %[1]s for the table's name.
type modelSQL struct{ create, load, upsert, remove, keys, selected string }

// readModel is a model of any row type.
type readModel interface {
	name() string
	statements() *modelSQL
	indexList() []index
	// fold queues the reads that the records need. Once those have run, write queues the changes.
	fold(table string, records []domain.Record, reads *pgx.Batch) (write func(*pgx.Batch))
}

func (m *model[Row]) name() string       { return m.table }
func (m *model[Row]) indexList() []index { return m.indexes }

// list returns the model's columns for a SELECT.
func (m *model[Row]) list(alias string) string { return qualified(alias, m.columns(new(Row))) }

func (m *model[Row]) statements() *modelSQL {
	m.once.Do(func() {
		all := m.columns(new(Row))
		keys := all[:m.keyColumns]
		name := func(c column, _ int) string { return c.name }
		array := func(c column, n int) string { return fmt.Sprintf("$%d::%s[]", n, c.sqlType) }
		wanted := "unnest(" + join(keys, array) + ") k(" + join(keys, name) + ")"
		match := "(" + qualified("t", keys) + ") = (" + qualified("k", keys) + ")"
		m.sql = modelSQL{
			keys:     join(keys, name),
			selected: "SELECT " + qualified("t", all) + " FROM " + m.table + " t ",
			create: "CREATE TABLE %[1]s (" + join(all, func(c column, _ int) string { return c.name + " " + c.sqlType }) +
				", CONSTRAINT %[1]s_pkey PRIMARY KEY (" + join(keys, name) + ")) WITH (fillfactor = 90)",
			// LIMIT keeps this one index lookup a key, whatever the table's statistics say.
			load: "SELECT found.* FROM " + wanted + ", LATERAL (SELECT " + qualified("t", all) +
				" FROM %[1]s t WHERE " + match + " LIMIT 1) found",
			upsert: "INSERT INTO %[1]s (" + join(all, name) + ") SELECT * FROM unnest(" + join(all, array) +
				") ON CONFLICT (" + join(keys, name) + ") DO UPDATE SET " +
				join(all[m.keyColumns:], func(c column, _ int) string { return c.name + " = excluded." + c.name }),
			remove: "DELETE FROM %[1]s WHERE ctid = ANY (ARRAY(SELECT found.ctid FROM " + wanted +
				", LATERAL (SELECT ctid FROM %[1]s t WHERE " + match + " LIMIT 1) found))",
		}
	})
	return &m.sql
}

func (m *model[Row]) fold(table string, records []domain.Record, reads *pgx.Batch) func(*pgx.Batch) {
	var (
		rows            map[key]*Row
		touched, stored []key
	)
	for _, r := range records {
		k, first, ok := m.keyOf(r)
		if !ok || rows[k] != nil {
			continue
		}
		if rows == nil {
			rows = map[key]*Row{}
		}
		rows[k], touched = new(Row), append(touched, k)
		if !first {
			stored = append(stored, k)
		}
	}
	if len(stored) > 0 {
		m.queueLoad(table, stored, rows, reads)
	}
	return func(writes *pgx.Batch) {
		for _, r := range records {
			if k, _, ok := m.keyOf(r); ok {
				m.evolve(rows[k], r)
			}
		}
		m.queueSave(table, touched, rows, writes)
		if m.sweep != nil {
			for _, r := range records {
				m.sweep(table, r, writes)
			}
		}
	}
}

// keyArrays returns an array for each column of the primary key.
func (m *model[Row]) keyArrays(keys []key) []any {
	arrays := make([]any, m.keyColumns)
	for part := range arrays {
		ids := make([]domain.ID, len(keys))
		for i, k := range keys {
			ids[i] = k[part]
		}
		arrays[part] = args(ids)
	}
	return arrays
}

func (m *model[Row]) queueLoad(table string, keys []key, into map[key]*Row, reads *pgx.Batch) {
	reads.Queue(fmt.Sprintf(m.statements().load, table), m.keyArrays(keys)...).Query(func(rows pgx.Rows) error {
		var row Row
		targets := fields(m.columns(&row))
		_, err := pgx.ForEachRow(rows, targets, func() error {
			var k key
			for part := range m.keyColumns {
				value, err := targets[part].(pgtype.UUIDValuer).UUIDValue()
				if err != nil {
					return err
				}
				k[part] = value.Bytes
			}
			*into[k] = row
			return nil
		})
		return err
	})
}

// queueSave writes any number of rows with one statement, which takes an array for each column, and deletes with another.
func (m *model[Row]) queueSave(table string, keys []key, rows map[key]*Row, writes *pgx.Batch) {
	var (
		values []pgtype.FlatArray[any]
		gone   []key
	)
	for _, k := range keys {
		if m.gone != nil && m.gone(rows[k]) {
			gone = append(gone, k)
			continue
		}
		for i, c := range m.columns(rows[k]) {
			if i == len(values) {
				values = append(values, make([]any, 0, len(keys)))
			}
			values[i] = append(values[i], c.field)
		}
	}
	if gone != nil {
		writes.Queue(fmt.Sprintf(m.statements().remove, table), m.keyArrays(gone)...)
	}
	if values == nil {
		return
	}
	arrays := make([]any, len(values))
	for i := range values {
		arrays[i] = values[i]
	}
	writes.Queue(fmt.Sprintf(m.statements().upsert, table), arrays...)
}

// ownStream is the keyOf of a model whose rows are aggregates with events of type E.
func ownStream[E domain.Event](r domain.Record) (k key, first, ok bool) {
	_, ok = r.Event.(E)
	return key{r.AggregateID}, r.Version == 1, ok
}
