package seed

import (
	"context"
	"fmt"
	"math/rand/v2"
	"strings"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/user"
	"github.com/gatebook/gatebook/eventstore"
)

var syllables = strings.Fields("an bel cor da el fin gar ha is jo ka li mar no ol pe ra sa ti ul ver wen ya zo ber chi do fa ki lu")

// People adds accounts without an organisation. Their names are made of syllables, the same on every run, and their
// addresses end in their number: half of them at webmail.example, and the others at one of many companies.
func People(ctx context.Context, store *eventstore.Store, count int) error {
	random := rand.New(rand.NewPCG(1, 1))
	word := func(length int) (word string) {
		for range length {
			word += syllables[random.IntN(len(syllables))]
		}
		return word
	}
	return repeat(ctx, store, count, func(e *Events, i int) {
		first, last, host := word(2), word(3), "webmail"
		if i%2 == 1 {
			host = word(3)
		}
		email := fmt.Sprintf("%s.%s%d@%s.example", first, last, i, host)
		e.Record(&user.User{ID: newID()}, &user.Registered{
			Method: "invitation", IDP: user.IDPPassword, Verified: true, Email: domain.Email(email), Profile: user.Profile{Name: first + " " + last},
		})
		e.Claims = append(e.Claims, eventstore.Claim{Kind: "email", Value: email})
	})
}
