//go:build bench

package main

import (
	"cmp"
	"fmt"
	"log"
	"path"
	"regexp"
	"slices"
	"time"
)

// sample is the outcome of one run.
type sample struct {
	rate    float64
	p99     time.Duration
	took    time.Duration
	peakMiB float64
	// cpu is the server's time for one request, and databaseCPU is Postgres's.
	cpu, databaseCPU time.Duration
}

// measurement is run once a round. If it has a process, that one's memory is watched.
type measurement struct {
	name    string
	process *process
	run     func(length time.Duration) (sample, error)
}

type suite struct {
	*lab
	wanted       *regexp.Regexp
	measurements []measurement
	results      results
	base         *installation
	// experiences begin with that of ordinary requests.
	experiences []experience
}

func (s *suite) add(name string, p *process, run func(time.Duration) (sample, error)) {
	if s.wanted.MatchString(name) {
		s.measurements = append(s.measurements, measurement{name, p, run})
	}
}

// once makes a measurement at once, and not in the rounds.
func (s *suite) once(name string, p *process, run func() (sample, error)) error {
	if !s.wanted.MatchString(name) {
		return nil
	}
	return s.take(measurement{name, p, func(time.Duration) (sample, error) { return run() }}, 0)
}

// turns puts each work beside the limit that it is compared with. Work that is not named goes first.
var turns = []string{"bare", "select", "me", "verify", "me-with-key", "members", "members-uncached", "refresh", "inserts", "update", "invite", "argon2-reusing", "argon2", "login"}

func (m measurement) turn() int { return slices.Index(turns, path.Base(m.name)) }

// measure goes round all measurements in turn, so that a drift of the machine hits both sides of a ratio alike.
func (s *suite) measure() error {
	slices.SortStableFunc(s.measurements, func(a, b measurement) int { return a.turn() - b.turn() })
	for range *rounds {
		for _, m := range s.measurements {
			// Since its last turn, other work has outdated its caches, and an idle server has given back its memory.
			if m.process != nil {
				if _, err := m.run(*runLength / 3); err != nil {
					return fmt.Errorf("warm up %s: %w", m.name, err)
				}
			}
			if err := s.take(m, *runLength); err != nil {
				return err
			}
		}
	}
	return nil
}

func (s *suite) take(m measurement, length time.Duration) error {
	statements, peak, profiled := s.countStatements(m.name), m.process.watchMemory(), m.process.profile(m.name, length)
	got, err := m.run(length)
	got.peakMiB = max(got.peakMiB, peak())
	if err := cmp.Or(err, profiled(), statements(), s.ctx.Err()); err != nil {
		return fmt.Errorf("%s: %w", m.name, err)
	}
	log.Printf("%-26s %8.0f/s  p99 %-9s took %-9s %4.0f MiB  CPU %s + %s in Postgres", m.name, got.rate, got.p99.Round(10*time.Microsecond),
		got.took.Round(time.Millisecond), got.peakMiB, got.cpu.Round(time.Microsecond), got.databaseCPU.Round(time.Microsecond))
	s.results[m.name] = append(s.results[m.name], got)
	return nil
}

type results map[string][]sample

// of returns the medians of a measurement's runs, and the highest memory. It is zero for one that was not made.
func (r results) of(name string) (summary sample) {
	runs := r[name]
	if len(runs) == 0 {
		return summary
	}
	for _, run := range runs {
		summary.peakMiB = max(summary.peakMiB, run.peakMiB)
	}
	summary.rate = median(runs, func(s sample) float64 { return s.rate })
	summary.p99 = median(runs, func(s sample) time.Duration { return s.p99 })
	summary.took = median(runs, func(s sample) time.Duration { return s.took })
	summary.cpu = median(runs, func(s sample) time.Duration { return s.cpu })
	summary.databaseCPU = median(runs, func(s sample) time.Duration { return s.databaseCPU })
	return summary
}

func median[T cmp.Ordered](runs []sample, of func(sample) T) T {
	values := make([]T, len(runs))
	for i, run := range runs {
		values[i] = of(run)
	}
	slices.Sort(values)
	return values[len(values)/2]
}

func p99(latencies []time.Duration) time.Duration {
	if len(latencies) == 0 {
		return 0
	}
	slices.Sort(latencies)
	return latencies[len(latencies)*99/100]
}
