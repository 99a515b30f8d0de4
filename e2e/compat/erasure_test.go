package compat

import (
	"slices"
	"testing"
	"time"

	"github.com/jackc/pgx/v5"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/internal/testing/apitest"
	"github.com/gatebook/gatebook/internal/testing/googletest"
)

// The history uses every feature, so this finds one whose hooks name a kind of record and then leave it behind.
func TestNothingPrivateOutlastsItsPersonOrOrg(t *testing.T) {
	google := googletest.New(t)
	h := history{apitest.Start(t, "GOOGLE_CLIENT_ID="+googletest.ClientID, "GOOGLE_JWKS_URL="+google.JWKSURL()), t, google}
	h.live()
	column := func(query string, args ...any) []string {
		rows, _ := h.Pool.Query(t.Context(), query, args...)
		values, err := pgx.CollectRows(rows, pgx.RowTo[string])
		must(t, err)
		return values
	}
	// An operator's address has no owner who could be erased.
	const kinds = `SELECT DISTINCT split_part(kind, '/', 1) FROM private_records WHERE owner <> $1`
	var ofOrgs, ofPeople, kept []domain.Kind
	for _, hooks := range h.Commands.Privacy.Runner.Hooks {
		ofOrgs, ofPeople, kept = append(ofOrgs, hooks.OfOrgs...), append(ofPeople, hooks.OfPeople...), append(kept, hooks.Kept...)
	}

	for _, id := range column(`SELECT id::text FROM orgs WHERE NOT deleted`) {
		h.operator("DELETE", "orgs/"+id, nil)
	}
	for _, kind := range column(kinds, domain.None) {
		if slices.Contains(ofOrgs, domain.Kind(kind)) && !slices.Contains(ofPeople, domain.Kind(kind)) {
			t.Errorf("%q outlasts every organisation", kind)
		}
	}

	for _, id := range column(`SELECT id::text FROM users WHERE NOT erased`) {
		h.operator("DELETE", "users/"+id, nil)
	}
	// Invitations and sign-up requests of people who never had an account go by their age.
	h.Advance(30 * 24 * time.Hour)
	must(t, h.Peer("RETENTION=1h").Tidy(t.Context()))
	for _, kind := range column(kinds, domain.None) {
		if !slices.Contains(kept, domain.Kind(kind)) {
			t.Errorf("%q outlasts every person", kind)
		}
	}
}
