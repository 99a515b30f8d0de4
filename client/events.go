package client

import (
	"encoding/json"
	"time"
)

// CloudEvent is a published event, as a NATS message's data and [Operator.Events]
// hold it. It has ids, roles and times, and nothing that names a person.
type CloudEvent struct {
	SpecVersion string    `json:"specversion"`
	ID          string    `json:"id"`
	Source      string    `json:"source"`
	Type        EventType `json:"type"`
	// Subject is the id of what the first part of the type names.
	Subject         string    `json:"subject"`
	Time            time.Time `json:"time"`
	DataContentType string    `json:"datacontenttype"`
	DataVersion     int       `json:"dataversion"`
	// Position counts 1, 2, 3 without gaps. An event can arrive more than once.
	Position int64 `json:"position,string"`
	// Epoch is raised by a restore, after which positions may repeat.
	Epoch int    `json:"epoch"`
	Hash  string `json:"hash"`
	OrgID string `json:"orgid,omitzero"`
	// ActorID is a user's id or an operator's name.
	ActorID string    `json:"actorid,omitzero"`
	Data    EventData `json:"data"`
	// Objects is set only by [EventQuery].Expand and in the operator's webhooks. It does name people.
	Objects *EventObjects `json:"objects,omitzero"`
}

// EventObjects are what an event names, as they are now. Each is nil if it names none, or if that is erased, deleted or ended.
type EventObjects struct {
	User   *Account   `json:"user"`
	Org    *OrgDetail `json:"org"`
	Member *Member    `json:"member"`
}

// EventData holds the facts of an event. Each type sets those that apply to it.
type EventData struct {
	UserID          string    `json:"user_id,omitzero"`
	InvitationID    string    `json:"invitation_id,omitzero"`
	OwnerID         string    `json:"owner_id,omitzero"`
	PreviousOwnerID string    `json:"previous_owner_id,omitzero"`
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

	Policy *Policy `json:"policy,omitzero"`

	ConnectionID string `json:"connection_id,omitzero"`
	DomainID     string `json:"domain_id,omitzero"`
	// GroupID is the SCIM id of a directory's group.
	GroupID string `json:"group_id,omitzero"`

	ClientID   string   `json:"client_id,omitzero"`
	ResourceID string   `json:"resource_id,omitzero"`
	Scopes     []string `json:"scopes,omitzero"`

	// Position is the place in the log that an access review was about.
	Position int64 `json:"position,omitzero"`

	// Action and OccurredAt are what the application says of one of its own events.
	Action     string    `json:"action,omitzero"`
	OccurredAt time.Time `json:"occurred_at,omitzero"`
	// Target and Metadata are its details. Only the audit has them, until they are erased.
	Target   json.RawMessage `json:"target,omitzero"`
	Metadata json.RawMessage `json:"metadata,omitzero"`
}

// EventType says what happened. Later versions add types, so skip those that you do not know.
type EventType string

// Subject returns the NATS subject that events of this type are published on, unless GATEBOOK_NATS_NAME is set.
func (t EventType) Subject() string { return "gatebook.events." + string(t) }
