package ledger

import (
	"context"
	"encoding/json"
	"errors"
	"slices"

	"golang.org/x/mod/sumdb/tlog"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/eventstore"
	"github.com/gatebook/gatebook/projections"
	"github.com/gatebook/gatebook/projections/column"
	"github.com/gatebook/gatebook/projections/eventlog"
)

// A tree's lower levels are not stored: hashing one block of events again takes about a millisecond.
const (
	blockHeight = 6
	blockSize   = 1 << blockHeight
	pageSize    = 32 * blockSize
)

// errStale means that the stored blocks are not those of the log.
var errStale = errors.New("the ledger's stored hashes do not fit the log")

// leaf is one event in a tree.
type leaf struct {
	position int64
	orgID    domain.ID
	tip      []byte
	line     []byte
	hash     tlog.Hash
}

// readLeaves returns up to limit of a ledger's events after a position.
func readLeaves(ctx context.Context, db projections.DB, id domain.ID, after int64, limit int) ([]leaf, error) {
	var (
		events []eventstore.Event
		err    error
	)
	if id == Installation {
		events, err = eventstore.Read(ctx, db, after, limit)
	} else {
		// Comparing rows keeps the planner to the index by organisation, also for one that has most of the log.
		events, err = eventstore.Select(ctx, db, `SELECT `+eventstore.EventColumns+` FROM events
			WHERE (org_id, position) > ($1, $2) AND org_id <= $1 ORDER BY org_id, position LIMIT $3`, column.Arg(id), after, limit)
	}
	leaves := make([]leaf, len(events))
	for i := 0; i < len(events) && err == nil; i++ {
		var published eventlog.Published
		e, l := &events[i], &leaves[i]
		if published, err = eventlog.Publish(e); err == nil {
			l.line, err = json.Marshal(published)
		}
		l.position, l.orgID, l.tip, l.hash = e.Position, e.OrgID, e.Hash, tlog.RecordHash(l.line)
	}
	return leaves, err
}

// tree reads one ledger for one request. It is a tlog.HashReader.
type tree struct {
	ctx  context.Context
	db   projections.DB
	id   domain.ID
	size int64
	// blocks and leaves hold what has been read or added, by the block's number.
	blocks map[int64]block
	leaves map[int64][]leaf
}

func newTree(ctx context.Context, db projections.DB, id domain.ID) *tree {
	return &tree{ctx: ctx, db: db, id: id, blocks: map[int64]block{}, leaves: map[int64][]leaf{}}
}

// add appends leaves, and returns the blocks that they complete.
func (t *tree) add(leaves []leaf) (completed []block, err error) {
	for _, l := range leaves {
		number := t.size / blockSize
		l.line = nil
		t.leaves[number], t.size = append(t.leaves[number], l), t.size+1
		if t.size%blockSize != 0 {
			continue
		}
		hashes, err := tlog.StoredHashesForRecordHash(number, rootOf(t.leaves[number]), tlog.HashReaderFunc(t.readUpperHashes))
		if err != nil {
			return nil, err
		}
		b := block{number: number, through: l.position, tip: l.tip, hashes: hashes}
		delete(t.leaves, number)
		t.blocks[number], completed = b, append(completed, b)
	}
	return completed, nil
}

// rootOf takes a number of leaves that is a power of two.
func rootOf(leaves []leaf) tlog.Hash {
	if half := len(leaves) / 2; half > 0 {
		return tlog.NodeHash(rootOf(leaves[:half]), rootOf(leaves[half:]))
	}
	return leaves[0].hash
}

// readUpperHashes reads the tree whose leaves are the blocks.
func (t *tree) readUpperHashes(indexes []int64) ([]tlog.Hash, error) {
	return t.read(indexes, blockHeight)
}

// ReadHashes implements tlog.HashReader.
func (t *tree) ReadHashes(indexes []int64) ([]tlog.Hash, error) { return t.read(indexes, 0) }

func (t *tree) read(indexes []int64, raise int) ([]tlog.Hash, error) {
	// A node is kept with the block in which its last leaf lies.
	locate := func(index int64) (level int, first, number int64) {
		level, n := tlog.SplitStoredHashIndex(index)
		level += raise
		return level, n << level, ((n+1)<<level - 1) / blockSize
	}
	var wanted []int64
	for _, index := range indexes {
		if level, _, number := locate(index); level >= blockHeight {
			wanted = append(wanted, number)
		}
	}
	if err := t.loadBlocks(wanted); err != nil {
		return nil, err
	}
	hashes := make([]tlog.Hash, len(indexes))
	for i, index := range indexes {
		level, first, number := locate(index)
		if level >= blockHeight {
			stored := t.blocks[number].hashes
			if level-blockHeight >= len(stored) {
				return nil, errStale
			}
			hashes[i] = stored[level-blockHeight]
			continue
		}
		leaves, err := t.leavesOf(number)
		from := int(first % blockSize)
		if err != nil || from+1<<level > len(leaves) {
			return nil, orStale(err)
		}
		hashes[i] = rootOf(leaves[from : from+1<<level])
	}
	return hashes, nil
}

func orStale(err error) error {
	if err == nil {
		return errStale
	}
	return err
}

// startOf returns the position after which a block's events lie.
func (t *tree) startOf(number int64) (int64, error) {
	if number == 0 {
		return 0, nil
	}
	err := t.loadBlocks([]int64{number - 1})
	return t.blocks[number-1].through, err
}

func (t *tree) leavesOf(number int64) ([]leaf, error) {
	if leaves, known := t.leaves[number]; known {
		return leaves, nil
	}
	after, err := t.startOf(number)
	if err == nil {
		t.leaves[number], err = readLeaves(t.ctx, t.db, t.id, after, blockSize)
	}
	return t.leaves[number], err
}

// indexOf returns the place of the event at a position, or -1 if it is not in the ledger.
func (t *tree) indexOf(position int64) (int64, error) {
	number, err := t.blockAt(position)
	if err != nil {
		return -1, err
	}
	leaves, err := t.leavesOf(number)
	if i := slices.IndexFunc(leaves, func(l leaf) bool { return l.position == position }); i >= 0 {
		return number*blockSize + int64(i), err
	}
	return -1, err
}

// extends reports whether the tree begins with an earlier one. It hashes the earlier one's last event
// again: that event holds the hash chain, so it changes with every rewrite that keeps the chain whole.
func (t *tree) extends(earlier tlog.Tree) (bool, error) {
	if earlier.N == 0 || earlier.N > t.size {
		return earlier.N == 0, nil
	}
	last, err := t.ReadHashes([]int64{tlog.StoredHashIndex(0, earlier.N-1)})
	if err != nil {
		return false, err
	}
	included, err := tlog.ProveRecord(earlier.N, earlier.N-1, t)
	if err != nil {
		return false, err
	}
	root, err := tlog.TreeHash(t.size, t)
	if err != nil {
		return false, err
	}
	consistent, err := tlog.ProveTree(t.size, earlier.N, t)
	return err == nil && tlog.CheckRecord(included, earlier.N, earlier.Hash, earlier.N-1, last[0]) == nil &&
		tlog.CheckTree(consistent, t.size, root, earlier.N, earlier.Hash) == nil, err
}
