// Package witness follows an installation's ledger from another machine, and stops when its history forks.
package witness

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"net/http"
	"strconv"
	"strings"
	"time"

	"github.com/gatebook/gatebook/client"
	"github.com/gatebook/gatebook/client/proof"
)

const maxAnswerSize = 64 << 10

// What a poll can find.
var (
	// ErrFork is returned by every poll from the one that finds it until one accepts it.
	ErrFork = errors.New("the ledger has forked")
	// ErrContradicted lasts as long as the server says it.
	ErrContradicted = errors.New("the server refuses to sign (LEDGER_CONTRADICTED): its log contradicts what it signed or published before, " +
		"so history was rewritten or the database was put back. Run `gatebook verify` there")
	// ErrNoAnswer is an outage, which proves nothing.
	ErrNoAnswer = errors.New("the server gave no checkpoint or proof")
)

// Witness keeps all its state in Dir, so that several processes can take turns on it.
type Witness struct {
	URL, Token, Dir string
	// AcceptFork is the reason to go on after the fork that is recorded in Dir. It does not cover a later one.
	AcceptFork string
	Logger     *slog.Logger

	server  *client.Client
	metrics metrics
	// journaled keeps a checkpoint whose proof is overdue from being written at every poll.
	journaled string
}

// view is a key and a checkpoint, as text. Either may be missing or false.
type view struct{ key, note string }

func (v view) open() (proof.Checkpoint, error) {
	key, err := proof.ParseKey(v.key)
	if err != nil {
		return proof.Checkpoint{}, err
	}
	return key.Open(v.note)
}

// Run polls until ctx ends, or until something else than an outage goes wrong.
func (w *Witness) Run(ctx context.Context, every time.Duration) error {
	ticker := time.NewTicker(every)
	defer ticker.Stop()
	for healthy := false; ; {
		c, err := w.Poll(ctx)
		switch {
		case errors.Is(err, ErrFork), errors.Is(err, ErrContradicted):
			return err
		case ctx.Err() != nil:
			return nil
		case errors.Is(err, ErrNoAnswer):
			w.Logger.Warn("trying again", "error", err)
		case err != nil:
			return err
		case !healthy:
			w.Logger.Info("following the ledger", "origin", c.Origin, "size", c.Size)
		}
		healthy = err == nil
		select {
		case <-ctx.Done():
			return nil
		case <-ticker.C:
		}
	}
}

// Poll fetches a checkpoint, and keeps it as the latest once it is proved to extend the one before.
func (w *Witness) Poll(ctx context.Context) (c proof.Checkpoint, err error) {
	err = w.inTurn(ctx, func(d folder) (err error) {
		c, err = w.poll(ctx, d)
		return err
	})
	return c, err
}

// Compare polls, and then demands that the ledger also extends another witness's checkpoint.
func (w *Witness) Compare(ctx context.Context, note string) (ours, theirs proof.Checkpoint, err error) {
	err = w.inTurn(ctx, func(d folder) (err error) {
		if ours, err = w.poll(ctx, d); err != nil {
			return err
		}
		kept, err := d.view(keyFile, latestFile)
		if err != nil {
			return err
		}
		other := view{kept.key, note}
		if theirs, err = other.open(); err != nil {
			return fmt.Errorf("the other checkpoint: %w", err)
		}
		if theirs.OrgID != "" {
			return errors.New("the other checkpoint is an organisation's, and a witness follows the installation's ledger")
		}
		// Theirs was signed before this poll, so ours cannot honestly be the smaller.
		if err = w.checkExtends(ctx, theirs, ours); err == nil || errors.Is(err, ErrNoAnswer) {
			return err
		}
		return d.recordFork(kept, other, fmt.Errorf("another witness was shown another log: %w", err))
	})
	return ours, theirs, err
}

func (w *Witness) inTurn(ctx context.Context, work func(folder) error) error {
	if w.server == nil {
		w.server = client.New(w.URL, client.WithHTTPClient(&http.Client{Transport: bounded{}}))
	}
	d := folder(w.Dir)
	unlock, err := d.lock(ctx)
	if err != nil {
		return err
	}
	defer unlock()
	err = work(d)
	if failed := w.metrics.publish(d, err); failed != nil {
		w.Logger.Warn("could not write the metrics", "error", failed)
	}
	return err
}

