package importfile

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/internal/password"
)

// Foreign says how to read another system's export.
type Foreign struct {
	Placement
	// From is one of Systems.
	From string
	// With are further files of the same export, by name.
	With map[string]io.Reader
	// Drop accepts a loss that would otherwise make a row bad: DropPasswords, DropMFA, DropAddresses, or the name of a field.
	Drop []string
	// Ban names fields of the application's own that deactivate an account.
	Ban      []string
	Firebase *password.Firebase
}

// The losses that Foreign.Drop can accept.
const (
	DropPasswords = "passwords"
	DropMFA       = "mfa"
	DropAddresses = "addresses"
)

// Note is something that does not carry over as it is. One without lines is about the whole file.
type Note struct {
	Text  string
	Lines []int
}

// preset knows one system's export.
type preset interface {
	// fits reports whether the names of an entry's fields are this system's.
	fits(*entry) bool
	// index sees every entry of every file before any is read, and reports whether it is a part of some account.
	index(*entry) bool
	// read fills in a person, or says why there is none to import.
	read(*entry, *person) (leftOut string)
	// caveats says what the files as a whole cannot tell.
	caveats() []string
}

// Systems lists the presets.
var Systems = []string{"auth0", "clerk", "supabase", "firebase", "keycloak", "django"}

func (f Foreign) preset() preset {
	switch f.From {
	case "auth0":
		return &auth0{hashes: map[string]*entry{}}
	case "clerk":
		return clerk{}
	case "supabase":
		return &supabase{parts: map[string][]*entry{}}
	case "firebase":
		return &firebase{parameters: f.Firebase}
	case "keycloak":
		return &keycloak{orgs: map[string][]foreignOrg{}, providers: map[string]string{}}
	case "django":
		return &django{parts: map[string][]*entry{}, others: map[string]int{}}
	}
	return nil
}

// signs are searched in order. They only give a hint, so users' text can do no harm by matching one.
var signs = []struct {
	system string
	sign   *regexp.Regexp
}{
	{"django", regexp.MustCompile(`"model"\s*:\s*"\w+\.\w+"`)},
	{"keycloak", regexp.MustCompile(`"(realm|createdTimestamp|credentialData|requiredActions)"\s*:`)},
	{"firebase", regexp.MustCompile(`"localId"\s*:|(?im)^"?[\w-]+"?[,;\t][^,;\t\n]*[,;\t]"?(true|false)"?([,;\t][^,;\t\n]*){23}`)},
	{"clerk", regexp.MustCompile(`(?i)primary.email.address|password.hasher`)},
	{"supabase", regexp.MustCompile(`(?i)raw.(app|user).meta.data|encrypted.password.*(email.confirmed.at|banned.until)`)},
	{"auth0", regexp.MustCompile(`(auth0|google-oauth2|samlp|waad)\||"\$oid"`)},
}

// Guess returns the system whose export starts like this text, or nothing.
func Guess(start []byte) string {
	start = start[:min(len(start), 64<<10)]
	for _, s := range signs {
		if s.sign.Match(start) {
			return s.system
		}
	}
	return ""
}

func (f Foreign) explain(err error, d document) error {
	if !errors.Is(err, errOtherKind) {
		return err
	}
	if guess := Guess(d.text); guess != "" && guess != f.From {
		return fmt.Errorf("this is no %s export: try --from %s", f.From, guess)
	}
	if len(bytes.TrimSpace(d.text)) == 0 {
		return errors.New("the file has no rows")
	}
	if !jsonStart.Match(d.text) && jsonLater.Match(d.text) {
		return errors.New("there is other text before the JSON: remove it")
	}
	return fmt.Errorf("this is no %s export, or it lacks the ids or the addresses: for a file in Gatebook's own columns, leave out --from", f.From)
}

// Parse is the package's Parse for another system's export.
func (f Foreign) Parse(r io.Reader) (File, error) {
	p := f.preset()
	if p == nil {
		return File{}, fmt.Errorf("--from must be one of %s", strings.Join(Systems, ", "))
	}
	main, err := readDocument(r)
	if err != nil {
		return File{}, err
	}
	if err := f.index(p, main, false); err != nil {
		return File{}, f.explain(err, main)
	}
	for _, name := range slices.Sorted(maps.Keys(f.With)) {
		d, err := readDocument(f.With[name])
		if err == nil {
			err = f.explain(f.index(p, d, true), d)
		}
		if err != nil {
			return File{}, fmt.Errorf("%s: %w", name, err)
		}
	}
	if checked, ok := p.(interface{ check() error }); ok {
		if err := checked.check(); err != nil {
			return File{}, err
		}
	}
	c := conversion{Foreign: f, notes: map[string][]int{}, ignored: map[string]bool{}, headings: headingCache{}, byEmail: map[domain.Email]int{}}
	if err := main.walk(p, visitor{func(e *entry) { c.convert(p, e) }, func(*entry) {}}); err != nil {
		return File{}, err
	}
	return c.finish(p)
}

