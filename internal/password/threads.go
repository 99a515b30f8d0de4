package password

import (
	"runtime"
	"sync"
	"time"
)

// keepThreads spares a steady trickle of logins a resize for each one.
const keepThreads = time.Second

// spareThreads adds a scheduler thread for each worker while hashes run. Go looks
// for network events only on a thread that is free, so hashes that filled every
// thread would hold up each cheap request for hundreds of milliseconds. The
// kernel does let a waking thread in first.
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
