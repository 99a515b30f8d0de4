//go:build linux

package operations

import (
	"fmt"
	"io"
	"net"
	"strings"
	"sync"
	"testing"

	"github.com/gatebook/gatebook/internal/testing/apitest"
	"github.com/gatebook/gatebook/internal/testing/testenv"
)

func TestWithoutNATSAndSMTPRequestsSucceedAndEverythingArrivesLater(t *testing.T) {
	t.Parallel()
	bus := testenv.NATS(t)
	s := newSite(t, "NATS_URL="+bus.URL)
	bus.Stop()
	s.smtp.Stop()
	n := s.serve()
	ana := n.Register("ana@example.com", "Acme")
	n.Call("GET", "/readyz", nil).Want(200)
	wantText(t, s.Run("status"), "lag 1 mails", "Consumers unknown")

	s.smtp.Start()
	n.MailedToken(ana.Email, "verify-email")
	bus.Start()
	s.wantPublished(bus.URL)

	bus.Stop()
	ana.Add("bo@example.com", "member")
	bus.Start()
	s.wantPublished(bus.URL)
}

// wantOutage asks each kind of route at once, since each may wait for a timeout.
func wantOutage(t *testing.T, n server, p *apitest.Person) {
	var asking sync.WaitGroup
	for _, ask := range []func() *apitest.Response{
		func() *apitest.Response { return n.me(p) },
		func() *apitest.Response { return n.refresh(p) },
		func() *apitest.Response { return p.Call("GET", "verify?org=any", nil) },
		func() *apitest.Response { return p.Call("POST", "logout", nil) },
		func() *apitest.Response { return n.Call("POST", "login", registration(p.Email)) },
		func() *apitest.Response { return n.Call("POST", "register", registration("new@example.com")) },
		func() *apitest.Response { return n.Call("POST", "forgot-password", registration(p.Email)) },
		func() *apitest.Response {
			return n.Call("GET", "/api/v1/admin/users", nil, apitest.Bearer(apitest.OperatorAll))
		},
		func() *apitest.Response { return n.Call("GET", "/readyz", nil) },
	} {
		asking.Go(func() {
			if r := ask(); r.Status != 503 || r.Text("code") != "UNAVAILABLE" || r.Header.Get("Retry-After") == "" || len(r.Cookies) > 0 {
				t.Errorf("got %d %s with %v, want 503 with Retry-After and no change of cookies", r.Status, r.Body, r.Header)
			}
		})
	}
	asking.Wait()
	n.Call("GET", "/healthz", nil).Want(200)
}

func (s site) wantRecovery(n server, p *apitest.Person, email string) {
	testenv.Eventually(s.t, "a read", func() bool { return n.me(p).Status == 200 })
	// A try that was answered with 503 may have committed, and then the next gets 409.
	testenv.Eventually(s.t, "a write", func() bool {
		status := n.Call("POST", "register", registration(email)).Status
		return status == 201 || status == 409
	})
	n.MailedToken(email, "verify-email")
	s.wantPublished(n.natsURL())
}

func TestPostgresThatIsDownOrHangsGives503UntilItIsBack(t *testing.T) {
	t.Parallel()
	cluster := testenv.NewCluster(t)
	direct := fmt.Sprint("127.0.0.1:", cluster.Port)
	line := newLine(t, direct)
	s := newSite(t, "DATABASE_URL="+strings.Replace(cluster.URL, direct, line.address, 1), "METRICS_LISTEN=127.0.0.1:0")
	n := s.serve()
	ana := n.Register("ana@example.com", "Acme")
	n.me(ana).Want(200)

	cluster.Stop()
	wantOutage(t, n, ana)
	wantText(t, n.metrics(t), "gatebook_database_up 0")
	cluster.Start()
	s.wantRecovery(n, ana, "bo@example.com")

	line.stalled.Lock()
	wantOutage(t, n, ana)
	line.stalled.Unlock()
	s.wantRecovery(n, ana, "cy@example.com")
}

// line is a network path that carries nothing, but closes nothing, while stalled is locked.
type line struct {
	address string
	stalled sync.RWMutex
}

func newLine(t *testing.T, to string) *line {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	must(t, err)
	t.Cleanup(func() { _ = listener.Close() })
	l := &line{address: listener.Addr().String()}
	go func() {
		for {
			near, err := listener.Accept()
			if err != nil {
				return
			}
			far, err := net.Dial("tcp", to)
			if err != nil {
				_ = near.Close()
				continue
			}
			go l.carry(near, far)
			go l.carry(far, near)
		}
	}()
	return l
}

func (l *line) carry(from io.Reader, to io.WriteCloser) {
	defer to.Close()
	for buffer := make([]byte, 32<<10); ; {
		n, readErr := from.Read(buffer)
		l.stalled.RLock()
		_, err := to.Write(buffer[:n])
		l.stalled.RUnlock()
		if readErr != nil || err != nil {
			return
		}
	}
}
