package eventstore

import (
	"bytes"
	"crypto/sha256"
	"encoding/binary"
)

const (
	hashEncoding = 1
	saltSize     = 16
)

// chainHash is SHA-256 over the previous hash and the whole event. Stored logs
// depend on every byte of this encoding; docs/auditors/log.md describes it.
func chainHash(previous []byte, e *Event) []byte {
	encoded := make(encoding, 0, 320+len(e.Payload)+len(e.Digests))
	encoded = append(encoded, hashEncoding).
		field(previous).
		number(e.Position).
		field(e.ID[:]).
		field([]byte(e.Stream)).
		number(e.StreamVersion).
		field([]byte(e.Type)).
		number(int64(e.TypeVersion)).
		number(e.Time.UnixMicro()).
		number(int64(e.Epoch)).
		field(e.AggregateID[:]).
		field(e.SubjectID[:]).
		field(e.OrgID[:]).
		field(e.ActorID[:]).
		field([]byte(e.Operator)).
		field(e.Payload).
		field(e.Digests)
	if e.Via != "" {
		encoded = encoded.field([]byte(e.Via))
	}
	sum := sha256.Sum256(encoded)
	return sum[:]
}

func (r PrivateRecord) digest() [sha256.Size]byte {
	return sha256.Sum256(encoding{hashEncoding}.field(r.Salt).field(r.Owner[:]).field([]byte(r.Kind)).field(r.Data))
}

// placeOf returns which of the event's digests is the record's, or -1 if the event was not written with it.
func (e *Event) placeOf(record PrivateRecord) int {
	want := record.digest()
	for i := range len(e.Digests) / sha256.Size {
		if bytes.Equal(e.Digests[i*sha256.Size:][:sha256.Size], want[:]) {
			return i
		}
	}
	return -1
}

// RecordKinds has an entry for each private record that the event was written
// with, in order: its kind, or nothing if it is gone or changed.
func (e *Event) RecordKinds() []string {
	kinds := make([]string, len(e.Digests)/sha256.Size)
	for _, record := range e.Private {
		if i := e.placeOf(record); i >= 0 {
			kinds[i] = record.Kind
		}
	}
	return kinds
}

type encoding []byte

func (e encoding) field(value []byte) encoding {
	return append(binary.BigEndian.AppendUint32(e, uint32(len(value))), value...)
}

func (e encoding) number(value int64) encoding {
	return binary.BigEndian.AppendUint64(e, uint64(value))
}
