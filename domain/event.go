// Package domain holds the values, events and errors that every aggregate
// shares. Its subpackages hold the rules: pure functions from state and a command to
// events, with time and ids passed in.
package domain

import (
	"time"

	"github.com/google/uuid"
)

// ID identifies anything. The zero ID means none.
type ID = uuid.UUID

// None is the absence of an ID.
var None ID

// Event is something that happened. Its JSON is the stored payload, whose shape
// never changes once released: a new shape is a new version.
type Event interface {
	Type() Type
	// Describe returns the key of the event's audit message, and the fields that
	// may be published. The facts are also the message's arguments.
	Describe() (MessageKey, Facts)
}

// MessageKey names a text in projections/audit/messages. It is the event's type
// name, with a suffix if the event has several texts.
type MessageKey string

// Type names an event's stored shape.
type Type struct {
	Name    string
	Version int
}

// V1 is the first version of a type.
func V1(name string) Type { return Type{Name: name, Version: 1} }

// Personal is an event with fields that must be erasable. They are tagged
// `json:"-"` and stored beside the event, under its subject. After erasure they
// read as zero values, which every Evolve accepts.
type Personal interface {
	Private() []Private
}

// Private points at one erasable field of an event.
type Private struct {
	Kind Kind
	// Part keeps apart several records of one kind that an aggregate has, such as the name of each role.
	Part  string
	Value any
	// Replaces deletes the aggregate's earlier records of this kind.
	Replaces bool
}

// Replacing stores value in place of the earlier records of its kind.
func Replacing(kind Kind, value any) Private {
	return Private{Kind: kind, Value: value, Replaces: true}
}

// Deleting deletes the earlier records of a kind and stores nothing.
func Deleting(kind Kind) Private { return Private{Kind: kind, Replaces: true} }

// Kind is a kind of private record.
type Kind string

// The kinds of private record.
const (
	// KindAll stands for every record of the subject, in Deleting.
	KindAll Kind = ""

	KindClient       Kind = "client"
	KindEmail        Kind = "email"
	KindPendingEmail Kind = "pending_email"
	KindProfile      Kind = "profile"
	KindLocale       Kind = "locale"
	KindPassword     Kind = "password"
	KindGoogle       Kind = "google"
	KindTOTP         Kind = "totp"
	KindRecovery     Kind = "recovery"
	KindOrgName      Kind = "org_name"
	KindOrgSlug      Kind = "org_slug"
	KindMember       Kind = "member"
	KindMemberGroups Kind = "member_groups"
	KindGroupRoles   Kind = "group_roles"
	KindDomain       Kind = "domain"
	KindInvitee      Kind = "invitee"
	KindAPIKey       Kind = "api_key"
	KindServiceName  Kind = "service_account_name"
	KindServiceKeys  Kind = "service_account_secrets"
	KindPasskey      Kind = "passkey"
	KindRoleName     Kind = "role_name"
	KindDefinition   Kind = "definition"
	KindReason       Kind = "reason"
)

// Client is where a request came from.
type Client struct {
	IP        string `json:"ip"`
	UserAgent string `json:"user_agent,omitempty"`
}

// Record is an event with its place in the log.
type Record struct {
	Position    int64
	Version     int64
	Time        time.Time
	Epoch       int
	AggregateID ID
	SubjectID   ID
	OrgID       ID
	ActorID     ID
	Event       Event
}

// Ref says where an aggregate's events go and whom they concern.
type Ref struct {
	Stream      string
	Version     int64
	AggregateID ID
	SubjectID   ID
	// OrgID is set if the aggregate belongs to an organisation.
	OrgID ID
}

// Aggregate is state folded from one stream. Evolving it again with the same
// records changes nothing.
type Aggregate interface {
	Ref() Ref
	Evolve(Record)
}

// Note is the aggregate of an event that changes no state and so needs no
// history: each has a stream of its own.
type Note struct {
	ID        ID
	SubjectID ID
	// OrgID is set for a note in an organisation's history.
	OrgID ID
}

// Ref implements Aggregate.
func (n Note) Ref() Ref {
	return Ref{Stream: "note/" + n.ID.String(), AggregateID: n.SubjectID, SubjectID: n.SubjectID, OrgID: n.OrgID}
}

// Evolve implements Aggregate.
func (Note) Evolve(Record) {}

// Facts are the published fields of an event: ids, roles and times, and nothing
// that names a person. Fields are only ever added.
type Facts struct {
	UserID          ID        `json:"user_id,omitzero"`
	InvitationID    ID        `json:"invitation_id,omitzero"`
	OwnerID         ID        `json:"owner_id,omitzero"`
	PreviousOwnerID ID        `json:"previous_owner_id,omitzero"`
	Role            Role      `json:"role,omitzero"`
	PreviousRole    Role      `json:"previous_role,omitzero"`
	Plan            string    `json:"plan,omitzero"`
	Method          string    `json:"method,omitzero"`
	Reason          string    `json:"reason,omitzero"`
	AMR             []string  `json:"amr,omitzero"`
	Fields          []string  `json:"fields,omitzero"`
	ExpiresAt       time.Time `json:"expires_at,omitzero"`
	TrialEndsAt     time.Time `json:"trial_ends_at,omitzero"`
	Before          time.Time `json:"before,omitzero"`
	FromPosition    int64     `json:"from_position,omitzero"`
	Count           int       `json:"count,omitzero"`
	// Slug names a custom role. Roles has slugs, or for a permission the built-in roles that hold it.
	Slug          string   `json:"slug,omitzero"`
	Roles         []string `json:"roles,omitzero"`
	PreviousRoles []string `json:"previous_roles,omitzero"`
	Permission    string   `json:"permission,omitzero"`
	Permissions   []string `json:"permissions,omitzero"`

	// GroupID is the SCIM id of a directory's group.
	GroupID ID `json:"group_id,omitzero"`

	Policy *PolicyFacts `json:"policy,omitzero"`

	ConnectionID ID `json:"connection_id,omitzero"`
	DomainID     ID `json:"domain_id,omitzero"`

	ClientID   ID       `json:"client_id,omitzero"`
	ResourceID ID       `json:"resource_id,omitzero"`
	Scopes     []string `json:"scopes,omitzero"`

	// Position is the place in the log that an access review was about.
	Position int64 `json:"position,omitzero"`

	// Action and OccurredAt are what the application says of one of its own events.
	Action     string    `json:"action,omitzero"`
	OccurredAt time.Time `json:"occurred_at,omitzero"`
}
