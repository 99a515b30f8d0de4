package catalog_test

import (
	"encoding/json"
	"reflect"
	"testing"
	"time"

	"github.com/google/uuid"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/apikey"
	"github.com/gatebook/gatebook/domain/catalog"
	"github.com/gatebook/gatebook/domain/org"
	"github.com/gatebook/gatebook/domain/passkey"
	"github.com/gatebook/gatebook/domain/review"
	"github.com/gatebook/gatebook/domain/session"
	"github.com/gatebook/gatebook/domain/sso"
	"github.com/gatebook/gatebook/domain/system"
	"github.com/gatebook/gatebook/eventstore"
	"github.com/gatebook/gatebook/projections/eventlog"
)

// privateMark starts the text of every field that is kept out of the payload.
const privateMark = "private-"

var sampleTime = time.Date(2026, 3, 3, 12, 0, 0, 0, time.UTC)

func sampleID(name string) domain.ID { return uuid.NewSHA1(uuid.Nil, []byte(name)) }

// sample is an event with every field set, in each of its forms.
type sample struct {
	event     domain.Event
	ref       domain.Ref
	stored    catalog.Stored
	published eventlog.Published
}

func samples(t *testing.T) (all []sample) {
	t.Helper()
	for _, event := range catalog.Events() {
		fill(t, reflect.ValueOf(event).Elem(), "", "")
		s := sample{event: event, ref: domain.Ref{AggregateID: sampleID("aggregate"), SubjectID: sampleID("aggregate")}}
		switch event.(type) {
		case apikey.ServiceAccountEvent:
		case org.MemberEvent, session.Event, apikey.Event, passkey.Event, review.Event, sso.IdentityEvent, *sso.LinkRequested, *sso.AdminWarned:
			s.ref.SubjectID = sampleID("user")
		}
		var err error
		if s.stored, err = catalog.Encode(event, s.ref); err != nil {
			t.Fatal(err)
		}
		logged := eventstore.Event{
			Position: 7, ID: sampleID("event"), Type: event.Type().Name, TypeVersion: event.Type().Version, Time: sampleTime, Epoch: 1,
			AggregateID: s.ref.AggregateID, SubjectID: s.ref.SubjectID, OrgID: sampleID("org"), ActorID: sampleID("actor"),
			Payload: s.stored.Payload, Hash: []byte{0xab, 0xcd},
		}
		for _, record := range s.stored.Private {
			logged.Private = append(logged.Private, eventstore.PrivateRecord{Kind: record.Kind, Data: record.Data})
		}
		if s.published, err = eventlog.Publish(&logged); err != nil {
			t.Fatal(err)
		}
		all = append(all, s)
	}
	return all
}

// fill derives each value from its field's name, so that two fields cannot trade places unnoticed.
func fill(t *testing.T, v reflect.Value, mark, name string) {
	t.Helper()
	switch {
	case v.Type() == reflect.TypeFor[domain.ID]():
		v.Set(reflect.ValueOf(sampleID(name)))
	case v.Type() == reflect.TypeFor[time.Time]():
		v.Set(reflect.ValueOf(sampleTime.AddDate(0, 0, len(name))))
	case v.Type() == reflect.TypeFor[*domain.PolicyFacts]():
		// A lost event has one only while it is being repeated. It is not stored.
	case v.Type() == reflect.TypeFor[json.RawMessage]():
		v.SetBytes([]byte(`"` + mark + name + `"`))
	case v.Kind() == reflect.String:
		v.SetString(mark + name)
	case v.Kind() == reflect.Bool:
		v.SetBool(true)
	case v.CanInt():
		v.SetInt(int64(len(name)))
	case v.Kind() == reflect.Slice:
		v.Set(reflect.MakeSlice(v.Type(), 1, 1))
		fill(t, v.Index(0), mark, name)
	case v.Type() == reflect.TypeFor[org.GroupRoles]():
		v.Set(reflect.ValueOf(org.GroupRoles{mark + name: {"admin"}}))
	case v.Kind() == reflect.Struct:
		for field, value := range v.Fields() {
			if field.Tag.Get("json") == "-" && v.Type() == reflect.TypeFor[system.LostEvent]() {
				continue // It is read from the stream, and never stored.
			}
			if field.Tag.Get("json") == "-" {
				fill(t, value, privateMark, field.Name)
			} else {
				fill(t, value, mark, field.Name)
			}
		}
	default:
		t.Fatalf("fill cannot make a %s for the field %s", v.Type(), name)
	}
}
