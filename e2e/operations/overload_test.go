//go:build linux

package operations

import (
	"errors"
	"io"
	"net"
	"os"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/gatebook/gatebook/internal/testing/apitest"
)

func TestSlowClientsAreCutOff(t *testing.T) {
	t.Parallel()
	n := newSite(t).serve("--only", "api")
	const head = "POST /api/v1/auth/login HTTP/1.1\r\nHost: localhost\r\nContent-Type: application/json\r\n"
	var waiting sync.WaitGroup
	for name, c := range map[string]struct{ start, drip string }{
		"silent":          {},
		"slow headers":    {head + "X-Slow: ", "a"},
		"slow body":       {head + "Content-Length: 1000\r\n\r\n{", " "},
		"slow large body": {head + "Content-Length: 1000000\r\n\r\n" + strings.Repeat(" ", 70_000), " "},
		"slow chunks":     {head + "Transfer-Encoding: chunked\r\n\r\n", "1\r\n \r\n"},
	} {
		conn, err := net.Dial("tcp", strings.TrimPrefix(n.URL, "http://"))
		must(t, err)
		defer conn.Close()
		must(t, conn.SetDeadline(time.Now().Add(time.Minute)))
		waiting.Go(func() {
			_, err := io.WriteString(conn, c.start)
			for ; err == nil && c.drip != ""; _, err = io.WriteString(conn, c.drip) {
				time.Sleep(250 * time.Millisecond)
			}
			if errors.Is(err, os.ErrDeadlineExceeded) {
				t.Errorf("%s: the server still takes bytes", name)
			}
		})
		waiting.Go(func() {
			if _, err := io.ReadAll(conn); errors.Is(err, os.ErrDeadlineExceeded) {
				t.Errorf("%s: the connection is still open", name)
			}
		})
	}
	n.Register("ana@example.com", "Acme")
	waiting.Wait()
}

func TestAFullHashQueueAnswers503AndEmptiesAgain(t *testing.T) {
	t.Parallel()
	s := newSite(t)
	s.Gatebook = s.WithVariable("GOMAXPROCS=1")
	n := s.serve("--only", "api")
	ana := n.Register("ana@example.com", "Acme")
	var (
		answers [250]*apitest.Response
		asking  sync.WaitGroup
	)
	for i := range answers {
		asking.Go(func() { answers[i] = n.Call("POST", "login", registration(ana.Email)) })
	}
	asking.Wait()
	for _, r := range answers {
		if r.Status != 200 && r.WantProblem(503, "UNAVAILABLE").Header.Get("Retry-After") == "" {
			t.Fatal("a 503 has no Retry-After")
		}
	}
	n.process.Await("too many passwords are waiting")
	n.me(n.Login(ana.Email)).Want(200)
}
