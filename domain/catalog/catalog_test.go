package catalog_test

import (
	"encoding/json"
	"reflect"
	"strings"
	"testing"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/catalog"
)

func TestNoTwoEventsShareANameAndVersion(t *testing.T) {
	names := map[domain.Type]bool{}
	for _, e := range catalog.Events() {
		if names[e.Type()] {
			t.Errorf("two events are called %v", e.Type())
		}
		names[e.Type()] = true
	}
}

func TestEveryFieldComesBackFromStorage(t *testing.T) {
	for _, s := range samples(t) {
		decoded, err := catalog.Decode(s.event.Type(), s.stored.Payload)
		if err != nil {
			t.Fatal(err)
		}
		for _, record := range s.stored.Private {
			if err := catalog.Attach(domain.Record{AggregateID: s.ref.AggregateID, SubjectID: s.ref.SubjectID, Event: decoded}, record); err != nil {
				t.Fatal(err)
			}
		}
		if !reflect.DeepEqual(decoded, s.event) {
			t.Errorf("%s:\n got %+v\nwant %+v", s.event.Type().Name, decoded, s.event)
		}
	}
}

func TestErasableFieldsReachNeitherPayloadNorSentenceNorConsumers(t *testing.T) {
	for _, s := range samples(t) {
		key, _ := s.event.Describe()
		published, err := json.Marshal(s.published)
		if all := string(s.stored.Payload) + string(key) + string(published); err != nil || strings.Contains(all, privateMark) {
			t.Errorf("%s shows an erasable field: %s (error %v)", s.event.Type().Name, all, err)
		}
	}
}

func TestAnUnknownVersionIsRefused(t *testing.T) {
	if _, err := catalog.Decode(domain.Type{Name: "user.registered", Version: 99}, []byte("{}")); err == nil || !strings.Contains(err.Error(), "newer version") {
		t.Errorf("got %v, want an error about a newer version", err)
	}
}
