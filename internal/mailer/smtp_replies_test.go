package mailer

import (
	"errors"
	"strings"
	"testing"
	"time"

	"github.com/emersion/go-smtp"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/internal/testing/testenv"
)

func TestOnlyAFaultOfTheRecipientIsFinal(t *testing.T) {
	t.Parallel()
	const atRecipient, afterDot = false, true
	for _, c := range []struct {
		afterDot bool
		code     int
		text     string
		final    bool
	}{
		{atRecipient, 550, "5.1.1 <ana@example.com>: unknown in relay recipient table", true},
		{atRecipient, 553, "5.1.3 bad address", true},
		{atRecipient, 556, "5.1.10 the domain takes no mail", true},
		{atRecipient, 550, "5.2.1 mailbox disabled", true},
		{atRecipient, 552, "5.2.2 over quota", true},
		{atRecipient, 550, "no such user: <sender@relay.example>", true},
		{atRecipient, 550, "5.0.0 mailbox unavailable", true},
		{afterDot, 550, "5.1.1 no such user", true},

		{atRecipient, 450, "4.1.1 not verified yet", false},
		{atRecipient, 504, "5.5.2 <vm>: need a fully-qualified hostname", false},
		{atRecipient, 554, "5.7.1 relay access denied", false},
		{atRecipient, 550, "5.1.0 sender address rejected: user unknown", false},
		{atRecipient, 553, "5.1.8 no such domain", false},
		{atRecipient, 550, "5.4.5 too much for one day", false},
		{atRecipient, 550, "relay not permitted", false},
		{atRecipient, 550, "Sender verify failed", false},
		{atRecipient, 550, "invalid HELO name", false},
		{atRecipient, 554, "transaction failed", false},
		{afterDot, 554, "Email address is not verified", false},
		{afterDot, 550, "the from address is unknown", false},
		{afterDot, 554, "5.2.252 SendAsDenied", false},
		{afterDot, 554, "5.2.2 mailbox full", false}, // the sender's, at a submission server
		{afterDot, 550, "5.7.26 DMARC", false},
	} {
		reply := &smtp.SMTPError{Code: c.code, EnhancedCode: smtp.NoEnhancedCode, Message: c.text}
		refuse := testenv.OnRecipient(func(string) error { return reply })
		if c.afterDot {
			refuse = testenv.OnMessage(func(testenv.Message) error { return reply })
		}
		err := smtpSender(t, testenv.SMTP(t, refuse).URL).Send(t.Context(), notice(t, "ana@example.com"))
		if err == nil || !strings.Contains(err.Error(), c.text) || errors.Is(err, ErrUndeliverable) != c.final {
			t.Errorf("%+v: %v", c, err)
		}
	}
}

func TestAServerThatIsSlowAfterTheFinalDotGetsOneCopy(t *testing.T) {
	t.Parallel()
	const timeout = 300 * time.Millisecond
	w := newWorld(t)
	server := testenv.SMTP(t, testenv.OnMessage(func(testenv.Message) error {
		time.Sleep(3 * timeout)
		return nil
	}))
	sender := smtpSender(t, server.URL)
	sender.timeout, w.options.Sender = timeout, sender
	mail := w.owe("ana@example.com")
	w.start()
	server.WaitFor(t, func(testenv.Message) bool { return true })
	w.await(mail, "sent, or sent again", func(d domain.Delivery) bool { return d.Status == StatusSent || len(server.Messages()) > 1 })
	if copies := len(server.Messages()); copies != 1 {
		t.Errorf("%d copies", copies)
	}
}

func TestARelayThatWantsADotInTheGreetingTakesMail(t *testing.T) {
	t.Parallel()
	server := testenv.SMTP(t, testenv.OnHello(func(name string) error {
		if strings.Contains(name, ".") {
			return nil
		}
		return &smtp.SMTPError{Code: 504, Message: "need a fully-qualified hostname"}
	}))
	must(t, smtpSender(t, server.URL).Send(t.Context(), notice(t, "ana@example.com")))
}
