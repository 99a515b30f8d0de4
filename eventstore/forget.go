package eventstore

import (
	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgtype"
)

type forgetting struct {
	Forget
	before int64
}

// queueForgetting deletes the private records that a batch replaces or erases.
func queueForgetting(writes *pgx.Batch, batch []*request) {
	var ofKind, whole []forgetting
	for _, r := range batch {
		for _, forget := range r.Forget {
			if f := (forgetting{forget, r.stored[0].Position}); forget.Kind == "" {
				whole = append(whole, f)
			} else {
				ofKind = append(ofKind, f)
			}
		}
	}
	queueForgettingWhere(writes, ofKind, `AND kind = f.kind COLLATE "C"`)
	queueForgettingWhere(writes, whole, "")
}

func queueForgettingWhere(writes *pgx.Batch, all []forgetting, kindMatches string) {
	if len(all) == 0 {
		return
	}
	// OFFSET keeps this one index lookup a record, whatever the table's statistics say.
	writes.Queue(`DELETE FROM private_records WHERE ctid = ANY (ARRAY(
			SELECT found.ctid FROM unnest($1::uuid[], $2::text[], $3::bigint[]) f(owner, kind, before),
			LATERAL (SELECT ctid FROM private_records WHERE owner = f.owner `+kindMatches+` AND position < f.before OFFSET 0) found))`,
		column(all, func(f *forgetting) pgtype.UUID { return requiredID(f.Owner) }),
		column(all, func(f *forgetting) string { return f.Kind }),
		column(all, func(f *forgetting) int64 { return f.before }),
	)
}

// ForgetRange is a statement that deletes every owner's private records of one
// kind at the positions after `after`, up to and including `through`.
func ForgetRange(kind string, after, through int64) Statement {
	return Statement{
		SQL:  `DELETE FROM private_records WHERE position > $2 AND position <= $3 AND kind = $1`,
		Args: []any{kind, after, through},
	}
}
