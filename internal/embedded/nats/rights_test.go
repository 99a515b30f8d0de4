package nats

import (
	"bufio"
	"errors"
	"strings"
	"testing"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
)

const patience = 10 * time.Second

// fixture has one event in the stream, and an outside client.
type fixture struct {
	own      jetstream.JetStream
	stream   jetstream.Stream
	reader   *nats.Conn
	refusals chan error
}

func newFixture(t *testing.T) fixture {
	s := start(t, Options{Dir: t.TempDir(), Listen: "127.0.0.1:0"})
	f := fixture{own: ownJetStream(t, s), refusals: make(chan error, 100)}
	f.stream = createStream(t, f.own)
	f.reader = must(nats.Connect(s.ClientURL(), nats.ErrorHandler(func(_ *nats.Conn, _ *nats.Subscription, err error) {
		f.refusals <- err
	})))
	t.Cleanup(f.reader.Close)
	return f
}

func (f fixture) expectRefusal(t *testing.T, what string) {
	t.Helper()
	select {
	case err := <-f.refusals:
		if !errors.Is(err, nats.ErrPermissionViolation) {
			t.Errorf("%s: %v", what, err)
		}
	case <-time.After(patience):
		t.Errorf("%s was not refused", what)
	}
}

func TestReaderSubscribesToEventsButNotToOurReplies(t *testing.T) {
	f := newFixture(t)
	events, everything := must(f.reader.SubscribeSync("gatebook.events.>")), must(f.reader.SubscribeSync(">"))
	must(f.reader.RTT())
	must(f.stream.Info(t.Context()))
	must(f.own.Publish(t.Context(), "gatebook.events.user.registered", []byte("second")))
	for _, subscription := range []*nats.Subscription{events, everything} {
		if message := must(subscription.NextMsg(patience)); string(message.Data) != "second" {
			t.Errorf("%s got a message on %s", subscription.Subject, message.Subject)
		}
	}
}

func TestReaderHasConsumersOfItsOwn(t *testing.T) {
	f, ctx := newFixture(t), t.Context()
	js := must(jetstream.New(f.reader))
	pull := must(js.CreateOrUpdateConsumer(ctx, stream, jetstream.ConsumerConfig{Durable: "audit", FilterSubject: "gatebook.events.org.>"}))
	if err := errors.Join(must(pull.Next()).DoubleAck(ctx), js.DeleteConsumer(ctx, stream, "audit")); err != nil {
		t.Error(err)
	}
	ordered := must(js.OrderedConsumer(ctx, stream, jetstream.OrderedConsumerConfig{}))
	if data := string(must(ordered.Next()).Data()); data != "first" {
		t.Errorf("ordered consumer: %q", data)
	}
	for _, kind := range []nats.SubOpt{nats.OrderedConsumer(), nats.Durable("pushed"), nats.DeliverSubject("audit.inbox")} {
		push := must(must(f.reader.JetStream()).SubscribeSync("gatebook.events.>", kind))
		if data := string(must(push.NextMsg(patience)).Data); data != "first" {
			t.Errorf("push consumer: %q", data)
		}
	}
	if len(f.refusals) > 0 {
		t.Error(<-f.refusals)
	}
}

