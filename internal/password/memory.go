package password

import (
	"runtime"
	"runtime/debug"
	"runtime/metrics"
)

// Above this much heap to scan, a collection takes longer than a hash, and the
// hashes' garbage is a small part of the process.
const maxScanBytes = 64 << 20

// withRoomFor calls hash, which allocates memoryKiB, and makes that memory reusable.
//
// x/crypto allocates anew for each hash. Collecting before the worker takes the
// next one hands that the same pages. A block that lies free for a moment is
// partly returned to the system, and faulting it in again costs half a hash.
func withRoomFor(memoryKiB uint32, hash func()) {
	if memoryKiB > currentCost.memoryKiB {
		// A larger block does not fit the spans that ordinary hashes left free, and would be resident on top of them.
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