// index refuses a file in which nothing fits. A further file must hold only parts of accounts.
func (f Foreign) index(p preset, d document, further bool) error {
	var (
		count, fitting, wrappers int
		failure                  error
	)
	err := d.walk(p, visitor{
		entry: func(e *entry) {
			count++
			isPart := false
			if p.fits(e) {
				fitting, isPart = fitting+1, p.index(e)
			} else if len(e.causes) > 0 && len(e.fields) == 0 {
				fitting++ // A broken row under the right header.
			}
			if further && failure == nil && len(e.causes) > 0 {
				failure = fmt.Errorf("line %d: %s", e.line, strings.Join(e.causes, "; "))
			} else if further && failure == nil && !isPart {
				failure = fmt.Errorf("line %d is nothing that --with takes for %s: import each file of users by itself", e.line, f.From)
			}
		},
		wrapper: func(e *entry) {
			if wrapped, ok := p.(interface{ wrapper(*entry) bool }); ok && wrapped.wrapper(e) {
				wrappers++
			}
		},
	})
	switch {
	case err != nil:
		return err
	case count > MaxRows:
		return ErrTooLarge
	case count == 0 && further && wrappers > 0:
		return nil
	case count == 0 && wrappers > 0:
		return errors.New("the file has no users: export them too, and if they are in files of their own give this one as --with")
	case count == 0 && cmp.Or(Guess(d.text), f.From) == f.From && further:
		return nil
	case count == 0 && cmp.Or(Guess(d.text), f.From) == f.From:
		return errors.New("the file has no rows")
	case fitting == 0:
		return errOtherKind
	}
	return failure
}

// conversion turns entries into rows.
type conversion struct {
	Foreign
	// people holds each account's rows.
	people   [][]Row
	byEmail  map[domain.Email]int
	problems []Problem
	notes    map[string][]int
	ignored  map[string]bool
	headings headingCache
	unplaced int
}

func (c *conversion) drops(name string) bool { return named(c.Drop, name) }

// named reports whether a list has the field, or one that it is nested in.
func named(names []string, path string) bool {
	return slices.ContainsFunc(names, func(name string) bool {
		return strings.EqualFold(name, path) || strings.HasPrefix(strings.ToLower(path), strings.ToLower(name)+".")
	})
}

func (c *conversion) note(line int, text string) {
	if lines := c.notes[text]; len(lines) == 0 || lines[len(lines)-1] != line {
		c.notes[text] = append(lines, line)
	}
}

// lose notes a loss that the operator has accepted, and otherwise refuses the entry.
func (c *conversion) lose(e *entry, kind, what, then string) {
	if c.drops(kind) {
		c.note(e.line, what+", so "+then)
	} else {
		e.refuse("%s: with --drop %s, %s", what, kind, then)
	}
}

func (c *conversion) convert(p preset, e *entry) {
	if len(e.causes) == 0 && !p.fits(e) {
		e.refuse("is not like the other entries of a %s export", c.From)
	}
	if len(e.causes) == 0 {
		c.add(p, e)
	}
	if len(e.causes) > 0 {
		c.problems = append(c.problems, Problem{e.line, strings.Join(slices.Compact(e.causes), "; ")})
	}
}

// notAnAccount is why an entry is passed over without a note of its own.
const notAnAccount = "not an account"

func (c *conversion) add(p preset, e *entry) {
	var who person
	switch leftOut := p.read(e, &who); {
	case leftOut == notAnAccount || len(e.causes) > 0:
		return
	case leftOut != "" || who.email == "":
		c.note(e.line, "left out: "+cmp.Or(leftOut, "an account without an email address"))
		return
	case !isAddress(who.email):
		c.lose(e, DropAddresses, "the email address is not valid", "the account is left out")
		return
	}
	c.judgeUnread(e, &who)
	if who.lostPassword != nil {
		c.lose(e, DropPasswords, "the password cannot carry over ("+who.lostPassword.Error()+")", "the person has to reset it")
	}
	if who.lostFactor != "" && who.totp == "" {
		c.lose(e, DropMFA, "the second factor cannot carry over ("+who.lostFactor+")", "the account has none")
	} else if who.lostFactor != "" {
		who.note("only TOTP carries over, not the other second factor (" + who.lostFactor + ")")
	}
	for _, text := range who.notes {
		c.note(e.line, text)
	}
	if rows := c.rowsOf(e, &who); len(e.causes) == 0 {
		c.keep(e, rows)
	}
}

