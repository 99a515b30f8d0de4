//go:build bench

package main

import (
	"bytes"
	"fmt"
	"io"
	"slices"
	"strings"
	"time"
)

var loads = []struct{ name, label string }{
	{"me", "GET `/me`"}, {"verify", "GET `/verify`"}, {"me-with-key", "GET `/me` with an API key"}, {"members", "GET `/members`, 50 members"},
	{"members-uncached", "GET `/members`, not cached"}, {"refresh", "POST `/refresh`"}, {"update", "PUT `/me`"},
	{"invite", "POST `/invitations`"}, {"login", "POST `/login`"},
}

// print writes Markdown tables. What was not measured shows as a dash.
func (r results) print(w io.Writer) {
	row := func(cells ...string) { fmt.Fprintf(w, "| %s |\n", strings.Join(cells, " | ")) }
	table := func(header ...string) {
		fmt.Fprintln(w)
		row(header...)
		fmt.Fprintln(w, strings.Repeat("|---", len(header))+"|")
	}
	table("work", "a second", "p99", "peak memory")
	measured := func(label, name string) { row(label, r.rate(name), millis(r.of(name).p99), r.memory(name)) }
	for _, load := range loads {
		measured("Gatebook: "+load.label, "base/"+load.name)
	}
	measured("Gatebook, 2 ms from Postgres: PUT `/me`", "far/update")
	measured("Gatebook, 2 ms from Postgres: POST `/invitations`", "far/invite")
	measured("Better Auth: session", "peer/me")
	measured("Better Auth: 50 members", "peer/members")
	measured("Better Auth: sign-in (scrypt)", "peer/login")
	measured("Bare Fiber", "limits/bare")
	measured("Fiber with one SELECT", "limits/select")
	measured("`pgbench` inserts", "limits/inserts")
	measured("Argon2id alone", "limits/argon2")
	measured("Argon2id alone, reusing its memory", "limits/argon2-reusing")

	table("measure", "reached", "rounds", "target")
	compared := func(label, name, to, target string) { row(label, r.ratio(name, to), r.spread(name, to), target) }
	compared("GET `/me` to Better Auth", "base/me", "peer/me", "25")
	compared("GET `/me` to Fiber with one SELECT", "base/me", "limits/select", "2.0")
	compared("GET `/verify` to Fiber with one SELECT", "base/verify", "limits/select", "2.0")
	compared("GET `/me` with an API key to with a token", "base/me-with-key", "base/me", "0.5")
	compared("GET `/members` to Better Auth", "base/members", "peer/members", "100")
	compared("POST `/refresh` to `pgbench` inserts", "base/refresh", "limits/inserts", "0.5")
	compared("PUT `/me` to `pgbench` inserts", "base/update", "limits/inserts", "0.25")
	compared("POST `/invitations` to PUT `/me`", "base/invite", "base/update", "0.5")
	compared("The same, 2 ms from Postgres", "far/invite", "far/update", "0.5")
	compared("POST `/login` to Argon2id alone", "base/login", "limits/argon2", "0.9")
	compared("POST `/login` to Argon2id reusing its memory", "base/login", "limits/argon2-reusing", "-")
	compared("Replay to `COPY` of the same events", "grown/replay", "grown/copy", "-")

	table("measure", "reached", "target")
	row("Relay done after the last PUT `/me`", millis(r.of("base/update").took), "keeps up")
	row("Mailer done after the last POST `/invitations`", r.seconds("base/invite"), "-")
	row("p99 of `/me` at 1,000 a second in a flood of logins", millis(r.of("base/me-in-flood").p99), "50 ms")
	row("p99 from commit to subscriber at 100 events a second", millis(r.of("base/publish").p99), "20 ms")
	row("Memory when idle", r.memory("base/idle"), "46 MiB")
	row("Of that, not pages of the program's file", r.memory("base/idle-own"), "-")
	row("Memory under 2,000 logins at once", r.memory("base/login-burst"), "256 MiB")

	table("work", "grown, a second", "to base", "peak memory", "limits on, a second", "to base")
	for _, load := range loads {
		base, grown, limited := "base/"+load.name, "grown/"+load.name, "limited/"+load.name
		row(load.label, r.rate(grown), r.ratio(grown, base), r.memory(grown), r.rate(limited), r.ratio(limited, base))
	}

	table("on the grown log", "reached", "peak memory", "target")
	row("Import of 100,000 users", r.seconds("grown/import"), r.memory("grown/import"), "60 s, 256 MiB")
	row("Replay, events a second", r.rate("grown/replay"), r.memory("grown/replay"), "20,000, 256 MiB")
	row("`COPY` of the events, a second", r.rate("grown/copy"), "-", "-")
	row("Export, events a second", r.rate("grown/export"), r.memory("grown/export"), "256 MiB")
	row("p99 of an audit page", millis(r.of("grown/audit").p99), r.memory("grown/audit"), "50 ms")
	row("p99 of `as_of`, 50 members", millis(r.of("grown/as-of").p99), r.memory("grown/as-of"), "50 ms")
	row("PUT `/me` by a user with 100,000 events to by another", r.ratio("grown/update-veteran", "grown/update-other"), "-", "0.75")
}

