package catalog

import (
	"encoding/json"
	"fmt"
	"reflect"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/appevent"
)

// Stored is an event as bytes.
type Stored struct {
	Payload []byte
	Private []StoredRecord
	// Deletes holds the kinds of the subject's earlier records that go. An empty kind means all.
	Deletes []string
}

// StoredRecord is one erasable field as bytes.
type StoredRecord struct {
	Kind string
	Data []byte
}

// Encode separates an event's payload from its erasable fields. Empty fields get no record.
func Encode(e domain.Event, ref domain.Ref) (Stored, error) {
	if _, listed := shapes[e.Type()]; !listed {
		return Stored{}, fmt.Errorf("the event type %s is not in the catalog: run `go generate ./...` and build again", e.Type().Name)
	}
	payload, err := json.Marshal(e)
	if err != nil {
		return Stored{}, fmt.Errorf("encode %s: %w", e.Type().Name, err)
	}
	stored := Stored{Payload: payload}
	for _, field := range privateFields(e) {
		kind := storedKind(field, ref.AggregateID, ref.SubjectID)
		if field.Replaces {
			stored.Deletes = append(stored.Deletes, kind)
		}
		if field.Value == nil || reflect.ValueOf(field.Value).Elem().IsZero() {
			continue
		}
		data, err := json.Marshal(field.Value)
		if err != nil {
			return Stored{}, fmt.Errorf("encode the %s of %s: %w", field.Kind, e.Type().Name, err)
		}
		stored.Private = append(stored.Private, StoredRecord{Kind: kind, Data: data})
	}
	return stored, nil
}

// Decode returns the event that a payload holds. Its erasable fields are empty.
func Decode(t domain.Type, payload []byte) (domain.Event, error) {
	if domain.IsAppType(t.Name) {
		t.Name = new(appevent.Recorded).Type().Name
	}
	shape, listed := shapes[t]
	if !listed {
		return nil, fmt.Errorf("the event type %s (version %d) is from a newer version of Gatebook", t.Name, t.Version)
	}
	e, _ := reflect.TypeAssert[domain.Event](reflect.New(shape)) // shapes holds only events
	if err := json.Unmarshal(payload, e); err != nil {
		return nil, fmt.Errorf("decode %s: %w", t.Name, err)
	}
	return e, nil
}

// Attach fills in the erasable field that a stored record belongs to, if any.
func Attach(r domain.Record, stored StoredRecord) error {
	for _, field := range privateFields(r.Event) {
		if field.Value == nil || storedKind(field, r.AggregateID, r.SubjectID) != stored.Kind {
			continue
		}
		if json.Unmarshal(stored.Data, field.Value) != nil {
			// The decoder's message could quote the data.
			return fmt.Errorf("the %s record of %s is damaged", field.Kind, r.Event.Type().Name)
		}
	}
	return nil
}

func privateFields(e domain.Event) []domain.Private {
	if personal, ok := e.(domain.Personal); ok {
		return personal.Private()
	}
	return nil
}

// storedKind keeps apart the records of one person's several memberships, keys
// or passkeys, so that replacing one leaves the others alone.
func storedKind(field domain.Private, aggregate, subject domain.ID) string {
	kind := string(field.Kind)
	if aggregate != subject {
		kind += "/" + aggregate.String()
	}
	if field.Part != "" {
		kind += "/" + field.Part
	}
	return kind
}

// RecordKinds returns the kinds of private record that an event may have been stored
// with, in order, and the kinds of the subject's earlier records that it deletes.
func RecordKinds(e domain.Event, aggregate, subject domain.ID) (stores, deletes []string) {
	for _, field := range privateFields(e) {
		kind := storedKind(field, aggregate, subject)
		if field.Replaces {
			deletes = append(deletes, kind)
		}
		if field.Value != nil {
			stores = append(stores, kind)
		}
	}
	return stores, deletes
}
