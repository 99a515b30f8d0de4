//go:build bench

package main

import (
	"errors"
	"fmt"
	"io"
)

const hugeOrgMiB = 256

// printTenants writes Markdown tables, and returns an error that names every missed target.
func (s *suite) printTenants(w io.Writer) error {
	var misses []error
	verdict := func(label string, missed []error) string {
		for _, miss := range missed {
			misses = append(misses, fmt.Errorf("MISSED: %s: %w", label, miss))
		}
		if missed != nil {
			return "**missed**"
		}
		return "met"
	}
	if s.experiences != nil {
		fmt.Fprintf(w, "\n| one tenant does | p99 of another's `/me` | login | invitation | all succeed, within %d × |\n|---|---|---|---|---|\n", allowedFactor)
	}
	for _, seen := range s.experiences {
		var missed []error
		if seen.failure != nil {
			missed = append(missed, seen.failure)
		}
		fmt.Fprintf(w, "| %s |", seen.label)
		for i, probe := range probes {
			own := p99(seen.latencies[i])
			factor := float64(own) / float64(p99(s.experiences[0].latencies[i]))
			if fmt.Fprintf(w, " %s (%.1f ×) |", millis(own), factor); factor > allowedFactor {
				missed = append(missed, fmt.Errorf("p99 of %s is %.1f times that under ordinary requests", probe.label, factor))
			}
		}
		fmt.Fprintf(w, " %s |\n", verdict(seen.label, missed))
	}

	header := fmt.Sprintf("\n| of 100,000 members | took | peak memory | within %d MiB |\n|---|---|---|---|\n", hugeOrgMiB)
	for _, read := range hugeOrgReads {
		name := "tenants/huge-" + read.name
		if s.results[name] == nil {
			continue
		}
		var missed []error
		if s.results.of(name).peakMiB > hugeOrgMiB {
			missed = append(missed, errors.New("it took "+s.results.memory(name)))
		}
		fmt.Fprintf(w, "%s| %s | %s | %s | %s |\n", header, read.label, millis(s.results.of(name).took), s.results.memory(name), verdict(read.label, missed))
		header = ""
	}
	return errors.Join(misses...)
}
