package tenants

import (
	"context"
	"fmt"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/google/uuid"
	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgxpool"

	"github.com/gatebook/gatebook/commands"
	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/access"
	"github.com/gatebook/gatebook/domain/apikey"
	"github.com/gatebook/gatebook/domain/invite"
	"github.com/gatebook/gatebook/domain/org"
	"github.com/gatebook/gatebook/eventstore"
	"github.com/gatebook/gatebook/internal/app"
	"github.com/gatebook/gatebook/internal/testing/apitest"
	"github.com/gatebook/gatebook/internal/testing/seed"
	"github.com/gatebook/gatebook/projections"
	"github.com/gatebook/gatebook/projections/readmodels"
)

func TestRefusalsAreAnsweredWhileAnotherHoldsTheAppendLock(t *testing.T) {
	t.Parallel()
	n := apitest.Start(t, "PLANS=trial=2")
	ana := n.Register(anaEmail, "Acme")
	bo := ana.Add(boEmail, "admin")
	hold(t, n, appendLock)

	ana.Call("DELETE", "me", nil).WantProblem(409, "OWNS_ORGANIZATION")
	n.Call("DELETE", "/api/v1/admin/users/"+ana.ID, nil, operator).WantProblem(409, "OWNS_ORGANIZATION")
	for code, r := range map[string]*apitest.Response{
		"OWNER_CANNOT_LEAVE":   ana.Call("POST", "org/leave", nil),
		"CANNOT_REMOVE_OWNER":  bo.Call("DELETE", "members/"+ana.ID, nil),
		"USER_LIMIT_EXCEEDED":  ana.Call("POST", "invitations", JSON{"email": cyEmail}),
		"ALREADY_A_MEMBER":     ana.Call("POST", "invitations", JSON{"email": boEmail}),
		"INVITATION_NOT_FOUND": ana.Call("POST", "invitations/"+ana.ID+"/resend", nil),
		"REGISTRATION_FAILED":  n.Call("POST", "register", JSON{"email": anaEmail, "password": apitest.Password, "name": "A", "org_name": "Again"}),
	} {
		if r.Text("code") != code {
			t.Errorf("got %s, want %s", r.Body, code)
		}
	}
}

func TestARequestThatChangesNothingAppendsNothing(t *testing.T) {
	t.Parallel()
	n := apitest.Start(t)
	ana := n.Register(anaEmail, "Acme")
	bo, cy := ana.Add(boEmail, "member"), n.Register(cyEmail, "Cyan")
	cy.Call("POST", "logout", nil).Want(200)
	hold(t, n, appendLock)

	ana.Call("DELETE", "sessions", nil).Want(200)
	ana.Call("PUT", "me", JSON{"name": "ana"}).Want(200)
	ana.Call("PATCH", "org", JSON{"name": "Acme"}).Want(200)
	ana.Call("PATCH", "members/"+bo.ID, JSON{"role": "member"}).Want(200)
	ana.Call("POST", "org/switch", JSON{"org_id": ana.OrgID}).Want(200)
	ana.Call("POST", "org/transfer-ownership", JSON{"user_id": ana.ID}).Want(200)
	n.Call("DELETE", "/api/v1/admin/users/"+cy.ID+"/sessions", nil, operator).Want(200)
	n.Call("DELETE", "/api/v1/admin/users/"+cy.ID+"/mfa", nil, operator).Want(200)
	n.Call("PATCH", "/api/v1/admin/users/"+cy.ID, JSON{"is_active": true}, operator).Want(200)
	n.Call("PATCH", "/api/v1/admin/orgs/"+cy.OrgID, JSON{"is_active": true}, operator).Want(200)
}

// lockTracer finds the most statements that any transaction ran under the append lock.
type lockTracer struct {
	mu      sync.Mutex
	holder  *pgx.Conn
	current int
	most    int
}

func (l *lockTracer) ran(conn *pgx.Conn, sql string) {
	l.mu.Lock()
	defer l.mu.Unlock()
	switch {
	case strings.Contains(sql, "pg_advisory_xact_lock"):
		l.holder, l.current = conn, 0
	case sql == "COMMIT":
		l.holder = nil
	case conn == l.holder:
		l.current++
		l.most = max(l.most, l.current)
	}
}

