// Package consistency tests that the read cache never hides an acknowledged write from another node.
package consistency

import (
	"context"
	"fmt"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/google/uuid"

	"github.com/gatebook/gatebook/commands/importer"
	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/internal/testing/apitest"
	"github.com/gatebook/gatebook/internal/testing/testenv"
)

func TestMain(m *testing.M) { testenv.Main(m) }

const (
	teams         = 4
	roundsPerTeam = 175
)

// Each round is a demotion, a logout and a removal on one node, each checked by
// the very next request on the other, while readers keep that node's cache hot.
func TestTheNextRequestOnAnotherNodeSeesEveryRevocation(t *testing.T) {
	writer := apitest.Start(t)
	reader := writer.Peer()
	for team := range teams {
		t.Run(fmt.Sprint("team ", team), func(t *testing.T) {
			t.Parallel()
			owner := writer.Register(fmt.Sprintf("owner%d@example.com", team), "Acme")
			// An organisation of their own keeps the member's session alive through removals.
			member := writer.Register(fmt.Sprintf("member%d@example.com", team), "Home")
			r := &revocations{t: t, writer: writer, reader: reader, owner: owner, member: member}
			defer r.keepReading()()
			for range roundsPerTeam {
				r.round()
			}
		})
	}
}

type revocations struct {
	t              *testing.T
	writer, reader *apitest.Node
	owner, member  *apitest.Person
	inUse          atomic.Pointer[string]
}

func (r *revocations) round() {
	token := r.join()
	r.inUse.Store(&token)
	membership := "members/" + r.member.ID
	r.expect(r.reader, "GET", "audit?limit=1", token, nil, 200)
	r.expect(r.writer, "PATCH", membership, r.owner.AccessToken, apitest.JSON{"role": "member"}, 200)
	r.expect(r.reader, "GET", "audit?limit=1", token, nil, 403)

	r.expectMembers("2")
	r.expect(r.writer, "POST", "logout", token, nil, 200)
	r.expect(r.reader, "GET", "me", token, nil, 401)

	switched := r.expect(r.writer, "POST", "org/switch", r.member.AccessToken, apitest.JSON{"org_id": r.owner.OrgID}, 200).Text("access_token")
	r.inUse.Store(&switched)
	r.expect(r.reader, "GET", "me", switched, nil, 200)
	r.expect(r.writer, "DELETE", membership, r.owner.AccessToken, nil, 200)
	r.expect(r.reader, "GET", "me", switched, nil, 401)
	r.expectMembers("1")
}

// join makes the member an admin with a new session. It derives the link, and
// accepts while signed in, because mail and a password hash would make each round slow.
func (r *revocations) join() (accessToken string) {
	invitation := r.expect(r.writer, "POST", "invitations", r.owner.AccessToken, apitest.JSON{"email": r.member.Email, "role": "admin"}, 201)
	link, err := r.writer.Tokens.IssueLink(domain.Link{
		ID: uuid.New(), Kind: domain.MailInvitation, SubjectID: uuid.MustParse(invitation.Text("id")),
		Generation: 1, Epoch: 1, ExpiresAt: time.Now().Add(time.Hour),
	})
	if err != nil {
		r.t.Fatal(err)
	}
	return r.expect(r.writer, "POST", "accept-invite", r.member.AccessToken, apitest.JSON{"token": link}, 200).Text("access_token")
}

func (r *revocations) expect(node *apitest.Node, method, path, token string, body any, status int) *apitest.Response {
	r.t.Helper()
	answer := node.Call(method, path, body, apitest.Bearer(token))
	if answer.Status != status {
		r.t.Fatalf("%s %s: got %d %s, want %d", method, path, answer.Status, answer.Body, status)
	}
	return answer
}

func (r *revocations) expectMembers(total string) {
	r.t.Helper()
	if got := r.expect(r.reader, "GET", "members", r.owner.AccessToken, nil, 200).Text("total"); got != total {
		r.t.Fatalf("the other node lists %s members, want %s", got, total)
	}
}

// keepReading races the writes with reads that fill the very entries that they outdate.
func (r *revocations) keepReading() (stop func()) {
	ctx, cancel := context.WithCancel(context.Background())
	var reading sync.WaitGroup
	reading.Go(func() {
		for ctx.Err() == nil {
			if token := r.inUse.Load(); token != nil {
				r.reader.Call("GET", "me", nil, apitest.Bearer(*token))
			}
			r.reader.Call("GET", "members", nil, apitest.Bearer(r.owner.AccessToken))
		}
	})
	return func() {
		cancel()
		reading.Wait()
	}
}

func TestANodeThatMissedThousandsOfEventsForgetsWhatItHadRead(t *testing.T) {
	t.Parallel()
	writer := apitest.Start(t)
	reader := writer.Peer()
	ana := writer.Register("ana@example.com", "Acme")
	reader.Call("GET", "me", nil, apitest.Bearer(ana.AccessToken)).Want(200)

	rows := make([]importer.Row, 1500)
	for i := range rows {
		rows[i] = importer.Row{Line: i + 1, Email: domain.Email(fmt.Sprintf("p%d@example.com", i)), Name: "P", OrgName: "Imported", IsActive: true}
	}
	if _, err := writer.Commands.Importer.Import(t.Context(), rows, false, func(_, _ int64) {}); err != nil {
		t.Fatal(err)
	}
	ana.Call("POST", "logout", nil).Want(200)

	reader.Call("GET", "me", nil, apitest.Bearer(ana.AccessToken)).WantProblem(401, "AUTHENTICATION_FAILED")
}

func TestAReplayReplacesACachedRowThatWasEditedByHand(t *testing.T) {
	t.Parallel()
	n := apitest.Start(t)
	ana := n.Register("ana@example.com", "Acme")
	if _, err := n.Pool.Exec(t.Context(), `UPDATE users SET name = 'Edited'`); err != nil {
		t.Fatal(err)
	}
	ana.Call("GET", "me", nil).Want(200).WantFields("name", "Edited")

	if _, err := n.Replayer(nil).Replay(t.Context()); err != nil {
		t.Fatal(err)
	}

	ana.Call("GET", "me", nil).Want(200).WantFields("name", "ana")
}

func TestACachedTokenStillExpires(t *testing.T) {
	t.Parallel()
	n := apitest.Start(t)
	ana := n.Register("ana@example.com", "Acme")
	ana.Call("GET", "me", nil).Want(200)

	n.Advance(time.Hour)

	ana.Call("GET", "me", nil).WantProblem(401, "AUTHENTICATION_FAILED")
}
