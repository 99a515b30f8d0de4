// Command webhook-mirror keeps a copy of users, organisations and members in memory, and shows it at GET /.
//
//	GATEBOOK_OPERATOR_TOKEN=… go run ./examples/webhook-mirror
//
// It adds a webhook that starts at the beginning of the log, and deletes it when it is interrupted.
// An application with a database would add the webhook once, and keep its secret.
package main

import (
	"context"
	"encoding/json"
	"flag"
	"log"
	"net"
	"net/http"
	"os"
	"os/signal"
	"time"

	"github.com/gatebook/gatebook/client"
	"github.com/gatebook/gatebook/examples/webhook-mirror/mirror"
)

func main() {
	gatebook := flag.String("gatebook", "http://localhost:8080", "Gatebook's URL")
	listen := flag.String("listen", "127.0.0.1:3000", "where to listen; whoever reaches it can read the copy")
	flag.Parse()
	if err := run(client.New(*gatebook).Operator(os.Getenv("GATEBOOK_OPERATOR_TOKEN")).Webhooks(), *listen); err != nil {
		log.Fatal(err)
	}
}

func run(webhooks client.Webhooks, listen string) error {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	defer stop()
	listener, err := net.Listen("tcp", listen)
	if err != nil {
		return err
	}
	url, start := "http://"+listener.Addr().String(), new(int64(0))
	hook, err := webhooks.Create(ctx, client.WebhookRequest{URL: url + "/webhook", After: start})
	if err != nil {
		return err
	}
	m := mirror.New(client.WebhookVerifier{Secrets: []string{hook.Secret}}, func(ctx context.Context) error {
		_, err := webhooks.Update(ctx, hook.ID, client.WebhookChange{After: start})
		return err
	})
	mux := http.NewServeMux()
	mux.Handle("POST /webhook", m)
	mux.HandleFunc("GET /{$}", func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Content-Type", "application/json")
		_ = json.NewEncoder(w).Encode(m.Copy()) // The reader has left.
	})
	go func() {
		log.Print((&http.Server{Handler: mux, ReadHeaderTimeout: 5 * time.Second}).Serve(listener))
		stop()
	}()
	log.Printf("the copy is at %s", url)
	<-ctx.Done()
	return webhooks.Delete(context.Background(), hook.ID)
}
