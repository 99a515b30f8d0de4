package importer

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/gatebook/gatebook/domain"
)

// importPlan is a file's rows, joined into people and organisations.
type importPlan struct {
	// entries has each organisation's owner before its other members.
	entries []importEntry
	// orgsByID holds the organisations that the file gives an id.
	orgsByID map[domain.ID]*importOrg
	problems map[int][]string
}

type importEntry struct {
	*Row
	// person holds the account's columns from all of the person's rows.
	person *Row
	org    *importOrg
}

func (s *Service) planImport(ctx context.Context, rows []Row) (*importPlan, error) {
	p := &importPlan{entries: make([]importEntry, len(rows)), orgsByID: map[domain.ID]*importOrg{}, problems: map[int][]string{}}
	for i := range rows {
		p.entries[i].Row = &rows[i]
		if rows[i].Plan == "" {
			continue
		}
		// A refused plan comes back empty, so that the other rows of its organisation are not blamed for it.
		var err error
		if rows[i].Plan, err = s.Plans.Find(rows[i].Plan); err != nil {
			p.refuse(&rows[i], "plan %v", err)
		}
	}
	p.joinPeople()
	if err := p.joinOrgs(ctx, s.Read()); err != nil {
		return nil, err
	}
	p.refuseRepeats()
	p.putOwnersFirst()
	return p, nil
}

func (p *importPlan) refuse(row *Row, format string, args ...any) {
	p.problems[row.Line] = append(p.problems[row.Line], fmt.Sprintf(format, args...))
}

func (p *importPlan) badRows() error {
	if len(p.problems) == 0 {
		return nil
	}
	bad := &BadRows{}
	for _, line := range slices.Sorted(maps.Keys(p.problems)) {
		bad.Problems = append(bad.Problems, Problem{line, strings.Join(p.problems[line], "; ")})
	}
	return bad
}

// agree fills a column that the earlier rows left empty, and reports whether the two fit.
func agree[T comparable](known *T, given T) bool {
	var empty T
	*known = cmp.Or(*known, given)
	return given == empty || given == *known
}

func (p *importPlan) joinPeople() {
	people := make(map[domain.Email]*Row, len(p.entries))
	for _, e := range p.entries {
		known := people[e.Email]
		if known == nil {
			people[e.Email] = e.Row
			continue
		}
		person := *known // The rows are the caller's.
		person.EmailVerified = person.EmailVerified || e.EmailVerified
		differing := domain.Changed(
			domain.Field{Name: "id", Changed: !agree(&person.ID, e.ID)},
			domain.Field{Name: "external_id", Changed: !agree(&person.ExternalID, e.ExternalID)},
			domain.Field{Name: "name", Changed: person.Name != e.Name},
			domain.Field{Name: "is_active", Changed: person.IsActive != e.IsActive},
			domain.Field{Name: "password_hash", Changed: !agree(&person.PasswordHash, e.PasswordHash)},
			domain.Field{Name: "google_sub", Changed: !agree(&person.GoogleSub, e.GoogleSub)},
			domain.Field{Name: "totp_secret", Changed: !agree(&person.TOTPSecret, e.TOTPSecret)},
		)
		if differing != nil {
			p.refuse(e.Row, "contradicts an earlier row of this address (first on line %d) in %s", person.Line, strings.Join(differing, ", "))
		}
		people[e.Email] = &person
	}
	for i := range p.entries {
		p.entries[i].person = people[p.entries[i].Email]
	}
}

// refuseRepeats finds what the file gives twice, though it must be unique.
func (p *importPlan) refuseRepeats() {
	type membership struct {
		person *Row
		org    *importOrg
	}
	lines, ids, subs := make(map[membership]int, len(p.entries)), map[domain.ID]*Row{}, map[string]*Row{}
	externalIDs := map[string]*Row{}
	for _, e := range p.entries {
		if line, repeated := lines[membership{e.person, e.org}]; repeated {
			p.refuse(e.Row, "repeats the membership of line %d", line)
		} else {
			lines[membership{e.person, e.org}] = e.Line
		}
		if other := otherHolder(ids, e.ID, e.Row); other != nil {
			p.refuse(e.Row, "id is that of another address, on line %d", other.Line)
		}
		if other := otherHolder(subs, e.GoogleSub, e.Row); other != nil {
			p.refuse(e.Row, "google_sub is that of another address, on line %d", other.Line)
		}
		if other := otherHolder(externalIDs, e.ExternalID, e.Row); other != nil {
			p.refuse(e.Row, "external_id is that of another address, on line %d", other.Line)
		}
		if o := p.orgsByID[e.ID]; o != nil {
			p.refuse(e.Row, "id is the org_id of line %d", o.line)
		}
	}
}

// otherHolder notes who has a value, and returns the row of another person who had it first.
func otherHolder[T comparable](holders map[T]*Row, value T, row *Row) *Row {
	var empty T
	if value == empty {
		return nil
	}
	if holders[value] = cmp.Or(holders[value], row); holders[value].Email == row.Email {
		return nil
	}
	return holders[value]
}

// putOwnersFirst lets the append that makes an organisation also give it its owner.
func (p *importPlan) putOwnersFirst() {
	place := func(e importEntry) int {
		if e.org.owner == e.Row {
			return 2*e.org.line - 1
		}
		return 2 * e.Line
	}
	slices.SortStableFunc(p.entries, func(a, b importEntry) int { return cmp.Compare(place(a), place(b)) })
}

// check compares every row with the database, and counts what is missing there.
func (p *importPlan) check(ctx context.Context, state State) (missing Result, err error) {
	newPeople, owned := map[*Row]bool{}, map[*importOrg]bool{}
	for entries := range slices.Chunk(p.entries, 5*importChunk) {
		known, err := lookUp(ctx, state, entries)
		if err != nil {
			return missing, err
		}
		for _, e := range entries {
			switch step, cause := known.decide(e); {
			case cause != "":
				p.refuse(e.Row, "%s", cause)
			case step.skip:
				missing.Skipped++
			default:
				missing.Memberships++
				missing.noteKeptAccount(e, step)
				if step.lacksOwner() && !owned[e.org] {
					owned[e.org] = true
					missing.noteOwner(e, step)
				}
				if step.account == nil {
					newPeople[e.person] = true
				}
				if step.org == nil && e.org.owner == e.Row {
					missing.Orgs++
				}
			}
		}
	}
	missing.Users = len(newPeople)
	return missing, p.badRows()
}
