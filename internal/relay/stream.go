package relay

import (
	"context"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"time"

	"github.com/nats-io/nats.go/jetstream"

	"github.com/gatebook/gatebook/internal/bus"
)

const (
	scanPage = 1000
	scanWait = 5 * time.Second
)

// published is an event as it is read back from the stream.
type published struct {
	mark
	epoch     int
	eventType string
	subject   string
}

// decode reports false for a message that is not one of our events.
func decode(sequence uint64, data []byte) (published, bool) {
	var e struct {
		Type     string `json:"type"`
		Subject  string `json:"subject"`
		Position int64  `json:"position,string"`
		Epoch    int    `json:"epoch"`
		Hash     string `json:"hash"`
	}
	if json.Unmarshal(data, &e) != nil || e.Position < 1 {
		return published{}, false
	}
	hash, err := hex.DecodeString(e.Hash)
	return published{mark{e.Position, hash, sequence}, e.Epoch, e.Type, e.Subject}, err == nil && len(hash) > 0
}

// eventAt returns the zero mark if the stream has no event at that sequence.
func eventAt(ctx context.Context, stream jetstream.Stream, sequence uint64) (mark, error) {
	if sequence == 0 {
		return mark{}, nil
	}
	return markOf(stream.GetMsg(ctx, sequence))
}

// lastEvent returns the zero mark if the stream has no event at all.
func lastEvent(ctx context.Context, stream jetstream.Stream) (mark, error) {
	m, err := stream.GetLastMsgForSubject(ctx, bus.AllSubjects)
	last, err := markOf(m, err)
	if err != nil || m == nil {
		return mark{}, err
	}
	first := max(stream.CachedInfo().State.FirstSeq, 1)
	for sequence := m.Sequence - 1; err == nil && last.position == 0 && sequence >= first; sequence-- {
		last, err = eventAt(ctx, stream, sequence)
	}
	return last, err
}

func markOf(m *jetstream.RawStreamMsg, err error) (mark, error) {
	if errors.Is(err, jetstream.ErrMsgNotFound) {
		return mark{}, nil
	}
	if err != nil {
		return mark{}, fmt.Errorf("read from the stream: %w", err)
	}
	if e, ok := decode(m.Sequence, m.Data); ok {
		return e.mark, nil
	}
	return mark{}, nil
}

// scan passes the stream's events up to a sequence to visit, page by page.
func scan(ctx context.Context, stream jetstream.Stream, through uint64, visit func([]published) error) error {
	consumer, err := stream.OrderedConsumer(ctx, jetstream.OrderedConsumerConfig{InactiveThreshold: 2 * scanWait, MaxResetAttempts: 1})
	if err != nil {
		return err
	}
	messages, err := consumer.Messages(jetstream.PullMaxMessages(scanPage))
	if err != nil {
		return err
	}
	defer messages.Stop()
	defer context.AfterFunc(ctx, messages.Stop)()

	var page []published
	for {
		m, err := messages.Next(jetstream.NextMaxWait(scanWait))
		if err != nil {
			return err
		}
		meta, err := m.Metadata()
		if err != nil {
			return err
		}
		if e, ok := decode(meta.Sequence.Stream, m.Data()); ok {
			page = append(page, e)
		}
		if meta.Sequence.Stream >= through {
			return visit(page)
		}
		if len(page) == scanPage {
			if err := visit(page); err != nil {
				return err
			}
			page = page[:0]
		}
	}
}
