// Package backchannel tells OpenID clients when a session that signed someone in to them has ended.
//
// Sessions end in many ways, most without an event that names them. So the worker follows the log, checks the sessions
// of every person and organisation that an event concerns, and sends a notice for each that no longer counts.
package backchannel

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"net/http"
	"net/url"
	"strings"
	"sync"
	"time"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/access"
	"github.com/gatebook/gatebook/domain/oauth"
	"github.com/gatebook/gatebook/eventstore"
	"github.com/gatebook/gatebook/internal/retry"
	"github.com/gatebook/gatebook/projections"
	"github.com/gatebook/gatebook/projections/column"
)

const (
	pollEvery = time.Second
	// lease outlasts a call, so that only a worker's crash lets another repeat it.
	lease       = 30 * time.Second
	batchSize   = 64
	maxFollowed = 10_000
	// maxAttempts is reached after about a day.
	maxAttempts = 45
)

var backoff = retry.Backoff{First: 2 * time.Second, Longest: time.Hour}

// Watch is the statement that begins to watch a new grant's session.
func Watch(g *oauth.Grant) eventstore.Statement {
	return eventstore.Statement{
		SQL: `INSERT INTO logout_notices (session_id, client_id, org_id, user_id, grant_id, expires_at) VALUES ($1, $2, $3, $4, $5, $6)
			ON CONFLICT (session_id, client_id, org_id) DO UPDATE SET grant_id = $5, due_at = NULL, attempts = 0`,
		Args: []any{column.Arg(g.SessionID), column.Arg(g.ClientID), column.Arg(g.OrgID), column.Arg(g.UserID), column.Arg(g.ID), g.ExpiresAt},
	}
}

// State is what the worker reads.
type State interface {
	Principals(ctx context.Context, credentials []access.Credential) ([]access.Principal, error)
	OAuthClient(ctx context.Context, id domain.ID) (*oauth.Client, error)
}

// Worker sends the notices. Any number may run.
type Worker struct {
	DB     eventstore.Querier
	State  State
	Sign   func(ctx context.Context, ended oauth.IDHint, now time.Time) (string, error)
	HTTP   *http.Client
	Now    func() time.Time
	Logger *slog.Logger
}

type notice struct {
	sessionID, clientID, orgID, userID, grantID domain.ID
	attempts                                    int
	leasedUntil                                 time.Time
}

// Run works until ctx ends.
func (w *Worker) Run(ctx context.Context) error {
	for {
		more, err := w.step(ctx)
		if err != nil && ctx.Err() == nil && !eventstore.IsUnavailable(err) {
			w.Logger.Warn("could not send logout notices", "error", err)
		}
		if more && err == nil {
			continue
		}
		select {
		case <-ctx.Done():
			return nil
		case <-time.After(pollEvery):
		}
	}
}

// markConcerned moves the cursor and marks the sessions that the events in between may have ended. While nothing is watched it writes nothing.
const markConcerned = `WITH span AS (
		SELECT position AS after, least(position + $2, (SELECT max(position) FROM events)) AS through FROM logout_cursor FOR UPDATE SKIP LOCKED
	), moved AS (
		UPDATE logout_cursor SET position = through FROM span WHERE through <> after
	), passed AS (
		SELECT e.* FROM span, events e WHERE e.position > after AND e.position <= through AND e.type NOT IN ('session.started', 'user.login_failed')
	), concerned AS (
		SELECT n.ctid AS place FROM logout_notices n WHERE user_id = ANY(ARRAY(SELECT DISTINCT subject_id FROM passed))
		UNION SELECT n.ctid FROM logout_notices n WHERE org_id = ANY(ARRAY(SELECT DISTINCT org_id FROM passed WHERE subject_id = org_id))
		UNION SELECT n.ctid FROM logout_notices n WHERE EXISTS (SELECT FROM passed WHERE type IN ('log.restored', 'client.updated', 'client.deleted'))
	), marked AS (
		UPDATE logout_notices SET due_at = $1 WHERE attempts = 0 AND ctid = ANY(ARRAY(SELECT place FROM concerned))
	) SELECT coalesce((SELECT through - after = $2 FROM span), false)`