func shown(value float64, format string) string {
	if value <= 0 {
		return "-"
	}
	return fmt.Sprintf(format, value)
}

func millis(d time.Duration) string { return shown(d.Seconds()*1000, "%.1f ms") }

func (r results) seconds(name string) string { return shown(r.of(name).took.Seconds(), "%.1f s") }

func (r results) memory(name string) string { return shown(r.of(name).peakMiB, "%.0f MiB") }

func (r results) rate(name string) string {
	digits := shown(r.of(name).rate, "%.0f")
	for i := len(digits) - 3; i > 0; i -= 3 {
		digits = digits[:i] + "," + digits[i:]
	}
	return digits
}

// ratios holds that of each round, in rising order.
func (r results) ratios(name, to string) (ratios []float64) {
	for i := range min(len(r[name]), len(r[to])) {
		ratios = append(ratios, r[name][i].rate/r[to][i].rate)
	}
	slices.Sort(ratios)
	return ratios
}

func times(ratio float64) string {
	if ratio >= 10 {
		return fmt.Sprintf("%.0f", ratio)
	}
	return fmt.Sprintf("%.2f", ratio)
}

func (r results) ratio(name, to string) string {
	ratios := r.ratios(name, to)
	if len(ratios) == 0 {
		return "-"
	}
	return times(ratios[len(ratios)/2]) + " ×"
}

func (r results) spread(name, to string) string {
	ratios := r.ratios(name, to)
	if len(ratios) == 0 {
		return "-"
	}
	return times(ratios[0]) + " to " + times(ratios[len(ratios)-1])
}

// chart draws the rates of reading as bars.
func (r results) chart() []byte {
	const ours, peer, limit = "#2563eb", "#d97706", "#94a3b8"
	bars := []struct{ label, name, colour string }{
		{"Bare Fiber", "limits/bare", limit}, {"Gatebook: /me", "base/me", ours}, {"Fiber with one SELECT", "limits/select", limit},
		{"Better Auth: session", "peer/me", peer}, {"Gatebook: 50 members", "base/members", ours}, {"Better Auth: 50 members", "peer/members", peer},
	}
	most := 1.0
	for _, bar := range bars {
		most = max(most, r.of(bar.name).rate)
	}
	var svg bytes.Buffer
	fmt.Fprintf(&svg, `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 720 %d" font-family="sans-serif" font-size="14" role="img">
<title>Requests a second</title><rect width="100%%" height="100%%" fill="#fff"/>
<text x="12" y="24" font-weight="bold">Requests a second, %d connections</text>
`, 50+30*len(bars), connections)
	for i, bar := range bars {
		y, width := 40+30*i, max(1, 450*r.of(bar.name).rate/most)
		fmt.Fprintf(&svg, `<text x="180" y="%d" text-anchor="end">%s</text><rect x="190" y="%d" width="%.0f" height="22" fill="%s"/><text x="%.0f" y="%d">%s</text>`+"\n",
			y+16, bar.label, y, width, bar.colour, 196+width, y+16, r.rate(bar.name))
	}
	return append(svg.Bytes(), "</svg>\n"...)
}
