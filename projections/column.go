package projections

import (
	"strings"
	"time"

	"github.com/jackc/pgx/v5/pgtype"
	"github.com/jackc/pgx/v5/pgtype/zeronull"

	"github.com/gatebook/gatebook/domain"
)

// column binds a field of a row to a column, for reading and for writing.
// NULL reads as the zero value, so an outer join that finds nothing gives a zero row.
type column struct {
	name    string
	sqlType string
	field   any
}

func id(name string, field *domain.ID) column { return column{name, "uuid", (*zeronull.UUID)(field)} }

func moment(name string, field *time.Time) column {
	return column{name, "timestamptz", (*zeronull.Timestamptz)(field)}
}

func text[S ~string](name string, field *S) column { return column{name, "text", textField[S]{field}} }

// words stores a list whose items have no spaces.
func words[S ~string](name string, field *[]S) column {
	return column{name, "text", wordsField[S]{field}}
}

func number[N int | int64](name string, field *N) column {
	return column{name, "bigint", numberField[N]{field}}
}

func flag(name string, field *bool) column { return column{name, "boolean", flagField{field}} }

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
	joined := strings.Join(plain(*f.value), " ")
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

// fields returns the scan targets of the columns, in order.
func fields(groups ...[]column) []any {
	count := 0
	for _, columns := range groups {
		count += len(columns)
	}
	targets := make([]any, 0, count)
	for _, columns := range groups {
		for _, c := range columns {
			targets = append(targets, c.field)
		}
	}
	return targets
}

// join formats each column and separates them with commas.
func join(columns []column, format func(c column, n int) string) string {
	parts := make([]string, len(columns))
	for i, c := range columns {
		parts[i] = format(c, i+1)
	}
	return strings.Join(parts, ", ")
}

func qualified(alias string, columns []column) string {
	return join(columns, func(c column, _ int) string { return alias + "." + c.name })
}

func plain[S ~string](values []S) []string {
	texts := make([]string, len(values))
	for i, value := range values {
		texts[i] = string(value)
	}
	return texts
}

// arg passes an id to Postgres in binary, and no id as NULL.
func arg(id domain.ID) zeronull.UUID { return zeronull.UUID(id) }

func args(ids []domain.ID) pgtype.FlatArray[zeronull.UUID] {
	values := make([]zeronull.UUID, len(ids))
	for i, id := range ids {
		values[i] = arg(id)
	}
	return values
}
