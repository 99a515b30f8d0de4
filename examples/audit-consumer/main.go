// Command audit-consumer copies Gatebook's published events from NATS into a
// file of JSON lines, and keeps a checkpoint for "gatebook verify".
package main

import (
	"cmp"
	"context"
	"errors"
	"flag"
	"fmt"
	"log/slog"
	"os"
	"os/signal"
	"syscall"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
)

type settings struct{ url, creds, token, stream, durable, out string }

func main() {
	s := settings{url: cmp.Or(os.Getenv("NATS_URL"), nats.DefaultURL), token: os.Getenv("NATS_TOKEN")}
	flag.Func("nats", "NATS servers (default $NATS_URL, or "+nats.DefaultURL+"); a token goes in $NATS_TOKEN", func(url string) error {
		s.url = url
		return nil
	})
	flag.StringVar(&s.creds, "creds", "", "NATS credentials file")
	flag.StringVar(&s.stream, "stream", "GATEBOOK", "name of the stream: GATEBOOK_NATS_NAME in upper case")
	flag.StringVar(&s.durable, "durable", "audit", "name of the durable consumer: one for each output file")
	flag.StringVar(&s.out, "out", "audit.jsonl", "output file; the checkpoint goes beside it, with .checkpoint added")
	flag.Parse()
	if flag.NArg() > 0 {
		flag.Usage()
		os.Exit(2)
	}

	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	err := run(ctx, s, slog.New(slog.NewTextHandler(os.Stderr, nil)))
	stop()
	if err != nil {
		fmt.Fprintln(os.Stderr, "audit-consumer:", err)
		os.Exit(1)
	}
}

func run(ctx context.Context, s settings, logger *slog.Logger) (err error) {
	j, err := openJournal(s.out, logger)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, j.close()) }()

	options := []nats.Option{nats.Name("audit-consumer"), nats.RetryOnFailedConnect(true), nats.MaxReconnects(-1)}
	if s.creds != "" {
		options = append(options, nats.UserCredentials(s.creds))
	}
	if s.token != "" {
		options = append(options, nats.Token(s.token))
	}
	conn, err := nats.Connect(s.url, options...)
	if err != nil {
		return fmt.Errorf("connect to NATS: %w", err)
	}
	defer conn.Close()
	js, err := jetstream.New(conn)
	if err != nil {
		return err
	}
	return (&follower{js: js, stream: s.stream, durable: s.durable, journal: j, logger: logger}).run(ctx)
}
