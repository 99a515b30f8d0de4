//go:build linux

// Package operations tests what an operator does, with the built binary as real processes.
package operations

import (
	"context"
	"encoding/json"
	"strings"
	"testing"

	"github.com/jackc/pgx/v5"
	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	"github.com/gatebook/gatebook/internal/testing/apitest"
	"github.com/gatebook/gatebook/internal/testing/proctest"
	"github.com/gatebook/gatebook/internal/testing/testenv"
)

func TestMain(m *testing.M) { proctest.Main(m) }

const otherKey = "another-secret-key-0123456789abcdefgh"

// site is an installation on an outside Postgres and SMTP server.
type site struct {
	proctest.Gatebook
	t    *testing.T
	smtp *testenv.SMTPServer
}

func newSite(t *testing.T, settings ...string) site {
	s := site{t: t, smtp: testenv.SMTP(t)}
	s.Gatebook = proctest.New(t).With("SECRET_KEY="+apitest.SecretKey, "SMTP_URL="+s.smtp.URL, "PUBLIC_URL=http://localhost",
		"RATE_LIMITS=off", "ADMIN_TOKENS=ops:all:"+apitest.OperatorAll).With(settings...)
	if s.Setting("DATABASE_URL") == "" {
		return s.with("DATABASE_URL=" + testenv.Database(t))
	}
	return s
}

// embeddedSite has no setting but its data folder and ports.
func embeddedSite(t *testing.T) site { return site{Gatebook: proctest.New(t), t: t} }

func (s site) with(settings ...string) site {
	s.Gatebook = s.With(settings...)
	return s
}

// server is a running `gatebook serve`.
type server struct {
	*apitest.Node
	process *proctest.Process
}

func (s site) serve(args ...string) server {
	s.t.Helper()
	return s.attach(s.Start(append([]string{"serve"}, args...)...))
}

func (s site) attach(p *proctest.Process) server {
	s.t.Helper()
	p.Await("Try it:\n\n.*\n")
	return server{Node: apitest.Remote(s.t, p.APIURL(), s.smtp), process: p}
}

func (s server) natsURL() string { return s.process.Await(`NATS +(nats://\S+)`) }

func (s server) me(p *apitest.Person) *apitest.Response {
	return s.Call("GET", "me", nil, apitest.Bearer(p.AccessToken))
}

func (s server) refresh(p *apitest.Person) *apitest.Response {
	return s.Call("POST", "refresh", apitest.JSON{"refresh_token": p.RefreshToken})
}

func registration(email string) apitest.JSON {
	return apitest.JSON{"email": email, "password": apitest.Password, "name": "Someone", "org_name": "Some org"}
}

func connect(t *testing.T, url string) *pgx.Conn {
	t.Helper()
	conn, err := pgx.Connect(t.Context(), url)
	must(t, err)
	t.Cleanup(func() { _ = conn.Close(context.Background()) })
	return conn
}

func (s site) sql(script string) {
	s.t.Helper()
	conn := connect(s.t, s.Setting("DATABASE_URL"))
	defer conn.Close(s.t.Context())
	_, err := conn.Exec(s.t.Context(), script)
	must(s.t, err)
}

func (s site) count(from string) (count int) {
	s.t.Helper()
	conn := connect(s.t, s.Setting("DATABASE_URL"))
	defer conn.Close(s.t.Context())
	must(s.t, conn.QueryRow(s.t.Context(), `SELECT count(*) FROM `+from).Scan(&count))
	return count
}

type event struct {
	ID       string `json:"id"`
	Position int    `json:"position,string"`
	Epoch    int    `json:"epoch"`
	Type     string `json:"type"`
	OrgID    string `json:"orgid"`
}

func (s site) events(args ...string) (events []event) {
	s.t.Helper()
	for line := range strings.Lines(s.Run(append([]string{"events"}, args...)...)) {
		var e event
		must(s.t, json.Unmarshal([]byte(line), &e))
		events = append(events, e)
	}
	return events
}

func openStream(t *testing.T, url string) (stream jetstream.Stream) {
	t.Helper()
	conn, err := nats.Connect(url)
	must(t, err)
	t.Cleanup(conn.Close)
	js, err := jetstream.New(conn)
	must(t, err)
	testenv.Eventually(t, "the stream", func() bool {
		stream, err = js.Stream(t.Context(), "GATEBOOK")
		return err == nil
	})
	return stream
}

// published waits until the stream ends with the log's last event, and returns its messages.
func published(t *testing.T, url string, log []event) (messages []*jetstream.RawStreamMsg) {
	t.Helper()
	stream := openStream(t, url)
	for len(messages) == 0 || messages[len(messages)-1].Header.Get(jetstream.MsgIDHeader) != log[len(log)-1].ID {
		testenv.Eventually(t, "the next event on NATS", func() bool {
			m, err := stream.GetMsg(t.Context(), uint64(len(messages)+1))
			if err == nil {
				messages = append(messages, m)
			}
			return err == nil
		})
	}
	return messages
}

// wantPublished demands the log on the stream, at positions 1, 2, 3 and so on, and returns the messages' text.
func (s site) wantPublished(natsURL string) (text string) {
	s.t.Helper()
	log := s.events()
	for i, m := range published(s.t, natsURL, log) {
		var e event
		must(s.t, json.Unmarshal(m.Data, &e))
		if e.Position != i+1 || e != log[i] || m.Subject != "gatebook.events."+e.Type {
			s.t.Fatalf("message %d is %s on %s, want %+v", i+1, m.Data, m.Subject, log[i])
		}
		text += string(m.Data)
	}
	return text
}

func wantText(t *testing.T, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			t.Errorf("%q is missing from:\n%s", part, text)
		}
	}
}

func wantNoText(t *testing.T, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if strings.Contains(text, part) {
			t.Errorf("%q is in:\n%s", part, text)
		}
	}
}

func wantEqual[T comparable](t *testing.T, what string, got, want T) {
	t.Helper()
	if got != want {
		t.Errorf("%s: got %v, want %v", what, got, want)
	}
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
