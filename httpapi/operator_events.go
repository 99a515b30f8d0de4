package httpapi

import (
	"crypto/sha256"
	"encoding/hex"
	"math"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/projections/eventlog"
)

const (
	defaultEvents = 100
	maxEvents     = 1000
)

type eventsJSON struct {
	Events   []eventlog.Published `json:"events"`
	Position int64                `json:"position"`
}

func listEvents(r *request) error {
	after := r.integer(r.query("after"), 0, 0, math.MaxInt64)
	limit := r.integer(r.query("limit"), defaultEvents, 1, maxEvents)
	afterHash := optional(r.query("after_hash"), r.hash)
	if err := r.invalid(); err != nil {
		return err
	}
	if afterHash != nil {
		same, err := r.deps.Log.HasHash(r.ctx, after, afterHash)
		if err != nil {
			return err
		}
		if !same {
			return domain.ErrHistoryDiverged
		}
	}
	events, err := r.deps.Log.PublishedAfter(r.ctx, after, int(limit))
	if err != nil {
		return err
	}
	head, err := r.deps.Log.Head(r.ctx)
	if err != nil {
		return err
	}
	return r.ok(eventsJSON{Events: events, Position: head})
}

func (v *validator) hash(f field) []byte {
	hash, err := hex.DecodeString(f.text)
	if err != nil || len(hash) != sha256.Size {
		v.reject(f, "must be 64 hexadecimal digits")
	}
	return hash
}
