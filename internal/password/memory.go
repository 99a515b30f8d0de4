package password

import "runtime/debug"

// withRoomFor calls hash, which allocates memoryKiB. A block larger than a workspace
// fits in none of the free spans, and would be resident on top of them.
func withRoomFor(memoryKiB uint32, hash func()) {
	if memoryKiB > currentMemoryKiB {
		debug.FreeOSMemory()
		defer debug.FreeOSMemory()
	}
	hash()
}
