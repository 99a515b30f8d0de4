package password

import (
	"bytes"
	"math/rand/v2"
	"sync"
	"testing"

	"golang.org/x/crypto/argon2"

	"github.com/gatebook/gatebook/internal/testing/needs"
)

// This fails if an update of x/crypto changes the steps that workspace.go calls.
func TestReusedMemoryGivesTheKeysOfTheLibrary(t *testing.T) {
	needs.Seconds(t)
	var workers sync.WaitGroup
	for seed := range byte(3) {
		workers.Go(func() {
			source := rand.NewChaCha8([32]byte{seed})
			random := rand.New(source)
			for _, size := range []int{0, 1, 72, 512} {
				password, salt := make([]byte, size), make([]byte, minSaltLength+random.IntN(maxPartLength))
				_, _ = source.Read(password)
				_, _ = source.Read(salt)
				length := minKeyLength + random.Uint32N(maxPartLength)
				want := argon2.IDKey(password, salt, currentCost.passes, currentCost.memoryKiB, currentCost.lanes, length)
				for range 2 {
					if got := currentCost.derive(string(password), salt, length); !bytes.Equal(got, want) {
						t.Errorf("seed %d, a password of %d bytes: got %x, want %x", seed, size, got, want)
					}
				}
			}
		})
	}
	workers.Wait()
}

func TestAWorkspaceIsWipedAndUsedAgain(t *testing.T) {
	var pool workspacePool
	kept := pool.take()
	pool.give(kept)

	before := memStats()
	pool.derive([]byte("secret"), []byte("sixteen-byte-pad"), keyLength)
	after := memStats()
	if allocated := after.TotalAlloc - before.TotalAlloc; allocated > 1<<20 {
		t.Errorf("a hash allocated %d bytes", allocated)
	}
	for i := range kept {
		if kept[i] != (block{}) {
			t.Fatalf("block %d still holds what was derived from the password", i)
		}
	}
}
