package testenv

import (
	"fmt"
	"testing"

	"github.com/nats-io/nats-server/v2/server"

	"github.com/gatebook/gatebook/internal/testing/needs"
)

// NATSServer is a NATS with JetStream and no authentication, which the test can stop and start.
type NATSServer struct {
	URL string
	// Dir is the JetStream store. Remove it while the server is stopped to lose the streams.
	Dir string

	t      testing.TB
	port   int
	server *server.Server
}

// NATS starts a server on a free loopback port.
func NATS(t testing.TB) *NATSServer {
	t.Helper()
	needs.Server(t)
	n := &NATSServer{t: t, Dir: t.TempDir(), port: FreePort(t)}
	n.URL = fmt.Sprintf("nats://127.0.0.1:%d", n.port)
	t.Cleanup(n.Stop)
	n.Start()
	return n
}

// Start brings the server back with its store and port, unless it is running.
func (n *NATSServer) Start() {
	n.t.Helper()
	if n.server != nil {
		return
	}
	started, err := server.NewServer(&server.Options{
		Host: "127.0.0.1", Port: n.port, JetStream: true, StoreDir: n.Dir, NoSigs: true, NoLog: true,
		// Streams reserve their size bound, which must not depend on the free disk space.
		JetStreamMaxStore: 1 << 40, JetStreamMaxMemory: 1 << 30,
	})
	if err != nil {
		n.t.Fatal(err)
	}
	n.server = started
	started.Start()
	if !started.ReadyForConnections(patience) {
		n.t.Fatalf("NATS did not start at %s", n.URL)
	}
}

// Stop ends every connection and the server, unless it is stopped.
func (n *NATSServer) Stop() {
	if n.server != nil {
		n.server.Shutdown()
		n.server.WaitForShutdown()
		n.server = nil
		waitUntilClosed(n.t, n.port)
	}
}