func (l *lockTracer) TraceQueryStart(ctx context.Context, conn *pgx.Conn, data pgx.TraceQueryStartData) context.Context {
	l.ran(conn, data.SQL)
	return ctx
}

func (l *lockTracer) TraceBatchQuery(_ context.Context, conn *pgx.Conn, data pgx.TraceBatchQueryData) {
	l.ran(conn, data.SQL)
}

func (*lockTracer) TraceBatchStart(ctx context.Context, _ *pgx.Conn, _ pgx.TraceBatchStartData) context.Context {
	return ctx
}
func (*lockTracer) TraceQueryEnd(context.Context, *pgx.Conn, pgx.TraceQueryEndData) {}
func (*lockTracer) TraceBatchEnd(context.Context, *pgx.Conn, pgx.TraceBatchEndData) {}

func TestErasingAPersonInManyOrgsHoldsTheLockForBoundedWork(t *testing.T) {
	t.Parallel()
	n := apitest.Start(t)
	ana := n.Register(anaEmail, "Acme")
	ana.Call("POST", "invitations", JSON{"email": boEmail}).Want(201)
	for range 20 {
		ana.Call("POST", "api-keys", JSON{"name": "CI"}).Want(201)
	}
	must(t, seed.Orgs(t.Context(), n.Store, id(ana.ID), 2000))

	tracer, config := &lockTracer{}, n.Pool.Config()
	config.ConnConfig.Tracer = tracer
	pool, err := pgxpool.NewWithConfig(t.Context(), config)
	must(t, err)
	defer pool.Close()
	store := eventstore.New(pool, eventstore.Options{Projector: projections.Projector{Models: readmodels.All}, Format: app.Format()})
	defer store.Close()
	traced, err := n.UseCases(n.Services, store, pool)
	must(t, err)
	must(t, traced.Privacy.EraseUser(t.Context(), commands.Caller{Actor: access.Actor{Operator: access.Operator{Name: "all", Scope: access.ScopeAll}}, Network: "192.0.2.1"}, id(ana.ID)))

	if tracer.most == 0 || tracer.most > 40 {
		t.Errorf("%d statements ran under the lock at once", tracer.most)
	}
	if events := count(t, n, `SELECT max(n) FROM (SELECT count(*) n FROM events WHERE operator = 'all' GROUP BY xmin::text) commits`); events > 250 {
		t.Errorf("%d events were written under the lock at once", events)
	}
	if left := count(t, n, `SELECT (SELECT count(*) FROM memberships WHERE active) + (SELECT count(*) FROM orgs WHERE NOT deleted) +
		(SELECT count(*) FROM api_keys) + (SELECT count(*) FROM invitations WHERE state = 'pending') + (SELECT count(*) FROM users WHERE NOT erased)`); left > 0 {
		t.Errorf("%d rows outlived the erasure", left)
	}
}

func TestErasingOneselfFromManyOrgsIsRefusedWholeOrDoneWhole(t *testing.T) {
	t.Parallel()
	n := apitest.Start(t)
	ana := n.Register(anaEmail, "Acme")
	must(t, seed.Orgs(t.Context(), n.Store, id(ana.ID), 250))
	last := ana.Call("POST", "orgs", JSON{"name": "Shared"}).Want(201).Text("id")
	must(t, seed.Members(t.Context(), n.Store, id(last), 1))

	ana.Call("DELETE", "me", nil).WantProblem(409, "OWNS_ORGANIZATION")
	ana.Call("GET", "orgs", nil).WantFields("total", "252")
	n.Call("DELETE", "/api/v1/admin/orgs/"+last, nil, operator).Want(200)
	ana.Call("DELETE", "me", nil).Want(200)
	n.Call("GET", "/api/v1/admin/orgs", nil, operator).WantFields("total", "0")
}

