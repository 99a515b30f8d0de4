//go:build linux

// Package proof tests what others can check without trusting the operator: ledgers, bundles and witnesses.
package proof

import (
	"bytes"
	"context"
	"errors"
	"log/slog"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/gatebook/gatebook/client"
	"github.com/gatebook/gatebook/client/proof"
	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/internal/app"
	"github.com/gatebook/gatebook/internal/config"
	"github.com/gatebook/gatebook/internal/testing/apitest"
	"github.com/gatebook/gatebook/internal/testing/proctest"
	"github.com/gatebook/gatebook/internal/testing/testenv"
	"github.com/gatebook/gatebook/internal/witness"
	"github.com/gatebook/gatebook/projections/ledger"
)

func TestMain(m *testing.M) { proctest.Main(m) }

var quiet = slog.New(slog.DiscardHandler)

var emptyDatabase = testenv.Template{Prepare: func(ctx context.Context, url string) error {
	core, err := app.Open(ctx, config.Config{DatabaseURL: url, DatabasePoolSize: 4}, app.Options{Logger: quiet})
	if err != nil {
		return err
	}
	return errors.Join(core.Migrate(ctx, nil), core.Close())
}}

// site is an installation whose log may be damaged. At first it has no relay and no stream, so only the ledgers can notice.
type site struct {
	*apitest.Node
	t        *testing.T
	settings []string
	only     app.Part
	stop     func()
}

func newSite(t *testing.T) *site {
	s := &site{t: t, only: app.PartAPI, stop: func() {}, settings: []string{
		"DATABASE_URL=" + emptyDatabase.Database(t), "DATABASE_POOL_SIZE=4", "NATS_URL=nats://" + testenv.FreeAddress(t), "LISTEN=" + testenv.FreeAddress(t),
		"DATA_DIR=" + testenv.DataDir(t), "SECRET_KEY=" + apitest.SecretKey, "RATE_LIMITS=off", "PUBLIC_URL=http://localhost",
		"ADMIN_TOKENS=read:read:" + apitest.OperatorRead + ",all:all:" + apitest.OperatorAll,
	}}
	t.Cleanup(func() { s.stop() })
	s.restart()
	return s
}

// restart makes the server forget what it has signed.
func (s *site) restart(settings ...string) {
	s.t.Helper()
	s.stop()
	s.settings = append(s.settings, settings...)
	cfg := got(config.FromEnv(func(name string) (string, bool) {
		for _, setting := range slices.Backward(s.settings) {
			if value, is := strings.CutPrefix("GATEBOOK_"+setting, name+"="); is {
				return value, true
			}
		}
		return "", false
	}))(s.t)
	node := got(app.Start(s.t.Context(), cfg, app.NodeOptions{Options: app.Options{Logger: quiet}, Only: s.only}))(s.t)
	s.Node = apitest.Remote(s.t, "http://"+node.APIAddr, nil)
	s.Node.Node, s.stop = node, sync.OnceFunc(func() { succeed(s.t, node.Close()) })
}

func (s *site) command() proctest.Gatebook { return proctest.New(s.t).With(s.settings...) }

func (s *site) sql(script string) {
	s.t.Helper()
	got(s.Pool.Exec(s.t.Context(), "SET LOCAL session_replication_role = replica;"+script))(s.t)
}

// passOverTheLog does what a node's worker does in its first step, which covers a log as short as these.
func (s *site) passOverTheLog() {
	s.t.Helper()
	if err := (&ledger.Worker{Ledgers: s.Ledgers}).Step(s.t.Context()); err != nil && !errors.Is(err, domain.ErrLedgerContradicted) {
		s.t.Fatal(err)
	}
}

const contradicted = "LEDGER_CONTRADICTED"

func asOperator(n *apitest.Node, method, path string, body any) *apitest.Response {
	return n.Call(method, "/api/v1/admin/"+path, body, apitest.Bearer(apitest.OperatorAll))
}

// record appends events to an organisation's ledger.
func record(n *apitest.Node, orgID string, count int) {
	for batch := range slices.Chunk(slices.Repeat([]apitest.JSON{{"action": "invoice.exported"}}, count), 100) {
		asOperator(n, "POST", "orgs/"+orgID+"/audit", apitest.JSON{"events": batch}).Want(201)
	}
}

func keyOf(t *testing.T, n *apitest.Node) proof.Key {
	t.Helper()
	return got(proof.ParseKey(got(client.New(n.URL).LedgerKey(t.Context()))(t)))(t)
}

func operatorOf(n *apitest.Node) *client.Operator {
	return client.New(n.URL).Operator(apitest.OperatorRead)
}

func sessionOf(n *apitest.Node, p *apitest.Person) *client.Session {
	return client.New(n.URL).Session(client.Tokens{AccessToken: p.AccessToken}, nil)
}

// ledgerAPI is a member's or the operator's.
type ledgerAPI interface {
	Checkpoint(context.Context) (string, error)
	ConsistencyProof(ctx context.Context, from, to int64) (*client.ConsistencyProof, error)
	InclusionProof(ctx context.Context, position, size int64) (*client.InclusionProof, error)
}

func checkpointOf(t *testing.T, key proof.Key, api ledgerAPI) proof.Checkpoint {
	t.Helper()
	return got(key.Open(got(api.Checkpoint(t.Context()))(t)))(t)
}

func wantExtends(t *testing.T, api ledgerAPI, earlier, later proof.Checkpoint) {
	t.Helper()
	succeed(t, proof.CheckConsistency(earlier, later, got(api.ConsistencyProof(t.Context(), earlier.Size, later.Size))(t).Hashes))
}

func witnessOf(t *testing.T, url string) *witness.Witness {
	return &witness.Witness{URL: url, Token: apitest.OperatorRead, Dir: t.TempDir(), Logger: quiet}
}

func downloadBundle(t *testing.T, session *client.Session) ([]byte, error) {
	var zipped bytes.Buffer
	err := session.Evidence(t.Context(), &zipped)
	return zipped.Bytes(), err
}

func checkBundle(t *testing.T, zipped []byte, key proof.Key, o proof.Options) (*proof.Report, error) {
	bundle, err := proof.ReadBundle(bytes.NewReader(zipped), int64(len(zipped)))
	if err != nil {
		return nil, err
	}
	return bundle.Check(t.Context(), key, o)
}

func saved[T string | []byte](t *testing.T, content T) string {
	t.Helper()
	name := filepath.Join(t.TempDir(), "file")
	succeed(t, os.WriteFile(name, []byte(content), 0o600))
	return name
}

func textOf(t *testing.T, path ...string) string {
	t.Helper()
	return string(got(os.ReadFile(filepath.Join(path...)))(t))
}

func got[T any](value T, err error) func(*testing.T) T {
	return func(t *testing.T) T {
		t.Helper()
		succeed(t, err)
		return value
	}
}

func succeed(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func same[T any](t *testing.T, what string, is, want T) {
	t.Helper()
	if !reflect.DeepEqual(is, want) {
		t.Errorf("%s:\n got %+v\nwant %+v", what, is, want)
	}
}

func says(t *testing.T, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			t.Errorf("%q is missing from:\n%s", part, text)
		}
	}
}

func failsWith(t *testing.T, err, want error, parts ...string) {
	t.Helper()
	if !errors.Is(err, want) {
		t.Fatalf("got %v, want %v", err, want)
	}
	says(t, err.Error(), parts...)
}
