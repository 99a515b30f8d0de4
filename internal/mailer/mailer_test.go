package mailer

import (
	"context"
	"fmt"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/google/uuid"
	"github.com/nats-io/nats.go/jetstream"
	"go.opentelemetry.io/otel"
	sdktrace "go.opentelemetry.io/otel/sdk/trace"
	"go.opentelemetry.io/otel/sdk/trace/tracetest"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/internal/bus"
	"github.com/gatebook/gatebook/internal/database"
	"github.com/gatebook/gatebook/internal/testing/testenv"
)

func TestAnEventSendsItsMailAlsoAfterTheStreamWasLost(t *testing.T) {
	t.Parallel()
	w := newWorld(t)
	w.noSweep = true
	w.start()
	conn := w.connect()
	js, err := jetstream.New(conn)
	must(t, err)
	for range 2 {
		_, err := bus.OpenStream(t.Context(), conn, bus.StreamOptions{})
		must(t, err)
		// Dated ahead, as by a writer whose clock is fast.
		mail, eventID := newMail(domain.MailInvitation, "bo+ops@example.com"), uuid.New()
		w.exec(Outbox{}.Owe(t.Context(), mail, eventID, time.Now().Add(30*time.Minute)))
		for _, id := range []string{"no event's id", eventID.String()} {
			_, err = js.Publish(t.Context(), bus.Subject(carrierType), []byte("{}"), jetstream.WithMsgID(id))
			must(t, err)
		}
		token, _ := tokenFor(mail.Link)
		got := w.smtp.WaitFor(t, func(m testenv.Message) bool { return m.MessageID == "<"+mail.ID.String()+"@example.org>" })
		if got.To != "bo+ops@example.com" || !strings.Contains(got.Text, "\nhttps://app.example.org/auth/accept-invite?token="+token+"\n") {
			t.Errorf("to %s:\n%s", got.To, got.Text)
		}
		testenv.Eventually(t, "the acknowledgements", func() bool {
			lag, err := bus.ConsumerLag(t.Context(), conn, Consumer)
			return err == nil && lag == 0
		})
		must(t, js.DeleteStream(t.Context(), bus.StreamName))
	}
}

func TestMailersWithoutNATSSendEachMailOnce(t *testing.T) {
	t.Parallel()
	w := newWorld(t)
	w.nats.Stop()
	var owed []domain.Mail
	for i := range 60 {
		owed = append(owed, w.owe(domain.Email(fmt.Sprintf("u%d@example.com", i))))
	}
	w.start()
	w.start()
	for _, mail := range owed {
		if d := w.awaitStatus(mail, StatusSent); d.Attempts != 1 || d.SentAt.IsZero() {
			t.Errorf("%+v", d)
		}
	}
	if sent := len(w.smtp.Messages()); sent != len(owed) {
		t.Errorf("sent %d of %d", sent, len(owed))
	}
}

func TestMailWaitsOutAnSMTPOutage(t *testing.T) {
	t.Parallel()
	w := newWorld(t)
	w.smtp.Stop()
	mail := w.owe("ana@example.com")
	w.start()
	w.awaitDelay(mail)
	w.smtp.SetMode(testenv.RefuseTemporarily)
	w.smtp.Start()
	w.await(mail, "refused", func(d domain.Delivery) bool { return strings.Contains(d.LastError, "451") })
	w.smtp.SetMode(testenv.Accept)
	if d := w.awaitStatus(mail, StatusSent); d.LastError != "" || len(w.smtp.Messages()) != 1 {
		t.Errorf("%+v", d)
	}
}

