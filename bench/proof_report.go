//go:build bench

package main

import (
	"errors"
	"fmt"
	"io"
	"time"
)

const (
	ledgerShareTarget = 0.05
	proofTarget       = 20 * time.Millisecond
	evidenceTarget    = 30 * time.Second
	evidenceTargetMiB = 128
	fillTarget        = 10_000
	slowdownTarget    = 2
)

// printProof writes Markdown tables, and returns an error that names every missed target.
func (r results) printProof(w io.Writer) (misses error) {
	of := func(name string) sample { return r.of("proof/" + name) }
	fill := of("fill")
	if fill.rate == 0 {
		return nil
	}
	row := func(label, reached, target string, missed bool) {
		fmt.Fprintf(w, "| %s | %s | %s |\n", label, reached, target)
		if missed {
			misses = errors.Join(misses, fmt.Errorf("MISSED: %s: %s", label, reached))
		}
	}
	over := func(a, b time.Duration) float64 {
		if b == 0 {
			return 0
		}
		return a.Seconds() / b.Seconds()
	}
	micros := func(d time.Duration) string { return shown(d.Seconds()*1e6, "%.1f µs") }
	total := func(name string) time.Duration { return of(name).cpu + of(name).databaseCPU }

	fmt.Fprint(w, "\n| CPU time for one event | Gatebook | Postgres |\n|---|---|---|\n")
	for _, work := range [][2]string{
		{"cost-update", "PUT `/me`"}, {"cost-installation", "Adding it to the installation's ledger"},
		{"cost-org", "Adding it to its organisation's"}, {"fill", "An application event, in a batch of 100"},
	} {
		fmt.Fprintf(w, "| %s | %s | %s |\n", work[1], micros(of(work[0]).cpu), micros(of(work[0]).databaseCPU))
	}

	fmt.Fprint(w, "\n| measure | reached | target |\n|---|---|---|\n")
	share := over(total("cost-installation")+total("cost-org"), total("cost-update"))
	row("Both ledgers' share of the CPU time of PUT `/me`", shown(100*share, "%.1f%%"), "5%", share > ledgerShareTarget)
	row("Application events a second", r.rate("proof/fill"), "10,000", fill.rate < fillTarget)
	row("Relay done after the last of them", r.seconds("proof/relay"), "-", false)
	row("The organisation's checkpoint straight after the last of them", millis(of("first-checkpoint").took), "-", false)
	for _, load := range [][2]string{{"steady", fmt.Sprintf("at %d a second", steadyUpdates)}, {"busy", fmt.Sprintf("on %d connections", connections)}} {
		beside, alone := of(load[0]+"-beside").p99, of(load[0]+"-alone").p99
		row("p99 of PUT `/me` "+load[1]+", with 2,000 application events a second to without",
			fmt.Sprintf("%s (%s to %s)", shown(over(beside, alone), "%.2f ×"), millis(beside), millis(alone)), "2", over(beside, alone) > slowdownTarget)
	}
	slower := over(of("replay-with").took, of("replay-without").took)
	row("`replay` with the application's events to without",
		fmt.Sprintf("%s (%s to %s)", shown(slower, "%.2f ×"), r.seconds("proof/replay-with"), r.seconds("proof/replay-without")), "-", false)
	stream, check, before := of("evidence"), of("evidence-check"), of("before-evidence").peakMiB
	row("GET `/evidence`, and the growth of the node's memory",
		fmt.Sprintf("%s, %.0f MiB", r.seconds("proof/evidence"), stream.peakMiB-before), "30 s, 128 MiB",
		stream.took > evidenceTarget || stream.peakMiB-before > evidenceTargetMiB)
	row("`gatebook evidence`, and its peak memory", r.seconds("proof/evidence-check")+", "+r.memory("proof/evidence-check"), "30 s, 128 MiB",
		check.took > evidenceTarget || check.peakMiB > evidenceTargetMiB)

	fmt.Fprintf(w, "\n| request | median | slowest of %d |\n|---|---|---|\n", proofRequests)
	for _, whose := range [][2]string{{"org", "Organisation"}, {"installation", "Installation"}} {
		for _, request := range []string{"checkpoint", "consistency", "inclusion"} {
			got := of(whose[0] + "-" + request)
			row(whose[1]+": "+request, millis(got.took), millis(got.p99), false)
			if got.p99 > proofTarget {
				misses = errors.Join(misses, fmt.Errorf("MISSED: %s: the slowest %s took %s", whose[1], request, millis(got.p99)))
			}
		}
	}
	return misses
}
