package httpapi

import (
	"context"
	"encoding/json"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/google/uuid"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/catalog"
	"github.com/gatebook/gatebook/domain/system"
	"github.com/gatebook/gatebook/domain/user"
	"github.com/gatebook/gatebook/projections/audit"
)

const exportPage = 500

type auditEventJSON struct {
	Position int64     `json:"position"`
	Type     string    `json:"type"`
	Time     time.Time `json:"time"`
	// ActorID is a user's id or an operator's name.
	ActorID   *string      `json:"actor_id"`
	SubjectID domain.ID    `json:"subject_id"`
	OrgID     *domain.ID   `json:"org_id"`
	IP        *string      `json:"ip"`
	UserAgent string       `json:"user_agent,omitempty"`
	Summary   string       `json:"summary"`
	Data      domain.Facts `json:"data"`
}

type auditJSON struct {
	Events     []auditEventJSON `json:"events"`
	NextCursor *string          `json:"next_cursor"`
	Position   *int64           `json:"position,omitempty"`
}

// auditScope is which events a reader gets, and whose IP addresses they may see.
type auditScope struct {
	filter audit.Filter
	sees   func(*audit.Entry) bool
}

func everyClient(*audit.Entry) bool { return true }

func (s auditScope) show(e *audit.Entry) auditEventJSON {
	shown := auditEventJSON{
		Position: e.Position, Type: e.Type, Time: e.Time, ActorID: nullable(&e.ActorID), SubjectID: e.SubjectID,
		OrgID: nullable(&e.OrgID), Summary: e.Summary, Data: e.Data,
	}
	if s.sees(e) {
		shown.IP, shown.UserAgent = nullable(&e.Client.IP), e.Client.UserAgent
	}
	return shown
}

func orgAudit(r *request) error {
	scope := auditScope{filter: r.auditFilter(), sees: func(e *audit.Entry) bool { return e.ClientOwner != domain.None }}
	scope.filter.OrgID = r.principal.Org.ID
	return r.audit(scope)
}

func ownActivity(r *request) error { return r.audit(ownEvents(&r.principal.User, r.auditFilter())) }

// ownEvents hides who asked for mail to an unverified account: that may be the mailbox's real owner.
func ownEvents(u *user.User, filter audit.Filter) auditScope {
	filter.Involving = u.ID
	return auditScope{filter: filter, sees: func(e *audit.Entry) bool {
		askedForMail := e.ActorID == "" && strings.HasSuffix(e.Type, "_requested")
		return e.ClientOwner == u.ID && (u.EmailVerified || !askedForMail)
	}}
}

func fullAudit(r *request) error {
	scope := auditScope{filter: r.auditFilter(), sees: everyClient}
	scope.filter.OrgID = optional(r.query("org_id"), r.id)
	return r.audit(scope)
}

func (r *request) auditFilter() audit.Filter {
	filter := audit.Filter{
		Type: optional(r.query("type"), r.eventType), SubjectID: optional(r.query("subject_id"), r.id),
		Since: optional(r.query("since"), r.time), Until: optional(r.query("until"), r.time),
		Before: optional(r.query("cursor"), func(f field) int64 { return r.integer(f, 0, 1, math.MaxInt64) }),
	}
	if actor := r.query("actor_id"); actor.text != "" && uuid.Validate(actor.text) != nil {
		filter.Operator = r.text(actor)
	} else {
		filter.ActorID = optional(actor, r.id)
	}
	return filter
}

// eventType refuses a mistyped name, whose empty result would read as "nothing happened".
func (r *request) eventType(f field) string {
	name := r.text(f)
	if !catalog.HasType(name) {
		r.reject(f, "must be one event type, such as org.member_added")
	}
	return name
}

// checkOperatorName also accepts the name of a token that is no longer configured, if it ever acted.
func (r *request) checkOperatorName(name string) error {
	if name == "" || name == system.OperatorCLI || name == system.OperatorImport ||
		slices.ContainsFunc(r.settings.Operators, func(o Operator) bool { return o.Name == name }) {
		return nil
	}
	acted, err := r.deps.Audit.Audit(r.ctx, audit.Filter{Operator: name}, 1)
	if len(acted) == 0 {
		r.reject(r.query("actor_id"), "must be a UUID or the name of an operator's token")
	}
	return err
}

func (r *request) audit(scope auditScope) error {
	format := r.oneOf(r.query("format"), "json", "csv", "ndjson")
	limit := int(r.integer(r.query("limit"), defaultPageSize, 1, maxPageSize))
	if err := r.checkOperatorName(scope.filter.Operator); err != nil {
		return err
	}
	if err := r.invalid(); err != nil {
		return err
	}
	switch format {
	case "csv":
		return r.download(mimeCSV, "audit.csv", func(ctx context.Context, w io.Writer) error { return r.writeAuditCSV(ctx, w, scope) })
	case "ndjson":
		return r.download("application/x-ndjson", "audit.ndjson", func(ctx context.Context, w io.Writer) error {
			lines := json.NewEncoder(w)
			return r.eachAuditEvent(ctx, scope, func(e auditEventJSON) error { return lines.Encode(e) })
		})
	}

	var page auditJSON
	if r.operator != nil {
		head, err := r.deps.Log.Head(r.ctx)
		if err != nil {
			return err
		}
		if page.Position = &head; scope.filter.Before == 0 || scope.filter.Before > head {
			scope.filter.Before = head + 1
		}
	}
	entries, err := r.deps.Audit.Audit(r.ctx, scope.filter, limit+1)
	if err != nil {
		return err
	}
	if len(entries) > limit {
		entries = entries[:limit]
		page.NextCursor = new(strconv.FormatInt(entries[limit-1].Position, 10))
	}
	page.Events = each(entries, scope.show)
	return r.ok(page)
}

// eachAuditEvent reads page by page, so that a slow reader holds no transaction.
func (r *request) eachAuditEvent(ctx context.Context, scope auditScope, visit func(auditEventJSON) error) error {
	for {
		var entries []audit.Entry
		err := r.step(ctx, func(ctx context.Context) (err error) {
			entries, err = r.deps.Audit.Audit(ctx, scope.filter, exportPage)
			return err
		})
		if err != nil {
			return err
		}
		for i := range entries {
			if err := visit(scope.show(&entries[i])); err != nil {
				return err
			}
		}
		if len(entries) < exportPage {
			return nil
		}
		scope.filter.Before = entries[exportPage-1].Position
	}
}

func (r *request) writeAuditCSV(ctx context.Context, w io.Writer, scope auditScope) error {
	header := []string{"position", "type", "time", "actor_id", "subject_id", "org_id", "ip", "summary", "data"}
	return writeCSV(w, header, func(add func(...string) error) error {
		return r.eachAuditEvent(ctx, scope, func(e auditEventJSON) error {
			data, err := json.Marshal(e.Data)
			if err != nil {
				return err
			}
			return add(strconv.FormatInt(e.Position, 10), e.Type, csvTime(e.Time), orZero(e.ActorID), csvID(e.SubjectID),
				csvID(orZero(e.OrgID)), orZero(e.IP), e.Summary, string(data))
		})
	})
}

func orZero[T any](value *T) (zero T) {
	if value == nil {
		return zero
	}
	return *value
}
