package testenv

import (
	"context"
	"fmt"
	"testing"

	"github.com/gatebook/gatebook/internal/embedded/postgres"
	"github.com/gatebook/gatebook/internal/testing/needs"
)

// Cluster is a Postgres of one test's own, which the test can stop and start.
type Cluster struct {
	// URL names an empty database on loopback TCP. It needs no password.
	URL string
	// Port is the one in URL.
	Port int

	t        testing.TB
	dir      string
	programs []string
	server   *postgres.Server
}

// NewCluster starts a new Postgres.
func NewCluster(t testing.TB) *Cluster {
	t.Helper()
	return NewClusterFrom(t)
}

// NewClusterFrom starts a new Postgres with the programs in one of those folders or, given none, the usual ones.
func NewClusterFrom(t testing.TB, programs ...string) *Cluster {
	t.Helper()
	needs.Server(t)
	c := &Cluster{t: t, programs: programs, dir: DataDir(t), Port: FreePort(t)}
	c.URL = fmt.Sprintf("postgres://gatebook@127.0.0.1:%d/postgres?sslmode=disable", c.Port)
	t.Cleanup(c.Stop)
	c.Start()
	return c
}

// Start brings the server back with its data and port, unless it is running.
func (c *Cluster) Start() {
	c.t.Helper()
	if c.server != nil {
		return
	}
	server, err := postgres.Start(context.Background(), postgres.Options{Dir: c.dir, Own: true, Throwaway: true, TCPPort: c.Port, SearchDirs: c.programs})
	if err != nil {
		c.t.Fatal(err)
	}
	c.server = server
}

// Stop ends every connection and the server, unless it is stopped.
func (c *Cluster) Stop() {
	c.t.Helper()
	if c.server == nil {
		return
	}
	if err := c.server.Stop(); err != nil {
		c.t.Error(err)
	}
	c.server = nil
}
