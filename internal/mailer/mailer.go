// Package mailer sends the mail that is owed. Each mail is a row that was
// written with its event; NATS only says when to look, and a sweep looks anyway.
// Links are derived at the moment of sending, so they are stored nowhere.
package mailer

import (
	"cmp"
	"context"
	"fmt"
	"log/slog"
	"sync"
	"time"

	"github.com/ThreeDotsLabs/watermill"
	"github.com/ThreeDotsLabs/watermill/message"
	"github.com/google/uuid"
	"github.com/jackc/pgx/v5/pgxpool"
	"github.com/nats-io/nats.go"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/internal/bus"
)

// Consumer is the name of the mailer's durable consumer.
const Consumer = "gatebook-mailer"

const (
	concurrency   = 8
	sweepInterval = 500 * time.Millisecond
	// slotWait is how long an event waits for a free sender before it leaves its mail to the sweep.
	slotWait = 100 * time.Millisecond
	// shutdownGrace lets a send finish, since one that is cut short may be repeated.
	shutdownGrace = 2 * time.Second
)

// Invitation is what an invitation mail says. InviterName may be empty.
type Invitation struct {
	OrgName     string
	InviterName string
	Role        string
}

// Options configure a Mailer.
type Options struct {
	Pool *pgxpool.Pool
	Conn *nats.Conn
	// Types are the event types that can carry mail.
	Types  []string
	Sender Sender
	// From is an address, with or without a name. AppName is the default name.
	From    string
	AppName string
	AppURL  string
	// Token derives a link's token.
	Token func(domain.Link) (string, error)
	// Invitation describes an invitation. An error is retried unless it wraps ErrUndeliverable.
	Invitation func(ctx context.Context, id domain.ID) (Invitation, error)
	Logger     *slog.Logger
	Now        func() time.Time
}

// Mailer delivers mail. Any number of them can share one database.
type Mailer struct {
	options  Options
	composer *composer
	queue    queue
	slots    chan struct{}
}

// New checks the options. It needs neither Postgres, NATS nor SMTP to be up.
func New(options Options) (*Mailer, error) {
	options.Logger = cmp.Or(options.Logger, slog.Default())
	if options.Now == nil {
		options.Now = time.Now
	}
	composer, err := newComposer(options)
	if err != nil {
		return nil, err
	}
	return &Mailer{options: options, composer: composer, queue: queue{options.Pool}, slots: make(chan struct{}, concurrency)}, nil
}

// Run outlasts every outage. It returns nil once ctx has ended and no send is under way.
func (m *Mailer) Run(ctx context.Context) error {
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	sending, abort := context.WithCancel(context.WithoutCancel(ctx))
	defer abort()

	logger := watermill.NewSlogLoggerWithLevelMapping(m.options.Logger, map[slog.Level]slog.Level{slog.LevelInfo: slog.LevelDebug})
	router := message.NewDefaultRouter(logger)
	subscriber := bus.NewSubscriber(m.options.Conn, bus.SubscriberOptions{Durable: Consumer, Types: m.options.Types, Logger: m.options.Logger})
	router.AddConsumerHandler("mailer", bus.Topic, subscriber, func(event *message.Message) error {
		return m.handle(sending, event)
	})

	var sweeping sync.WaitGroup
	sweeping.Go(func() { m.sweep(ctx, sending) })
	err := router.Run(ctx)
	stop()
	sweeping.Wait()

	defer time.AfterFunc(shutdownGrace, abort).Stop()
	for range concurrency {
		m.slots <- struct{}{}
	}
	for range concurrency {
		<-m.slots
	}
	if err != nil {
		return fmt.Errorf("run the mailer: %w", err)
	}
	return nil
}

// handle starts the deliveries of one event. The message is acknowledged once
// they are claimed: from there on their rows see to it that they are sent.
func (m *Mailer) handle(sending context.Context, event *message.Message) error {
	eventID, err := uuid.Parse(event.UUID)
	if err != nil {
		m.options.Logger.Warn("the mailer skips a message that names no event")
		return nil
	}
	return m.dispatch(event.Context(), sending, time.After(slotWait), func(ctx context.Context) (*claim, error) {
		return m.queue.claimForEvent(ctx, eventID, m.options.Now())
	})
}

// sweep starts what is due: retries, claims that a dead node left, and all mail while NATS is down.
func (m *Mailer) sweep(ctx, sending context.Context) {
	outage := bus.NewOutage(m.options.Logger, "the mail sweep")
	for {
		err := m.dispatch(ctx, sending, nil, func(ctx context.Context) (*claim, error) {
			return m.queue.claimDue(ctx, m.options.Now())
		})
		if err == nil {
			outage.Ended()
		} else if ctx.Err() == nil {
			outage.Failed(err)
		}
		if !bus.Sleep(ctx, sweepInterval) {
			return
		}
	}
}

// dispatch starts deliveries until next has none. It claims only when a sender
// is free, so a busy node leaves the rest to others.
func (m *Mailer) dispatch(ctx, sending context.Context, giveUp <-chan time.Time, next func(context.Context) (*claim, error)) error {
	for ctx.Err() == nil {
		select {
		case m.slots <- struct{}{}:
		case <-giveUp:
			return nil
		case <-ctx.Done():
			return ctx.Err()
		}
		c, err := next(sending)
		if c == nil {
			<-m.slots
			return err
		}
		go func() {
			defer func() { <-m.slots }()
			m.deliver(sending, c)
		}()
	}
	return ctx.Err()
}