func TestARefusedOrHangingMailHoldsUpNoOther(t *testing.T) {
	t.Parallel()
	w := newWorld(t)
	w.smtp.SetMode(testenv.Hang, "slow@example.com")
	w.smtp.SetMode(testenv.RefusePermanently, "gone@example.com")
	slow, gone, fine := w.owe("slow@example.com"), w.owe("gone@example.com"), w.owe("fine@example.com")
	stop := w.start()
	w.awaitStatus(fine, StatusSent)
	if d := w.awaitStatus(gone, StatusFailed); d.Attempts != 1 || !strings.Contains(d.LastError, "550") {
		t.Errorf("%+v", d)
	}
	claimed := w.awaitStatus(slow, StatusPending).NextAttemptAt
	w.await(slow, "held for longer", func(d domain.Delivery) bool { return d.Attempts == 1 && d.NextAttemptAt.After(claimed) })
	stop()
	if d := w.awaitDelay(slow); d.NextAttemptAt.After(time.Now()) {
		t.Errorf("a shutdown kept its claim: %+v", d)
	}
	if log := w.logged(); strings.Contains(log, "@example.com") || !strings.Contains(log, "mail failed") {
		t.Errorf("the log says:\n%s", log)
	}

	w.smtp.SetMode(testenv.Accept, "slow@example.com", "gone@example.com")
	w.exec(Outbox{}.Retry(gone.ID, time.Now()))
	w.exec(Outbox{}.Retry(fine.ID, time.Now()))
	w.start()
	w.awaitStatus(gone, StatusSent)
	w.awaitStatus(slow, StatusSent)
	if d := w.awaitStatus(fine, StatusSent); d.Attempts != 1 {
		t.Errorf("a sent mail was retried: %+v", d)
	}
}

func TestSignInMailGoesAheadOfNotices(t *testing.T) {
	t.Parallel()
	w := newWorld(t)
	var notices atomic.Int64
	w.options.Sender = senderFunc(func(ctx context.Context, m Message) error {
		if m.Link == "" {
			notices.Add(1)
			select {
			case <-ctx.Done():
			case <-t.Context().Done():
			}
		}
		return nil
	})
	for i := range 3 * perLane {
		w.exec(Outbox{}.Owe(t.Context(), newMail(domain.MailMFAEnabled, domain.Email(fmt.Sprintf("u@host%d.example", i))), uuid.New(), time.Now()))
	}
	w.start()
	testenv.Eventually(t, "the notices to fill their lane", func() bool { return notices.Load() == perLane })
	for _, kind := range []domain.MailKind{domain.MailResetPassword, domain.MailMagicLink, domain.MailSignup, domain.MailVerifyEmail, domain.MailChangeEmail} {
		mail := newMail(kind, "u@host0.example")
		w.exec(Outbox{}.Owe(t.Context(), mail, uuid.New(), time.Now()))
		w.awaitStatus(mail, StatusSent)
	}
	if started := notices.Load(); started != perLane {
		t.Errorf("%d notices are under way", started)
	}
}

func TestOneRecipientsBacklogDrainsWithoutWaitingForSweeps(t *testing.T) {
	t.Parallel()
	w := newWorld(t)
	w.noSweep = true
	var last domain.Mail
	for range 20 {
		last = w.owe("ana@example.com")
	}
	w.start()
	w.awaitStatus(last, StatusSent)
}

func TestAnExpiredMailFailsWithItsLastError(t *testing.T) {
	t.Parallel()
	w := newWorld(t)
	w.smtp.SetMode(testenv.RefuseTemporarily)
	mail := w.owe("ana@example.com")
	w.start()
	w.awaitDelay(mail)
	w.ahead.Store(int64(2 * time.Hour))
	if d := w.awaitStatus(mail, StatusFailed); !strings.HasPrefix(d.LastError, "expired") || !strings.Contains(d.LastError, "451") {
		t.Errorf("%+v", d)
	}
}

