package proof

import (
	"bufio"
	"bytes"
	"cmp"
	"context"
	"fmt"
	"io"
	"strings"
	"time"
)

const maxEventSize = 4 << 20

// Options are all optional.
type Options struct {
	// OrgID is the organisation that the bundle must be of.
	OrgID string
	// Since is a checkpoint that was kept from before. Only with it does a check show that the past is unchanged.
	Since *Checkpoint
	// AsOf and AsOfPosition choose the moment for the members, and include the events at it. The default is the bundle's end.
	AsOf         time.Time
	AsOfPosition int64
	// MaxSize is the most bytes that the bundle may unpack to. The default is [DefaultMaxSize].
	MaxSize int64
}

// Moment is when an event happened.
type Moment struct {
	Position int64
	Time     time.Time
}

// Report is what a bundle proves, but for the fields that say otherwise.
type Report struct {
	Checkpoint Checkpoint
	// First and Last are the bundle's events. At is the last one that Members reflects, or zero.
	First, At, Last Moment
	// PastEnd means that the moment asked for is after the last event. Later changes are not in the bundle.
	PastEnd bool
	// Restored means that the service's database was restored between two of the events, which may have lost others.
	Restored bool
	// Deactivated and Deleted are the organisation's state at the moment.
	Deactivated, Deleted bool
	// Members are in the order in which they joined. A member's account may have been deactivated:
	// that event belongs to no organisation, and so is in no bundle.
	Members []Member
	// OrgName is not signed.
	OrgName string
	// OtherFiles lie in the bundle, and are neither signed nor read.
	OtherFiles []string
}

// Check returns a report if the bundle is whole, signed, of one organisation, and extends the
// earlier checkpoint. It streams the events, so its memory grows only with the number of members.
func (b *Bundle) Check(ctx context.Context, key Key, o Options) (*Report, error) {
	if err := b.checkSize(cmp.Or(o.MaxSize, DefaultMaxSize)); err != nil {
		return nil, err
	}
	c, err := b.Checkpoint(key)
	switch {
	case err != nil:
		return nil, err
	case c.OrgID == "":
		return nil, fmt.Errorf("%w: the bundle's checkpoint is of the whole installation, not of an organisation", ErrOtherLedger)
	case o.OrgID != "" && !strings.EqualFold(o.OrgID, c.OrgID):
		return nil, fmt.Errorf("%w: the bundle is of %s, not of %q", ErrOtherLedger, c.whose(), o.OrgID)
	case o.Since != nil:
		if err := c.follows(*o.Since); err != nil {
			return nil, err
		}
	}
	f := newFold(c, o)
	// The first reading only hashes, so that nothing unsigned is decoded or kept.
	for _, visit := range []func([]byte) error{func([]byte) error { return nil }, f.visit} {
		if err := b.eachEvent(ctx, c, o.Since, visit); err != nil {
			return nil, cmp.Or(ctx.Err(), err)
		}
	}
	err = b.read(namesFile, f.readNames)
	if _, there := b.files[readmeFile]; there && err == nil {
		err = b.read(readmeFile, func(io.Reader) error { return nil })
	}
	if err != nil {
		return nil, err
	}
	f.report.OtherFiles = b.others
	return f.finish(), nil
}

// eachEvent fails after the last event unless they give the roots of both checkpoints.
func (b *Bundle) eachEvent(ctx context.Context, c Checkpoint, since *Checkpoint, visit func([]byte) error) error {
	var tree edge
	extends := since == nil || since.Size == 0
	err := b.read(eventsFile, func(r io.Reader) error {
		lines := bufio.NewScanner(withoutMark(r))
		lines.Buffer(make([]byte, 64<<10), maxEventSize)
		for lines.Scan() {
			if len(bytes.TrimSpace(lines.Bytes())) == 0 {
				continue
			}
			if tree.size == c.Size {
				return fmt.Errorf("%w: it has more events than the %d that were signed", ErrDamaged, c.Size)
			}
			if err := cmp.Or(ctx.Err(), tree.add(lines.Bytes()), visit(lines.Bytes())); err != nil {
				return err
			}
			if since != nil && tree.size == since.Size {
				extends = tree.has(since.Root)
			}
		}
		return lines.Err()
	})
	switch {
	case err != nil:
		return err
	case tree.size < c.Size:
		return fmt.Errorf("%w: it has %d events, and %d were signed", ErrDamaged, tree.size, c.Size)
	case !tree.has(c.Root):
		return fmt.Errorf("%w: its events are not those that were signed: one was changed, replaced or moved", ErrDamaged)
	case !extends:
		return fmt.Errorf("%w: the bundle's first %d events are not those of the earlier checkpoint", ErrFork, since.Size)
	}
	return nil
}

func withoutMark(r io.Reader) io.Reader {
	buffered := bufio.NewReader(r)
	if start, _ := buffered.Peek(len(byteOrderMark)); string(start) == byteOrderMark {
		_, _ = buffered.Discard(len(byteOrderMark))
	}
	return buffered
}
