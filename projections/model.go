package projections

import (
	"fmt"
	"sync"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgtype"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/org"
	"github.com/gatebook/gatebook/projections/column"
)

// Key is a row's primary key: one id, or two.
type Key [2]domain.ID

// Model is one read model: a table whose rows are folded from events in Go, by
// the same code live and in replay.
type Model[Row any] struct {
	Table string
	// Revision starts at 1. Raise it when a release changes the columns, the indexes, or the rows
	// that stored events give: the upgrade then rebuilds the table, and older nodes stop writing.
	Revision int
	// Columns lists the primary key first: KeyColumns of them.
	Columns    func(*Row) []column.Column
	KeyColumns int
	Indexes    []Index
	// KeyOf names the row that a record changes, and says whether it is the row's first record.
	// ok must depend on the event's type alone: an upgrade reads only the types for which it is true.
	KeyOf  func(domain.Record) (k Key, first, ok bool)
	Evolve func(*Row, domain.Record)
	// Gone, if set, picks the rows that are deleted and not kept.
	Gone func(*Row) bool
	// Sweep, if set, may queue a statement for a record that concerns many rows.
	// Whether it does must also depend on the event's type alone.
	Sweep func(table string, r domain.Record, writes *pgx.Batch)
	// OrgColumn, if set, names the column by which rows go with their organisation: in one statement, however many are deleted at once.
	OrgColumn string

	once sync.Once
	sql  modelSQL
}

// Index is an index of a model's table. On is what follows the table's name in CREATE INDEX.
type Index struct{ Name, On string }

// modelSQL holds a model's statements, with %[1]s for the table's name.
type modelSQL struct {
	create, load, upsert, remove, keys, selected string
}

// ReadModel is a Model of any row type.
type ReadModel interface {
	name() string
	revision() int
	fingerprint() string
	concerns(domain.Event) bool
	statements() *modelSQL
	indexList() []Index
	newFold(table string, empty bool) folder
}

func (m *Model[Row]) name() string       { return m.Table }
func (m *Model[Row]) revision() int      { return m.Revision }
func (m *Model[Row]) indexList() []Index { return m.Indexes }

// List returns the model's columns for a SELECT.
func (m *Model[Row]) List(alias string) string { return column.Qualified(alias, m.Columns(new(Row))) }

func (m *Model[Row]) statements() *modelSQL {
	m.once.Do(func() {
		all := m.Columns(new(Row))
		keys := all[:m.KeyColumns]
		name := func(c column.Column, _ int) string { return c.Name }
		array := func(c column.Column, n int) string { return fmt.Sprintf("$%d::%s[]", n, c.SQLType) }
		wanted := "unnest(" + column.Join(keys, array) + ") k(" + column.Join(keys, name) + ")"
		match := "(" + column.Qualified("t", keys) + ") = (" + column.Qualified("k", keys) + ")"
		onConflict := "DO NOTHING"
		if others := all[m.KeyColumns:]; len(others) > 0 {
			onConflict = "DO UPDATE SET " + column.Join(others, func(c column.Column, _ int) string { return c.Name + " = excluded." + c.Name })
		}
		m.sql = modelSQL{
			keys:     column.Join(keys, name),
			selected: "SELECT " + column.Qualified("t", all) + " FROM " + m.Table + " t ",
			create: "CREATE TABLE %[1]s (" + column.Join(all, func(c column.Column, _ int) string { return c.Name + " " + c.SQLType }) +
				", CONSTRAINT %[1]s_pkey PRIMARY KEY (" + column.Join(keys, name) + ")) WITH (fillfactor = 90)",
			// LIMIT keeps this one index lookup a key, whatever the table's statistics say.
			load: "SELECT found.* FROM " + wanted + ", LATERAL (SELECT " + column.Qualified("t", all) +
				" FROM %[1]s t WHERE " + match + " LIMIT 1) found",
			upsert: "INSERT INTO %[1]s (" + column.Join(all, name) + ") SELECT * FROM unnest(" + column.Join(all, array) +
				") ON CONFLICT (" + column.Join(keys, name) + ") " + onConflict,
			remove: "DELETE FROM %[1]s WHERE ctid = ANY (ARRAY(SELECT found.ctid FROM " + wanted +
				", LATERAL (SELECT ctid FROM %[1]s t WHERE " + match + " LIMIT 1) found))",
		}
	})
	return &m.sql
}

// queueSweeps queues the statements for the records that concern many rows.
func (m *Model[Row]) queueSweeps(table string, records []domain.Record, writes *pgx.Batch) {
	if m.Sweep != nil {
		for _, r := range records {
			m.Sweep(table, r, writes)
		}
	}
	m.queueDeletedOrgs(table, records, writes)
}

func (m *Model[Row]) queueDeletedOrgs(table string, records []domain.Record, writes *pgx.Batch) {
	if m.OrgColumn == "" {
		return
	}
	var deleted []domain.ID
	for _, r := range records {
		if _, is := r.Event.(*org.Deleted); is {
			deleted = append(deleted, r.AggregateID)
		}
	}
	if deleted != nil {
		writes.Queue(`DELETE FROM `+table+` WHERE `+m.OrgColumn+` = ANY($1)`, column.Args(deleted))
	}
}

// keyArrays returns an array for each column of the primary key.
func (m *Model[Row]) keyArrays(keys []Key) []any {
	arrays := make([]any, m.KeyColumns)
	for part := range arrays {
		ids := make([]domain.ID, len(keys))
		for i, k := range keys {
			ids[i] = k[part]
		}
		arrays[part] = column.Args(ids)
	}
	return arrays
}

func (m *Model[Row]) queueLoad(table string, keys []Key, into map[Key]*Row, reads *pgx.Batch) {
	reads.Queue(fmt.Sprintf(m.statements().load, table), m.keyArrays(keys)...).Query(func(rows pgx.Rows) error {
		var row Row
		targets := column.Fields(m.Columns(&row))
		_, err := pgx.ForEachRow(rows, targets, func() error {
			var k Key
			for part := range m.KeyColumns {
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
func (m *Model[Row]) queueSave(table string, keys []Key, rows map[Key]*Row, writes *pgx.Batch) {
	var (
		values []pgtype.FlatArray[any]
		gone   []Key
	)
	for _, k := range keys {
		if m.Gone != nil && m.Gone(rows[k]) {
			gone = append(gone, k)
			continue
		}
		for i, c := range m.Columns(rows[k]) {
			if i == len(values) {
				values = append(values, make([]any, 0, len(keys)))
			}
			values[i] = append(values[i], c.Field)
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

// OwnStream is the KeyOf of a model whose rows are aggregates with events of type E.
func OwnStream[E domain.Event](r domain.Record) (k Key, first, ok bool) {
	_, ok = r.Event.(E)
	return Key{r.AggregateID}, r.Version == 1, ok
}
