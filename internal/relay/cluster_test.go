package relay

import (
	"fmt"
	"strings"
	"testing"

	"github.com/nats-io/nats-server/v2/server"

	"github.com/gatebook/gatebook/internal/testenv"
)

func TestLosingTheStreamsLeaderLosesNoEvent(t *testing.T) {
	t.Parallel()
	var routes, urls []string
	ports := []int{testenv.FreePort(t), testenv.FreePort(t), testenv.FreePort(t)}
	for _, port := range ports {
		routes = append(routes, fmt.Sprintf("nats://127.0.0.1:%d", port))
	}
	servers := map[string]*server.Server{}
	for _, port := range ports {
		s, err := server.NewServer(&server.Options{
			ServerName: fmt.Sprint("n", port), Host: "127.0.0.1", Port: testenv.FreePort(t), NoSigs: true, NoLog: true,
			JetStream: true, StoreDir: t.TempDir(), JetStreamMaxStore: 1 << 40,
			Cluster: server.ClusterOpts{Name: "test", Host: "127.0.0.1", Port: port}, Routes: server.RoutesFromStr(strings.Join(routes, ",")),
		})
		if err != nil {
			t.Fatal(err)
		}
		s.Start()
		t.Cleanup(func() { s.Shutdown(); s.WaitForShutdown() })
		servers[s.Name()], urls = s, append(urls, s.ClientURL())
	}
	w := worldOn(t, testenv.MigratedPool(t), strings.Join(urls, ","))
	w.bounds.Replicas = 3
	w.start()
	w.append(100)
	w.expect(span(1, 100))

	info := w.stream().CachedInfo()
	if info.Config.Replicas != 3 {
		t.Fatalf("the stream has %d replicas", info.Config.Replicas)
	}
	w.append(600)
	servers[info.Cluster.Leader].Shutdown()
	w.append(100)
	w.expect(span(1, 800))
}
