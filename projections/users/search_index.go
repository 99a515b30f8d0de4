package users

import (
	"cmp"
	"context"
	"errors"
	"hash/crc32"
	"slices"
	"strings"
	"unicode"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgxpool"
	"golang.org/x/text/unicode/norm"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/projections"
	"github.com/gatebook/gatebook/projections/column"
)

const (
	// IndexFrom is the number of accounts from which reading them all is too slow.
	IndexFrom = 20_000
	// indexStep is in positions of the log.
	indexStep = 10_000
)

// renamed picks the events after $1 that change what an account is found by.
const renamed = ` FROM events WHERE type IN ('user.registered', 'user.profile_updated', 'user.email_changed', 'user.erased') AND position > $1`

// gramsOf returns a hash of every three letters, and of each letter beyond ASCII, since two of those can be a whole name.
// It folds more than a Search does, so the index finds all that matches and a little more.
func gramsOf(texts ...string) []int32 {
	grams := []int32{}
	for _, text := range texts {
		letters := []rune(strings.Map(fold, norm.NFD.String(text)))
		for i, letter := range letters {
			if letter > unicode.MaxASCII {
				grams = append(grams, int32(crc32.ChecksumIEEE([]byte(string(letter)))))
			}
			if i >= 2 {
				grams = append(grams, int32(crc32.ChecksumIEEE([]byte(string(letters[i-2:i+1])))))
			}
		}
	}
	slices.Sort(grams)
	return slices.Compact(grams)
}

func fold(letter rune) rune {
	if unicode.Is(unicode.Mn, letter) {
		return -1
	}
	if letter == 'ı' {
		return 'I'
	}
	least := letter
	for other := unicode.SimpleFold(letter); other != letter; other = unicode.SimpleFold(other) {
		least = min(least, other)
	}
	return least
}

// Indexer keeps the search index, outside the append: GIN would slow every registration, and every replay. Any number of nodes may run one.
type Indexer struct {
	Pool *pgxpool.Pool
	// From replaces IndexFrom, for tests.
	From int
	// countedAt is the position at which the installation was last found too small.
	countedAt int64
}

// Step indexes the next part of the log, and reports whether there is more.
func (x *Indexer) Step(ctx context.Context) (more bool, err error) {
	var after, head int64
	const positions = `SELECT position, (SELECT coalesce(max(position), 0) FROM events) FROM user_search_cursor`
	if err := x.Pool.QueryRow(ctx, positions).Scan(&after, &head); err != nil || after == head {
		return false, err
	}
	if from := cmp.Or(x.From, IndexFrom); after == 0 {
		if head-x.countedAt < int64(from/10) {
			return false, nil
		}
		if large, err := projections.Exists(ctx, x.Pool, `SELECT FROM users OFFSET $1`, from); err != nil || !large {
			x.countedAt = head
			return false, err
		}
	}
	err = pgx.BeginFunc(ctx, x.Pool, func(tx pgx.Tx) error {
		if err := tx.QueryRow(ctx, positions+` FOR UPDATE SKIP LOCKED`).Scan(&after, &head); err != nil {
			return err
		}
		more = after+indexStep < head
		return index(ctx, tx, after, min(after+indexStep, head))
	})
	if errors.Is(err, pgx.ErrNoRows) {
		return false, nil // Another node is at it.
	}
	return more, err
}

func index(ctx context.Context, tx pgx.Tx, after, through int64) error {
	type account struct {
		id          domain.ID
		name, email string
	}
	changed, err := projections.Collect(ctx, tx, func(a *account) []column.Column {
		return []column.Column{column.ID("id", &a.id), column.Text("name", &a.name), column.Text("email", &a.email)}
	}, `SELECT k.id, u.name, u.email FROM (SELECT DISTINCT subject_id AS id`+renamed+` AND position <= $2) k,
		LATERAL (SELECT name, email FROM users WHERE id = k.id LIMIT 1) u ORDER BY k.id`, after, through)
	if err != nil {
		return err
	}
	var (
		ids  []domain.ID
		rows [][]any
	)
	for _, a := range changed {
		if ids = append(ids, a.id); a.email != "" {
			rows = append(rows, []any{[16]byte(a.id), gramsOf(a.name, a.email)})
		}
	}
	// A step that a crash loses is taken again, so it need not wait for a disk or a standby.
	_, err = tx.Exec(ctx, `WITH gone AS (DELETE FROM user_search WHERE ctid = ANY (ARRAY(
			SELECT found.ctid FROM unnest($1::uuid[]) k, LATERAL (SELECT ctid FROM user_search WHERE id = k LIMIT 1) found)))
		UPDATE user_search_cursor SET position = $2 WHERE set_config('synchronous_commit', 'off', true) IS NOT NULL`, column.Args(ids), through)
	if err == nil && rows != nil {
		_, err = tx.CopyFrom(ctx, pgx.Identifier{"user_search"}, []string{"id", "grams"}, pgx.CopyFromRows(rows))
	}
	return err
}
