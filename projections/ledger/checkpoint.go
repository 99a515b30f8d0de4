package ledger

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/maypok86/otter/v2"
	"golang.org/x/mod/sumdb/note"
	"golang.org/x/mod/sumdb/tlog"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/system"
	"github.com/gatebook/gatebook/eventstore"
)

const maxRemembered = 10_000

// Checkpoint is a tree's size and root, and the signed note that says so.
type Checkpoint struct {
	tlog.Tree
	Note string
}

// signed is a checkpoint that has been handed out. The zero one binds nothing.
type signed struct {
	tlog.Tree
	era Era
}

// Checkpoint signs the ledger as it is now, unless that contradicts an earlier checkpoint.
func (l *Ledgers) Checkpoint(ctx context.Context, id domain.ID) (c Checkpoint, err error) {
	k, err := l.key(ctx)
	if err != nil {
		return c, err
	}
	var era Era
	if c.Tree, era, err = l.check(ctx, k, id); err != nil {
		return c, err
	}
	text, err := note.Sign(&note.Note{Text: fmt.Sprintf("%s\n%d\n%s\n", k.origin(id), c.N, c.Hash)}, k.signer)
	if c.Note = string(text); err == nil {
		err = l.keep(ctx, id, c, era)
	}
	return c, err
}

// check returns the ledger's size and root, if they extend what was signed in this era.
func (l *Ledgers) check(ctx context.Context, k *key, id domain.ID) (now tlog.Tree, era Era, err error) {
	era, rewritten, err := l.Standing(ctx)
	if err != nil || rewritten {
		return now, era, cmp.Or[error](err, domain.ErrLedgerContradicted)
	}
	// These are read before the tree, so that another node's later checkpoint is not taken for a lost one.
	stored, err := l.stored(ctx, k, id)
	if err != nil {
		return now, era, err
	}
	earlier := []signed{stored}
	if remembered := l.recall(id); remembered != stored {
		earlier = append(earlier, remembered)
	}
	err = l.withTree(ctx, id, nil, func(t *tree) (err error) {
		for _, s := range earlier {
			switch extends, err := t.extends(s.Tree); {
			case err != nil:
				return err
			case extends:
			case era.isAfter(s.era):
				// The fork is permitted. The blocks may still be those of the old history.
				// A row's era is not signed, so it must not release what this process remembers of the present one.
				earlier = slices.DeleteFunc(earlier, func(s signed) bool { return era.isAfter(s.era) })
				return orStale(l.forget(ctx, id, era))
			default:
				found := system.LedgerContradicted{OrgID: id, Size: s.N, Root: s.Hash.String(), Epoch: era.Epoch}
				l.Logger.ErrorContext(ctx, "the log contradicts a signed checkpoint: see `gatebook verify`", "origin", k.origin(id), "size", s.N)
				return errors.Join(domain.ErrLedgerContradicted, l.Report(ctx, found, era))
			}
		}
		now.N = t.size
		now.Hash, err = tlog.TreeHash(t.size, t)
		return err
	})
	return now, era, err
}

// stored takes a row that the key did not sign for none: whoever could write it could also have deleted it.
func (l *Ledgers) stored(ctx context.Context, k *key, id domain.ID) (s signed, err error) {
	var text string
	err = l.Pool.QueryRow(ctx, `SELECT note, epoch, acknowledgements FROM ledger_checkpoints WHERE ledger = $1`, [16]byte(id)).
		Scan(&text, &s.era.Epoch, &s.era.Acknowledgements)
	if err != nil && !errors.Is(err, pgx.ErrNoRows) {
		return s, err
	}
	opened, err := note.Open([]byte(text), note.VerifierList(k.verifier))
	if err != nil {
		return signed{}, nil
	}
	lines := strings.Split(opened.Text, "\n")
	if lines[0] != k.origin(id) {
		return signed{}, nil
	}
	if s.N, err = strconv.ParseInt(lines[1], 10, 64); err == nil {
		s.Hash, err = tlog.ParseHash(lines[2])
	}
	return s, err
}

// keep returns once the checkpoint and all its events would survive a failover, which would otherwise look like a fork.
func (l *Ledgers) keep(ctx context.Context, id domain.ID, c Checkpoint, era Era) error {
	var written bool
	err := eventstore.Durably(ctx, l.Pool, func(db eventstore.Querier) error {
		tag, err := db.Exec(ctx, `INSERT INTO ledger_checkpoints AS c SELECT $1, $2, $3, $4, $5, $6
			WHERE NOT EXISTS (SELECT FROM ledger_checkpoints WHERE ledger = $1 AND note = $3 AND epoch = $4 AND acknowledgements = $5)
				AND (SELECT current_setting('synchronous_commit') <> 'off' OR set_config('synchronous_commit', 'on', true) = 'on')
			ON CONFLICT (ledger) DO UPDATE SET size = $2, note = $3, epoch = $4, acknowledgements = $5, signed_at = $6 WHERE c.size <= $2`,
			[16]byte(id), c.N, c.Note, era.Epoch, era.Acknowledgements, l.Now())
		written = tag.RowsAffected() == 1
		return err
	})
	if err == nil && !written {
		err = l.Confirm()
	}
	if err == nil {
		l.remember(id, func(last signed) signed {
			if last.N > c.N {
				return last
			}
			return signed{c.Tree, era}
		})
	}
	return err
}

// forget drops the checkpoints from before an era.
func (l *Ledgers) forget(ctx context.Context, id domain.ID, era Era) error {
	l.remember(id, func(last signed) signed {
		if era.isAfter(last.era) {
			return signed{}
		}
		return last
	})
	_, err := l.Pool.Exec(ctx, `DELETE FROM ledger_checkpoints WHERE ledger = $1 AND (epoch < $2 OR acknowledgements < $3)`, [16]byte(id), era.Epoch, era.Acknowledgements)
	return err
}

func (l *Ledgers) recall(id domain.ID) (last signed) {
	l.remember(id, func(s signed) signed { last = s; return s })
	return last
}

// remember keeps the installation's apart, so that no number of organisations can push it out.
func (l *Ledgers) remember(id domain.ID, change func(signed) signed) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if id == Installation {
		l.ofAll = change(l.ofAll)
		return
	}
	if l.remembered == nil {
		l.remembered = otter.Must(&otter.Options[domain.ID, signed]{MaximumSize: maxRemembered})
	}
	last, _ := l.remembered.GetIfPresent(id)
	l.remembered.Set(id, change(last))
}

// Status is the state of the installation's ledger.
type Status struct {
	// SignedSize and SignedAt are those of the last checkpoint that differed from the one before. They are zero before the first.
	SignedSize int64
	SignedAt   time.Time
	// Stopped means that nothing is signed until an operator acts.
	Stopped bool
}

// Status signs and checks nothing.
func (l *Ledgers) Status(ctx context.Context) (s Status, err error) {
	err = l.Pool.QueryRow(ctx, `SELECT size, signed_at FROM ledger_checkpoints WHERE ledger = $1`, [16]byte(Installation)).Scan(&s.SignedSize, &s.SignedAt)
	if err == nil || errors.Is(err, pgx.ErrNoRows) {
		_, s.Stopped, err = l.Standing(ctx)
	}
	return s, err
}
