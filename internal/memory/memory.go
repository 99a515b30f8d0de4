// Package memory paces the garbage collector for a server with a small heap,
// and gives memory back when the server is idle.
package memory

import (
	"context"
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"sync/atomic"
	"time"
)

const (
	// headroom is how much garbage may gather between collections. Go's default,
	// as much as is live, is too little for a small heap and too much for a large one.
	headroom = 48 << 20

	minPercent, maxPercent = 25, 600

	idleCheck = time.Second
	// A process is idle if it allocates less than this from one check to the next.
	idleAllocation = 512 << 10
	worthReleasing = 3 << 20
)

var blockDropped atomic.Bool

// BlockDropped tells Pace that a large buffer is no longer in use. Work in such a buffer allocates
// nothing, so Pace may have taken the process for idle, and counted the buffer as memory that an idle
// process needs.
func BlockDropped() { blockDropped.Store(true) }

// Pace adjusts the collector's target after each collection, and releases memory when the process is
// idle. It runs until ctx ends, and does nothing if the operator has set GOGC.
func Pace(ctx context.Context) {
	if os.Getenv("GOGC") != "" {
		return
	}
	defer debug.SetGCPercent(debug.SetGCPercent(maxPercent))
	var (
		collected         = make(chan struct{}, 1)
		ticks             = time.Tick(idleCheck)
		allocated, atRest uint64
	)
	notifyAfterCollection(collected)
	for {
		select {
		case <-ctx.Done():
			return
		case <-collected:
			notifyAfterCollection(collected)
			live := read("/gc/heap/live:bytes") + read("/gc/scan/stack:bytes") + read("/gc/scan/globals:bytes")
			debug.SetGCPercent(int(min(max(100*headroom/max(live, 1), minPercent), maxPercent)))
		case <-ticks:
			before := allocated
			allocated = read("/gc/heap/allocs:bytes")
			if blockDropped.Swap(false) {
				// Not idle yet: the next login would only fault the block in again.
				atRest = 0
			} else if atRest = min(atRest, held()); allocated-before < idleAllocation && held() > atRest+worthReleasing {
				// The first collection only moves the contents of each sync.Pool to its victim cache.
				runtime.GC()
				debug.FreeOSMemory()
				atRest = held()
			}
		}
	}
}

func notifyAfterCollection(collected chan<- struct{}) {
	runtime.AddCleanup(new([32]byte), func(collected chan<- struct{}) { collected <- struct{}{} }, collected)
}

// held is the memory that the runtime has not given back to the system.
func held() uint64 {
	return read("/memory/classes/total:bytes") - read("/memory/classes/heap/released:bytes")
}

func read(name string) uint64 {
	sample := []metrics.Sample{{Name: name}}
	metrics.Read(sample)
	return sample[0].Value.Uint64()
}
