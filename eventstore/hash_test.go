package eventstore

import (
	"bytes"
	"encoding/hex"
	"testing"
	"time"

	"github.com/google/uuid"
)

// The values were computed by another program, from the encoding in docs/auditors/log.md.
// If this test fails, every stored log stops verifying.
func TestHashEncodingNeverChanges(t *testing.T) {
	id := func(b byte) uuid.UUID { return uuid.UUID(bytes.Repeat([]byte{b}, 16)) }
	digest := PrivateRecord{Kind: "profile", Owner: id(3), Data: []byte(`{"name":"Ana"}`), Salt: bytes.Repeat([]byte{7}, 16)}.digest()
	if got := hex.EncodeToString(digest[:]); got != "39b3cb03c4cb6ed148246efb11aab078b26ca875fc59bd3910fd3b4cd8d83651" {
		t.Errorf("digest = %s", got)
	}
	previous := bytes.Repeat([]byte{0xaa}, 32)
	e := &Event{
		Position: 42, ID: id(1), Stream: "user-1", StreamVersion: 7, Type: "user.registered", TypeVersion: 2,
		Time: time.Date(2026, 3, 3, 12, 0, 0, 123456000, time.UTC), Epoch: 3,
		AggregateID: id(2), SubjectID: id(3), OrgID: id(4), ActorID: id(5), Operator: "support",
		Payload: []byte(`{"a":1}`), Digests: digest[:],
	}
	if got := hex.EncodeToString(chainHash(previous, e)); got != "d04c60beb95bb4c5a70eb012f3891ab2ecf3efbb0f8401f8faf3473b9e0108e5" {
		t.Errorf("hash = %s", got)
	}
	e.Via = "client:1"
	if got := hex.EncodeToString(chainHash(previous, e)); got != "8675f2ea28594d57e04f83846d07a6fefc7aedcea7ef03a9c8b18fbe8d22b6d5" {
		t.Errorf("hash with via = %s", got)
	}
}
