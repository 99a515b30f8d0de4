// Package column binds the fields of Go structs to the columns of a read model.
package column

import (
	"strings"
	"time"

	"github.com/jackc/pgx/v5/pgtype"
	"github.com/jackc/pgx/v5/pgtype/zeronull"

	"github.com/gatebook/gatebook/domain"
)

// Column binds a field of a row to a column, for reading and for writing.
// NULL reads as the zero value, so an outer join that finds nothing gives a zero row.
type Column struct {
	Name    string
	SQLType string
	// Field is a scan target and a query argument.
	Field any
}

// ID is a uuid column.
func ID(name string, field *domain.ID) Column { return Column{name, "uuid", (*zeronull.UUID)(field)} }

// Time is a timestamptz column.
func Time(name string, field *time.Time) Column {
	return Column{name, "timestamptz", (*zeronull.Timestamptz)(field)}
}

// Text is a text column.
func Text[S ~string](name string, field *S) Column { return Column{name, "text", textField[S]{field}} }

// Words stores a list whose items have no spaces.
func Words[S ~string](name string, field *[]S) Column {
	return Column{name, "text", wordsField[S]{field}}
}

// Number is a bigint column.
func Number[N int | int64](name string, field *N) Column {
	return Column{name, "bigint", numberField[N]{field}}
}

// Flag is a boolean column.
func Flag(name string, field *bool) Column { return Column{name, "boolean", flagField{field}} }

type textField[S ~string] struct{ value *S }

func (f textField[S]) ScanText(v pgtype.Text) error {
	*f.value = S(v.String)
	return nil
}

func (f textField[S]) TextValue() (pgtype.Text, error) {
	return pgtype.Text{String: string(*f.value), Valid: *f.value != ""}, nil
}

type wordsField[S ~string] struct{ value *[]S }

func (f wordsField[S]) ScanText(v pgtype.Text) error {
	*f.value = nil
	for word := range strings.FieldsSeq(v.String) {
		*f.value = append(*f.value, S(word))
	}
	return nil
}

func (f wordsField[S]) TextValue() (pgtype.Text, error) {
	joined := strings.Join(Strings(*f.value), " ")
	return pgtype.Text{String: joined, Valid: joined != ""}, nil
}

type numberField[N int | int64] struct{ value *N }

func (f numberField[N]) ScanInt64(v pgtype.Int8) error {
	*f.value = N(v.Int64)
	return nil
}

func (f numberField[N]) Int64Value() (pgtype.Int8, error) {
	return pgtype.Int8{Int64: int64(*f.value), Valid: true}, nil
}

type flagField struct{ value *bool }

func (f flagField) ScanBool(v pgtype.Bool) error {
	*f.value = v.Bool
	return nil
}

func (f flagField) BoolValue() (pgtype.Bool, error) {
	return pgtype.Bool{Bool: *f.value, Valid: true}, nil
}

// Fields returns the scan targets of the columns, in order.
func Fields(groups ...[]Column) []any {
	count := 0
	for _, columns := range groups {
		count += len(columns)
	}
	targets := make([]any, 0, count)
	for _, columns := range groups {
		for _, c := range columns {
			targets = append(targets, c.Field)
		}
	}
	return targets
}

// Join formats each column and separates them with commas.
func Join(columns []Column, format func(c Column, n int) string) string {
	parts := make([]string, len(columns))
	for i, c := range columns {
		parts[i] = format(c, i+1)
	}
	return strings.Join(parts, ", ")
}

// Qualified lists the columns with a table's alias before each.
func Qualified(alias string, columns []Column) string {
	return Join(columns, func(c Column, _ int) string { return alias + "." + c.Name })
}

// Strings passes a list of any string type to Postgres.
func Strings[S ~string](values []S) []string {
	texts := make([]string, len(values))
	for i, value := range values {
		texts[i] = string(value)
	}
	return texts
}

// Arg passes an id to Postgres in binary, and no id as NULL.
func Arg(id domain.ID) zeronull.UUID { return zeronull.UUID(id) }

// Args is Arg for a list.
func Args(ids []domain.ID) pgtype.FlatArray[zeronull.UUID] {
	values := make([]zeronull.UUID, len(ids))
	for i, id := range ids {
		values[i] = Arg(id)
	}
	return values
}
