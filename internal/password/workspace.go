package password

import (
	"sync"
	_ "unsafe" // For go:linkname.
	"weak"

	"github.com/gatebook/gatebook/internal/memory"
)

// argon2.IDKey allocates its 19 MiB anew for every hash and takes no buffer. Collecting
// that, or faulting in fresh pages, costs a quarter of a login, and more as the caches fill.
// So this file calls the four steps of IDKey on memory that it keeps. go.mod pins their
// signatures, and a test compares the result with IDKey's.

type block [128]uint64

const modeArgon2id = 2

//go:linkname initHash golang.org/x/crypto/argon2.initHash
func initHash(password, salt, key, data []byte, passes, memory, lanes, keyLength uint32, mode int) [72]byte

//go:linkname initBlocks golang.org/x/crypto/argon2.initBlocks
func initBlocks(h0 *[72]byte, memory, lanes uint32) []block

//go:linkname processBlocks golang.org/x/crypto/argon2.processBlocks
func processBlocks(blocks []block, passes, memory, lanes uint32, mode int)

//go:linkname extractKey golang.org/x/crypto/argon2.extractKey
func extractKey(blocks []block, memory, lanes, keyLength uint32) []byte

// workspace is the memory of one hash at the current cost. It is zero between hashes.
type workspace [currentMemoryKiB]block

// workspacePool holds its workspaces weakly, so an idle server gives them back.
// A sync.Pool would keep one for each thread, not for each hash under way.
type workspacePool struct {
	mu   sync.Mutex
	free []weak.Pointer[workspace]
	// taken counts the hashes.
	taken int
}

var workspaces workspacePool

// derive is argon2.IDKey at the current cost, which must have one lane.
func (p *workspacePool) derive(password, salt []byte, length uint32) []byte {
	w := p.take()
	defer p.give(w)
	h0 := initHash(password, salt, nil, nil, currentCost.passes, currentMemoryKiB, 1, length, modeArgon2id)
	copy(w[:], initBlocks(&h0, 2, 1)) // Only a lane's first two blocks start other than zero.
	processBlocks(w[:], currentCost.passes, currentMemoryKiB, 1, modeArgon2id)
	return extractKey(w[:], currentMemoryKiB, 1, length)
}

func (p *workspacePool) take() *workspace {
	if w := p.takeFree(); w != nil {
		return w
	}
	return new(workspace)
}

func (p *workspacePool) takeFree() (w *workspace) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.taken++
	for w == nil && len(p.free) > 0 {
		last := len(p.free) - 1
		w, p.free = p.free[last].Value(), p.free[:last]
	}
	return w
}

func (p *workspacePool) give(w *workspace) {
	clear(w[:])
	p.mu.Lock()
	defer p.mu.Unlock()
	p.free = append(p.free, weak.Make(w))
	memory.BlockDropped()
}
