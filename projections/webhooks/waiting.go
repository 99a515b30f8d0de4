package webhooks

import (
	"context"
	"fmt"
	"math"
	"strings"
	"time"

	"github.com/jackc/pgx/v5"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/catalog"
	"github.com/gatebook/gatebook/domain/webhook"
	"github.com/gatebook/gatebook/eventstore"
	"github.com/gatebook/gatebook/projections"
	"github.com/gatebook/gatebook/projections/column"
)

const (
	// Restored is the type that every endpoint gets, whatever its owner and its types.
	Restored = "log.restored"
	// MaxLag is where the count of waiting events stops, unless the endpoint gets the whole log.
	MaxLag = 10_000
	// maxScan bounds the events that one search for an endpoint's types looks at.
	maxScan = 20_000
)

func getsAll(w *webhook.Webhook) bool { return !w.IsOfOrg() && len(w.Types) == 0 }

// selection is a query for some columns of an endpoint's first events in a range of positions. They must include position.
func selection(w *webhook.Webhook, columns string, after, through int64, limit int) (string, []any) {
	args := []any{after, through, limit}
	bind := func(value any) string {
		args = append(args, value)
		return fmt.Sprintf("$%d", len(args))
	}
	where := func(condition string) string {
		return `(SELECT ` + columns + ` FROM events WHERE position > $1 AND position <= $2 AND ` + condition + ` ORDER BY position LIMIT $3)`
	}
	if getsAll(w) {
		return where("true"), args
	}
	own, ofApp := catalog.TypesMatching(w.Types)
	for i := range ofApp {
		ofApp[i] = strings.NewReplacer("_", `\_`, "*", "%").Replace(ofApp[i])
	}
	var parts []string
	switch {
	case len(w.Types) == 0:
		parts = append(parts, where(`org_id = `+bind(column.Arg(w.OrgID))))
	case w.IsOfOrg():
		parts = append(parts, where(`org_id = `+bind(column.Arg(w.OrgID))+` AND (type = ANY(`+bind(own)+`::text[]) OR type LIKE ANY(`+bind(ofApp)+`::text[]))`))
	default:
		// Each of our own types is a range of the index, however rare. The application's are too many to list.
		parts = append(parts, `(SELECT found.* FROM unnest(`+bind(own)+`::text[]) k, LATERAL `+where(`type = k COLLATE "C"`)+` found)`)
		if len(ofApp) > 0 {
			parts = append(parts, where(`type LIKE ANY(`+bind(ofApp)+`::text[])`))
		}
	}
	if w.IsOfOrg() || !Picks(w.Types, Restored) {
		parts = append(parts, where(`type = '`+Restored+`' AND position > `+bind(w.CreatedPosition)))
	}
	return `(` + strings.Join(parts, " UNION ALL ") + ` ORDER BY position LIMIT $3)`, args
}

// Picks reports whether an endpoint with these patterns asks for a type.
func Picks(patterns []string, eventType string) bool {
	for _, pattern := range patterns {
		if catalog.Matches(pattern, eventType) {
			return true
		}
	}
	return len(patterns) == 0
}

// Mark is a place in the log. After a restore another event can have its position, but not its id.
type Mark struct {
	Position int64
	ID       domain.ID
}

// HeadMark returns the last event's.
func (q Queries) HeadMark(ctx context.Context) (*Mark, error) {
	return projections.First(projections.Collect(ctx, q.db, func(m *Mark) []column.Column {
		return []column.Column{column.Number("", &m.Position), column.ID("", &m.ID)}
	}, `SELECT position, id FROM events ORDER BY position DESC LIMIT 1`))
}

// Waiting is the next part of the log for one endpoint.
type Waiting struct {
	Events []eventstore.Event
	// Searched is set if the endpoint has nothing but Events up to there.
	Searched Mark
	// More is set if the search stopped before the log's head.
	More bool
}

// WaitingFor returns up to limit of an endpoint's events after a position, in order.
func (q Queries) WaitingFor(ctx context.Context, w *webhook.Webhook, after int64, limit int) (found Waiting, err error) {
	through := int64(math.MaxInt64)
	if len(w.Types) > 0 {
		// An organisation's endpoint is searched for in that organisation's events alone.
		last, args := `$1::bigint + $2`, []any{after, maxScan}
		if w.IsOfOrg() {
			last, args = `(SELECT position FROM events WHERE org_id = $3 AND position > $1 ORDER BY position OFFSET $2 LIMIT 1)`, append(args, column.Arg(w.OrgID))
		}
		err := q.db.QueryRow(ctx, `SELECT position, id, position < head FROM (SELECT max(position) AS head FROM events) log,
			LATERAL (SELECT position, id FROM events WHERE position = least(head, `+last+`) LIMIT 1) reach`, args...).
			Scan(&found.Searched.Position, &found.Searched.ID, &found.More)
		if err != nil {
			return found, err
		}
		through = found.Searched.Position
	}
	sql, args := selection(w, eventstore.EventColumns, after, through, limit)
	if found.Events, err = eventstore.Select(ctx, q.db, sql, args...); len(found.Events) == limit {
		found.Searched, found.More = Mark{}, true
	}
	return found, err
}

