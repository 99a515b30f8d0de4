package password

import "runtime/debug"

// withRoomFor calls hash, which allocates memoryKiB. A block larger than usual
// does not fit the spans that ordinary hashes left free, and would be resident on top of them.
func withRoomFor(memoryKiB uint32, hash func()) {
	if memoryKiB > currentCost.memoryKiB {
		debug.FreeOSMemory()
		defer debug.FreeOSMemory()
	}
	hash()
}
