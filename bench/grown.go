//go:build bench

package main

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"net/http"
	"time"

	"github.com/jackc/pgx/v5/pgxpool"
)

// addGrown repeats the loads with ten times the users on a log of a million events, and measures the work on that history.
func (s *suite) addGrown() error {
	in, err := s.install("grown", 10*baseUsers)
	if err != nil {
		return err
	}
	if err := in.writeHistory(); err != nil {
		return err
	}
	if err := s.open(in); err != nil {
		return err
	}
	head, err := in.core.Queries.Head(s.ctx)
	if err != nil {
		return err
	}
	if err := s.compareReplay(in, head); err != nil {
		return err
	}
	if err := s.once("grown/export", in.node, func() (sample, error) { return in.export(head) }); err != nil {
		return err
	}

	// Every person in use here is an organisation's first member, and so its owner.
	oneAtATime := func(name string, op operation) {
		s.add("grown/"+name, in.node, func(length time.Duration) (sample, error) { return closedLoop(in.node.addr, 1, op)(length / 2) })
	}
	get := func(path, want string) operation {
		return func(c *connection, person int) error {
			_, err := c.call("GET"+api+path, in.access[person], "", want)
			return err
		}
	}
	oneAtATime("audit", get("/audit", `"summary"`))
	oneAtATime("as-of", get(fmt.Sprint("/members?as_of=", head*9/10), wholeOrg))
	oneAtATime("update-veteran", func(c *connection, _ int) error { return in.update(c, 0) })
	oneAtATime("update-other", func(c *connection, _ int) error { return in.update(c, 1) })
	return nil
}

// compareReplay runs before the rounds, whose writes would lengthen the log.
func (s *suite) compareReplay(in *installation, events int64) (err error) {
	timed := func(work func() (sample, error)) func() (sample, error) {
		return func() (sample, error) {
			started := time.Now()
			measured, err := work()
			measured.took = time.Since(started)
			measured.rate = float64(events) / measured.took.Seconds()
			return measured, err
		}
	}
	copyEvents := timed(func() (sample, error) {
		return sample{}, in.core.Pool.AcquireFunc(s.ctx, func(conn *pgxpool.Conn) error {
			_, err := conn.Conn().PgConn().CopyTo(s.ctx, io.Discard, "COPY events TO STDOUT (FORMAT binary)")
			return err
		})
	})
	replay := timed(func() (sample, error) { return timeCommand(in.command(nil, "replay")) })
	for i := 0; i < *rounds && err == nil; i++ {
		err = cmp.Or(s.once("grown/copy", nil, copyEvents), s.once("grown/replay", nil, replay))
	}
	return err
}

func (in *installation) export(events int64) (sample, error) {
	request, err := http.NewRequestWithContext(in.ctx, "GET", "http://"+in.node.addr+"/api/v1/admin/audit?format=ndjson", nil)
	if err != nil {
		return sample{}, err
	}
	request.Header.Set("Authorization", "Bearer "+operatorToken)
	started := time.Now()
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		return sample{}, err
	}
	defer response.Body.Close()
	lines, count := bufio.NewScanner(response.Body), int64(0)
	for lines.Scan() {
		count++
	}
	if lines.Err() != nil || count != events {
		return sample{}, fmt.Errorf("got status %d and %d of %d events: %v", response.StatusCode, count, events, lines.Err())
	}
	return sample{rate: float64(count) / time.Since(started).Seconds(), took: time.Since(started)}, nil
}
