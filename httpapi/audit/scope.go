package audit

import (
	"encoding/json"
	"strings"
	"time"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/user"
	"github.com/gatebook/gatebook/httpapi/core/objects"
	"github.com/gatebook/gatebook/projections/audit"
)

type auditEventJSON struct {
	_ struct{} `name:"AuditEvent" doc:"An event, for people to read."`

	Position     int64         `json:"position"`
	Type         string        `json:"type" schema:"pattern=^([a-z_]+\\.[a-z_]+|app(\\.[A-Za-z0-9_-]+)+)$"`
	Time         time.Time     `json:"time"`
	ActorID      *string       `json:"actor_id" doc:"The id of a user or a service account, or an operator's name."`
	SubjectID    domain.ID     `json:"subject_id"`
	OrgID        *domain.ID    `json:"org_id"`
	IP           *string       `json:"ip"`
	UserAgent    string        `json:"user_agent,omitempty"`
	Summary      string        `json:"summary"`
	Data         dataJSON      `json:"data"`
	ActorEmail   *domain.Email `json:"actor_email" doc:"The actor's address today. Null for an operator, a visitor or an erased person."`
	SubjectEmail *domain.Email `json:"subject_email" doc:"The address today of the person or invitee whom it is about, or null."`

	ActorType domain.ActorType `json:"actor_type" schema:"enum=user,api_key,service_account,directory,client,operator,system"`
	Via       *string          `json:"via" doc:"The id of the API key, service account or client that acted, or the name of an operator who impersonates."`
	ViaName   *string          `json:"via_name" doc:"The name today of that API key or service account. Null once it is gone."`
}

type dataJSON struct {
	_ struct{} `name:"AuditData" doc:"The facts of an event. One of the application's also has its details, until they are erased."`

	domain.Facts
	Target   json.RawMessage `json:"target,omitzero" schema:"type=stringOrObject"`
	Metadata json.RawMessage `json:"metadata,omitzero"`
}

// auditScope is which events a reader gets, in which words, and whose addresses they may see.
type auditScope struct {
	filter audit.Filter
	words  audit.Words
	// sees is about the IP address and the user agent.
	sees func(*audit.Entry) bool
	// hidesEmail is nil if the reader sees every email address.
	hidesEmail func(e *audit.Entry, email domain.Email) bool
}

func everyClient(*audit.Entry) bool { return true }

func (s auditScope) show(e *audit.Entry) auditEventJSON {
	shown := auditEventJSON{
		Position: e.Position, Type: e.Type, Time: e.Time, ActorID: objects.Nullable(&e.ActorID), SubjectID: e.SubjectID,
		OrgID: objects.Nullable(&e.OrgID), Summary: e.Summary(s.words), Data: dataJSON{Facts: e.Data, Target: e.Details.Target, Metadata: e.Details.Metadata},
		ActorEmail: s.email(e, e.ActorEmail), SubjectEmail: s.email(e, e.SubjectEmail),
		ActorType: e.Via.Type, Via: objects.Nullable(&e.Via.ID), ViaName: objects.Nullable(&e.ViaName),
	}
	if s.sees(e) {
		shown.IP, shown.UserAgent = objects.Nullable(&e.Client.IP), e.Client.UserAgent
	}
	return shown
}

func (s auditScope) email(e *audit.Entry, email domain.Email) *domain.Email {
	if s.hidesEmail != nil && s.hidesEmail(e, email) {
		return nil
	}
	return objects.Nullable(&email)
}

// ownEvents hides who asked for mail to an unverified account: that may be the mailbox's real owner.
// It shows other people's addresses only within currentOrg, so that nobody can follow those of former colleagues.
func ownEvents(u *user.User, currentOrg domain.ID, filter audit.Filter) auditScope {
	filter.Involving = u.ID
	return auditScope{
		filter: filter,
		sees: func(e *audit.Entry) bool {
			askedForMail := e.ActorID == "" && strings.HasSuffix(e.Type, "_requested")
			return e.ClientOwner == u.ID && (u.EmailVerified || !askedForMail)
		},
		hidesEmail: func(e *audit.Entry, email domain.Email) bool {
			return email != u.Email && (currentOrg == domain.None || e.OrgID != currentOrg)
		},
	}
}
