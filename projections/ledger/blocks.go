package ledger

import (
	"bytes"
	"context"
	"slices"

	"github.com/jackc/pgx/v5"
	"golang.org/x/mod/sumdb/tlog"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/projections"
)

// block is a row of ledger_blocks. Its hashes are its own root, and then that of each larger subtree that ends with it.
type block struct {
	number, through int64
	tip             []byte
	hashes          []tlog.Hash
}

func (b block) equal(other block) bool {
	return b.through == other.through && bytes.Equal(b.tip, other.tip) && slices.Equal(b.hashes, other.hashes)
}

func (t *tree) selectBlocks(rest string, args ...any) ([]block, error) {
	rows, err := t.db.Query(t.ctx, `SELECT number, through, tip, hashes FROM ledger_blocks b WHERE ledger = $1 `+rest, append([]any{[16]byte(t.id)}, args...)...)
	if err != nil {
		return nil, err
	}
	return pgx.CollectRows(rows, func(row pgx.CollectableRow) (b block, err error) {
		var joined []byte
		err = row.Scan(&b.number, &b.through, &b.tip, &joined)
		for ; len(joined) >= tlog.HashSize; joined = joined[tlog.HashSize:] {
			b.hashes = append(b.hashes, tlog.Hash(joined))
		}
		return b, err
	})
}

// loadBlocks returns errStale if one is missing.
func (t *tree) loadBlocks(numbers []int64) error {
	missing := func() []int64 {
		return slices.DeleteFunc(numbers, func(number int64) bool { return t.blocks[number].hashes != nil })
	}
	if numbers = missing(); len(numbers) == 0 {
		return nil
	}
	found, err := t.selectBlocks(`AND number = ANY($2)`, numbers)
	for _, b := range found {
		t.blocks[b.number] = b
	}
	if err != nil || len(missing()) > 0 {
		return orStale(err)
	}
	return nil
}

// blockAt returns the number of the block that would hold the event at a position.
func (t *tree) blockAt(position int64) (int64, error) {
	found, err := t.selectBlocks(`AND through >= $2 ORDER BY through LIMIT 1`, position)
	if len(found) == 0 {
		return t.size / blockSize, err
	}
	return found[0].number, nil
}

// catchUp makes the tree reach the end of the log, and stores the blocks that this completes. seen may be nil.
func (t *tree) catchUp(seen func([]leaf)) error {
	last, err := t.selectBlocks(`ORDER BY number DESC LIMIT 1`)
	if err != nil {
		return err
	}
	var after int64
	for _, b := range last {
		fits, err := projections.Exists(t.ctx, t.db, `SELECT FROM events WHERE position = $1 AND hash = $2`, b.through, b.tip)
		if !fits {
			return orStale(err)
		}
		t.blocks[b.number], t.size, after = b, (b.number+1)*blockSize, b.through
	}
	for {
		leaves, err := readLeaves(t.ctx, t.db, t.id, after, pageSize)
		if err != nil {
			return err
		}
		completed, err := t.add(leaves)
		if err == nil && completed != nil {
			if err = t.store(completed); seen != nil {
				seen(leaves[:len(completed)*blockSize])
			}
		}
		if err != nil || len(leaves) < pageSize {
			return err
		}
		after = leaves[pageSize-1].position
		clear(t.blocks) // They can be read again, and a long log has many.
	}
}

// store leaves no gap if the earlier blocks have been dropped meanwhile. Two nodes that store the same block agree on it.
func (t *tree) store(blocks []block) error {
	var (
		numbers, positions []int64
		tips, hashes       [][]byte
	)
	for _, b := range blocks {
		var joined []byte
		for _, hash := range b.hashes {
			joined = append(joined, hash[:]...)
		}
		numbers, positions, tips, hashes = append(numbers, b.number), append(positions, b.through), append(tips, b.tip), append(hashes, joined)
	}
	// A lost block is made again, so this need not wait for a disk or a standby.
	_, err := t.db.Exec(t.ctx, `INSERT INTO ledger_blocks SELECT $1, b.* FROM unnest($2::bigint[], $3::bigint[], $4::bytea[], $5::bytea[]) b
		WHERE (SELECT set_config('synchronous_commit', 'off', true)) IS NOT NULL
			AND ($6::bigint = 0 OR EXISTS (SELECT FROM ledger_blocks WHERE ledger = $1 AND number = $6 - 1))
		ON CONFLICT DO NOTHING`, [16]byte(t.id), numbers, positions, tips, hashes, blocks[0].number)
	return err
}

// drop deletes a ledger's blocks. What is wrong with the installation's may be wrong with any other, so those go too.
func drop(ctx context.Context, db projections.DB, id domain.ID) error {
	_, err := db.Exec(ctx, `DELETE FROM ledger_blocks WHERE ledger = $1 OR $2`, [16]byte(id), id == Installation)
	return err
}
