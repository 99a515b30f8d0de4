package app

import (
	"slices"
	"testing"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/catalog"
)

func TestEveryKindOfPrivateRecordHasOneFeatureThatErasesIt(t *testing.T) {
	features := map[domain.Kind]int{}
	for _, hooks := range hooksOf(UseCases{}) {
		// One feature may store a kind for both people and organisations.
		for _, kind := range slices.Compact(slices.Sorted(slices.Values(slices.Concat(hooks.OfPeople, hooks.OfOrgs, hooks.Kept)))) {
			features[kind]++
		}
	}
	for _, e := range catalog.Events() {
		personal, ok := e.(domain.Personal)
		if !ok {
			continue
		}
		for _, private := range personal.Private() {
			if private.Kind != domain.KindAll && features[private.Kind] != 1 {
				t.Errorf("%s stores %q, which the hooks of %d features name", e.Type().Name, private.Kind, features[private.Kind])
			}
		}
	}
}
