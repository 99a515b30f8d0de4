package password

import (
	"context"
	"errors"
	"runtime"
	"runtime/debug"
	"strings"
	"sync"
	"testing"
	"time"

	"golang.org/x/crypto/bcrypt"

	"github.com/gatebook/gatebook/internal/memory"
	"github.com/gatebook/gatebook/internal/testing/needs"
)

const (
	composed   = "Caf\u00e9 1234"
	decomposed = "Cafe\u0301 1234"
)

type verdict struct{ match, outdated bool }

var (
	wrong   = verdict{}
	right   = verdict{match: true}
	upgrade = verdict{match: true, outdated: true}
)

func expect(t *testing.T, h *Hasher, hash, password string, want verdict) {
	t.Helper()
	match, outdated, err := h.Verify(t.Context(), hash, password)
	if got := (verdict{match, outdated}); err != nil || got != want {
		t.Errorf("Verify(%q, %q) = %+v, %v; want %+v", hash, password, got, err, want)
	}
}

func mustHash(t *testing.T, h *Hasher, password string) string {
	t.Helper()
	hash, err := h.Hash(t.Context(), password)
	if err != nil {
		t.Fatal(err)
	}
	return hash
}

func importedArgon2(cost argon2Cost, password string) string {
	salt := []byte("imported salt")
	return argon2Hash{cost: cost, salt: salt, key: cost.derive(password, salt, keyLength)}.String()
}

func importedBcrypt(t *testing.T, password string) string {
	t.Helper()
	hash, err := bcrypt.GenerateFromPassword([]byte(password), bcrypt.MinCost)
	if err != nil {
		t.Fatal(err)
	}
	return string(hash)
}

func eventually(t *testing.T, what string, condition func() bool) {
	t.Helper()
	for deadline := time.Now().Add(30 * time.Second); !condition(); time.Sleep(2 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("gave up waiting until %s", what)
		}
	}
}

func TestHashesAreSaltedArgon2idOfTheWholePassword(t *testing.T) {
	h, long := New(1, 0), strings.Repeat("x", 100)
	hash := mustHash(t, h, long)
	if !strings.HasPrefix(hash, "$argon2id$v=19$m=19456,t=2,p=1$") || hash == mustHash(t, h, long) {
		t.Errorf("hash = %q", hash)
	}
	expect(t, h, hash, long, right)
	expect(t, h, hash, long[:72], wrong)
	expect(t, h, hash, long+" ", wrong)
}

func TestEitherUnicodeFormOfAPasswordMatches(t *testing.T) {
	h := New(1, 0)
	hash := mustHash(t, h, decomposed)
	expect(t, h, hash, composed, right)
	expect(t, h, hash, decomposed, right)
}

func TestImportedHashesMatchAsTypedAndAreOutdated(t *testing.T) {
	h, bcrypted := New(1, 0), importedBcrypt(t, decomposed)
	for _, hash := range []string{
		bcrypted, "$2b$" + bcrypted[4:], "$2y$" + bcrypted[4:],
		importedArgon2(argon2Cost{memoryKiB: 64, passes: 3, lanes: 4}, decomposed),
		importedArgon2(currentCost, decomposed),
	} {
		expect(t, h, hash, decomposed, upgrade)
		expect(t, h, hash, "Cafe 1234", wrong)
	}
}

func TestTheArgon2ReferenceVectorMatches(t *testing.T) {
	const rest = "$c29tZXNhbHQ$CTFhFdXPJO1aFaMaO6Mm5c8y7cJHAph8ArZWb2GRPPc"
	expect(t, New(2, 0), "$argon2id$v=19$m=65536,t=2,p=1"+rest, "password", upgrade)
	expect(t, New(2, 0), "$argon2id$v=19$m=65536,p=1,t=2"+rest, "password", upgrade)
}

func TestAPasswordThatBcryptTruncatedStillLogsIn(t *testing.T) {
	h, long := New(1, 0), strings.Repeat("abcde", 20)
	hash := importedBcrypt(t, long[:72])
	expect(t, h, hash, long, right)
	expect(t, h, hash, long[:71], wrong)
}

func TestAnUpgradeNeverTakesWhatBcryptDidNotCheck(t *testing.T) {
	h, long := New(1, 0), strings.Repeat("abcde", 16)
	hash := importedBcrypt(t, long[:72])
	expect(t, h, hash, long[:79]+"X", right)
	expect(t, h, hash, long[:72], right)
	expect(t, h, importedBcrypt(t, long[:71]), long[:71], upgrade)
	// As typed this passes the cut, though its NFC form does not.
	accents := strings.Repeat("e\u0301", 25)
	expect(t, h, importedBcrypt(t, accents[:72]), accents, right)
}

func TestBcryptDoesNotAcceptAPasswordRepeatedAroundNUL(t *testing.T) {
	expect(t, New(1, 0), importedBcrypt(t, "secret"), "secret\x00secret", wrong)
}

// Allocation counts the full-cost hashes that ran, without timing them.
func TestEveryRefusalCostsTheSameNumberOfFullHashes(t *testing.T) {
	h := New(1, 0)
	hashes := []string{
		"", mustHash(t, h, "other"), importedBcrypt(t, "other"),
		importedArgon2(argon2Cost{memoryKiB: 8, passes: 1, lanes: 1}, "other"),
	}
	for password, want := range map[string]int{"": 1, composed: 1, decomposed: 2} {
		for _, hash := range hashes {
			before := workspaces.taken
			expect(t, h, hash, password, wrong)
			if got := workspaces.taken - before; got != want {
				t.Errorf("%q against %q cost %d hashes, want %d", password, hash, got, want)
			}
		}
	}
}

