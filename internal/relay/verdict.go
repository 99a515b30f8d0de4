package relay

// evidence is what is known about a stream whose last event is not in the log.
type evidence struct {
	takeover Takeover
	// related means that the stream and the log began with the same event.
	related bool
	// rewritten means that the log has one of the stream's events with another hash.
	rewritten bool
	// fromBackup means that `gatebook restore` loaded this database.
	fromBackup bool
	// Of the events that only the stream holds, own ones were published by this database or one
	// that it descends from, and foreign ones by a copy of it, or by an earlier restore.
	own, foreign bool
	// foreignRevokes means that a foreign event erased someone or took access away.
	foreignRevokes bool
}

type verdict int

const (
	restore verdict = iota
	discard
	rewrite
	otherInstallation
	takenByCopy
)

// judge decides what the evidence means. It assumes that no other database's relay is running.
func (e evidence) judge() verdict {
	switch {
	case e.rewritten:
		return rewrite
	case e.takeover == TakeDiscard:
		return discard
	case e.takeover == TakeRestored:
		return restore
	case !e.related:
		return otherInstallation
	case !e.foreign:
		return restore
	case (e.own || e.fromBackup) && !e.foreignRevokes:
		// This is certainly a restore, and it makes no difference whether the other database was production.
		return restore
	}
	return takenByCopy
}
