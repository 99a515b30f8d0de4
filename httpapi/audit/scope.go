package audit

import (
	"strings"
	"time"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/user"
	"github.com/gatebook/gatebook/httpapi/core/objects"
	"github.com/gatebook/gatebook/projections/audit"
)

type auditEventJSON struct {
	_ struct{} `name:"AuditEvent" doc:"An event, for people to read."`

	Position  int64        `json:"position"`
	Type      string       `json:"type" schema:"pattern=^[a-z_]+\\.[a-z_]+$"`
	Time      time.Time    `json:"time"`
	ActorID   *string      `json:"actor_id" doc:"A user's id or an operator's name."`
	SubjectID domain.ID    `json:"subject_id"`
	OrgID     *domain.ID   `json:"org_id"`
	IP        *string      `json:"ip"`
	UserAgent string       `json:"user_agent,omitempty"`
	Summary   string       `json:"summary"`
	Data      domain.Facts `json:"data"`
}

// auditScope is which events a reader gets, and whose IP addresses they may see.
type auditScope struct {
	filter audit.Filter
	sees   func(*audit.Entry) bool
}

func everyClient(*audit.Entry) bool { return true }

func (s auditScope) show(e *audit.Entry) auditEventJSON {
	shown := auditEventJSON{
		Position: e.Position, Type: e.Type, Time: e.Time, ActorID: objects.Nullable(&e.ActorID), SubjectID: e.SubjectID,
		OrgID: objects.Nullable(&e.OrgID), Summary: e.Summary, Data: e.Data,
	}
	if s.sees(e) {
		shown.IP, shown.UserAgent = objects.Nullable(&e.Client.IP), e.Client.UserAgent
	}
	return shown
}

// ownEvents hides who asked for mail to an unverified account: that may be the mailbox's real owner.
func ownEvents(u *user.User, filter audit.Filter) auditScope {
	filter.Involving = u.ID
	return auditScope{filter: filter, sees: func(e *audit.Entry) bool {
		askedForMail := e.ActorID == "" && strings.HasSuffix(e.Type, "_requested")
		return e.ClientOwner == u.ID && (u.EmailVerified || !askedForMail)
	}}
}