func (w *Witness) poll(ctx context.Context, d folder) (c proof.Checkpoint, err error) {
	if err := w.settleFork(ctx, d); err != nil {
		return c, err
	}
	kept, err := d.view(keyFile, latestFile)
	if err != nil {
		return c, err
	}
	if kept.key != "" || kept.note != "" {
		key, err := proof.ParseKey(kept.key)
		if kept.key = key.String(); err == nil && kept.note != "" {
			_, err = kept.open()
		}
		if err != nil {
			return c, fmt.Errorf("the files %s and %s in %s are damaged: %w", keyFile, latestFile, d, err)
		}
	}
	offered, err := w.fetch(ctx)
	if err != nil {
		return c, err
	}
	if c, err = offered.open(); err == nil && offered.note != kept.note && offered.note != w.journaled {
		if err := d.journal(c.Note); err != nil {
			return c, err
		}
		w.journaled = offered.note
	}
	switch err := w.judge(ctx, kept, offered); {
	case errors.Is(err, ErrNoAnswer):
		return c, err
	case err != nil:
		return c, d.recordFork(kept, offered, err)
	case kept.key == "":
		w.Logger.Info("pinning the key", "key", offered.key)
	}
	return c, d.trust(view{offered.key, c.Note})
}

func (w *Witness) fetch(ctx context.Context) (v view, err error) {
	text, err := w.server.LedgerKey(ctx)
	if err != nil {
		return v, w.noAnswer(err)
	}
	key, err := proof.ParseKey(text)
	if err != nil {
		return v, w.noAnswer(err)
	}
	v.key = key.String()
	switch v.note, err = w.server.Operator(w.Token).Checkpoint(ctx); {
	case client.ErrorCode(err) == "LEDGER_CONTRADICTED":
		return v, ErrContradicted
	case err != nil:
		return v, w.noAnswer(err)
	}
	return v, nil
}

// judge returns nil if offered continues kept, ErrNoAnswer if that is unknown, and otherwise the cause of the fork.
func (w *Witness) judge(ctx context.Context, kept, offered view) error {
	if kept.key != "" && kept.key != offered.key {
		return errors.New("the server has another key")
	}
	later, err := offered.open()
	if err == nil && later.OrgID != "" {
		err = fmt.Errorf("%w: the checkpoint is of %q, not of the installation", proof.ErrOtherLedger, later.Origin)
	}
	switch {
	case errors.Is(err, proof.ErrOtherLedger):
		return err
	case err != nil:
		// Any proxy could have made this up.
		return w.noAnswer(err)
	case kept.note == "":
		return nil
	}
	earlier, err := kept.open()
	if err != nil {
		return err
	}
	return w.checkExtends(ctx, earlier, later)
}

func (w *Witness) checkExtends(ctx context.Context, earlier, later proof.Checkpoint) error {
	if earlier.Size == 0 || later.Size <= earlier.Size {
		return proof.CheckConsistency(earlier, later, nil)
	}
	answer, err := w.server.Operator(w.Token).ConsistencyProof(ctx, earlier.Size, later.Size)
	if err == nil && answer.Hashes == nil {
		err = errors.New("its answer has no hashes")
	}
	if err != nil {
		return w.noAnswer(err)
	}
	return proof.CheckConsistency(earlier, later, answer.Hashes)
}

// settleFork returns nil if no fork is recorded, or once it is accepted. The witness then follows the side that the server is on.
func (w *Witness) settleFork(ctx context.Context, d folder) error {
	standing := d.fork()
	switch {
	case standing == nil && w.AcceptFork != "":
		w.Logger.Warn("no fork is recorded, so --accept-fork does nothing")
		w.AcceptFork = ""
		return nil
	case !errors.Is(standing, ErrFork) || w.AcceptFork == "":
		return standing
	case d.hasAccepted(w.AcceptFork):
		return fmt.Errorf("%w. That reason has accepted an earlier fork, so give another", standing)
	}
	kept, offered, err := d.sides()
	if err != nil {
		return err
	}
	now, err := w.fetch(ctx)
	if err != nil {
		return err
	}
	switch err := w.judge(ctx, offered, now); {
	case errors.Is(err, ErrNoAnswer):
		return err
	case err == nil:
		kept = offered
	}
	if err := d.acceptFork(kept, w.AcceptFork); err != nil {
		return err
	}
	w.Logger.Warn("accepted the fork", "reason", w.AcceptFork)
	w.AcceptFork = ""
	return nil
}

// noAnswer keeps the token and control characters out of what the server has said.
func (w *Witness) noAnswer(cause error) error {
	said := strconv.Quote(strings.ReplaceAll(cause.Error(), w.Token, "[token]"))
	return fmt.Errorf("%w: %s", ErrNoAnswer, strings.ReplaceAll(said[1:len(said)-1], `\"`, `"`))
}

// bounded keeps the server from ending the witness with an endless answer.
type bounded struct{}

func (bounded) RoundTrip(request *http.Request) (*http.Response, error) {
	answer, err := http.DefaultTransport.RoundTrip(request)
	if err == nil {
		answer.Body = http.MaxBytesReader(nil, answer.Body, maxAnswerSize)
	}
	return answer, err
}
