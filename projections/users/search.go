package users

import (
	"cmp"
	"context"

	"github.com/jackc/pgx/v5"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/user"
	"github.com/gatebook/gatebook/projections"
	"github.com/gatebook/gatebook/projections/column"
)

const (
	// MaxFound is where a search stops counting, once the index is in use.
	MaxFound = 1000
	// A search that matches broadShare of the first sampled accounts finds enough sooner without the index.
	sampled    = 1500
	broadShare = sampled / 5
	// maxUnindexed is how many changes the index may be behind.
	maxUnindexed = 20_000
)

// Page is a part of the accounts that match. If Capped is set, more than Total do.
type Page struct {
	Users  []user.User
	Total  int64
	Capped bool
}

// Users lists the accounts that are not erased, oldest first: all that match, or the one with an address if it does.
func (q Queries) Users(ctx context.Context, email domain.Email, search projections.Search, page projections.Page) (p Page, err error) {
	if email != "" {
		found, err := Model.All(ctx, q.db, `WHERE email = $1 AND `+matches("$2"), string(email), search.Pattern())
		return Page{Users: found[min(page.Offset, len(found)):], Total: int64(len(found))}, err
	}
	indexedThrough, err := projections.Count(ctx, q.db, `SELECT position FROM user_search_cursor`)
	if err != nil {
		return p, err
	}
	if search != "" && indexedThrough > 0 {
		return q.searchLarge(ctx, search, indexedThrough, page)
	}
	p.Users, err = Model.All(ctx, q.db, `WHERE NOT erased AND `+matches("$3")+` ORDER BY created_at, id`+projections.PageClause, page.Limit, page.Offset, search.Pattern())
	if err == nil {
		p.Total, err = projections.Count(ctx, q.db, `SELECT count(*) FROM users WHERE NOT erased AND `+matches("$1"), search.Pattern())
	}
	return p, err
}

func matches(parameter string) string { return projections.Matches(parameter, "name", "email") }

// searchLarge takes from the index only candidates, and adds the accounts that changed since. So it is never stale.
func (q Queries) searchLarge(ctx context.Context, search projections.Search, indexedThrough int64, page projections.Page) (p Page, err error) {
	var unindexed, inSample int
	err = q.db.QueryRow(ctx, `SELECT (SELECT count(*) FROM (SELECT`+renamed+` LIMIT $3) e),
		(SELECT count(*) FROM (SELECT name, email FROM users WHERE NOT erased ORDER BY created_at, id LIMIT $4) u WHERE `+matches("$2")+`)`,
		pgx.QueryExecModeExec, indexedThrough, search.Pattern(), maxUnindexed, sampled).Scan(&unindexed, &inSample)
	if err != nil {
		return p, err
	}
	// Each statement is planned for its own values: the best plan for one search is the worst for another.
	sql, args := `SELECT id FROM (SELECT id, name, email FROM users WHERE NOT erased ORDER BY created_at, id OFFSET 0) u WHERE `+matches("$1")+` LIMIT $2`,
		[]any{pgx.QueryExecModeExec, search.Pattern(), MaxFound + 1}
	if grams := gramsOf(string(search)); len(grams) > 0 && inSample < broadShare && unindexed < maxUnindexed {
		verified := func(candidates string) string {
			return `(SELECT u.* FROM (` + candidates + ` OFFSET 0) k, LATERAL (SELECT id, created_at FROM users WHERE id = k.id AND ` + matches("$2") + ` LIMIT 1) u LIMIT $3)`
		}
		sql = `SELECT id FROM (` + verified(`SELECT id FROM user_search WHERE grams @> $4::integer[]`) + ` UNION ` +
			verified(`SELECT DISTINCT subject_id AS id`+renamed) + `) found ORDER BY created_at, id LIMIT $3`
		args = []any{pgx.QueryExecModeExec, indexedThrough, search.Pattern(), MaxFound + 1, grams}
	}
	ids, err := projections.Collect(ctx, q.db, func(id *domain.ID) []column.Column { return []column.Column{column.ID("id", id)} }, sql, args...)
	if err != nil {
		return p, err
	}
	p.Total, p.Capped = int64(min(len(ids), MaxFound)), len(ids) > MaxFound
	ids = ids[min(page.Offset, int(p.Total)):p.Total]
	p.Users, err = q.UsersWithID(ctx, ids[:min(cmp.Or(page.Limit, MaxFound), len(ids))])
	return p, err
}
