package relay

import (
	"slices"

	"github.com/google/uuid"

	"github.com/gatebook/gatebook/domain/system"
)

// publisher is who sent a message. An older release names neither branch nor database, and only the epoch tells its runs apart.
type publisher struct {
	branch   uuid.UUID
	database string
	epoch    int
}

// lineage tells this database's own past from what a copy of it published.
type lineage struct {
	identity
	known []uuid.UUID
	// private means that no other server can reach the stream.
	private bool
}

// ownPublishers looks at the publishers of the events that only the stream holds, and marks those that
// this database descends from.
func (l lineage) ownPublishers(d Divergence) map[publisher]bool {
	// A copy's first events reuse positions or begin an epoch. This database's lost events continue where
	// the log ends.
	continues := d.first.position > d.agreed.position && d.first.lost.Type != new(system.Restored).Type().Name
	former := l.formerDatabase
	if former == "" && continues {
		former = d.firstDatabase // The backup is of an older release, and does not know its name.
	}
	lostKnown := false
	for p := range d.publishers {
		lostKnown = lostKnown || slices.Contains(l.known, p.branch)
	}
	// A copy of the server's files has the same database name. So the name alone counts only if this
	// database is certainly a restore.
	restored := lostKnown || l.moved() || l.formerDatabase == "" && d.first.branch == uuid.Nil || l.private
	logical := l.cause() == system.CauseBackup || l.cause() == system.CauseDump

	own := map[publisher]bool{}
	for p := range d.publishers {
		switch {
		case p.branch == uuid.Nil:
			own[p] = continues && d.agreed.branch == uuid.Nil && p.epoch == d.first.epoch
		case slices.Contains(l.known, p.branch):
			own[p] = true
		case logical:
			// Production may have failed over since the backup.
			own[p] = withoutTimeline(p.database) == withoutTimeline(former)
		default:
			own[p] = restored && p.database == former
		}
	}
	return own
}
