package access

import (
	"bufio"
	"fmt"
	"io"
	"net"
	"net/http"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/gatebook/gatebook/internal/testing/apitest"
)

func dial(t *testing.T, n *apitest.Node) net.Conn {
	t.Helper()
	conn := must(net.Dial("tcp", n.APIAddr))
	t.Cleanup(func() { _ = conn.Close() })
	if err := conn.SetDeadline(time.Now().Add(time.Minute)); err != nil {
		t.Fatal(err)
	}
	return conn
}

// converse writes to one connection, and returns the status of every answer.
func converse(t *testing.T, n *apitest.Node, sent string) []int {
	t.Helper()
	conn := dial(t, n)
	go func() { _, _ = io.WriteString(conn, sent) }() // The server may close first.
	return statusesUntilClosed(conn)
}

func statusesUntilClosed(conn net.Conn) (statuses []int) {
	for answers := bufio.NewReader(conn); ; {
		answer, err := http.ReadResponse(answers, nil)
		if err != nil {
			return statuses
		}
		must(io.Copy(io.Discard, answer.Body))
		statuses = append(statuses, answer.StatusCode)
	}
}

const lastRequest = "GET /healthz HTTP/1.1\r\nHost: a\r\nConnection: close\r\n\r\n"

func TestARefusedBodyIsNeverTakenForTheNextRequest(t *testing.T) {
	t.Parallel()
	n := apitest.Start(t)
	// Each of these would be answered with 404, which no case expects, if it were read as a request.
	const inner = "GET /no-such-page HTTP/1.1\r\nHost: inner.example.com.invalid.\r\n\r\n"
	body := strings.Repeat(inner, 32<<10/len(inner))
	for _, c := range []struct {
		line, header string
		want         int
	}{
		{"POST /api/v1/auth/login", "Content-Type: application/json", 422},
		{"POST /api/v1/auth/login", "Content-Type: text/plain", 415},
		{"POST /api/v1/auth/login", "Content-Encoding: gzip", 415},
		{"POST /api/v1/auth/login", "Origin: https://elsewhere.example", 403},
		{"POST /api/v1/auth/invite", "Content-Type: application/json", 401},
		{"POST /api/v1/auth/verify?org=any", "Content-Type: application/json", 401},
		{"PUT /api/v1/auth/login", "Content-Type: application/json", 405},
		{"PROPFIND /api/v1/auth/login", "Content-Type: application/json", 405},
		{"GET /healthz", "Content-Type: application/json", 200},
	} {
		for framing, framed := range map[string]string{
			"a length": fmt.Sprintf("Content-Length: %d\r\n\r\n%s", len(body), body),
			"chunks":   fmt.Sprintf("Transfer-Encoding: chunked\r\n\r\n%x\r\n%s\r\n0\r\n\r\n", len(body), body),
		} {
			got := converse(t, n, c.line+" HTTP/1.1\r\nHost: a\r\n"+c.header+"\r\n"+framed+lastRequest)
			if len(got) != 2 || got[0] != c.want || got[1] != 200 {
				t.Errorf("%s with %s and %s: %d answers, first %v; want %d and 200", c.line, c.header, framing, len(got), got[:min(len(got), 4)], c.want)
			}
		}
	}

	large := strings.Repeat(inner, 1<<20/len(inner))
	got := converse(t, n, fmt.Sprintf("POST /api/v1/auth/login HTTP/1.1\r\nHost: a\r\nContent-Length: %d\r\n\r\n%s", len(large), large))
	if len(got) != 1 || got[0] != 413 {
		t.Errorf("an oversized body got %v, want 413 and a closed connection", got)
	}
}

func TestBrokenHTTPGetsOneRefusal(t *testing.T) {
	t.Parallel()
	n := apitest.Start(t)
	const login = "POST /api/v1/auth/login HTTP/1.1\r\nHost: a\r\nContent-Type: application/json\r\n"
	for name, sent := range map[string]string{
		"no request line":   "hello\r\n\r\n",
		"a negative length": login + "Content-Length: -5\r\n\r\n",
		"two lengths":       login + "Content-Length: 2\r\nContent-Length: 0\r\n\r\n{}",
		"a bad chunk size":  login + "Transfer-Encoding: chunked\r\n\r\nzz\r\n{}\r\n0\r\n\r\n",
	} {
		if got := converse(t, n, sent+lastRequest); len(got) != 1 || got[0] != 400 {
			t.Errorf("%s: got %v, want 400 and a closed connection", name, got)
		}
	}
}

func TestAClientThatSendsAllBeforeItReadsGetsItsRefusal(t *testing.T) {
	t.Parallel()
	n := apitest.Start(t)
	const login = "POST /api/v1/auth/login HTTP/1.1\r\nHost: a\r\nContent-Type: application/json\r\n"
	// More than the sockets buffer, so the write ends only if the server goes on reading.
	rest := strings.Repeat("a", 7<<20)
	for _, c := range []struct {
		name, start string
		want        int
	}{
		{"large headers", login + "Cookie: ", 431},
		{"a large body", login + fmt.Sprintf("Content-Length: %d\r\n\r\n", len(rest)), 413},
		{"a bad length", login + "Content-Length: -5\r\n\r\n", 400},
		{"a bad chunk size", login + "Transfer-Encoding: chunked\r\n\r\nzz\r\n", 400},
	} {
		conn := dial(t, n)
		if _, err := io.WriteString(conn, c.start+rest); err != nil {
			t.Errorf("%s: %v", c.name, err)
		} else if got := statusesUntilClosed(conn); !slices.Equal(got, []int{c.want}) {
			t.Errorf("%s: got %v, want %d and a closed connection", c.name, got, c.want)
		}
	}
}

func TestEveryRouteRefusesOtherMethodsAndOrigins(t *testing.T) {
	t.Parallel()
	w := newWorld(apitest.Start(t, unlimitedSeats, reachesProviders))
	for _, rt := range routes(t) {
		if rt.name == "GET verify" {
			continue
		}
		r := w.permitted(rt)
		for _, origin := range []string{"https://elsewhere.example", "null", w.Config.AppURL + ".elsewhere.example"} {
			if rt.Method != "GET" {
				expect(t, w.Node, rt.name+" from "+origin, "403 CROSS_SITE_REQUEST", r.with(r.body, apitest.Header("Origin", origin)).send)
			}
		}
		for _, r.method = range []string{"TRACE", "PROPFIND"} {
			problem := expect(t, w.Node, r.method+" "+rt.Path, "405 METHOD_NOT_ALLOWED", r.send)
			if problem.Header.Get("Content-Type") != "application/problem+json" || problem.Text("request_id") == "" {
				t.Errorf("%s %s: not a problem with a request id: %s", r.method, rt.Path, problem.Body)
			}
		}
	}
}
