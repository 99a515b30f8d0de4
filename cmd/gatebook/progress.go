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
	if done <= 0 {
		return
	}
	total = max(total, done)
	left := time.Duration(float64(time.Since(p.started)) * float64(total-done) / float64(done))
	p.draw("%d of %d (%d%%), about %s left", done, total, 100*done/total, left.Round(time.Second))
}

// updateBytes is for a job whose size is not known.
func (p *progress) updateBytes(done int64) { p.draw("%.1f MB", float64(done)/1e6) }

func (p *progress) draw(format string, args ...any) {
	if file, isFile := p.env.errors.(*os.File); isFile && time.Since(p.drawn) >= redrawEvery && isatty.IsTerminal(file.Fd()) {
		p.drawn = time.Now()
		fmt.Fprintf(file, "\r\x1b[K%s: %s", p.label, fmt.Sprintf(format, args...))
	}
}

// clear removes the line.
func (p *progress) clear() {
	if !p.drawn.IsZero() {
		fmt.Fprint(p.env.errors, "\r\x1b[K")
	}
}
