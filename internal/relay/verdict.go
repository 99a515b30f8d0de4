package relay

// Takeover is an operator's word on the events that only the stream holds.
type Takeover string

// The two ways to take a stream over.
const (
	// TakeRestored says that they are this installation's, and were lost in a restore.
	TakeRestored Takeover = "restored"
	// TakeDiscard says that they are another database's. The stream is emptied and refilled from the log.
	TakeDiscard Takeover = "discard"
)

// evidence is what is known about a stream whose last event is not in the log.
type evidence struct {
	takeover Takeover
	// related means that the stream and the log began with the same event.
	related bool
	// rewritten means that the log has one of the stream's events with another hash.
	rewritten bool
	// moved means that this database is a restore, a copy or a promoted standby of the last publisher.
	moved bool
	// lostOwn means that this database, or one that it descends from, published an event that it now lacks.
	lostOwn bool
}

type verdict int

const (
	restore verdict = iota
	discard
	rewrite
	otherInstallation
	takenByCopy
)

// judge assumes that no other database's relay is running.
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
	case e.moved || e.lostOwn:
		return restore
	}
	// This is the same database as ever and has lost nothing, so another one wrote those events.
	return takenByCopy
}
