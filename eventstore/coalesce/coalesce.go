// Package coalesce lets concurrent callers share one round trip to the database.
package coalesce

import (
	"context"
	"fmt"
	"runtime"
	"runtime/debug"
	"sync"
	"time"
)

const (
	timeout   = 3 * time.Second
	maxYields = 8
)

// Group runs one batch at a time. Calls that arrive meanwhile form the next
// batch, so a call's batch always begins after the call, and a lone call never waits.
type Group[In, Out any] struct {
	run func(context.Context, []In) ([]Out, error)

	mu      sync.Mutex
	next    *batch[In, Out]
	running bool
}

type batch[In, Out any] struct {
	inputs  []In
	outputs []Out
	err     error
	done    chan struct{}
}

// New takes a function that returns an output for each input, in order. Its
// context is no caller's, so one who hangs up does not fail the others.
func New[In, Out any](run func(context.Context, []In) ([]Out, error)) *Group[In, Out] {
	return &Group[In, Out]{run: run}
}

// Do returns the input's output, or its batch's error.
func (g *Group[In, Out]) Do(input In) (output Out, err error) {
	g.mu.Lock()
	if g.next == nil {
		g.next = &batch[In, Out]{done: make(chan struct{})}
	}
	b, place := g.next, len(g.next.inputs)
	b.inputs = append(b.inputs, input)
	if !g.running {
		g.running = true
		go g.drain()
	}
	g.mu.Unlock()

	<-b.done
	if b.err != nil {
		return output, b.err
	}
	return b.outputs[place], nil
}

func (g *Group[In, Out]) drain() {
	for {
		Gather(g.waiting)
		g.mu.Lock()
		b := g.next
		g.next, g.running = nil, b != nil
		g.mu.Unlock()
		if b == nil {
			return
		}
		g.serve(b)
	}
}

func (g *Group[In, Out]) waiting() int {
	g.mu.Lock()
	defer g.mu.Unlock()
	if g.next == nil {
		return 0
	}
	return len(g.next.inputs)
}

// Gather lets the goroutines that are ready to run go first, for as long as that makes a batch grow.
// A busy node so makes fewer round trips, and a quiet one has nobody to wait for.
func Gather(size func() int) {
	for before, yields := -1, 0; yields < maxYields; yields++ {
		runtime.Gosched()
		now := size()
		if now == before {
			return
		}
		before = now
	}
}

func (g *Group[In, Out]) serve(b *batch[In, Out]) {
	ctx, cancel := context.WithTimeout(context.Background(), timeout)
	defer cancel()
	defer close(b.done)
	defer func() {
		if cause := recover(); cause != nil {
			b.err = fmt.Errorf("panic: %v\n%s", cause, debug.Stack())
		}
	}()
	b.outputs, b.err = g.run(ctx, b.inputs)
}
