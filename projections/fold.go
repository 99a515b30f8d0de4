package projections

import (
	"bytes"
	"cmp"
	"maps"
	"slices"

	"github.com/jackc/pgx/v5"

	"github.com/gatebook/gatebook/domain"
)

// folder is a fold of any row type.
type folder interface {
	// prepare queues the reads that the records need. Once those have run, evolve applies the records.
	prepare(records []domain.Record, reads *pgx.Batch)
	// evolve returns the statements that must run straight after the next save.
	evolve(records []domain.Record) (sweeps []*pgx.QueuedQuery)
	// save forgets the rows. Each function that it returns queues the writing of some of them.
	save() []func(*pgx.Batch)
}

// fold holds the rows of one table that records have changed, until they are saved.
// An append saves after its own events. A replay keeps them over many pages, and so writes most rows once.
type fold[Row any] struct {
	*Model[Row]
	table string
	// empty is set while the table has no row, so there is none to load or to delete.
	empty bool
	rows  map[Key]*Row
	steps []step[Row]
}

// step pairs a record, by its index, with the row that it changes.
type step[Row any] struct {
	record int
	key    Key
	row    *Row
}

func (m *Model[Row]) newFold(table string, empty bool) folder {
	return &fold[Row]{Model: m, table: table, empty: empty}
}

func (f *fold[Row]) prepare(records []domain.Record, reads *pgx.Batch) {
	var stored []Key
	for i := range records {
		k, first, ok := f.KeyOf(records[i])
		if !ok {
			continue
		}
		row := f.rows[k]
		if row == nil {
			if f.rows == nil {
				f.rows = map[Key]*Row{}
			}
			row = new(Row)
			if f.rows[k] = row; !first && !f.empty {
				stored = append(stored, k)
			}
		}
		f.steps = append(f.steps, step[Row]{i, k, row})
	}
	if len(stored) > 0 {
		f.queueLoad(f.table, stored, f.rows, reads)
	}
}

func (f *fold[Row]) evolve(records []domain.Record) []*pgx.QueuedQuery {
	for _, s := range f.steps {
		f.Evolve(s.row, records[s.record])
	}
	if f.empty && f.Gone != nil {
		for _, s := range f.steps {
			if f.Gone(s.row) {
				delete(f.rows, s.key)
			}
		}
	}
	f.steps = f.steps[:0]
	if f.Sweep == nil && f.OrgColumn == "" {
		return nil
	}
	var sweeps pgx.Batch
	f.queueSweeps(f.table, records, &sweeps)
	return sweeps.QueuedQueries
}

func (f *fold[Row]) save() (parts []func(*pgx.Batch)) {
	if len(f.rows) == 0 {
		return nil
	}
	rows := f.rows
	f.rows, f.empty = nil, false
	// In the order of the primary key, each of its pages is written once.
	keys := slices.SortedFunc(maps.Keys(rows), func(a, b Key) int {
		return cmp.Or(bytes.Compare(a[0][:], b[0][:]), bytes.Compare(a[1][:], b[1][:]))
	})
	for part := range slices.Chunk(keys, replayPage) {
		parts = append(parts, func(writes *pgx.Batch) { f.queueSave(f.table, part, rows, writes) })
	}
	return parts
}
