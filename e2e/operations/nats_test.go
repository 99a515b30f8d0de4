//go:build linux

package operations

import (
	"crypto/tls"
	"fmt"
	"strings"
	"testing"
	"time"

	natsserver "github.com/nats-io/nats-server/v2/server"

	"github.com/gatebook/gatebook/internal/testing/testenv"
)

func TestEmbeddedNATSRecoversFromAWriteError(t *testing.T) {
	t.Parallel()
	s := newSite(t)
	n := s.serve()
	n.Register("ana@example.com", "Acme")
	s.wantPublished(n.natsURL())

	n.process.LimitFileSize(1)
	n.Register("bo@example.com", "Bolt")
	s.awaitStatus("Relay     failing")
	n.process.LiftFileSizeLimit()
	s.awaitStatus(fmt.Sprintf("Relay     running, at position %d", len(s.events())))
	testenv.Eventually(t, "every event in the stream", func() bool {
		return int(openStream(t, n.natsURL()).CachedInfo().State.Msgs) == len(s.events())
	})
}

func TestNATSRefusalsAreLoggedWithTheirCauseAndCertificatesCanBeSet(t *testing.T) {
	t.Parallel()
	identity := testenv.NewIdentity(t)
	nats, err := natsserver.NewServer(&natsserver.Options{
		Host: "127.0.0.1", Port: -1, JetStream: true, StoreDir: t.TempDir(), JetStreamMaxStore: 1 << 40, NoSigs: true, NoLog: true,
		Username: "gatebook", Password: "right-password", TLSTimeout: 30, AuthTimeout: 30,
		TLSConfig: &tls.Config{Certificates: []tls.Certificate{identity.Certificate}, ClientCAs: identity.Pool, ClientAuth: tls.RequireAndVerifyClientCert},
	})
	must(t, err)
	nats.Start()
	t.Cleanup(nats.Shutdown)
	wantEqual(t, "NATS is ready", nats.ReadyForConnections(time.Minute), true)
	as := func(password string) string {
		return fmt.Sprintf("NATS_URL=tls://gatebook:%s@%s", password, nats.Addr())
	}

	untrusting := newSite(t, as("right-password"))
	trusting := untrusting.with("NATS_CA=" + identity.CertFile)
	complete := trusting.with("NATS_CERT="+identity.CertFile, "NATS_KEY="+identity.KeyFile)
	for cause, s := range map[string]site{"unknown authority": untrusting, "tls": trusting, "authorization violation": complete.with(as("wrong-password"))} {
		n := s.serve()
		n.process.Await("(?i)held up.*" + cause)
		wantText(t, strings.ToLower(s.Run("status")), cause)
		n.process.Stop()
		wantNoText(t, n.process.Text(), "-password")
	}
	complete.serve().Register("ana@example.com", "Acme")
	complete.awaitStatus(fmt.Sprintf("Relay     running, at position %d", len(complete.events())))
}
