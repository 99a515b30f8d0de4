package webhooks

import (
	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/eventstore"
	"github.com/gatebook/gatebook/projections/webhooks"
)

// Cursors makes the statements that change positions within an append, which writes its events first.
type Cursors struct{}

func statement(sql string, args ...any) eventstore.Statement {
	return eventstore.Statement{SQL: sql, Args: args}
}

// Start puts a new endpoint after the event that makes it.
func (Cursors) Start(id domain.ID) eventstore.Statement {
	return statement(`INSERT INTO webhook_cursors (id, position) SELECT $1, position FROM events WHERE stream = $2 AND stream_version = 1`,
		id, "webhook/"+id.String())
}

// Move wins over a delivery in flight. The lease stays, so that the next request still waits for that one.
func (Cursors) Move(id domain.ID, after int64) eventstore.Statement {
	return statement(`UPDATE webhook_cursors SET position = $2, moves = moves + 1 WHERE id = $1`, id, after)
}

// PassOver never moves an endpoint back.
func (Cursors) PassOver(id domain.ID, through int64) eventstore.Statement {
	return statement(`UPDATE webhook_cursors SET position = greatest(position, $2) WHERE id = $1`, id, through)
}

// Revise makes whoever is delivering load the endpoint again, and ends its back-off. With afresh, earlier failures no longer count.
func (Cursors) Revise(id domain.ID, afresh bool) eventstore.Statement {
	return statement(`UPDATE webhook_cursors SET revision = revision + 1, next_attempt_at = NULL,
		failures = CASE WHEN $2 THEN 0 ELSE failures END, failing_since = CASE WHEN NOT $2 THEN failing_since END WHERE id = $1`, id, afresh)
}

// Forget deletes the position and the attempts.
func (Cursors) Forget(id domain.ID) eventstore.Statement {
	return statement(`DELETE FROM webhook_cursors WHERE id = $1`, id)
}

// Restored goes with the event that records a restore. It puts every endpoint before that event, even if the log
// alone went back, and forgets failures: the time since the backup must not count towards a pause.
func (Cursors) Restored() eventstore.Statement {
	return statement(`UPDATE webhook_cursors SET position = least(position, restored - 1), moves = moves + (position >= restored)::int,
			revision = revision + 1, failures = 0, failing_since = NULL, next_attempt_at = NULL
		FROM (SELECT max(position) AS restored FROM events WHERE type = '` + webhooks.Restored + `') log`)
}
