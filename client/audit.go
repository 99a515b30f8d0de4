package client

import (
	"context"
	"io"
	"net/url"
	"strconv"
	"time"
)

// AuditEvent is an event for people to read.
type AuditEvent struct {
	Position int64     `json:"position"`
	Type     EventType `json:"type"`
	Time     time.Time `json:"time"`
	// ActorID is the id of a user or a service account, or an operator's name.
	ActorID   string    `json:"actor_id"`
	SubjectID string    `json:"subject_id"`
	OrgID     string    `json:"org_id"`
	IP        string    `json:"ip"`
	UserAgent string    `json:"user_agent"`
	Summary   string    `json:"summary"`
	Data      EventData `json:"data"`
	// The addresses are today's. They are empty for an erased person, and for what is no person.
	ActorEmail   string `json:"actor_email"`
	SubjectEmail string `json:"subject_email"`
	// ActorType is user, api_key, service_account, directory, client, operator or system.
	ActorType string `json:"actor_type"`
	// Via is the id of the API key, service account or client that acted, and ViaName its name while it exists.
	Via     string `json:"via"`
	ViaName string `json:"via_name"`
}

// AuditPage holds events, newest first unless the query says otherwise.
type AuditPage struct {
	Events []AuditEvent `json:"events"`
	// NextCursor is empty on the last page.
	NextCursor string `json:"next_cursor"`
	// Position is the place in the log that the operator's page reflects.
	Position int64 `json:"position"`
}

// AuditQuery chooses events. Every field is optional.
type AuditQuery struct {
	Type               EventType
	ActorID, SubjectID string
	// OrgID is for the operator.
	OrgID        string
	Since, Until time.Time
	// Cursor is the NextCursor of the page before.
	Cursor string
	Limit  int
	// Locale asks for the summaries in a language, such as "de". The default is English.
	Locale string
	// After keeps the events after a position. With it or OldestFirst they come oldest first, to follow the audit.
	After       int64
	OldestFirst bool
	// WithAccounts adds to an organisation's audit the failed logins, MFA resets and deactivations of members in its verified domains.
	WithAccounts bool
}

func (q AuditQuery) query(format Format) url.Values {
	values := query("type", string(q.Type), "actor_id", q.ActorID, "subject_id", q.SubjectID, "org_id", q.OrgID,
		"since", moment(q.Since), "until", moment(q.Until), "cursor", q.Cursor, "limit", number(q.Limit), "format", string(format), "locale", q.Locale)
	if q.After != 0 || q.OldestFirst {
		values.Set("after", strconv.FormatInt(q.After, 10))
	}
	if q.WithAccounts {
		values.Set("include", "account")
	}
	return values
}

// Format is the form of an export.
type Format string

// The formats.
const (
	FormatCSV    Format = "csv"
	FormatNDJSON Format = "ndjson"
)

// Activity returns the user's own security events.
func (s *Session) Activity(ctx context.Context, q AuditQuery) (*AuditPage, error) {
	return fetch[AuditPage](ctx, s, get(authPath+"/me/activity", q.query("")))
}

// Audit returns the organisation's history. It is for admins.
func (s *Session) Audit(ctx context.Context, q AuditQuery) (*AuditPage, error) {
	return fetch[AuditPage](ctx, s, get(authPath+"/audit", q.query("")))
}

// ExportAudit writes all of it that matches.
func (s *Session) ExportAudit(ctx context.Context, w io.Writer, format Format, q AuditQuery) error {
	return download(ctx, s, w, get(authPath+"/audit", q.query(format)))
}

// Audit returns the history of all organisations.
func (o *Operator) Audit(ctx context.Context, q AuditQuery) (*AuditPage, error) {
	return fetch[AuditPage](ctx, o, get(operatorPath+"/audit", q.query("")))
}

// ExportAudit writes all of it that matches.
func (o *Operator) ExportAudit(ctx context.Context, w io.Writer, format Format, q AuditQuery) error {
	return download(ctx, o, w, get(operatorPath+"/audit", q.query(format)))
}
