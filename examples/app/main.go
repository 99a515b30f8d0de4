// Command app is a notice board for each organisation, with Gatebook for its accounts.
package main

import (
	"flag"
	"log"
	"net/http"
	"time"
)

func main() {
	listen := flag.String("listen", "127.0.0.1:3000", "address to listen on")
	appURL := flag.String("url", "http://localhost:3000", "URL at which browsers reach this application")
	gatebookURL := flag.String("gatebook", "http://localhost:8080", "Gatebook's public URL")
	flag.Parse()

	log.Printf("Open %s", *appURL)
	server := &http.Server{Addr: *listen, Handler: routes(*appURL, *gatebookURL), ReadHeaderTimeout: 10 * time.Second}
	log.Fatal(server.ListenAndServe())
}
