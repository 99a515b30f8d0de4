// Package expand has the operator's view of accounts and organisations, and adds it to published events.
package expand

import (
	"context"
	"encoding/json"
	"time"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/annotation"
	"github.com/gatebook/gatebook/domain/org"
	"github.com/gatebook/gatebook/domain/user"
	"github.com/gatebook/gatebook/httpapi/core/objects"
	"github.com/gatebook/gatebook/projections"
	"github.com/gatebook/gatebook/projections/annotations"
	"github.com/gatebook/gatebook/projections/eventlog"
	"github.com/gatebook/gatebook/projections/members"
	"github.com/gatebook/gatebook/projections/orgs"
	"github.com/gatebook/gatebook/projections/users"
)

// Notes are the operator's alone.
type Notes struct {
	ExternalID *string         `json:"external_id" doc:"Its id in another system. No two have the same."`
	Metadata   json.RawMessage `json:"metadata"`
}

// NotesOf converts an annotation, or the lack of one.
func NotesOf(a annotation.Annotation) Notes {
	if a.Metadata == nil {
		a.Metadata = json.RawMessage("{}")
	}
	return Notes{ExternalID: objects.Nullable(&a.ExternalID), Metadata: a.Metadata}
}

// User is an account as the operator sees it.
type User struct {
	_ struct{} `name:"Account" doc:"A person, as the operator sees them."`

	objects.Account
	Notes
}

// Org is an organisation as the operator sees it.
type Org struct {
	_ struct{} `name:"OrgDetail" doc:"An organisation, as the operator sees it."`

	objects.SeatedOrg
	OwnerID     *domain.ID `json:"owner_id" doc:"Null until its owner accepts."`
	MemberCount int64      `json:"member_count"`
	CreatedAt   time.Time  `json:"created_at"`
	Notes
}

// Objects are what an event names, as they are now.
type Objects struct {
	_ struct{} `name:"EventObjects" doc:"What an event names, as it is now. Each is null if the event names none, or if it is erased, deleted or ended."`

	User   *User           `json:"user"`
	Org    *Org            `json:"org"`
	Member *objects.Member `json:"member"`
}

// Event is a published event, perhaps with its objects.
type Event struct {
	_ struct{} `name:"CloudEvent" doc:"A published event, in CloudEvents 1.0. Only objects has personal data."`

	eventlog.Published
	Objects *Objects `json:"objects,omitzero"`
}

// Reader reads through a pool or a transaction.
type Reader struct {
	DB    projections.DB
	Plans org.Plans
	Now   time.Time
}

// Users converts accounts.
func (r Reader) Users(ctx context.Context, list ...user.User) ([]User, error) {
	notes, err := annotations.NewQueries(r.DB).Annotations(ctx, objects.Each(list, func(u *user.User) domain.ID { return u.ID })...)
	return objects.Each(list, func(u *user.User) User { return User{Account: objects.AccountOf(u), Notes: NotesOf(notes[u.ID])} }), err
}

// Orgs converts organisations, and counts the seats that are taken in each.
func (r Reader) Orgs(ctx context.Context, list ...org.Org) ([]Org, error) {
	ids := objects.Each(list, func(o *org.Org) domain.ID { return o.ID })
	notes, err := annotations.NewQueries(r.DB).Annotations(ctx, ids...)
	if err != nil {
		return nil, err
	}
	used, err := members.NewQueries(r.DB).SeatsUsed(ctx, r.Now, ids...)
	converted := make([]Org, len(used))
	for i, seats := range used {
		o := &list[i]
		converted[i] = Org{
			SeatedOrg: objects.SeatedOrg{Org: objects.OrgOf(o, r.Plans), SeatsUsed: seats},
			OwnerID:   objects.Nullable(&o.OwnerID), MemberCount: o.Members, CreatedAt: o.CreatedAt, Notes: NotesOf(notes[o.ID]),
		}
	}
	return converted, err
}

// named returns the account and the organisation of an event. An application's event names its actor.
func named(e *eventlog.Published) (userID, orgID domain.ID) {
	userID, orgID = e.Data.UserID, e.OrgID
	if domain.IsAppType(e.Type) {
		_ = userID.UnmarshalText([]byte(e.ActorID)) // An operator's name names no account.
	}
	if e.Type == new(annotation.OrgAnnotated).Type().Name {
		orgID = e.Subject
	}
	return userID, orgID
}

// Events adds their objects to events, with a fixed number of statements.
func (r Reader) Events(ctx context.Context, published []eventlog.Published) ([]Event, error) {
	var (
		userIDs, orgIDs []domain.ID
		pairs           []projections.Key
		seen            = map[projections.Key]bool{{}: true}
	)
	isNew := func(k projections.Key) bool {
		defer func() { seen[k] = true }()
		return !seen[k]
	}
	for i := range published {
		userID, orgID := named(&published[i])
		if isNew(projections.Key{1: userID}) {
			userIDs = append(userIDs, userID)
		}
		if isNew(projections.Key{0: orgID}) {
			orgIDs = append(orgIDs, orgID)
		}
		if isNew(projections.Key{orgID, userID}) {
			pairs = append(pairs, projections.Key{orgID, userID})
		}
	}
	people, err := r.existingUsers(ctx, userIDs)
	if err != nil {
		return nil, err
	}
	organisations, err := r.existingOrgs(ctx, orgIDs)
	if err != nil {
		return nil, err
	}
	found, err := members.NewQueries(r.DB).PresentMembers(ctx, pairs)
	memberships := map[projections.Key]*objects.Member{}
	for i := range found {
		memberships[projections.Key{found[i].OrgID, found[i].UserID}] = new(objects.ListedMember(&found[i]))
	}
	return objects.Each(published, func(e *eventlog.Published) Event {
		userID, orgID := named(e)
		return Event{Published: *e, Objects: &Objects{User: people[userID], Org: organisations[orgID], Member: memberships[projections.Key{orgID, userID}]}}
	}), err
}

func (r Reader) existingUsers(ctx context.Context, ids []domain.ID) (map[domain.ID]*User, error) {
	found, err := users.NewQueries(r.DB).UsersWithID(ctx, ids)
	if err != nil || len(found) == 0 {
		return nil, err
	}
	shown, err := r.Users(ctx, found...)
	byID := map[domain.ID]*User{}
	for i := range shown {
		if found[i].Exists() {
			byID[found[i].ID] = &shown[i]
		}
	}
	return byID, err
}

func (r Reader) existingOrgs(ctx context.Context, ids []domain.ID) (map[domain.ID]*Org, error) {
	found, err := orgs.NewQueries(r.DB).OrgsWithID(ctx, ids)
	if err != nil || len(found) == 0 {
		return nil, err
	}
	shown, err := r.Orgs(ctx, found...)
	byID := map[domain.ID]*Org{}
	for i := range shown {
		if found[i].Exists() {
			byID[found[i].ID] = &shown[i]
		}
	}
	return byID, err
}