// judgeUnread lists the fields that the preset left, and looks in them for what may bear on access.
func (c *conversion) judgeUnread(e *entry, who *person) {
	var rest record
	for _, f := range e.fields {
		if f.taken || isEmpty(f.value) {
			continue
		}
		c.ignored[f.name] = true
		rest.keepNested(f.name, f.value, c.headings)
	}
	slices.SortFunc(rest.unread, func(a, b unreadCell) int { return cmp.Compare(a.heading.text, b.heading.text) })
	var doubtful []string
	for _, cell := range rest.unread {
		switch name := cell.heading.text; {
		case cell.bars(false) && named(c.Ban, name):
			who.banned = true
		case c.drops(name):
		case cell.bars(false):
			doubtful = append(doubtful, name)
		case cell.needsSecret() && who.totp == "":
			who.lostFactor = cmp.Or(who.lostFactor, fmt.Sprintf("%.60q points to one", name))
		case cell.heading.bearing == passwordVoid && isSet(cell.value):
			who.voidPassword()
		}
	}
	for _, name := range doubtful {
		if !who.banned {
			e.refuse("%.60q may keep this person from signing in: give it to --ban if so, or to --drop if not", name)
		}
	}
}

func (c *conversion) rowsOf(e *entry, who *person) (rows []Row) {
	id, err := domain.ParseName(who.id, 1)
	if err != nil {
		e.refuse("the id %v", err)
	}
	values := cells{colEmail: who.email, colName: who.displayName(), colPasswordHash: who.hash, colGoogleSub: who.googleSub, colTOTPSecret: who.totp}
	// An application's tables refer to people by this id, so one that fits is also kept as ours.
	if own, err := parseID(id); err == nil && own.String() == strings.ToLower(id) {
		values[colID] = id
	}
	placement := c.Placement
	if len(who.orgs) == 0 {
		if who.orgs = []foreignOrg{{}}; !placement.places() {
			c.unplaced, placement.OrgPerUser = c.unplaced+1, true
		}
	}
	for _, o := range who.orgs {
		values[colOrgID], values[colOrgName] = o.id, o.name
		row, causes := placement.parseRow(e.line, &values)
		row.ExternalID, row.FirstName, row.LastName = id, cleanName(who.firstName), cleanName(who.lastName)
		row.IsActive, row.EmailVerified, row.OrgInactive = !who.banned, who.verified, o.inactive
		rows, e.causes = append(rows, row), append(e.causes, causes...)
	}
	return rows
}

// keep never joins two accounts of one address: whoever made the one may not own the other.
func (c *conversion) keep(e *entry, rows []Row) {
	i, repeated := c.byEmail[rows[0].Email]
	if !repeated {
		c.byEmail[rows[0].Email], c.people = len(c.people), append(c.people, rows)
		return
	}
	kept := c.people[i]
	if !c.drops(DropAddresses) {
		e.refuse("line %d has the same address: remove one, or with --drop %s the first verified one is kept", kept[0].Line, DropAddresses)
		return
	}
	if rows[0].EmailVerified && !kept[0].EmailVerified {
		kept, rows = rows, kept
	}
	c.note(rows[0].Line, "left out: a further account of one address")
	if !rows[0].IsActive && kept[0].IsActive {
		c.note(kept[0].Line, "deactivated, since another account of the address is banned")
		for i := range kept {
			kept[i].IsActive = false
		}
	}
	c.people[i] = kept
}

func (c *conversion) finish(p preset) (File, error) {
	if c.unplaced > 0 {
		return File{}, fmt.Errorf("nobody can sign in without an organisation, and the file gives none to %d of its people: add --org NAME or --org-per-user", c.unplaced)
	}
	file := File{Rows: slices.Concat(c.people...), Ignored: slices.Sorted(maps.Keys(c.ignored))}
	for _, text := range p.caveats() {
		file.Notes = append(file.Notes, Note{Text: text})
	}
	for _, text := range slices.Sorted(maps.Keys(c.notes)) {
		file.Notes = append(file.Notes, Note{text, slices.Sorted(slices.Values(c.notes[text]))})
	}
	switch {
	case len(c.problems) > 0:
		return file, &BadRows{c.problems}
	case len(file.Rows) == 0:
		return file, errors.New("the file has nobody to import")
	}
	return file, nil
}