func TestReaderChangesNeitherTheStreamNorOurConsumer(t *testing.T) {
	f, ctx := newFixture(t), t.Context()
	mailer := must(f.stream.CreateConsumer(ctx, jetstream.ConsumerConfig{Durable: ownConsumer}))
	ack := must(mailer.Next()).Reply()
	const event, inbox, api = "gatebook.events.user.erased", "_INBOX.reader", "$JS.API."
	consumer := func(config string) string { return `{"stream_name":"GATEBOOK","config":{` + config + `}}` }
	for _, request := range []struct{ subject, reply, body string }{
		{event, "", "forged"},
		{api + "INFO", event, ""},
		{api + "INFO", ownInbox + ".x", ""},
		{api + "INFO", ack, ""},
		{api + "CONSUMER.MSG.NEXT.GATEBOOK.mine", event, "1"},
		{api + "CONSUMER.CREATE.GATEBOOK.mine", inbox, consumer(`"deliver_subject":"` + event + `"`)},
		{api + "CONSUMER.DURABLE.CREATE.GATEBOOK.mine", inbox, consumer(`"durable_name":"mine","deliver_subject":"_GATEBOOK.x"`)},
		{api + "CONSUMER.CREATE.GATEBOOK", inbox, consumer(`"name":"gatebook-mailer","description":"changed"`)},
		{api + "CONSUMER.CREATE.GATEBOOK.mine", inbox, consumer(`"name":"gatebook-mailer"`)},
		{api + "CONSUMER.CREATE.GATEBOOK.Gatebook-Mailer", inbox, consumer("")},
		{api + "CONSUMER.CREATE.GATEBOOK.gatebook-mailer", inbox, consumer(`"description":"changed"`)},
		{api + "CONSUMER.DELETE.GATEBOOK.gatebook-mailer", inbox, ""},
		{api + "CONSUMER.PAUSE.GATEBOOK.gatebook-mailer", inbox, `{"pause_until":"2100-01-01T00:00:00Z"}`},
		{api + "CONSUMER.RESET.GATEBOOK.gatebook-mailer", inbox, ""},
		{api + "CONSUMER.MSG.NEXT.GATEBOOK.gatebook-mailer", inbox, "1"},
		{ack, "", "+ACK"},
		{"$JS.ACK._.account.GATEBOOK.gatebook-mailer.1.1.1.1.0", "", "+ACK"},
		{api + "STREAM.UPDATE.GATEBOOK", inbox, `{"name":"GATEBOOK","max_msgs":1}`},
		{api + "STREAM.CREATE.OTHER", inbox, `{"name":"OTHER"}`},
		{api + "STREAM.MSG.DELETE.GATEBOOK", inbox, `{"seq":1}`},
		{api + "STREAM.PURGE.GATEBOOK", inbox, ""},
		{api + "STREAM.DELETE.GATEBOOK", inbox, ""},
	} {
		for _, header := range []nats.Header{nil, {"Any": {"header"}}} {
			message := &nats.Msg{Subject: request.subject, Reply: request.reply, Header: header, Data: []byte(request.body)}
			if err := f.reader.PublishMsg(message); err != nil {
				t.Fatal(err)
			}
			f.expectRefusal(t, request.subject+" "+request.reply+" "+request.body)
		}
	}
	if state := must(f.stream.Info(ctx)).State; state.Msgs != 1 || state.LastSeq != 1 || state.Consumers != 1 {
		t.Errorf("the stream changed: %+v", state)
	}
	if info := must(mailer.Info(ctx)); info.NumAckPending != 1 || info.Paused || info.Config.Description != "" {
		t.Errorf("our consumer changed: %+v", info)
	}
}

func TestGateRewritesCommandsAndRefusesMalformedOnes(t *testing.T) {
	for sent, want := range map[string]string{
		"ping\n":                            "PING\r\n",
		"sub a 1\r\n":                       "SUB a 1\r\n",
		"pub\ta  b 2\r\nhi\r\n":             "PUB a b 2\r\nhi\r\n",
		"HPUB a 3 5\r\nxxxhi\r\n":           "PUB a 2\r\nhi\r\n",
		"PUB a gatebook.events.x 0\r\n\r\n": "PUB refused.a 0\r\n\r\n",
		"GET / HTTP/1.1\r\n":                "",
		"\r\n":                              "",
		"PUB\r\n":                           "",
		"PUB a -1\r\n\r\n":                  "",
		"PUB a 99999999\r\n":                "",
		"PUB a b c 0\r\n\r\n":               "",
		"PUB a 1\r\nlong\r\n":               "",
		"HPUB a 5 3\r\nxxx\r\n":             "",
		"SUB a 1\rPUB a b 0\r\n":            "",
	} {
		got, err := nextCommand(bufio.NewReader(strings.NewReader(sent)))
		if string(got) != want || (err != nil) != (want == "") {
			t.Errorf("%q became %q, %v; want %q", sent, got, err, want)
		}
	}
}