func TestOfTwoOrgsFoundedAtOnceAtTheCapOneIsRefused(t *testing.T) {
	t.Parallel()
	n := apitest.Start(t)
	nodes, ana := []*apitest.Node{n, n.Peer()}, n.Register(anaEmail, "Acme")
	must(t, seed.Orgs(t.Context(), n.Store, id(ana.ID), org.MaxPerFounder-2))

	release := hold(t, n, appendLock)
	answers := inParallel(2, func(i int) *apitest.Response {
		return nodes[i].Call("POST", "orgs", JSON{"name": []string{"First", "Second"}[i]}, apitest.Bearer(ana.AccessToken))
	})
	awaitWaiters(t, n, 2)
	release()
	got := answers()
	if got[0].Text("code")+got[1].Text("code") != "ORG_LIMIT_EXCEEDED" {
		t.Errorf("got %d and %d, want one refusal", got[0].Status, got[1].Status)
	}
}

func TestChoosingAnOrgLosesToARemovalThatCommitsFirst(t *testing.T) {
	t.Parallel()
	n := apitest.Start(t)
	ana := n.Register(anaEmail, "Acme")
	for _, c := range []struct{ email, method, path, field string }{
		{boEmail, "POST", "org/switch", "org_id"}, {cyEmail, "PUT", "me", "default_org_id"},
	} {
		person := n.Register(c.email, "Own")
		ana.Call("POST", "invitations", JSON{"email": c.email}).Want(201)
		person.Call("POST", "accept-invite", JSON{"token": n.MailedToken(c.email, "accept-invite")}).Want(200)
		membership, err := n.Queries.Membership(t.Context(), id(ana.OrgID), id(person.ID))
		must(t, err)

		var answers func() []*apitest.Response
		_, err = n.Store.AppendAlone(t.Context(), func(eventstore.Querier) (eventstore.Append, error) {
			answers = inParallel(1, func(int) *apitest.Response { return person.Call(c.method, c.path, JSON{c.field: ana.OrgID}) })
			awaitWaiters(t, n, 1)
			var removal seed.Events
			removal.Record(membership, &org.MemberRemoved{Reason: "removed", PreviousRole: membership.Role})
			return removal.Append, nil
		})
		must(t, err)
		if r := answers()[0]; r.Text("code") != "ORG_NOT_FOUND" {
			t.Errorf("%s %s: got %d, want ORG_NOT_FOUND", c.method, c.path, r.Status)
		}
	}
}

func TestWhatRestsOnAPersonIsRevokedInSmallAppends(t *testing.T) {
	t.Parallel()
	const pile = 600
	n := apitest.Start(t, "PLANS=trial=0")
	ana := n.Register(anaEmail, "Acme")
	bo, cy := ana.Add(boEmail, "admin"), ana.Add(cyEmail, "member")
	var piled seed.Events
	for i := range pile {
		piled.Record(&apikey.Key{ID: uuid.New(), UserID: id(ana.ID), OrgID: id(ana.OrgID)}, &apikey.Created{Label: apikey.Label{Name: "CI", Hash: "h"}})
		for _, email := range []string{fmt.Sprint(i, "@example.com"), cyEmail} {
			piled.Record(&invite.Invitation{ID: uuid.New(), OrgID: id(ana.OrgID)},
				&invite.Created{Role: domain.Member, ExpiresAt: n.Now().Add(time.Hour), Invitee: invite.Invitee{Email: domain.Email(email)}})
			piled.Events[len(piled.Events)-1].ActorID = id(bo.ID)
		}
	}
	stored, err := n.Store.Append(t.Context(), piled.Append)
	must(t, err)

	cy.Call("DELETE", "me", nil).Want(200)
	ana.Call("DELETE", "members/"+bo.ID, nil).Want(200)
	n.Call("POST", "forgot-password", JSON{"email": anaEmail}).Want(200)
	n.Call("POST", "reset-password", JSON{"token": n.MailedToken(anaEmail, "reset-password"), "password": apitest.Password}).Want(200)

	if left := count(t, n, `SELECT (SELECT count(*) FROM api_keys) + (SELECT count(*) FROM invitations WHERE state = 'pending' OR email = $1) +
		(SELECT count(*) FROM mail_deliveries WHERE recipient = $1)`, cyEmail); left > 0 {
		t.Errorf("%d rows are left", left)
	}
	const largestCommit = `SELECT max(n) FROM (SELECT count(*) n FROM events WHERE position > $1 GROUP BY xmin::text) commits`
	if events := count(t, n, largestCommit, stored[len(stored)-1].Position); events > 250 {
		t.Errorf("%d events were written under the lock at once", events)
	}
}
