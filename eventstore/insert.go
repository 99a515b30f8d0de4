package eventstore

import (
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgtype"
)

// The inserts take one array per column, so a batch of any size is one statement.

func queueEvents(writes *pgx.Batch, events []Event) {
	writes.Queue(`INSERT INTO events (`+EventColumns+`)
		SELECT * FROM unnest($1::bigint[], $2::uuid[], $3::text[], $4::bigint[], $5::text[], $6::int[],
			$7::timestamptz[], $8::int[], $9::uuid[], $10::uuid[], $11::uuid[], $12::uuid[], $13::text[],
			$14::bytea[], $15::bytea[], $16::bytea[])`,
		column(events, func(e *Event) int64 { return e.Position }),
		column(events, func(e *Event) pgtype.UUID { return requiredID(e.ID) }),
		column(events, func(e *Event) string { return e.Stream }),
		column(events, func(e *Event) int64 { return e.StreamVersion }),
		column(events, func(e *Event) string { return e.Type }),
		column(events, func(e *Event) int32 { return int32(e.TypeVersion) }),
		column(events, func(e *Event) time.Time { return e.Time }),
		column(events, func(e *Event) int32 { return int32(e.Epoch) }),
		column(events, func(e *Event) pgtype.UUID { return requiredID(e.AggregateID) }),
		column(events, func(e *Event) pgtype.UUID { return requiredID(e.SubjectID) }),
		column(events, func(e *Event) pgtype.UUID { return optionalID(e.OrgID) }),
		column(events, func(e *Event) pgtype.UUID { return optionalID(e.ActorID) }),
		column(events, func(e *Event) pgtype.Text { return pgtype.Text{String: e.Operator, Valid: e.Operator != ""} }),
		column(events, func(e *Event) []byte { return e.Payload }),
		column(events, func(e *Event) []byte { return e.Digests }),
		column(events, func(e *Event) []byte { return e.Hash }),
	)
}

func queuePrivateRecords(writes *pgx.Batch, events []Event) {
	var (
		positions []int64
		records   []PrivateRecord
	)
	for i := range events {
		for _, record := range events[i].Private {
			positions, records = append(positions, events[i].Position), append(records, record)
		}
	}
	if len(records) == 0 {
		return
	}
	writes.Queue(`INSERT INTO private_records (position, kind, owner, salt, data)
		SELECT * FROM unnest($1::bigint[], $2::text[], $3::uuid[], $4::bytea[], $5::bytea[])`,
		positions,
		column(records, func(r *PrivateRecord) string { return r.Kind }),
		column(records, func(r *PrivateRecord) pgtype.UUID { return requiredID(r.Owner) }),
		column(records, func(r *PrivateRecord) []byte { return r.Salt }),
		column(records, func(r *PrivateRecord) []byte { return r.Data }),
	)
}

func queueClaims(writes *pgx.Batch, claims []Claim) {
	writes.Queue(`INSERT INTO claims (kind, value, expires_at) SELECT * FROM unnest($1::text[], $2::text[], $3::timestamptz[])`,
		column(claims, func(c *Claim) string { return c.Kind }),
		column(claims, func(c *Claim) string { return c.Value }),
		column(claims, func(c *Claim) pgtype.Timestamptz {
			return pgtype.Timestamptz{Time: c.ExpiresAt, Valid: !c.ExpiresAt.IsZero()}
		}),
	)
}

func column[Row, Value any](rows []Row, value func(*Row) Value) pgtype.FlatArray[Value] {
	values := make([]Value, len(rows))
	for i := range rows {
		values[i] = value(&rows[i])
	}
	return values
}

func requiredID(id [16]byte) pgtype.UUID { return pgtype.UUID{Bytes: id, Valid: true} }

func optionalID(id [16]byte) pgtype.UUID { return pgtype.UUID{Bytes: id, Valid: id != [16]byte{}} }
