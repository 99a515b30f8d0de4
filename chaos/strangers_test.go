//go:build chaos && linux

package chaos

import (
	"errors"
	"log/slog"
	"math/rand/v2"
	"net/http"
	"path/filepath"
	"strings"
	"sync/atomic"
	"time"

	"github.com/gatebook/gatebook/eventstore"
	"github.com/gatebook/gatebook/internal/app"
	"github.com/gatebook/gatebook/internal/config"
	"github.com/gatebook/gatebook/internal/testing/apitest"
	"github.com/gatebook/gatebook/internal/testing/proctest"
	"github.com/gatebook/gatebook/internal/testing/testenv"
)

// secondInstallations are a restored copy and an unrelated database.
const secondInstallations = 2

// startSecondInstallations leaves both running on our NATS, through whatever else fails.
func (w *world) startSecondInstallations() (stop func()) {
	t := w.t
	w.awaitProgress()
	var head int
	await(t, "the log's head", func() bool { return w.ask(&head, `SELECT max(position) FROM events`) })
	w.awaitPublished(head)
	file, clusters := filepath.Join(t.TempDir(), "backup"), []*testenv.Cluster{testenv.NewCluster(t), testenv.NewCluster(t)}
	w.gatebook.Run("backup", file)

	var processes []*proctest.Process
	for i, cluster := range clusters {
		other := w.gatebook.With("DATABASE_URL="+cluster.URL, "SMTP_URL="+testenv.SMTP(t).URL, "ADMIN_TOKENS=ops:all:"+apitest.OperatorAll)
		if i == 0 {
			other.Run("restore", file)
		}
		p := other.Start("serve")
		p.Await("the relay has stopped")
		api := apitest.Remote(t, p.APIURL(), nil)
		api.Register("stranger@example.com", "Elsewhere")
		api.Call("DELETE", "/api/v1/admin/users/"+cluster.Ask(`SELECT owner_id FROM orgs WHERE members = 1 ORDER BY created_at LIMIT 1`),
			nil, apitest.Bearer(apitest.OperatorAll)).Want(200)
		processes = append(processes, p)
	}
	return func() {
		for i, p := range processes {
			p.Stop()
			clusters[i].Stop()
		}
		var foreign int
		await(t, "an answer of Postgres", func() bool {
			return w.ask(&foreign, `SELECT count(*) FROM events WHERE type IN ('user.erased', 'log.restored')`)
		})
		if foreign > 0 {
			t.Error("the log has a restore or an erasure that nobody here caused")
		}
	}
}

// runNodeWithWrongClock runs in this process, since a Go program's clock cannot be faked from outside.
func (w *world) runNodeWithWrongClock(*rand.Rand) {
	t := w.t
	cfg, err := config.FromEnv(func(name string) (string, bool) {
		value := w.gatebook.Setting(strings.TrimPrefix(name, "GATEBOOK_"))
		return value, value != ""
	})
	must(t, err)
	var wrongBy atomic.Int64
	clock := &eventstore.Clock{Node: func() time.Time { return time.Now().Add(time.Duration(wrongBy.Load())) }}
	n, err := app.Start(t.Context(), cfg, app.NodeOptions{Options: app.Options{Clock: clock, Logger: slog.New(slog.DiscardHandler)}, Only: app.PartAPI})
	must(t, err)
	defer n.Close()

	wrongBy.Store(int64(60 * 24 * time.Hour))
	apitest.Remote(t, "http://"+n.APIAddr, nil).Call("POST", "register",
		apitest.JSON{"email": "early@example.com", "password": apitest.Password, "name": "Early", "org_name": "Early"}).Want(http.StatusServiceUnavailable)
	if err := n.Tidy(t.Context()); !errors.Is(err, eventstore.ErrClockSkew) {
		t.Errorf("the clean-up of a node with a wrong clock: %v", err)
	}
	var ahead bool
	await(t, "an answer of Postgres", func() bool { return w.ask(&ahead, `SELECT max(time) > clock_timestamp() FROM events`) })
	if ahead {
		t.Error("the log is ahead of Postgres's clock")
	}
}