// NothingWaits reports whether an endpoint has had all its events through a position.
func (q Queries) NothingWaits(ctx context.Context, id domain.ID, through int64) (bool, error) {
	e, err := q.Endpoint(ctx, id)
	if err != nil {
		return false, err
	}
	sql, args := selection(&e.Webhook, "position", e.Position, through, 1)
	waits, err := projections.Exists(ctx, q.db, sql, args...)
	return !waits, err
}

// Backlog is what an endpoint has not had yet.
type Backlog struct {
	Lag    int64
	Oldest time.Time
}

// Backlogs returns one for each endpoint, in one round trip.
func (q Queries) Backlogs(ctx context.Context, endpoints []Endpoint) ([]Backlog, error) {
	backlogs, batch := make([]Backlog, len(endpoints)), &pgx.Batch{}
	for i := range endpoints {
		e, count, most := &endpoints[i], `count(*)`, MaxLag
		if getsAll(&e.Webhook) {
			count, most = `greatest((SELECT max(position) FROM events) - $1, 0)`, 1
		}
		sql, args := selection(&e.Webhook, "position, time", e.Position, math.MaxInt64, most)
		batch.Queue(`SELECT `+count+`, min(time) FROM `+sql+` waiting`, args...).QueryRow(func(row pgx.Row) error {
			return row.Scan(column.Fields([]column.Column{column.Number("", &backlogs[i].Lag), column.Time("", &backlogs[i].Oldest)})...)
		})
	}
	if batch.Len() == 0 {
		return nil, nil
	}
	return backlogs, q.db.SendBatch(ctx, batch).Close()
}

// Health sums up some endpoints. MaxLag and OldestWaiting leave out the paused ones.
type Health struct {
	Endpoints, Failing, Paused int
	// Stopped counts those of the paused ones that nobody asked to pause.
	Stopped       int
	MaxLag        int64
	OldestWaiting time.Time
}

// WebhookHealth sums up the operator's endpoints, and those of all organisations.
func (q Queries) WebhookHealth(ctx context.Context) (ofOperator, ofOrgs Health, err error) {
	of := map[bool]*Health{false: &ofOperator, true: &ofOrgs}
	rows, err := q.db.Query(ctx, `SELECT org_id IS NOT NULL, count(*), count(*) FILTER (WHERE paused IS NULL AND failures > 0),
		count(paused), count(*) FILTER (WHERE paused <> $1) FROM webhooks JOIN webhook_cursors USING (id) GROUP BY 1`, string(webhook.PauseRequested))
	if err != nil {
		return ofOperator, ofOrgs, err
	}
	var (
		isOfOrg bool
		counted Health
	)
	tag, err := pgx.ForEachRow(rows, []any{&isOfOrg, &counted.Endpoints, &counted.Failing, &counted.Paused, &counted.Stopped}, func() error {
		*of[isOfOrg] = counted
		return nil
	})
	if err != nil || tag.RowsAffected() == 0 {
		return ofOperator, ofOrgs, err
	}
	// Of the endpoints that get the same events, the one furthest back has the longest backlog.
	behind, err := q.endpoints(ctx, `WHERE id IN (SELECT DISTINCT ON (org_id, types) id FROM webhooks w JOIN webhook_cursors k USING (id)
		WHERE paused IS NULL AND (org_id IS NULL OR k.position < greatest((SELECT max(position) FROM events WHERE org_id = w.org_id),
			(SELECT max(position) FROM events WHERE type = '`+Restored+`')))
		ORDER BY org_id, types, k.position)`)
	if err != nil {
		return ofOperator, ofOrgs, err
	}
	backlogs, err := q.Backlogs(ctx, behind)
	for i, b := range backlogs {
		of[behind[i].IsOfOrg()].Add(Health{MaxLag: b.Lag, OldestWaiting: b.Oldest})
	}
	return ofOperator, ofOrgs, err
}

// Add takes in more endpoints.
func (h *Health) Add(more Health) {
	h.Endpoints, h.Failing, h.Paused, h.Stopped = h.Endpoints+more.Endpoints, h.Failing+more.Failing, h.Paused+more.Paused, h.Stopped+more.Stopped
	h.MaxLag = max(h.MaxLag, more.MaxLag)
	if h.OldestWaiting.IsZero() || !more.OldestWaiting.IsZero() && more.OldestWaiting.Before(h.OldestWaiting) {
		h.OldestWaiting = more.OldestWaiting
	}
}
