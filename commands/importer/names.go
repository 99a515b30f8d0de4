package importer

import (
	"cmp"
	"context"
	"fmt"
	"strings"
	"unicode"

	"golang.org/x/text/cases"
	"golang.org/x/text/unicode/norm"

	"github.com/gatebook/gatebook/domain/org"
)

// likeness is the same for names that differ only in case, accents, spaces or punctuation.
// It keeps what tells "C#" from "C++" and "Team 1.1" from "Team 11".
func likeness(name string) string {
	var (
		key       strings.Builder
		last      rune
		separated bool
	)
	for _, r := range norm.NFKD.String(cases.Fold().String(name)) {
		isAccent := '\u0300' <= r && r <= '\u036f'
		if isAccent || r != '#' && unicode.In(r, unicode.P, unicode.Z, unicode.Cf) {
			separated = true
			continue
		}
		if separated && unicode.IsDigit(last) && unicode.IsDigit(r) {
			key.WriteByte(' ')
		}
		key.WriteRune(r)
		last, separated = r, false
	}
	return cmp.Or(key.String(), name)
}

// refuseLookAlikes keeps another spelling of a name from making a second organisation,
// which one of the first one's members would own.
func (p *importPlan) refuseLookAlikes(ctx context.Context, state State) error {
	// firstRows has the first row of each spelling, by likeness.
	firstRows, seen, makesOrgs := map[string][]importEntry{}, map[string]bool{}, false
	for _, e := range p.entries {
		if makesOrgs = makesOrgs || e.org.madeUp; e.OrgName != "" && !seen[e.OrgName] {
			key := likeness(e.OrgName)
			firstRows[key], seen[e.OrgName] = append(firstRows[key], e), true
		}
	}
	if !makesOrgs {
		return nil
	}
	existing, err := state.OrgNames(ctx)
	if err != nil {
		return err
	}
	causes := map[*importOrg]string{}
	for i := range existing {
		for _, e := range firstRows[likeness(existing[i].Name)] {
			e.org.compareWith(&existing[i], causes)
		}
	}
	for _, spellings := range firstRows {
		for i, e := range spellings {
			if len(spellings) > 1 && e.org.madeUp && causes[e.org] == "" {
				other := spellings[0]
				if i == 0 {
					other = spellings[1]
				}
				causes[e.org] = fmt.Sprintf("org_name looks like that of line %d: spell them the same, or tell them apart with org_id", other.Line)
			}
		}
	}
	for _, e := range p.entries {
		if cause := causes[e.org]; cause != "" && p.problems[e.Line] == nil {
			p.refuse(e.Row, "%s", cause)
		}
	}
	return nil
}

func (o *importOrg) compareWith(alike *org.Org, causes map[*importOrg]string) {
	switch {
	case !o.madeUp:
	case !alike.Imported:
		// Anyone can register any name, so this must neither attract the rows nor stop them.
		o.namesake = alike.ID
	case alike.Name != o.name:
		causes[o] = "org_name looks like that of an organisation from an earlier import: give org_id " + alike.ID.String() + " for that one, or a new org_id"
	}
}
