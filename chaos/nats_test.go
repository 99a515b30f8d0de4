//go:build chaos && linux

package chaos

import (
	"context"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/nats-io/nats-server/v2/server"
	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	"github.com/gatebook/gatebook/internal/bus"
	"github.com/gatebook/gatebook/internal/testing/proctest"
	"github.com/gatebook/gatebook/internal/testing/testenv"
)

// natsVariable makes the test binary a NATS server, which can then be killed.
const natsVariable = "CHAOS_NATS_SERVER"

type natsSettings struct {
	Name, Dir, Routes string
	Port, ClusterPort int
}

func serveNATS(encoded string) error {
	var s natsSettings
	if err := json.Unmarshal([]byte(encoded), &s); err != nil {
		return err
	}
	running, err := server.NewServer(&server.Options{
		ServerName: s.Name, Host: "127.0.0.1", Port: s.Port, JetStream: true, StoreDir: s.Dir, JetStreamMaxStore: 1 << 40,
		Cluster: server.ClusterOpts{Name: "chaos", Host: "127.0.0.1", Port: s.ClusterPort}, Routes: server.RoutesFromStr(s.Routes),
	})
	if err != nil {
		return err
	}
	running.ConfigureLogger()
	running.Start()
	running.WaitForShutdown()
	return nil
}

type natsCluster struct {
	t         *testing.T
	url       string
	settings  [3]natsSettings
	processes [3]*proctest.Process
	js        jetstream.JetStream
}

func startNATS(t *testing.T) *natsCluster {
	c := &natsCluster{t: t}
	var urls, routes []string
	for i := range c.settings {
		s := natsSettings{Name: fmt.Sprint("nats-", i), Dir: t.TempDir(), Port: testenv.FreePort(t), ClusterPort: testenv.FreePort(t)}
		c.settings[i] = s
		urls, routes = append(urls, fmt.Sprint("nats://127.0.0.1:", s.Port)), append(routes, fmt.Sprint("nats://127.0.0.1:", s.ClusterPort))
	}
	for i := range c.settings {
		c.settings[i].Routes = strings.Join(routes, ",")
		c.start(i)
	}
	c.url = strings.Join(urls, ",")
	conn, err := nats.Connect(c.url, nats.RetryOnFailedConnect(true), nats.MaxReconnects(-1), nats.ReconnectWait(200*time.Millisecond), nats.ReconnectBufSize(-1))
	must(t, err)
	t.Cleanup(conn.Close)
	c.js, err = jetstream.New(conn, jetstream.WithDefaultTimeout(2*time.Second))
	must(t, err)
	return c
}

func (c *natsCluster) start(i int) {
	encoded, err := json.Marshal(c.settings[i])
	must(c.t, err)
	cmd := exec.Command(os.Args[0])
	cmd.Env = []string{natsVariable + "=" + string(encoded)}
	c.processes[i] = proctest.Start(c.t, cmd)
	c.processes[i].Await("Server is ready")
}

// awaitLeader returns the server that leads the stream, once there is a stream.
func (c *natsCluster) awaitLeader() (leader int) {
	await(c.t, "a leader of the stream", func() bool {
		stream, err := c.js.Stream(c.t.Context(), bus.StreamName)
		if err != nil || stream.CachedInfo().Cluster == nil {
			return false
		}
		leader = slices.IndexFunc(c.settings[:], func(s natsSettings) bool { return s.Name == stream.CachedInfo().Cluster.Leader })
		return leader >= 0
	})
	return leader
}

// subscriber records every message that the stream hands it, and repairs nothing.
type subscriber struct {
	js jetstream.JetStream

	mu       sync.Mutex
	received []event
	// last came at sequence.
	last     event
	sequence uint64
}

func (s *subscriber) follow(ctx context.Context) {
	for bus.Sleep(ctx, 100*time.Millisecond) {
		_ = s.read(ctx) // Outages are the point. What is missed shows in the checks.
	}
}

// read goes on where it was if the stream is still the same one, and else starts from its beginning.
func (s *subscriber) read(ctx context.Context) error {
	stream, err := s.js.Stream(ctx, bus.StreamName)
	if err != nil {
		return err
	}
	if s.sequence > stream.CachedInfo().State.LastSeq {
		s.sequence = 0
	} else if s.sequence > 0 {
		m, err := stream.GetMsg(ctx, s.sequence)
		if err != nil {
			return err
		}
		if decodeEvent(m.Data) != s.last {
			s.sequence = 0
		}
	}
	consumer, err := stream.CreateConsumer(ctx, jetstream.ConsumerConfig{
		DeliverPolicy: jetstream.DeliverByStartSequencePolicy, OptStartSeq: s.sequence + 1, AckPolicy: jetstream.AckNonePolicy,
		Replicas: 1, MemoryStorage: true, InactiveThreshold: 10 * time.Second,
	})
	for delivered, idle := uint64(0), false; err == nil && !idle && ctx.Err() == nil; {
		var batch jetstream.MessageBatch
		if batch, err = consumer.Fetch(1000, jetstream.FetchMaxWait(time.Second)); err != nil {
			break
		}
		idle = true
		for m := range batch.Messages() {
			meta, err := m.Metadata()
			if delivered++; err != nil || meta.Sequence.Consumer != delivered {
				return fmt.Errorf("delivery %d was lost on the way", delivered)
			}
			idle, s.last, s.sequence = false, decodeEvent(m.Data()), meta.Sequence.Stream
			s.mu.Lock()
			s.received = append(s.received, s.last)
			s.mu.Unlock()
		}
		err = batch.Error()
	}
	return err
}

func (s *subscriber) events() []event {
	s.mu.Lock()
	defer s.mu.Unlock()
	return slices.Clone(s.received)
}

// awaitPosition returns what has come, once that includes the position.
func (s *subscriber) awaitPosition(t *testing.T, position int) []event {
	await(t, fmt.Sprint("position ", position, " on NATS"), func() bool {
		return slices.ContainsFunc(s.events(), func(e event) bool { return e.Position >= int64(position) })
	})
	return s.events()
}

// decodeEvent gives position 0 for a broken message, which no check accepts.
func decodeEvent(data []byte) (e event) {
	if json.Unmarshal(data, &e) != nil {
		return event{}
	}
	return e
}
