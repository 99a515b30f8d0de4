//go:build bench

package main

import (
	"cmp"
	"slices"
	"time"

	"github.com/google/uuid"
	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgxpool"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/projections/ledger"
)

// measureWriteCost compares the CPU time of a PUT /me with that of adding its event to the ledgers. The node's share
// cannot be told from its other work, so this process does the same work again, into a table of its own.
func (p *proof) measureWriteCost() error {
	if !p.suite.wanted.MatchString("proof/cost") {
		return nil
	}
	err := p.exec(p.core.DatabaseURL, "CREATE SCHEMA again", "CREATE TABLE again.ledger_blocks (LIKE ledger_blocks INCLUDING ALL)")
	if err != nil {
		return err
	}
	pool, err := pgxpool.New(p.ctx, p.core.DatabaseURL+"&pool_max_conns=1&search_path=again,public")
	if err != nil {
		return err
	}
	defer pool.Close()
	backend := &process{}
	if err := pool.QueryRow(p.ctx, "SELECT pg_backend_pid()").Scan(&backend.pid); err != nil {
		return err
	}
	var orgs []domain.ID
	for _, id := range slices.Compact(slices.Clone(p.orgs)) {
		orgs = append(orgs, uuid.MustParse(id))
	}
	ledgers := &ledger.Ledgers{Pool: pool}
	catchUp := func(events int64, ids ...domain.ID) (_ sample, err error) {
		own, database := ownCPUTime(), backend.threadCPUTime()
		for i := 0; i < len(ids) && err == nil; i++ {
			// An empty proof brings a ledger up as the worker does, and does nothing else.
			_, err = ledgers.Consistency(p.ctx, ids[i], 0, 0)
		}
		each := time.Duration(max(events, 1))
		return sample{cpu: (ownCPUTime() - own) / each, databaseCPU: (backend.threadCPUTime() - database) / each}, err
	}
	updates := closedLoop(p.node.addr, connections, p.update)
	if _, err := updates(*runLength / 3); err != nil {
		return err
	}
	if _, err := catchUp(0, append(orgs, ledger.Installation)...); err != nil {
		return err
	}
	for range *rounds {
		before, beforeErr := p.core.Queries.Head(p.ctx)
		err := cmp.Or(p.settle(), p.take("cost-update", p.countingAllCPU(p.node, updates)), p.settle())
		after, afterErr := p.core.Queries.Head(p.ctx)
		err = cmp.Or(beforeErr, err, afterErr,
			p.suite.once("proof/cost-installation", nil, func() (sample, error) { return catchUp(after-before, ledger.Installation) }),
			p.suite.once("proof/cost-org", nil, func() (sample, error) { return catchUp(after-before, orgs...) }),
		)
		if err != nil {
			return err
		}
	}
	return nil
}

// countingAllCPU is countingCPU of the node, and adds the time of all Postgres's processes.
func (in *installation) countingAllCPU(node *process, run func(time.Duration) (sample, error)) func(time.Duration) (sample, error) {
	return func(length time.Duration) (sample, error) {
		before, beforeErr := in.postgresCPUTimes()
		started := time.Now()
		measured, err := node.countingCPU(run)(length)
		requests := measured.rate * time.Since(started).Seconds()
		after, afterErr := in.postgresCPUTimes()
		var used time.Duration
		for pid, total := range after {
			used += max(total-before[pid], 0)
		}
		measured.databaseCPU = time.Duration(float64(used) / max(requests, 1))
		return measured, cmp.Or(err, beforeErr, afterErr)
	}
}

func (in *installation) postgresCPUTimes() (map[int]time.Duration, error) {
	rows, err := in.core.Pool.Query(in.ctx, "SELECT pid FROM pg_stat_activity")
	if err != nil {
		return nil, err
	}
	var pid int
	times := map[int]time.Duration{}
	_, err = pgx.ForEachRow(rows, []any{&pid}, func() error {
		times[pid] = (&process{pid: pid}).threadCPUTime()
		return nil
	})
	return times, err
}
