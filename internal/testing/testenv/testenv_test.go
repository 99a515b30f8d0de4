package testenv_test

import (
	"crypto/tls"
	"errors"
	"strings"
	"testing"

	"github.com/emersion/go-sasl"
	"github.com/emersion/go-smtp"
	"github.com/jackc/pgx/v5"
	"github.com/nats-io/nats.go"

	"github.com/gatebook/gatebook/internal/database"
	"github.com/gatebook/gatebook/internal/testing/testenv"
)

func TestMain(m *testing.M) { testenv.Main(m) }

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func TestEachDatabaseIsItsOwn(t *testing.T) {
	if err := database.CheckSchema(t.Context(), testenv.MigratedPool(t)); err != nil {
		t.Fatal(err)
	}
	empty := must(database.Open(t.Context(), testenv.Database(t), 1))
	defer empty.Close()
	if err := database.CheckSchema(t.Context(), empty); !errors.Is(err, database.ErrNotMigrated) {
		t.Fatalf("a new database: %v", err)
	}
}

func TestClusterComesBackWithItsData(t *testing.T) {
	cluster := testenv.NewCluster(t)
	must(must(pgx.Connect(t.Context(), cluster.URL)).Exec(t.Context(), "CREATE TABLE kept ()"))
	cluster.Stop()
	if _, err := pgx.Connect(t.Context(), cluster.URL); err == nil {
		t.Fatal("a stopped cluster answers")
	}
	cluster.Start()
	if _, err := must(pgx.Connect(t.Context(), cluster.URL)).Exec(t.Context(), "TABLE kept"); err != nil {
		t.Fatal(err)
	}
}

func TestNATSComesBackWithItsStreams(t *testing.T) {
	server := testenv.NATS(t)
	before := must(nats.Connect(server.URL))
	must(must(before.JetStream()).AddStream(&nats.StreamConfig{Name: "KEPT"}))
	before.Close()
	server.Stop()
	if _, err := nats.Connect(server.URL); err == nil {
		t.Fatal("a stopped server answers")
	}
	server.Start()
	after := must(nats.Connect(server.URL))
	defer after.Close()
	if _, err := must(after.JetStream()).StreamInfo("KEPT"); err != nil {
		t.Fatal(err)
	}
}

const sampleMail = "Subject: =?UTF-8?q?=C3=96?=\r\nMessage-ID: <1@example.com>\r\n" +
	"Content-Type: multipart/alternative; boundary=b\r\n\r\n" +
	"--b\r\nContent-Type: text/plain\r\nContent-Transfer-Encoding: quoted-printable\r\n\r\na=3Db\r\n" +
	"--b\r\nContent-Type: text/html\r\nContent-Transfer-Encoding: base64\r\n\r\nPHA+\r\n--b--\r\n"

func send(client *smtp.Client) (code int) {
	defer client.Close()
	err := client.SendMail("from@example.com", []string{"ana@example.com"}, strings.NewReader(sampleMail))
	if refusal, refused := errors.AsType[*smtp.SMTPError](err); refused {
		return refusal.Code
	}
	return must(250, err)
}

func TestSMTPDecodesMailSentWithTLSAndLogin(t *testing.T) {
	for name, way := range map[string]struct {
		option testenv.SMTPOption
		dial   func(string, *tls.Config) (*smtp.Client, error)
	}{"STARTTLS": {testenv.STARTTLS(), smtp.DialStartTLS}, "implicit": {testenv.ImplicitTLS(), smtp.DialTLS}} {
		t.Run(name, func(t *testing.T) {
			server := testenv.SMTP(t, way.option, testenv.AuthLoginOnly())
			trust := &tls.Config{RootCAs: server.RootCAs}
			if send(must(way.dial(server.Addr, trust))) == 250 {
				t.Fatal("accepted without authentication")
			}
			client := must(way.dial(server.Addr, trust))
			if err := client.Auth(sasl.NewLoginClient(testenv.SMTPUser, testenv.SMTPPassword)); err != nil {
				t.Fatal(err)
			}
			send(client)
			m := server.WaitFor(t, func(m testenv.Message) bool { return m.To == "ana@example.com" })
			if m.Subject != "Ö" || m.Text != "a=b" || m.HTML != "<p>" || m.MessageID != "<1@example.com>" {
				t.Fatalf("%+v", m)
			}
		})
	}
}

func TestSMTPRefusesHangsAndComesBack(t *testing.T) {
	server := testenv.SMTP(t)
	for mode, want := range map[testenv.SMTPMode]int{testenv.RefuseTemporarily: 451, testenv.RefusePermanently: 550} {
		server.SetMode(mode)
		if code := send(must(smtp.Dial(server.Addr))); code != want {
			t.Errorf("got %d, want %d", code, want)
		}
	}
	server.SetMode(testenv.Hang)
	answer := make(chan int)
	go func() { answer <- send(must(smtp.Dial(server.Addr))) }()
	testenv.Eventually(t, "the third attempt", func() bool { return server.Attempts() == 3 })
	server.SetMode(testenv.Accept)
	if code := <-answer; code != 451 {
		t.Errorf("after hanging: %d", code)
	}
	server.Stop()
	server.Start()
	if code := send(must(smtp.Dial(server.Addr))); code != 250 || len(server.Messages()) != 1 {
		t.Errorf("got %d and %d messages", code, len(server.Messages()))
	}
}
