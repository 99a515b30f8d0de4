package main

import (
	"cmp"
	"fmt"
	"time"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/system"
	"github.com/gatebook/gatebook/internal/app"
	"github.com/gatebook/gatebook/internal/history"
)

var causes = map[system.RestoreCause]string{
	system.CauseBackup:   "gatebook restore loaded a backup",
	system.CauseFailover: "a standby that lagged was promoted, or Postgres was recovered to a point in time",
	system.CauseDump:     "a dump was loaded into another database",
	system.CauseRollback: "the same database went back to an earlier state, or its last events were deleted",
}

// printRestores lists every restore, and up to most of the events that each one lost.
func printRestores(env *environment, core *app.Core, most int) error {
	restores, err := history.Restores(env.ctx, core.Pool)
	if err != nil {
		return err
	}
	for _, r := range restores {
		env.printf("Restore   at position %d on %s, beginning epoch %d: %s\n", r.Position, r.Time.Format(time.RFC3339), r.Epoch,
			cmp.Or(causes[r.Cause], "its cause is not known"))
		count := 0
		err := r.EachLost(env.ctx, core.Pool, func(e system.LostEvent) {
			if count++; count <= most {
				env.printf("  lost    %s\n", describeLost(e))
			}
		})
		switch {
		case err != nil:
			return err
		case count == 0:
			env.printf("          no lost event is on record: only those that a relay finds in the stream can be\n")
		case count > most:
			env.printf("          and %d more, which `gatebook verify` lists\n", count-most)
		}
	}
	discards, err := history.Discards(env.ctx, core.Pool)
	for _, d := range discards {
		env.printf("Discard   at position %d on %s: an operator had the stream emptied, with %s that the log lacks\n",
			d.Position, d.Time.Format(time.RFC3339), counted(d.Count, "event"))
	}
	return err
}

func describeLost(e system.LostEvent) string {
	text := fmt.Sprintf("position %d of epoch %d, %s, %s %s", e.Position, e.Epoch, e.Time.Format(time.RFC3339), escaped(e.Type), e.Subject)
	if e.UserID != domain.None && e.UserID != e.Subject {
		text += ", user " + e.UserID.String()
	}
	if e.Role != "" {
		text += ", role " + escaped(string(e.Role))
	}
	if e.Actor != "" {
		text += ", by " + escaped(e.Actor)
	}
	return text
}
