package nats

import (
	"errors"
	"net"
	"slices"
	"strings"
	"testing"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	"github.com/gatebook/gatebook/internal/testing/needs"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func start(t *testing.T, options Options) *Server {
	t.Helper()
	needs.Server(t)
	s, err := Start(options)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(s.Stop)
	return s
}

func ownJetStream(t *testing.T, s *Server) jetstream.JetStream {
	conn := must(s.Connect())
	t.Cleanup(conn.Close)
	return must(jetstream.New(conn))
}

func createStream(t *testing.T, js jetstream.JetStream) jetstream.Stream {
	created := must(js.CreateStream(t.Context(), jetstream.StreamConfig{Name: stream, Subjects: []string{"gatebook.events.>"}}))
	must(js.Publish(t.Context(), "gatebook.events.org.created", []byte("first")))
	return created
}

func TestStreamSurvivesARestart(t *testing.T) {
	options := Options{Dir: t.TempDir(), Listen: "127.0.0.1:0"}
	first := start(t, options)
	createStream(t, ownJetStream(t, first))
	if _, err := Start(options); err == nil || !strings.Contains(err.Error(), "another Gatebook") {
		t.Fatalf("a second server on the folder: %v", err)
	}
	first.Stop()
	kept := must(ownJetStream(t, start(t, options)).Stream(t.Context(), stream))
	if data := string(must(kept.GetMsg(t.Context(), 1)).Data); data != "first" {
		t.Fatalf("got %q", data)
	}
}

func TestOnlyTheDefaultPortGivesWay(t *testing.T) {
	taken := must(net.Listen("tcp", "127.0.0.1:0"))
	defer taken.Close()
	options := Options{Dir: t.TempDir(), Listen: taken.Addr().String()}
	if _, err := Start(options); err == nil || !strings.Contains(err.Error(), "GATEBOOK_NATS_LISTEN") {
		t.Fatalf("a chosen port that is taken: %v", err)
	}
	options.ListenIsDefault = true
	must(nats.Connect(start(t, options).ClientURL())).Close()
}

func TestOffLoopbackNeedsAToken(t *testing.T) {
	if _, err := Start(Options{Dir: t.TempDir(), Listen: ":0"}); err == nil || !strings.Contains(err.Error(), "NATS_CLIENT_TOKEN") {
		t.Fatal(err)
	}
}

func TestClientTokenIsDemanded(t *testing.T) {
	url := start(t, Options{Dir: t.TempDir(), Listen: "127.0.0.1:0", ClientToken: "right"}).ClientURL()
	// Many times, because the refusal races with the hang-up that follows it.
	for _, token := range slices.Repeat([]string{"", "wrong"}, 250) {
		if _, err := nats.Connect(url, nats.Token(token)); !errors.Is(err, nats.ErrAuthorization) {
			t.Fatalf("token %q: %v", token, err)
		}
	}
	must(nats.Connect(url, nats.Token("right"))).Close()
}
