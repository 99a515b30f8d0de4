package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"time"
)

// event is the part of a published event that places it in the log.
type event struct {
	Position int64     `json:"position,string"`
	Epoch    int       `json:"epoch"`
	Hash     string    `json:"hash"`
	Time     time.Time `json:"time"`
}

func parseEvent(data []byte) (event, error) {
	var e event
	if err := json.Unmarshal(data, &e); err != nil {
		return event{}, err
	}
	if e.Position < 1 || e.Epoch < 1 || e.Hash == "" || e.Time.IsZero() {
		return event{}, errors.New("position, epoch, hash or time is missing")
	}
	return e, nil
}

// follows reports whether e is new to someone who has seen last. Positions
// cannot tell alone: a database that was put back to an older state uses them
// again, perhaps before the epoch is raised. But times never fall in a log.
func (e event) follows(last event) bool {
	if e.Epoch > last.Epoch {
		return true
	}
	if !e.Time.Equal(last.Time) {
		return e.Time.After(last.Time)
	}
	return e.Epoch == last.Epoch && e.Position > last.Position
}

// breaksWith reports whether e is neither a repeat nor the next link of the chain that ends with last.
func (e event) breaksWith(last event, previousHash string) bool {
	if !e.follows(last) {
		// A rewritten event keeps its time and position. An event of an earlier epoch is a repeat of what a restore lost.
		return e.Position == last.Position && e.Epoch == last.Epoch && e.Hash != last.Hash
	}
	return e.Position != last.Position+1 || previousHash != "" && previousHash != last.Hash
}

func (e event) checkpoint() string { return fmt.Sprintf("%d:%s", e.Position, e.Hash) }
