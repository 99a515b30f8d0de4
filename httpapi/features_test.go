package httpapi

import (
	"testing"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/catalog"
	"github.com/gatebook/gatebook/httpapi/core"
)

func TestEveryRouteIsFullyDeclared(t *testing.T) {
	all := mounts(Dependencies{}, Settings{})
	for _, mount := range all {
		for i := range mount.Features {
			mount.Features[i].Files = nil // The pages need the password policy.
		}
	}
	if _, err := core.New(core.Config{}, all); err != nil {
		t.Error(err)
	}
}

func TestEveryKindOfPrivateRecordIsExportedOrWithheld(t *testing.T) {
	named := map[domain.Kind]bool{}
	for _, feature := range declared() {
		for _, part := range feature.Export {
			for _, kind := range part.Covers {
				named[kind] = true
			}
		}
		for kind := range feature.Withholds {
			named[kind] = true
		}
	}
	storedBy := map[domain.Kind]string{domain.KindClient: "any event"}
	for _, event := range catalog.Events() {
		if event, ok := event.(interface{ Private() []domain.Private }); ok {
			for _, record := range event.Private() {
				if record.Value != nil {
					storedBy[record.Kind] = event.(domain.Event).Type().Name
				}
			}
		}
	}
	for kind, event := range storedBy {
		if !named[kind] {
			t.Errorf("%s stores a %q record, which no feature's Export covers or Withholds names", event, kind)
		}
	}
	for kind := range named {
		if storedBy[kind] == "" {
			t.Errorf("a feature names the kind %q, which no event stores", kind)
		}
	}
}
