package password

import (
	"runtime"
	"sync"
	"time"
)

// keepThreads is how long the added threads stay, so that a steady trickle of logins does not change
// GOMAXPROCS each time.
const keepThreads = time.Second

// spareThreads raises GOMAXPROCS by the number of workers while hashes run. Go polls the network only
// on a thread that is free, so hashes that filled every thread would hold up each cheap request for
// hundreds of milliseconds. The kernel, in contrast, schedules a waking thread promptly.
type spareThreads struct {
	mu      sync.Mutex
	running int
	// usual is the number of threads to go back to, or 0 while none are added.
	usual int
	idle  *time.Timer
}

var threads spareThreads

func (t *spareThreads) hold(workers int) (release func()) {
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.running++; t.usual == 0 {
		t.usual = runtime.GOMAXPROCS(runtime.GOMAXPROCS(0) + workers)
		t.idle = time.AfterFunc(keepThreads, t.removeIfIdle)
	}
	return func() {
		t.mu.Lock()
		defer t.mu.Unlock()
		t.running--
		t.idle.Reset(keepThreads)
	}
}

func (t *spareThreads) removeIfIdle() {
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.running == 0 && t.usual > 0 {
		runtime.GOMAXPROCS(t.usual)
		t.usual = 0
	}
}
