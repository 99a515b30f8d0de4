//go:build bench

package main

import (
	"encoding/json"
	"errors"
	"strconv"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	"github.com/gatebook/gatebook/projections/eventlog"
)

func (in *installation) withStream(use func(jetstream.Stream) error) error {
	conn, err := nats.Connect(in.core.Config.NATSURL)
	if err != nil {
		return err
	}
	defer conn.Close()
	js, err := jetstream.New(conn)
	if err != nil {
		return err
	}
	stream, err := js.Stream(in.ctx, "GATEBOOK")
	if err != nil {
		return err
	}
	return use(stream)
}

// published adds to a load how long after its end the stream had its last event.
func (in *installation) published(load func(time.Duration) (sample, error)) func(time.Duration) (sample, error) {
	return func(length time.Duration) (measured sample, err error) {
		err = in.withStream(func(stream jetstream.Stream) error {
			if measured, err = load(length); err != nil {
				return err
			}
			ended := time.Now()
			head, err := in.core.Queries.Head(in.ctx)
			for err == nil && time.Since(ended) < answerTimeout {
				var (
					last  *jetstream.RawStreamMsg
					event eventlog.Published
				)
				if last, err = stream.GetLastMsgForSubject(in.ctx, "gatebook.events.>"); err == nil {
					err = json.Unmarshal(last.Data, &event)
				}
				if measured.took = time.Since(ended); event.Position == strconv.FormatInt(head, 10) {
					return nil
				}
				time.Sleep(time.Millisecond)
			}
			return errors.Join(errors.New("the relay did not catch up"), err)
		})
		return measured, err
	}
}

// publishLatency counts from each event's own time, which is taken before its commit.
func (in *installation) publishLatency(length time.Duration) (measured sample, err error) {
	const perSecond = 100
	expected := int(length * perSecond / time.Second)
	err = in.withStream(func(stream jetstream.Stream) error {
		consumer, err := stream.OrderedConsumer(in.ctx, jetstream.OrderedConsumerConfig{
			FilterSubjects: []string{"gatebook.events.user.profile_updated"}, DeliverPolicy: jetstream.DeliverNewPolicy,
		})
		if err != nil {
			return err
		}
		arrived := make(chan time.Duration, expected)
		consuming, err := consumer.Consume(func(message jetstream.Msg) {
			var event eventlog.Published
			if json.Unmarshal(message.Data(), &event) == nil {
				arrived <- time.Since(event.Time)
			}
		})
		if err != nil {
			return err
		}
		defer consuming.Stop()
		if measured, err = openLoop(in.node.addr, perSecond, length, in.update); err != nil {
			return err
		}
		var latencies []time.Duration
		for len(latencies) < expected {
			select {
			case latency := <-arrived:
				latencies = append(latencies, latency)
			case <-time.After(answerTimeout):
				return errors.New("an event did not arrive")
			}
		}
		measured.p99 = p99(latencies)
		return nil
	})
	return measured, err
}
