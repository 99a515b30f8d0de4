//go:build bench

// Command bench measures Gatebook beside a peer and beside the machine's limits,
// in one run on one Postgres. docs/operators/performance.md describes the method.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"log"
	"os"
	"os/signal"
	"regexp"
	"slices"
	"time"
)

const (
	connections = 32
	tokensInUse = 1000
	orgSize     = 50
	password    = "Correct-horse-1"
)

var (
	runLength = flag.Duration("run", 5*time.Second, "length of one run")
	rounds    = flag.Int("rounds", 5, "how often each measurement takes its turn")
	parts     = flag.String("parts", "tenants|search|roles|directory|oauth|proof|webhooks|accounts|limits|peer|base|limited|far|grown", "pattern of the parts to set up")
	only      = flag.String("only", "", "pattern of the measurements to make, such as base/me")
	chartFile = flag.String("chart", "", "file for an SVG chart")
	profiles  = flag.String("profiles", "", "folder for each measurement's CPU profile and Postgres's statements; turns the metrics on")

	proofEvents = flag.Int("events", 1_000_000, "application events of the large organisation in the part proof")
)

func main() {
	log.SetFlags(log.Ltime)
	if len(os.Args) > 1 && helpers[os.Args[1]] != nil {
		log.Fatal(helpers[os.Args[1]](os.Args[2:]))
	}
	flag.Parse()
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	err := run(ctx)
	stop()
	if err != nil {
		log.Fatal(err)
	}
}

func run(ctx context.Context) (err error) {
	wantedPart, partErr := regexp.Compile(*parts)
	wanted, onlyErr := regexp.Compile(*only)
	if err := errors.Join(partErr, onlyErr); err != nil {
		return err
	}
	if *profiles != "" {
		if err := os.MkdirAll(*profiles, 0o750); err != nil {
			return err
		}
	}
	l, err := newLab(ctx)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, l.close()) }()

	s := &suite{lab: l, wanted: wanted, results: results{}}
	for _, part := range []struct {
		name  string
		setUp func() error
	}{
		{"tenants", s.addTenants}, {"search", s.addSearch}, {"roles", s.addRoles}, {"directory", s.addDirectory}, {"oauth", s.addOAuth},
		{"proof", s.addProof}, {webhooksPart, s.addWebhooks}, {accountsPart, s.addAccounts}, {"limits", s.addLimits}, {"peer", s.addPeer}, {"base", s.addBase}, {"limited", s.addLimited}, {"far", s.addFar}, {"grown", s.addGrown},
	} {
		if !wantedPart.MatchString(part.name) {
			continue
		}
		log.Printf("setting up %s", part.name)
		if err := part.setUp(); err != nil {
			return fmt.Errorf("set up %s: %w", part.name, err)
		}
	}
	if err := s.measure(); err != nil {
		return err
	}
	if !slices.Contains([]string{"tenants", "search", "roles", "directory", "oauth", "proof", webhooksPart, accountsPart}, *parts) {
		s.results.print(os.Stdout)
	}
	missed := errors.Join(s.printTenants(os.Stdout), s.results.printSearches(os.Stdout), s.results.printRoles(os.Stdout),
		s.results.printDirectory(os.Stdout), s.results.printOAuth(os.Stdout), s.results.printProof(os.Stdout), s.results.printWebhooks(os.Stdout), s.results.printAccounts(os.Stdout))
	if *chartFile == "" {
		return missed
	}
	return errors.Join(missed, os.WriteFile(*chartFile, s.results.chart(), 0o644))
}
