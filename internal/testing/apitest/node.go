// Package apitest runs Gatebook for a test, with the production wiring on a
// real socket and real Postgres, NATS and SMTP, and calls it as a client would.
package apitest

import (
	"bytes"
	"context"
	"log/slog"
	"maps"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/gatebook/gatebook/eventstore"
	"github.com/gatebook/gatebook/internal/app"
	"github.com/gatebook/gatebook/internal/config"
	"github.com/gatebook/gatebook/internal/telemetry"
	"github.com/gatebook/gatebook/internal/testing/testenv"
)

// The secrets of every test node. Each operator token is named after its scope.
const (
	SecretKey       = "a-secret-key-for-tests-0123456789abcdef"
	OperatorRead    = "read-0123456789abcdef0123456789abcdef"
	OperatorBilling = "billing-0123456789abcdef0123456789abcdef"
	OperatorSupport = "support-0123456789abcdef0123456789abcdef"
	OperatorAudit   = "audit-0123456789abcdef0123456789abcdef"
	OperatorAll     = "all-0123456789abcdef0123456789abcdef"
)

// Node is one running Gatebook.
type Node struct {
	*app.Node
	URL  string
	SMTP *testenv.SMTPServer
	// Env holds the node's settings, by their full names.
	Env map[string]string

	t       testing.TB
	ahead   *atomic.Int64
	wrongBy atomic.Int64
	logs    *logBuffer
}

// Start runs a node on a new database, with embedded NATS and without rate
// limits. Settings are NAME=value, without the prefix. When the test ends the
// log must verify and replay to the live rows, and no error may have been logged.
func Start(t testing.TB, settings ...string) *Node {
	t.Helper()
	n := &Node{t: t, SMTP: testenv.SMTP(t), ahead: &atomic.Int64{}}
	n.Env = map[string]string{
		"GATEBOOK_SECRET_KEY": SecretKey, "GATEBOOK_SMTP_URL": n.SMTP.URL, "GATEBOOK_RATE_LIMITS": "off", "GATEBOOK_DATABASE_POOL_SIZE": "8",
		"GATEBOOK_ADMIN_TOKENS": "read:read:" + OperatorRead + ",billing:billing:" + OperatorBilling +
			",support:support:" + OperatorSupport + ",audit:audit:" + OperatorAudit + ",all:all:" + OperatorAll,
	}
	n.start("", settings)
	t.Cleanup(n.CheckLog)
	return n
}

// Peer runs the API of another node on the same database and clock, with the same settings but for those given.
func (n *Node) Peer(settings ...string) *Node {
	n.t.Helper()
	peer := &Node{t: n.t, SMTP: n.SMTP, ahead: n.ahead, Env: maps.Clone(n.Env)}
	peer.start(app.PartAPI, settings)
	return peer
}

func (n *Node) start(only app.Part, settings []string) {
	n.t.Helper()
	n.Env["GATEBOOK_LISTEN"], n.Env["GATEBOOK_NATS_LISTEN"], n.Env["GATEBOOK_DATA_DIR"] = "127.0.0.1:0", "127.0.0.1:0", testenv.DataDir(n.t)
	for _, setting := range settings {
		name, value, _ := strings.Cut(setting, "=")
		n.Env["GATEBOOK_"+name] = value
	}
	if _, given := n.Env["GATEBOOK_DATABASE_URL"]; !given {
		n.Env["GATEBOOK_DATABASE_URL"] = migrated.Database(n.t)
	}
	cfg, err := config.FromEnv(func(name string) (string, bool) { value, ok := n.Env[name]; return value, ok })
	if err != nil {
		n.t.Fatal(err)
	}
	n.logs = &logBuffer{}
	clock := &eventstore.Clock{
		Ahead: func() time.Duration { return time.Duration(n.ahead.Load()) },
		Node:  func() time.Time { return time.Now().Add(time.Duration(n.wrongBy.Load())) },
	}
	options := app.Options{Logger: telemetry.NewLogger(n.logs, slog.LevelDebug, "text"), Clock: clock}
	if n.Node, err = app.Start(n.t.Context(), cfg, app.NodeOptions{Options: options, Only: only}); err != nil {
		n.t.Fatalf("start a node: %v", err)
	}
	n.URL = "http://" + n.APIAddr
	n.t.Cleanup(func() {
		if err := n.Close(); err != nil {
			n.t.Errorf("stop a node: %v", err)
		}
		for line := range strings.Lines(n.Logs()) {
			if strings.Contains(line, "level=ERROR") && strings.Contains(line, "request failed") {
				n.t.Errorf("the node logged: %s", line)
			}
		}
	})
}

// SetWallClockWrong puts the clock of this node's machine ahead of Postgres's, or behind it.
func (n *Node) SetWallClockWrong(by time.Duration) { n.wrongBy.Store(int64(by)) }

// Advance moves time forward, for this node, its peers and the log.
func (n *Node) Advance(d time.Duration) { n.ahead.Add(int64(d)) }

// Logs returns all that the node has logged.
func (n *Node) Logs() string {
	n.logs.mu.Lock()
	defer n.logs.mu.Unlock()
	return n.logs.text.String()
}

// CheckLog fails the test unless the log verifies and replays to the live rows.
func (n *Node) CheckLog() {
	n.t.Helper()
	ctx := context.Background()
	if report, _, err := n.Verify(ctx, nil, nil); err != nil || len(report.Open()) > 0 {
		n.t.Errorf("verify: findings %v, error %v", report.Open(), err)
	}
	differences, _, err := n.Replayer(nil).Check(ctx)
	if err != nil || len(differences) > 0 {
		n.t.Errorf("replay --check: differences %v, error %v", differences, err)
	}
}

type logBuffer struct {
	mu   sync.Mutex
	text bytes.Buffer
}

func (b *logBuffer) Write(p []byte) (int, error) {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.text.Write(p)
}