func TestUnusableHashesAreRefusedWithTheReason(t *testing.T) {
	const salt, digest = "c29tZXNhbHQ", "CTFhFdXPJO1aFaMaO6Mm5c8y7cJHAph8ArZWb2GRPPc"
	argon := func(cost string) string { return "$argon2id$v=19$" + cost + "$" + salt + "$" + digest }
	tail := strings.Repeat("a", 53)
	for hash, reason := range map[string]string{
		"hunter2":                      "unsupported hash",
		"$2x$10$" + tail:               "unsupported hash",
		"$2b$10$" + tail[1:]:           "malformed bcrypt",
		"$2b$10$" + tail + "\n":        "malformed bcrypt",
		"$2b$03$" + tail:               "between 4 and 15",
		"$2b$31$" + tail:               "between 4 and 15",
		"$argon2id$v=19":               "malformed Argon2",
		argon("m=4194304,t=1,p=1"):     "memory cost",
		argon("m=65536,t=17,p=1"):      "time cost",
		argon("m=8,t=100000,p=1"):      "time cost",
		argon("m=65536,t=1,p=256"):     "parallelism",
		argon("m=8,t=1,p=2"):           "8 times",
		argon("m=64,t=0,p=1"):          "positive",
		argon("m=64,t=1"):              "once",
		argon("m=64,t=1,p=1,p=2"):      "once",
		argon("m=64,t=1,p=1,keyid=1"):  "once",
		"$argon2id$v=16$m=8,t=1,p=1$$": "version",

		"$argon2id$v=19$m=8,t=1,p=1$!$" + digest:   "salt",
		"$argon2id$v=19$m=8,t=1,p=1$" + salt + "$": "digest",
	} {
		if _, err := Import(hash); err == nil || !strings.Contains(err.Error(), reason) {
			t.Errorf("Import(%q) = %v, want %q", hash, err, reason)
		}
		if match, _, err := New(1, 0).Verify(t.Context(), hash, "hunter2"); match || err == nil {
			t.Errorf("Verify(%q) = %v, %v", hash, match, err)
		}
	}
	for _, hash := range []string{"$2y$12$" + tail, argon("m=102400,t=2,p=8")} {
		if _, err := Import(hash); err != nil {
			t.Errorf("Import(%q) = %v", hash, err)
		}
	}
}

func TestAFullQueueRefusesAndACancelledCallLeavesIt(t *testing.T) {
	h := New(1, 1)
	leave, err := h.queue.enter(t.Context(), 1)
	if err != nil {
		t.Fatal(err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	waited := make(chan error)
	go func() {
		_, err := h.Hash(ctx, "waits")
		waited <- err
	}()
	eventually(t, "one call waits", func() bool { return h.Waiting() == 1 })

	if _, _, err := h.Verify(t.Context(), "", "refused"); !errors.Is(err, ErrBusy) {
		t.Errorf("with a full queue: %v", err)
	}
	cancel()
	if err := <-waited; !errors.Is(err, context.Canceled) || h.Waiting() != 0 {
		t.Errorf("after cancelling: %v, %d waiting", err, h.Waiting())
	}
	leave()
	expect(t, h, "", "served", wrong)
}

func memStats() (stats runtime.MemStats) {
	runtime.ReadMemStats(&stats)
	return stats
}

func heldMiB() uint64 {
	stats := memStats()
	return (stats.Sys - stats.HeapReleased) >> 20
}

func holdsNoBlock() bool {
	stats := memStats()
	return (stats.HeapSys-stats.HeapReleased)>>10 < uint64(currentCost.memoryKiB)
}

func TestABurstOfLoginsStaysWithinBoundedMemoryAndGivesItBack(t *testing.T) {
	needs.Seconds(t)
	large := importedArgon2(argon2Cost{memoryKiB: 64 * 1024, passes: 1, lanes: 1}, "other")
	debug.FreeOSMemory()
	h := New(2, 24)
	go memory.Pace(t.Context())

	var logins sync.WaitGroup
	for i := range 2000 {
		hash := ""
		if i%5 == 0 {
			hash = large
		}
		logins.Go(func() {
			if _, _, err := h.Verify(t.Context(), hash, "guess"); err != nil && !errors.Is(err, ErrBusy) {
				t.Error(err)
			}
		})
	}
	done := make(chan struct{})
	go func() { logins.Wait(); close(done) }()
	var peak uint64
	for running := true; running; {
		select {
		case <-done:
			running = false
		case <-time.After(5 * time.Millisecond):
			peak = max(peak, heldMiB())
		}
	}
	t.Logf("peak: %d MiB", peak)
	if peak > 130 {
		t.Errorf("the process held %d MiB", peak)
	}

	mustHash(t, h, "leaves a block behind")
	eventually(t, "no block is held", holdsNoBlock)
}

func TestAHashUnderWayInAnIdleSecondStillGivesItsMemoryBack(t *testing.T) {
	needs.Seconds(t)
	inUse, before := workspaces.take(), memStats().NumForcedGC
	go memory.Pace(t.Context())
	eventually(t, "idle memory is released", func() bool { return memStats().NumForcedGC >= before+2 })
	workspaces.give(inUse)
	eventually(t, "no block is held", holdsNoBlock)
}
