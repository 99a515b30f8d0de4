package history

import (
	"encoding/hex"
	"os/exec"
	"regexp"
	"strings"
	"testing"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	"github.com/gatebook/gatebook/internal/embedded/postgres"
	"github.com/gatebook/gatebook/internal/testing/apitest"
	"github.com/gatebook/gatebook/internal/testing/testenv"
)

var dumpedBytes = regexp.MustCompile(`\\x[0-9a-f]+`)

// dump returns the whole database as lower-case text, with bytea decoded.
func dump(t *testing.T, n *apitest.Node) string {
	t.Helper()
	var major int
	if err := n.Pool.QueryRow(t.Context(), `SELECT current_setting('server_version_num')::int / 10000`).Scan(&major); err != nil {
		t.Fatal(err)
	}
	program := must(postgres.FindClient(t.Context(), "pg_dump", major, ""))(t)
	text := must(exec.CommandContext(t.Context(), program, "--dbname", n.DatabaseURL).Output())(t)
	return strings.ToLower(dumpedBytes.ReplaceAllStringFunc(string(text), func(digits string) string {
		return string(must(hex.DecodeString(digits[2:]))(t))
	}))
}

// streamed waits until the stream has the whole log, and returns its subjects, headers and bodies in lower case.
func streamed(t *testing.T, n *apitest.Node) string {
	t.Helper()
	conn := must(nats.Connect(n.Env["GATEBOOK_NATS_URL"]))(t)
	defer conn.Close()
	js, last := must(jetstream.New(conn))(t), uint64(head(t, n))
	var stream jetstream.Stream
	testenv.Eventually(t, "the stream to hold the whole log", func() bool {
		var err error
		stream, err = js.Stream(t.Context(), "GATEBOOK")
		return err == nil && stream.CachedInfo().State.Msgs >= last
	})
	var text strings.Builder
	for sequence := range last {
		message := must(stream.GetMsg(t.Context(), sequence+1))(t)
		text.WriteString(message.Subject + " " + string(message.Data) + "\n")
		for name, values := range message.Header {
			text.WriteString(name + ": " + strings.Join(values, ",") + "\n")
		}
	}
	return strings.ToLower(text.String())
}

// wantTraces proves that a later wantNoTraces can fail.
func wantTraces(t *testing.T, text string, traces ...string) {
	t.Helper()
	for _, trace := range traces {
		if !strings.Contains(text, strings.ToLower(trace)) {
			t.Errorf("%q is not there", trace)
		}
	}
}

func wantNoTraces(t *testing.T, where, text string, traces ...string) {
	t.Helper()
	for _, trace := range traces {
		if at := strings.Index(text, strings.ToLower(trace)); at >= 0 {
			t.Errorf("%s still holds %q: %q", where, trace, text[max(0, at-200):min(len(text), at+80)])
		}
	}
}

// startBehindProxy runs a node that believes X-Forwarded-For, on a NATS server that the test can read.
func startBehindProxy(t *testing.T, settings ...string) *apitest.Node {
	t.Helper()
	return apitest.Start(t, append(settings, "TRUSTED_PROXIES=127.0.0.1/32", "NATS_URL="+testenv.NATS(t).URL)...)
}

// device sends requests from one address and browser.
func device(ip, userAgent string) []apitest.Option {
	return []apitest.Option{apitest.Header("X-Forwarded-For", ip), apitest.Header("User-Agent", userAgent), apitest.InBody}
}
