// Package mailer sends mail from a transactional outbox. Each mail is a row that was committed with
// its event. A NATS message only wakes the mailer, which also polls. Links are derived at the moment
// of sending, so they are stored nowhere.
package mailer

import (
	"cmp"
	"context"
	"fmt"
	"log/slog"
	"strings"
	"sync"
	"time"

	"github.com/ThreeDotsLabs/watermill"
	"github.com/ThreeDotsLabs/watermill/message"
	"github.com/jackc/pgx/v5/pgxpool"
	"github.com/nats-io/nats.go"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/internal/bus"
)

// Consumer is the name of the mailer's durable consumer.
const Consumer = "gatebook-mailer"

const (
	sweepInterval = 500 * time.Millisecond
	// shutdownGrace lets a send finish, since one that is cut short may be repeated.
	shutdownGrace = 2 * time.Second
)

// Invitation is what an invitation mail says. InviterName may be empty.
type Invitation struct {
	OrgName     string
	InviterName string
	Role        string
	// ByServiceAccount means that InviterName is not a person's.
	ByServiceAccount bool
}

// Options configure a Mailer.
type Options struct {
	Pool *pgxpool.Pool
	Conn *nats.Conn
	// Stream is the installation's name on NATS. OwnsStream, if set, says whether that stream is this database's.
	Stream     bus.Name
	OwnsStream func(context.Context) bool
	// Types are the event types that can carry mail.
	Types  []string
	Sender Sender
	// From is an address, with or without a name. AppName is the default name.
	From    string
	AppName string
	AppURL  string
	// PublicURL has the page that links an identity, which needs that host's cookie. It defaults to AppURL.
	PublicURL string
	// SignInURL is where someone who already has an account is sent.
	SignInURL string
	Look      Look
	// Token derives a link's token.
	Token func(domain.Link) (string, error)
	// Invitation describes an invitation. An error is retried unless it wraps ErrUndeliverable.
	Invitation func(ctx context.Context, id domain.ID) (Invitation, error)
	// Connection describes the one that a delivery is about.
	Connection func(ctx context.Context, deliveryID domain.ID) (Connection, error)
	// Recipient describes the account that a mail goes to.
	Recipient func(ctx context.Context, mail domain.Mail) (Recipient, error)
	Logger    *slog.Logger
	Now       func() time.Time
}

// Mailer delivers mail. Any number of them can share one database.
type Mailer struct {
	options       Options
	composer      *composer
	queue         queue
	sweepInterval time.Duration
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
	return &Mailer{options: options, composer: composer, queue: queue{options.Pool}, sweepInterval: sweepInterval}, nil
}

// Run keeps retrying through any outage. It returns nil once ctx has ended and no send is under way.
func (m *Mailer) Run(ctx context.Context) error {
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	sending, abort := context.WithCancel(context.WithoutCancel(ctx))
	defer abort()

	lanes := []lane{newLane(true), newLane(false)}
	logger := watermill.NewSlogLoggerWithLevelMapping(m.options.Logger, map[slog.Level]slog.Level{slog.LevelInfo: slog.LevelDebug})
	router := message.NewDefaultRouter(logger)
	subscriber := bus.NewSubscriber(m.options.Conn, bus.SubscriberOptions{
		Durable: Consumer, Types: m.options.Types, Allowed: m.options.OwnsStream, Logger: m.options.Logger,
	})
	router.AddConsumerHandler("mailer", m.options.Stream.Topic(), subscriber, func(event *message.Message) error {
		// Invitations come in floods, which the urgent lane would search in vain for each of them.
		isInvitation := strings.HasPrefix(event.Metadata.Get(bus.TypeKey), "invite.")
		for _, l := range lanes {
			if !l.urgent || !isInvitation {
				l.wake()
			}
		}
		return nil
	})

	var running sync.WaitGroup
	for _, l := range lanes {
		running.Go(func() { m.runLane(ctx, sending, l) })
	}
	err := router.Run(ctx)
	stop()
	defer time.AfterFunc(shutdownGrace, abort).Stop()
	running.Wait()
	if err != nil {
		return fmt.Errorf("run the mailer: %w", err)
	}
	return nil
}
