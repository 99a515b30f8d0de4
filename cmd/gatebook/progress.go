package main

import (
	"fmt"
	"os"
	"time"

	"github.com/mattn/go-isatty"
)

const redrawEvery = 200 * time.Millisecond

// progress shows on a terminal how far a long job is, with an estimate of the time left.
type progress struct {
	env            *environment
	label          string
	started, drawn time.Time
}

func (e *environment) progress(label string) *progress {
	return &progress{env: e, label: label, started: time.Now()}
}

func (p *progress) update(done, total int64) {
	file, isFile := p.env.errors.(*os.File)
	if !isFile || !isatty.IsTerminal(file.Fd()) || done <= 0 || time.Since(p.drawn) < redrawEvery {
		return
	}
	p.drawn, total = time.Now(), max(total, done)
	left := time.Duration(float64(time.Since(p.started)) * float64(total-done) / float64(done))
	fmt.Fprintf(file, "\r\x1b[K%s: %d of %d (%d%%), about %s left", p.label, done, total, 100*done/total, left.Round(time.Second))
}

// clear removes the line.
func (p *progress) clear() {
	if !p.drawn.IsZero() {
		fmt.Fprint(p.env.errors, "\r\x1b[K")
	}
}
