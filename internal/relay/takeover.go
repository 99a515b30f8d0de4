package relay

import (
	"context"
	"encoding/json"
	"errors"
	"time"

	"github.com/gatebook/gatebook/eventstore"
)

// Takeover is an operator's decision about the events that only the stream holds.
type Takeover string

// The two ways to take a stream over.
const (
	// TakeRestored says that they are this installation's, and were lost in a restore.
	TakeRestored Takeover = "restored"
	// TakeDiscard says that they are another database's. The stream is emptied and refilled from the log.
	TakeDiscard Takeover = "discard"
)

const (
	purposeTakeover = "stream-takeover"
	takeoverTTL     = time.Hour
)

// ErrNotStopped refuses a takeover while the relay is not stopped.
var ErrNotStopped = errors.New("the relay has not stopped at this stream, so there is nothing to take over")

// Secrets encrypts and authenticates values with the secret key.
type Secrets interface {
	Seal(purpose string, plain []byte) string
	Open(purpose, sealed string) ([]byte, error)
}

// takeoverOrder is stored encrypted and authenticated, or anyone who can write to Postgres could make
// the relay destroy the evidence in the stream. It expires by the node's clock, which they cannot set.
type takeoverOrder struct {
	How       Takeover
	ExpiresAt time.Time
}

// Take lets a stopped relay go on. It stops again if another database's relay is still running.
func Take(ctx context.Context, q eventstore.Querier, secrets Secrets, how Takeover) error {
	order, err := json.Marshal(takeoverOrder{how, time.Now().Add(takeoverTTL)})
	if err != nil {
		return err
	}
	tag, err := q.Exec(ctx, `UPDATE relay_state SET takeover = $1, stopped_at_stream = NULL, stopped_because = NULL, last_error = NULL
		WHERE stopped_because IS NOT NULL`, secrets.Seal(purposeTakeover, order))
	if err == nil && tag.RowsAffected() == 0 {
		return ErrNotStopped
	}
	return err
}

// openTakeover returns nothing for an order that is missing, forged or too old.
func openTakeover(secrets Secrets, sealed string) Takeover {
	var order takeoverOrder
	if plain, err := secrets.Open(purposeTakeover, sealed); err != nil || json.Unmarshal(plain, &order) != nil || time.Now().After(order.ExpiresAt) {
		return ""
	}
	return order.How
}
