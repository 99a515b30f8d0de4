// Package proof checks what Gatebook signs: checkpoints, proofs and evidence bundles. It needs no server.
//
// A ledger is an RFC 6962 Merkle tree whose leaves are published events. A checkpoint proves
// something only if it was kept where the operator cannot reach it, and only up to its size.
package proof

import (
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"golang.org/x/mod/sumdb/note"
	"golang.org/x/mod/sumdb/tlog"
)

// The kinds of failure, for [errors.Is].
var (
	ErrNotSigned   = errors.New("the checkpoint is not signed by this key")
	ErrOtherLedger = errors.New("the ledgers differ")
	ErrFork        = errors.New("the history is not the one that was signed before")
	ErrNotIncluded = errors.New("the event is not proved to be in the ledger")
	ErrDamaged     = errors.New("the bundle is not whole")
	ErrTooLarge    = errors.New("the bundle is too large")
)

const byteOrderMark = "\ufeff"

// Key opens the checkpoints of one installation and of its organisations. Get one from [ParseKey].
type Key struct {
	verifier note.Verifier
	text     string
}

// ParseKey reads what /.well-known/gatebook-ledger-key serves.
func ParseKey(text string) (Key, error) {
	text = strings.TrimSpace(strings.TrimPrefix(text, byteOrderMark))
	verifier, err := note.NewVerifier(text)
	if err != nil {
		return Key{}, errors.New("this is not a ledger key, which is one line such as auth.example.com/gatebook/NAME+1a2b3c4d+BASE64")
	}
	return Key{verifier, text}, nil
}

func (k Key) String() string { return k.text }

// Checkpoint is a signed statement of a ledger's size and root. Get one from [Key.Open].
type Checkpoint struct {
	// Origin names the ledger: the key's name, and for an organisation "/org/" and its id.
	Origin string
	// OrgID is empty for the installation's ledger.
	OrgID string
	Size  int64
	Root  [32]byte
	// Note is the signed text, which is what to keep.
	Note string
}

var lineEnd = regexp.MustCompile(`[ \t\r]+\n`)

// Open checks a checkpoint's signature and origin. It undoes what editors do to line ends.
func (k Key) Open(text string) (Checkpoint, error) {
	if k.verifier == nil {
		return Checkpoint{}, errors.New("there is no key")
	}
	text = strings.TrimSpace(lineEnd.ReplaceAllString(strings.TrimPrefix(text, byteOrderMark), "\n")) + "\n"
	opened, err := note.Open([]byte(text), note.VerifierList(k.verifier))
	if _, other := errors.AsType[*note.UnverifiedNoteError](err); other {
		return Checkpoint{}, fmt.Errorf("%w: it is of another installation, or the key was replaced", ErrNotSigned)
	}
	if _, edited := errors.AsType[*note.InvalidSignatureError](err); edited {
		return Checkpoint{}, fmt.Errorf("%w: it was changed after it was signed", ErrNotSigned)
	}
	malformed := errors.New("this is not a checkpoint, which has a name, a number, a hash, an empty line and a signature")
	if err != nil {
		return Checkpoint{}, malformed
	}
	lines := strings.Split(opened.Text, "\n")
	if len(lines) < 4 {
		return Checkpoint{}, malformed
	}
	size, sizeErr := strconv.ParseInt(lines[1], 10, 63)
	root, rootErr := tlog.ParseHash(lines[2])
	if sizeErr != nil || rootErr != nil || size < 0 {
		return Checkpoint{}, malformed
	}
	c := Checkpoint{Origin: lines[0], Size: size, Root: root, Note: text}
	if name := k.verifier.Name(); c.Origin != name {
		var ofOrg bool
		if c.OrgID, ofOrg = strings.CutPrefix(c.Origin, name+"/org/"); !ofOrg || c.OrgID == "" {
			return Checkpoint{}, fmt.Errorf("%w: the checkpoint is of %q, and the key of %q", ErrOtherLedger, c.Origin, name)
		}
	}
	return c, nil
}

func (c Checkpoint) whose() string {
	if c.OrgID == "" {
		return "the whole installation"
	}
	return "the organisation " + strconv.Quote(c.OrgID)
}

// follows checks what needs no hashes.
func (c Checkpoint) follows(earlier Checkpoint) error {
	switch {
	case c.Origin != earlier.Origin:
		return fmt.Errorf("%w: the earlier checkpoint is of %s, and this one of %s", ErrOtherLedger, earlier.whose(), c.whose())
	case c.Size < earlier.Size:
		return fmt.Errorf("%w: it has %d events, and the earlier checkpoint has %d", ErrFork, c.Size, earlier.Size)
	}
	return nil
}

// CheckConsistency returns nil if later's ledger begins with earlier's. Equal sizes need no hashes.
func CheckConsistency(earlier, later Checkpoint, hashes []string) error {
	if err := later.follows(earlier); err != nil || earlier.Size == 0 {
		return err
	}
	proof, err := parseHashes(hashes)
	if err != nil || tlog.CheckTree(proof, later.Size, later.Root, earlier.Size, earlier.Root) != nil {
		if later.Size == earlier.Size && later.Root != earlier.Root {
			return fmt.Errorf("%w: its %d events have another root", ErrFork, later.Size)
		}
		return fmt.Errorf("%w: the proof does not lead from %d events to %d", ErrFork, earlier.Size, later.Size)
	}
	return nil
}

// CheckInclusion returns nil if an event is the ledger's leaf at an index. The event is its JSON as published, byte for byte.
func CheckInclusion(c Checkpoint, event []byte, index int64, hashes []string) error {
	proof, err := parseHashes(hashes)
	if err != nil || tlog.CheckRecord(proof, c.Size, c.Root, index, tlog.RecordHash(event)) != nil {
		return ErrNotIncluded
	}
	return nil
}

func parseHashes(texts []string) (hashes []tlog.Hash, err error) {
	hashes = make([]tlog.Hash, len(texts))
	for i := 0; i < len(texts) && err == nil; i++ {
		hashes[i], err = tlog.ParseHash(texts[i])
	}
	return hashes, err
}

// edge holds the last hash of each level of a growing tree, which is all that tlog reads to append or to give the root.
type edge struct {
	size   int64
	levels [64]tlog.Hash
}

func (e *edge) ReadHashes(indexes []int64) ([]tlog.Hash, error) {
	hashes := make([]tlog.Hash, len(indexes))
	for i, index := range indexes {
		level, _ := tlog.SplitStoredHashIndex(index)
		hashes[i] = e.levels[level]
	}
	return hashes, nil
}

func (e *edge) add(leaf []byte) error {
	hashes, err := tlog.StoredHashes(e.size, leaf, e)
	copy(e.levels[:], hashes)
	e.size++
	return err
}

func (e *edge) has(root [32]byte) bool {
	hash, err := tlog.TreeHash(e.size, e)
	return err == nil && hash == root
}
