package proof

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"time"
)

// maxNameSize is the most bytes of one entry in names.json.
const maxNameSize = 16 << 10

// Member is someone's place in the organisation at one moment.
type Member struct {
	UserID string
	// Role is the built-in role, and Roles are the slugs of custom ones.
	Role   string
	Roles  []string
	Owner  bool
	Joined Moment
	// Name and Email are not signed, and may hold any characters. They are those of the day of the download, or empty after an erasure.
	Name, Email string
}

type event struct {
	Type     string          `json:"type"`
	OrgID    string          `json:"orgid"`
	Time     time.Time       `json:"time"`
	Position int64           `json:"position,string"`
	Epoch    int             `json:"epoch"`
	Data     json.RawMessage `json:"data"`
}

// fold works out the members from the events.
type fold struct {
	options Options
	report  Report
	members map[string]*Member
	owner   string
	epoch   int
	passed  bool
}

func newFold(c Checkpoint, o Options) *fold {
	return &fold{options: o, report: Report{Checkpoint: c}, members: map[string]*Member{}}
}

func (f *fold) visit(line []byte) error {
	var e event
	if err := json.Unmarshal(line, &e); err != nil {
		return err
	}
	r, o, now := &f.report, f.options, Moment{e.Position, e.Time}
	if e.OrgID != r.Checkpoint.OrgID {
		return fmt.Errorf("%w: the event at position %d is not of %s", ErrOtherLedger, e.Position, r.Checkpoint.whose())
	}
	if e.Position <= r.Last.Position {
		return fmt.Errorf("%w: the event at position %d is out of order", ErrDamaged, e.Position)
	}
	r.Restored = r.Restored || f.epoch != 0 && e.Epoch != f.epoch
	r.First, r.Last, f.epoch = cmp.Or(r.First, now), now, e.Epoch
	f.passed = f.passed || !o.AsOf.IsZero() && e.Time.After(o.AsOf) || o.AsOfPosition > 0 && e.Position > o.AsOfPosition
	if f.passed {
		return nil
	}
	r.At = now
	if change := changes[e.Type]; change != nil {
		var d facts
		if err := json.Unmarshal(e.Data, &d); err != nil {
			return err
		}
		change(f, d)
	}
	return nil
}

type facts struct {
	UserID  string   `json:"user_id"`
	OwnerID string   `json:"owner_id"`
	Role    string   `json:"role"`
	Roles   []string `json:"roles"`
	Slug    string   `json:"slug"`
}

var changes = map[string]func(*fold, facts){
	"org.created":               (*fold).setOwner,
	"org.ownership_transferred": (*fold).setOwner,
	"org.member_added": func(f *fold, d facts) {
		f.members[d.UserID] = &Member{UserID: d.UserID, Role: d.Role, Joined: f.report.At}
	},
	"org.member_role_changed":  func(f *fold, d facts) { f.member(d.UserID).Role = d.Role },
	"org.member_roles_changed": func(f *fold, d facts) { f.member(d.UserID).Roles = d.Roles },
	"org.member_removed":       func(f *fold, d facts) { delete(f.members, d.UserID) },
	"org.role_deleted":         (*fold).takeRole,
	"org.role_withdrawn":       (*fold).takeRole,
	"org.deactivated":          func(f *fold, _ facts) { f.report.Deactivated = true },
	"org.reactivated":          func(f *fold, _ facts) { f.report.Deactivated = false },
	"org.deleted": func(f *fold, _ facts) {
		f.report.Deleted = true
		clear(f.members)
	},
}

func (f *fold) setOwner(d facts) { f.owner = d.OwnerID }

func (f *fold) takeRole(d facts) {
	for _, m := range f.members {
		m.Roles = slices.DeleteFunc(m.Roles, func(slug string) bool { return slug == d.Slug })
	}
}

// member returns a throwaway for someone who is none.
func (f *fold) member(id string) *Member { return cmp.Or(f.members[id], &Member{}) }

func (f *fold) finish() *Report {
	r, o := f.report, f.options
	r.PastEnd = !f.passed && (o.AsOf.After(r.Last.Time) || o.AsOfPosition > r.Last.Position)
	f.member(f.owner).Owner = true
	r.Members = make([]Member, 0, len(f.members))
	for _, m := range f.members {
		r.Members = append(r.Members, *m)
	}
	slices.SortFunc(r.Members, func(a, b Member) int { return cmp.Compare(a.Joined.Position, b.Joined.Position) })
	return &r
}

// readNames keeps only the members' names, and holds one entry at a time.
func (f *fold) readNames(r io.Reader) error {
	limited := &io.LimitedReader{R: withoutMark(r), N: maxNameSize}
	decoder := json.NewDecoder(limited)
	fields := func(visit func(name string) error) error {
		if start, err := decoder.Token(); err != nil || start != json.Delim('{') {
			return cmp.Or(err, errors.New("an object is expected"))
		}
		for decoder.More() {
			limited.N = maxNameSize
			token, err := decoder.Token()
			if name, _ := token.(string); err == nil {
				err = visit(name)
			}
			if err != nil {
				return err
			}
		}
		_, err := decoder.Token()
		return err
	}
	return fields(func(part string) error {
		var entry struct{ ID, Name, Email string }
		switch part {
		case "org":
			err := decoder.Decode(&entry)
			if f.report.OrgName = entry.Name; err == nil && !strings.EqualFold(entry.ID, f.report.Checkpoint.OrgID) {
				return fmt.Errorf("%w: %s is not of %s", ErrOtherLedger, namesFile, f.report.Checkpoint.whose())
			}
			return err
		case "people":
			return fields(func(id string) error {
				entry.Name, entry.Email = "", ""
				err, m := decoder.Decode(&entry), f.member(id)
				m.Name, m.Email = entry.Name, entry.Email
				return err
			})
		}
		return decoder.Decode(new(json.RawMessage))
	})
}
