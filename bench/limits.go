//go:build bench

package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"strconv"
	"sync/atomic"
	"time"

	"golang.org/x/crypto/argon2"
	"golang.org/x/sync/errgroup"

	"github.com/gatebook/gatebook/internal/embedded/postgres"
	hashing "github.com/gatebook/gatebook/internal/password"
)

// addLimits measures what no auth server on this machine can outrun.
func (s *suite) addLimits() error {
	database, err := s.newDatabase("limits")
	if err != nil {
		return err
	}
	err = s.exec(database, `CREATE TABLE people (id int PRIMARY KEY, email text, name text)`,
		fmt.Sprintf(`INSERT INTO people SELECT i, 'person' || i || '@example.com', 'Person ' || i FROM generate_series(0, %d) i`, baseUsers-1),
		`CREATE TABLE inserts (id bigserial PRIMARY KEY, payload text)`, `VACUUM ANALYZE people`)
	if err != nil {
		return err
	}
	fiber, err := s.serveHelper("fiber", "fiber", database)
	if err != nil {
		return err
	}
	s.add("limits/bare", fiber, closedLoop(fiber.addr, connections, func(c *connection, _ int) error {
		_, err := c.call("GET /bare", "", "", `"email"`)
		return err
	}))
	s.add("limits/select", fiber, closedLoop(fiber.addr, connections, func(c *connection, person int) error {
		_, err := c.call("GET /select/"+strconv.Itoa(person*baseUsers/tokensInUse), "", "", `"email"`)
		return err
	}))

	pgbench, err := postgres.FindClient(s.ctx, "pgbench", 15, s.dir)
	if err != nil {
		return err
	}
	script := filepath.Join(s.dir, "insert.sql")
	s.add("limits/inserts", nil, func(length time.Duration) (sample, error) { return s.inserts(pgbench, script, database, length) })
	s.add("limits/argon2", nil, onEveryCore(func() error {
		argon2.IDKey([]byte(password), []byte("sixteen-byte-pad"), 2, 19*1024, 1, 32)
		return nil
	}))
	hasher := hashing.New(runtime.NumCPU(), 0)
	s.add("limits/argon2-reusing", nil, onEveryCore(func() error {
		_, err := hasher.Hash(s.ctx, password)
		return err
	}))
	return os.WriteFile(script, []byte("INSERT INTO inserts (payload) VALUES ('one row');\n"), 0o644)
}

var transactionRate = regexp.MustCompile(`tps = ([0-9.]+)`)

func (l *lab) inserts(pgbench, script, database string, length time.Duration) (sample, error) {
	out, err := output(exec.CommandContext(l.ctx, pgbench, "--no-vacuum", "--protocol=prepared", "--file="+script,
		fmt.Sprint("--client=", connections), "--jobs=2", fmt.Sprint("--time=", max(1, int(length.Seconds()))), database))
	if err != nil {
		return sample{}, err
	}
	found := transactionRate.FindSubmatch(out)
	if found == nil {
		return sample{}, fmt.Errorf("pgbench printed no rate:\n%s", out)
	}
	rate, err := strconv.ParseFloat(string(found[1]), 64)
	return sample{rate: rate}, err
}

func onEveryCore(hash func() error) func(time.Duration) (sample, error) {
	return func(length time.Duration) (sample, error) {
		var (
			hashed  atomic.Int64
			workers errgroup.Group
		)
		started := time.Now()
		for range runtime.NumCPU() {
			workers.Go(func() (err error) {
				for err == nil && time.Since(started) < length {
					err = hash()
					hashed.Add(1)
				}
				return err
			})
		}
		err := workers.Wait()
		return sample{rate: float64(hashed.Load()) / time.Since(started).Seconds()}, err
	}
}
