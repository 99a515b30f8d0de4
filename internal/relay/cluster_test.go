package relay

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/nats-io/nats-server/v2/server"
	"github.com/nats-io/nats.go/jetstream"

	"github.com/gatebook/gatebook/internal/testing/needs"
	"github.com/gatebook/gatebook/internal/testing/testenv"
)

// startCluster returns three servers by name, once they have formed a cluster.
func startCluster(t *testing.T) (servers map[string]*server.Server, urls []string) {
	needs.Server(t)
	servers = map[string]*server.Server{}
	seed := testenv.FreePort(t)
	for i, port := range []int{seed, server.RANDOM_PORT, server.RANDOM_PORT} {
		s, err := server.NewServer(&server.Options{
			ServerName: fmt.Sprint("n", i), Host: "127.0.0.1", Port: server.RANDOM_PORT, NoSigs: true, NoLog: true,
			JetStream: true, StoreDir: t.TempDir(), JetStreamMaxStore: 1 << 40,
			Cluster: server.ClusterOpts{Name: "test", Host: "127.0.0.1", Port: port},
			Routes:  server.RoutesFromStr(fmt.Sprintf("nats://127.0.0.1:%d", seed)),
		})
		if err != nil {
			t.Fatal(err)
		}
		s.Start()
		t.Cleanup(func() { s.Shutdown(); s.WaitForShutdown() })
		testenv.Eventually(t, "a NATS server", func() bool { return s.ReadyForConnections(time.Second) })
		servers[s.Name()], urls = s, append(urls, s.ClientURL())
	}
	testenv.Eventually(t, "the cluster to form", func() bool {
		for _, s := range servers {
			if len(s.JetStreamClusterPeers()) == len(servers) {
				return true
			}
		}
		return false
	})
	return servers, urls
}

func TestLosingTheStreamsLeaderLosesNoEvent(t *testing.T) {
	t.Parallel()
	servers, urls := startCluster(t)
	w := worldOn(t, testenv.MigratedPool(t), strings.Join(urls, ","))
	w.bounds.Replicas = 3
	w.start()
	w.append(100)
	w.expect(span(1, 100))

	var info *jetstream.StreamInfo
	testenv.Eventually(t, "a leader", func() bool {
		info = w.stream().CachedInfo()
		return info.Cluster.Leader != ""
	})
	if info.Config.Replicas != 3 {
		t.Fatalf("the stream has %d replicas", info.Config.Replicas)
	}
	w.append(600)
	servers[info.Cluster.Leader].Shutdown()
	w.append(100)
	w.expect(span(1, 800))
}