func TestADeadNodesClaimIsTakenOverAndFenced(t *testing.T) {
	t.Parallel()
	w := newWorld(t)
	mail, q := w.owe("ana@example.com"), queue{w.pool}
	dead, err := q.claim(t.Context(), true, sharesUsedBy(nil), time.Now())
	must(t, err)
	if again, err := q.claim(t.Context(), true, sharesUsedBy(nil), time.Now()); again != nil || err != nil {
		t.Fatalf("claimed twice: %v, %v", again, err)
	}
	w.ahead.Store(int64(claimTime))
	w.start()
	w.awaitStatus(mail, StatusSent)
	must(t, q.settle(t.Context(), dead, outcome{status: StatusFailed, at: time.Now(), reason: "late"}))
	if d, _, _ := NewDeliveries(w.pool).Get(t.Context(), mail.ID); d.Status != StatusSent {
		t.Errorf("%+v", d)
	}
}

func TestAMailSentWhilePostgresIsDownIsRecordedLater(t *testing.T) {
	t.Parallel()
	cluster := testenv.NewCluster(t)
	pool, err := database.Open(t.Context(), cluster.URL, 4)
	must(t, err)
	t.Cleanup(pool.Close)
	must(t, database.Migrate(t.Context(), pool))
	w := worldOn(t, pool)
	// With a clock that stands still, the claim outlasts a slow restart.
	frozen := time.Now()
	w.options.Now = func() time.Time { return frozen }
	claimed, proceed, real := make(chan struct{}, 2), make(chan struct{}), w.options.Sender
	w.options.Sender = senderFunc(func(ctx context.Context, m Message) error {
		claimed <- struct{}{}
		<-proceed
		return real.Send(ctx, m)
	})
	mail := w.owe("ana@example.com")
	w.start()
	<-claimed
	cluster.Stop()
	close(proceed)
	w.smtp.WaitFor(t, func(testenv.Message) bool { return true })
	cluster.Start()
	if d := w.awaitStatus(mail, StatusSent); d.Attempts != 1 {
		t.Errorf("%+v", d)
	}
}

func TestAnErrorThatQuotesTheMailLeaksNothing(t *testing.T) {
	t.Parallel()
	w := newWorld(t)
	w.options.Sender = senderFunc(func(_ context.Context, m Message) error {
		return fmt.Errorf("%w: 554 \x00\xff <%s> user ZOË.K unknown, spam: %s and %s", ErrUndeliverable,
			strings.ToUpper(string(m.To)), m.Link, m.Link[60:110])
	})
	mail := w.owe("zoë.k@example.com")
	w.start()
	recorded := strings.ToLower(w.awaitStatus(mail, StatusFailed).LastError + w.logged())
	for _, secret := range []string{"zoë", "example.com", mail.SubjectID.String()[:8]} {
		if strings.Contains(recorded, secret) || !strings.Contains(recorded, "554") {
			t.Errorf("%q is in %s", secret, recorded)
		}
	}
}

func TestTheSendContinuesTheRequestsTrace(t *testing.T) {
	spans := tracetest.NewSpanRecorder()
	provider := sdktrace.NewTracerProvider(sdktrace.WithSpanProcessor(spans))
	otel.SetTracerProvider(provider)
	defer func() { must(t, provider.Shutdown(t.Context())) }()
	ctx, request := otel.Tracer("test").Start(t.Context(), "request")
	w := newWorld(t)
	w.exec(Outbox{}.Owe(ctx, newMail(domain.MailMFAEnabled, "ana@example.com"), uuid.New(), time.Now()))
	w.start()
	testenv.Eventually(t, "the send's span", func() bool { return len(spans.Ended()) > 0 })
	if parent := spans.Ended()[0].Parent(); parent.TraceID() != request.SpanContext().TraceID() || parent.SpanID() != request.SpanContext().SpanID() {
		t.Errorf("the send's parent is %v", parent)
	}
}

func TestBackoffGrowsFromASecondToAMinute(t *testing.T) {
	for attempt, want := range map[int]time.Duration{1: time.Second, 2: 2 * time.Second, 6: 32 * time.Second, 7: time.Minute, 5000: time.Minute} {
		if got := backoff(attempt); got > want || got < want*4/5 {
			t.Errorf("attempt %d waits %v, want about %v", attempt, got, want)
		}
	}
}
