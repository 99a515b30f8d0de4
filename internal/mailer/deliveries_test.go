package mailer

import (
	"slices"
	"testing"
	"time"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/internal/testing/testenv"
)

func TestDeliveriesAreListedCountedSweptAndForgotten(t *testing.T) {
	t.Parallel()
	w := newWorld(t)
	deliveries := NewDeliveries(w.pool)
	expect := func(status string, offset, limit, wantTotal int, want ...domain.Mail) {
		t.Helper()
		page, total, err := deliveries.List(t.Context(), status, "", offset, limit)
		must(t, err)
		same := func(d domain.Delivery, m domain.Mail) bool {
			return d.ID == m.ID && d.To == m.To && d.Kind == m.Kind && d.SubjectID == m.SubjectID
		}
		if total != wantTotal || !slices.EqualFunc(page, want, same) {
			t.Errorf("%q from %d: %+v of %d", status, offset, page, total)
		}
	}
	if status, err := deliveries.Status(t.Context()); status != (Status{}) || err != nil {
		t.Errorf("without mail: %+v, %v", status, err)
	}

	w.smtp.SetMode(testenv.RefusePermanently, "failed@example.com")
	sent, failed := w.owe("sent@example.com"), w.owe("failed@example.com")
	stop := w.start()
	w.awaitStatus(sent, StatusSent)
	w.awaitStatus(failed, StatusFailed)
	stop()
	first, second := w.owe("first@example.com"), w.owe("second@example.com")

	expect("", 0, 10, 4, second, first, failed, sent)
	expect("", 1, 2, 4, first, failed)
	expect(StatusFailed, 0, 10, 1, failed)
	expect(StatusPending, 5, 10, 2)
	status, err := deliveries.Status(t.Context())
	if want := (Status{2, 1, w.awaitStatus(first, StatusPending).CreatedAt}); status != want || err != nil {
		t.Errorf("got %+v, %v, want %+v", status, err, want)
	}

	must(t, deliveries.Sweep(t.Context(), time.Now().Add(-time.Hour)))
	expect(StatusSent, 0, 10, 1, sent)
	must(t, deliveries.Sweep(t.Context(), time.Now().Add(time.Hour)))
	expect("", 0, 10, 2, second, first)

	w.exec(Outbox{}.Forget(nil))
	w.exec(Outbox{}.Forget([]domain.ID{first.SubjectID}))
	expect("", 0, 10, 1, second)
	if _, found, err := deliveries.Get(t.Context(), first.ID); found || err != nil {
		t.Errorf("a forgotten delivery: %v, %v", found, err)
	}
}
