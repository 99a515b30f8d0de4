//go:build linux

package operations

import (
	"encoding/hex"
	"encoding/json"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"regexp"
	"strings"
	"sync"
	"testing"
	"time"

	collector "go.opentelemetry.io/proto/otlp/collector/trace/v1"
	tracing "go.opentelemetry.io/proto/otlp/trace/v1"
	"google.golang.org/protobuf/proto"

	"github.com/gatebook/gatebook/internal/testing/apitest"
	"github.com/gatebook/gatebook/internal/testing/testenv"
)

func (s server) metrics(t *testing.T) string {
	return string(apitest.Remote(t, s.process.Await(`Metrics +(\S+)/metrics`), nil).Call("GET", "/metrics", nil).Want(200).Body)
}

func TestNoSecretOrPersonReachesNATSLogsOrMetrics(t *testing.T) {
	t.Parallel()
	smtp := testenv.SMTP(t, testenv.AuthPlain())
	s := newSite(t, "SMTP_URL="+smtp.URL, "LOG_LEVEL=debug", "LOG_FORMAT=json", "METRICS_LISTEN=127.0.0.1:0")
	s.smtp = smtp
	n := s.serve()
	owner := n.Register("quentin@example.com", "Zanzibar Ltd")
	member := owner.Add("xavier@example.com", "manager")
	n.Call("POST", "login", apitest.JSON{"email": owner.Email, "password": "Wrong-horse-2"}, apitest.Header("X-Request-Id", "from-the-proxy")).Want(401)
	n.Call("POST", "forgot-password", apitest.JSON{"email": member.Email}).Want(200)
	reset := n.MailedToken(member.Email, "reset-password")
	n.Call("GET", "/reset-password?token="+reset, nil)
	n.Call("POST", "reset-password", apitest.JSON{"token": reset, "password": "Newer-horse-3"}).Want(200)
	n.refresh(owner).Want(200)
	totpSecret := owner.Call("POST", "mfa/setup", nil).Want(200).Text("secret")
	apiKey := owner.Call("POST", "api-keys", apitest.JSON{"name": "Zanzibar's key"}).Want(201).Text("key")
	n.Call("GET", "/api/v1/admin/users?email="+owner.Email, nil, apitest.Bearer(apitest.OperatorAll)).Want(200)

	private := []string{
		"quentin", "xavier", "Zanzibar", "zanzibar", "example.com", "horse", "argon2", reset, totpSecret, apiKey, owner.AccessToken, owner.RefreshToken,
		apitest.SecretKey, apitest.OperatorAll, testenv.SMTPPassword, "p%40ss",
	}
	wantNoText(t, s.wantPublished(n.natsURL()), append(private, "127.0.0.1", "Go-http-client")...)
	wantNoText(t, n.metrics(t), private...)
	n.process.Stop()
	wantNoText(t, n.process.Stderr.String(), private...)
	wantNoText(t, n.process.Stdout.String(), "quentin", "token=", testenv.SMTPPassword, "p%40ss")
	for line := range strings.Lines(n.process.Stderr.String()) {
		if !json.Valid([]byte(line)) {
			t.Errorf("a log line is not JSON: %s", line)
		}
	}
	n.process.Await(`"request_id":"from-the-proxy".*"status":401`)
}

func TestMetricsShowRequestsAndLagAndServeEveryAlertRule(t *testing.T) {
	t.Parallel()
	bus := testenv.NATS(t)
	s := newSite(t, "METRICS_LISTEN=127.0.0.1:0", "NATS_URL="+bus.URL)
	bus.Stop()
	s.smtp.Stop()
	n := s.serve()
	n.Register("ana@example.com", "Acme")
	n.Call("GET", "/metrics", nil).Want(404)
	n.Call("GET", "/debug/pprof/", nil).Want(404)

	behind := n.metrics(t)
	wantText(t, behind, `gatebook_http_requests_total{method="POST",route="/api/v1/auth/register",status="201"} 1`,
		"gatebook_database_up 1", "gatebook_mail_pending 1")
	wantNoText(t, behind, "gatebook_relay_lag_events 0\n", "gatebook_relay_lag_seconds 0\n", "gatebook_mail_lag_seconds 0\n")
	rules, err := os.ReadFile("../../deployments/alerts.yml")
	must(t, err)
	ofServer, _, _ := strings.Cut(string(rules), "name: gatebook-witness")
	wantText(t, behind, regexp.MustCompile(`gatebook_\w+`).FindAllString(ofServer, -1)...)

	bus.Start()
	s.smtp.Start()
	testenv.Eventually(t, "the lag to end", func() bool {
		now := n.metrics(t)
		return strings.Contains(now, "gatebook_relay_lag_events 0\n") && strings.Contains(now, "gatebook_mail_pending 0\n")
	})
}

func TestOneTraceLeadsFromTheRequestToItsMail(t *testing.T) {
	t.Parallel()
	var spans sync.Map
	otlp := httptest.NewServer(http.HandlerFunc(func(_ http.ResponseWriter, r *http.Request) {
		var export collector.ExportTraceServiceRequest
		if body, err := io.ReadAll(r.Body); err != nil || r.URL.Path != "/v1/traces" || proto.Unmarshal(body, &export) != nil {
			t.Errorf("%s got no OTLP request", r.URL)
		}
		wantNoText(t, export.String(), "ana@example.com")
		for _, resource := range export.ResourceSpans {
			for _, scope := range resource.ScopeSpans {
				for _, span := range scope.Spans {
					spans.Store(span.Name, span)
				}
			}
		}
	}))
	t.Cleanup(otlp.Close)
	n := newSite(t, "OTLP_ENDPOINT="+otlp.URL).serve()
	const traceID = "0123456789abcdef0123456789abcdef"
	n.Call("POST", "register", registration("ana@example.com"), apitest.Header("Traceparent", "00-"+traceID+"-0123456789abcdef-01")).Want(201)
	n.MailedToken("ana@example.com", "verify-email")
	n.process.Stop()

	named := func(name string) *tracing.Span {
		span, found := spans.Load(name)
		if !found {
			t.Fatalf("no span %q was exported", name)
		}
		return span.(*tracing.Span)
	}
	request, mail := named("POST /api/v1/auth/register"), named("mail.send")
	wantEqual(t, "the request's trace", hex.EncodeToString(request.TraceId), traceID)
	wantEqual(t, "the mail's trace", hex.EncodeToString(mail.TraceId), traceID)
	wantEqual(t, "the mail's parent", string(mail.ParentSpanId), string(request.SpanId))
}

func TestExpiredRowsAreCleanedUpAndLiveOnesStay(t *testing.T) {
	t.Parallel()
	n := apitest.Start(t, "RATE_LIMITS=on")
	s := site{t: t}.with("DATABASE_URL=" + n.Env["GATEBOOK_DATABASE_URL"])
	ana := n.Register("ana@example.com", "Acme")
	n.Call("POST", "refresh", apitest.JSON{"refresh_token": ana.RefreshToken}).Want(200)
	testenv.Eventually(t, "the mail", func() bool { return s.count(`mail_deliveries WHERE status = 'sent'`) == 1 })
	tables := []string{"sessions", "refresh_state", "counters", "mail_deliveries"}

	must(t, n.Tidy(t.Context()))
	for _, table := range tables {
		wantEqual(t, "live rows in "+table, s.count(table) > 0, true)
	}
	n.Advance(31 * 24 * time.Hour)
	must(t, n.Tidy(t.Context()))
	for _, table := range tables {
		wantEqual(t, "expired rows in "+table, s.count(table), 0)
	}
	n.Login(ana.Email)
}
