// Package password hashes and checks passwords. Hashing is slow and needs much
// memory on purpose, so all of it runs behind one bounded queue.
package password

import (
	"context"
	"crypto/rand"
	"fmt"

	"golang.org/x/text/unicode/norm"
)

// Hasher makes and checks password hashes. It is safe for concurrent use.
type Hasher struct {
	queue *workQueue
	// decoy is a dummy hash at the current cost, which no password matches.
	decoy storedHash
}

// New returns a Hasher that works on at most workers passwords at once and
// lets at most queue more wait.
func New(workers, queue int) *Hasher {
	return &Hasher{
		queue: newWorkQueue(max(workers, 1), max(queue, 0)),
		decoy: argon2Hash{cost: currentCost, salt: randomBytes(saltLength), key: randomBytes(keyLength)},
	}
}

// Waiting returns the number of calls that wait for a worker.
func (h *Hasher) Waiting() int { return int(h.queue.waiting.Load()) }

// Hash returns the Argon2id hash of the password's NFC form, as a PHC string.
func (h *Hasher) Hash(ctx context.Context, password string) (string, error) {
	leave, err := h.queue.enter(ctx, 1)
	if err != nil {
		return "", err
	}
	defer leave()

	hash := argon2Hash{cost: currentCost, salt: randomBytes(saltLength)}
	hash.key = currentCost.derive(norm.NFC.String(password), hash.salt, keyLength)
	return hash.String(), nil
}

// Verify reports whether the password matches the hash and, if it does,
// whether the hash is outdated and should be replaced by a new one from Hash.
// It is never outdated by a password that it checks only in part, or a typo could replace it.
// An empty hash stands for an account that is unknown or has no password: it
// costs the same work and never matches.
func (h *Hasher) Verify(ctx context.Context, hash, password string) (match, outdated bool, err error) {
	stored := h.decoy
	if hash != "" {
		if stored, err = parse(hash); err != nil {
			return false, false, fmt.Errorf("stored password hash: %w", err)
		}
	}
	leave, err := h.queue.enter(ctx, workersFor(stored))
	if err != nil {
		return false, false, err
	}
	defer leave()

	normal := norm.NFC.String(password)
	match = h.check(stored, normal)
	outdated = match && !stored.isCurrent() && stored.checksAllOf(normal)
	// Other systems hash the password as it was typed, some at our very cost.
	if !norm.NFC.IsNormalString(password) && h.check(stored, password) && !match {
		return true, stored.checksAllOf(password), nil
	}
	return match, outdated, nil
}

// check never does less work than a current hash takes, or a quick refusal
// would reveal an imported account. That holds for a right password too, since
// the caller may still refuse it.
func (h *Hasher) check(stored storedHash, password string) (match bool) {
	withRoomFor(stored.memoryKiB(), func() { match = stored.matches(password) })
	if !stored.isCurrent() {
		h.decoy.matches(password)
	}
	return match
}

// workersFor makes a hash occupy as many workers as its memory would serve.
func workersFor(stored storedHash) int {
	share := currentCost.memoryKiB
	return max(1, int((stored.memoryKiB()+share-1)/share))
}

func randomBytes(length int) []byte {
	b := make([]byte, length)
	_, _ = rand.Read(b) // crypto/rand never returns an error.
	return b
}
