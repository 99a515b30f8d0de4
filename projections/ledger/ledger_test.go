package ledger_test

import (
	"encoding/json"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/google/uuid"
	"golang.org/x/mod/sumdb/tlog"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/internal/testing/apitest"
	"github.com/gatebook/gatebook/internal/testing/testenv"
	"github.com/gatebook/gatebook/projections/ledger"
)

func TestMain(m *testing.M) { testenv.Main(m) }

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// model is a ledger with every hash in memory.
type model struct {
	stored    []tlog.Hash
	positions []int64
}

func (m *model) ReadHashes(indexes []int64) (hashes []tlog.Hash, _ error) {
	for _, i := range indexes {
		hashes = append(hashes, m.stored[i])
	}
	return hashes, nil
}

func (m *model) size() int64 { return int64(len(m.positions)) }

func TestRootsAndProofsAtRandomSizesAreThoseOfAWholeTree(t *testing.T) {
	t.Parallel()
	n, ctx, random := apitest.Start(t), t.Context(), rand.New(rand.NewPCG(6962, 1))
	orgs := []string{n.Register("ana@example.com", "Acme").OrgID, n.Register("bo@example.com", "Bolt").OrgID}
	models := map[domain.ID]*model{ledger.Installation: {}}
	all := models[ledger.Installation]
	record := func(orgID string, count int) {
		events := slices.Repeat([]apitest.JSON{{"action": "invoice.exported"}}, count)
		n.Call("POST", "/api/v1/admin/orgs/"+orgID+"/audit", apitest.JSON{"events": events}, apitest.Bearer(apitest.OperatorAll)).Want(201)
	}
	// Half of all sizes lie at the edge of a block.
	upTo := func(most int64) int64 {
		size := 1 + random.Int64N(most)
		if random.IntN(2) == 0 {
			size = size/64*64 + random.Int64N(3) - 1
		}
		return min(max(size, 1), most)
	}
	for round := 0; all.size() < 2300; round++ {
		count := []int64{1, 64 - all.size()%64, 1 + random.Int64N(100), 100}[round%4]
		record(orgs[random.IntN(2)], int(count))
		for _, e := range must(n.Queries.PublishedAfter(ctx, all.size(), 1000)) {
			position := all.size() + 1
			for _, id := range slices.Compact([]domain.ID{ledger.Installation, e.OrgID}) {
				if models[id] == nil {
					models[id] = &model{}
				}
				m := models[id]
				m.stored = append(m.stored, must(tlog.StoredHashes(m.size(), must(json.Marshal(e)), m))...)
				m.positions = append(m.positions, position)
			}
		}
		// The blocks are a cache: any of them may go. At the end all do, and more than a page is hashed again.
		if all.size() >= 2300 || round%7 == 6 {
			must(n.Pool.Exec(ctx, `DELETE FROM ledger_blocks WHERE $1 OR number = $2`, all.size() >= 2300, random.Int64N(1+all.size()/64)))
		}
		for _, id := range []domain.ID{ledger.Installation, uuid.MustParse(orgs[0]), uuid.MustParse(orgs[1])} {
			m := models[id]
			if c := must(n.Ledgers.Checkpoint(ctx, id)); c.N != m.size() || c.Hash != must(tlog.TreeHash(m.size(), m)) {
				t.Fatalf("round %d: the checkpoint of %d events is\n%s", round, m.size(), c.Note)
			}
			for range 3 {
				to := upTo(m.size())
				from := upTo(to)
				if !slices.Equal(must(n.Ledgers.Consistency(ctx, id, from, to)), must(tlog.ProveTree(to, from, m))) {
					t.Fatalf("round %d: the proof from %d to %d differs", round, from, to)
				}
				index, path, err := n.Ledgers.Inclusion(ctx, id, m.positions[from-1], to)
				if err != nil || index != from-1 || !slices.Equal(path, must(tlog.ProveRecord(to, index, m))) {
					t.Fatalf("round %d: the proof of leaf %d in %d has index %d, error %v", round, from-1, to, index, err)
				}
			}
		}
	}

	// An edit that leaves the hashes alone lies in the second page of the worker's pass, which has gone by once.
	worker := &ledger.Worker{Ledgers: n.Ledgers}
	stepsWhileTheLogGrows := func(steps int) {
		for range steps {
			_ = worker.Step(ctx)
			for range 21 {
				record(orgs[0], 100)
			}
		}
	}
	stepsWhileTheLogGrows(2)
	edit := func(operator string) {
		must(n.Pool.Exec(ctx, `SET LOCAL session_replication_role = replica; UPDATE events SET operator = '`+operator+`' WHERE position = 2100`))
	}
	edit("someone-else")
	n.Advance(time.Minute)
	stepsWhileTheLogGrows(1)
	_ = worker.Step(ctx)
	if !must(n.Ledgers.Status(ctx)).Stopped {
		t.Error("the pass did not find the edit")
	}
	edit("all")
	report, _, err := n.Verify(ctx, nil, nil)
	for _, a := range must(report, err).Acknowledge("Put back") {
		must(0, n.Commands.Recovery.AcknowledgeRewrite(ctx, a))
	}
}