func (w *Worker) step(ctx context.Context) (more bool, err error) {
	if watching, err := projections.Exists(ctx, w.DB, `SELECT FROM logout_notices`); err != nil || !watching {
		return false, err
	}
	now := w.Now()
	if err := w.DB.QueryRow(ctx, markConcerned, now, maxFollowed).Scan(&more); err != nil {
		return false, err
	}
	due, err := projections.Collect(ctx, w.DB, func(n *notice) []column.Column {
		return []column.Column{
			column.ID("", &n.sessionID), column.ID("", &n.clientID), column.ID("", &n.orgID), column.ID("", &n.userID), column.ID("", &n.grantID),
			column.Number("", &n.attempts), column.Time("", &n.leasedUntil),
		}
	}, `UPDATE logout_notices SET due_at = $2 WHERE ctid = ANY(ARRAY(
			SELECT ctid FROM logout_notices WHERE due_at <= $1 ORDER BY attempts, due_at LIMIT $3 FOR UPDATE SKIP LOCKED))
		RETURNING session_id, client_id, org_id, user_id, grant_id, attempts, due_at`, now, now.Add(lease), batchSize)
	if err != nil || len(due) == 0 {
		return more, err
	}
	return true, w.settle(ctx, due)
}

func (w *Worker) settle(ctx context.Context, due []notice) error {
	credentials := make([]access.Credential, len(due))
	for i, n := range due {
		credentials[i].GrantID = n.grantID
	}
	principals, err := w.State.Principals(ctx, credentials)
	if err != nil {
		return err
	}
	var (
		sending  sync.WaitGroup
		failures = make([]error, len(due))
	)
	for i, n := range due {
		p, now := &principals[i], w.Now()
		// An offline grant outlives the session, but the application's own session should not.
		if n.attempts == 0 && p.Check(access.ReadAccount, now) == nil && p.Delegation.From.IsLive(&p.User, p.Epoch, now) {
			failures[i] = w.finish(ctx, n, `UPDATE logout_notices SET due_at = NULL`)
		} else {
			sending.Go(func() { failures[i] = w.deliver(ctx, n) })
		}
	}
	sending.Wait()
	return errors.Join(failures...)
}

// finish leaves a row alone that has been marked again since it was leased.
func (w *Worker) finish(ctx context.Context, n notice, statement string, args ...any) error {
	_, err := w.DB.Exec(ctx, statement+` WHERE session_id = $1 AND client_id = $2 AND org_id = $3 AND due_at = $4`,
		append([]any{column.Arg(n.sessionID), column.Arg(n.clientID), column.Arg(n.orgID), n.leasedUntil}, args...)...)
	return err
}

func (w *Worker) deliver(ctx context.Context, n notice) error {
	client, err := w.State.OAuthClient(ctx, n.clientID)
	if err != nil {
		return err
	}
	if client.BackchannelLogoutURI != "" {
		err = w.post(ctx, client, n)
	}
	if n.attempts++; err != nil {
		w.Logger.Warn("a client did not take a logout notice", "client_id", n.clientID, "attempt", n.attempts, "error", err)
	}
	if err == nil || n.attempts >= maxAttempts {
		return w.finish(ctx, n, `DELETE FROM logout_notices`)
	}
	return w.finish(ctx, n, `UPDATE logout_notices SET attempts = $5, due_at = $6`, n.attempts, w.Now().Add(backoff.After(n.attempts)))
}

func (w *Worker) post(ctx context.Context, client *oauth.Client, n notice) error {
	token, err := w.Sign(ctx, oauth.IDHint{UserID: n.userID, SessionID: n.sessionID, ClientID: client.ClientID()}, w.Now())
	if err != nil {
		return err
	}
	request, err := http.NewRequestWithContext(ctx, http.MethodPost, client.BackchannelLogoutURI, strings.NewReader(url.Values{"logout_token": {token}}.Encode()))
	if err != nil {
		return errors.New("its backchannel_logout_uri is not valid")
	}
	request.Header.Set("Content-Type", "application/x-www-form-urlencoded")
	answer, err := w.HTTP.Do(request)
	if err != nil {
		return errors.Unwrap(err) // The wrapper has the URL, whose query may hold a secret.
	}
	if answer.Body.Close(); answer.StatusCode/100 != 2 {
		return fmt.Errorf("it answered %d", answer.StatusCode)
	}
	return nil
}

// Sweep forgets the sessions that expired by themselves. It also moves the cursor while nothing is watched, so that the first grant finds it near the head.
func Sweep(ctx context.Context, db eventstore.Querier, now time.Time) error {
	_, err := db.Exec(ctx, `WITH expired AS (DELETE FROM logout_notices WHERE expires_at < $1 AND due_at IS NULL)
		UPDATE logout_cursor SET position = head FROM (SELECT max(position) AS head FROM events) log
		WHERE position <> head AND NOT EXISTS (SELECT FROM logout_notices)`, now)
	return err
}
