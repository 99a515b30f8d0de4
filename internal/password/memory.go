package password

import (
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"time"
)

const (
	idleDelay = 3 * time.Second
	// Above this much heap to scan, a collection takes longer than a hash, and
	// the hashes' garbage is a small part of the process.
	maxScanBytes = 64 << 20
)

// reclaimer frees the memory of finished hashes. x/crypto allocates it anew for
// each one, and left alone the collector lets it pile up to twice the live heap
// and keeps it for minutes after the last login.
type reclaimer struct {
	delay time.Duration
	idle  *time.Timer
}

func newReclaimer(delay time.Duration) *reclaimer {
	idle := time.AfterFunc(delay, debug.FreeOSMemory)
	idle.Stop()
	return &reclaimer{delay: delay, idle: idle}
}

// run calls hash, which allocates memoryKiB, and makes that memory reusable.
func (r *reclaimer) run(memoryKiB uint32, hash func()) {
	defer r.idle.Reset(r.delay)
	if memoryKiB > currentCost.memoryKiB {
		// A larger block does not fit the spans that ordinary hashes left free,
		// and would be resident on top of them.
		debug.FreeOSMemory()
		hash()
		debug.FreeOSMemory()
		return
	}
	hash()
	if memoryKiB > bcryptMemoryKiB && collectionIsCheap() {
		runtime.GC()
	}
}

func collectionIsCheap() bool {
	sample := []metrics.Sample{{Name: "/gc/scan/heap:bytes"}}
	metrics.Read(sample)
	return sample[0].Value.Uint64() <= maxScanBytes
}
