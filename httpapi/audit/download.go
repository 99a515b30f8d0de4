package audit

import (
	"context"
	"encoding/json"
	"io"
	"slices"
	"strconv"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/signup"
	"github.com/gatebook/gatebook/httpapi/core"
	"github.com/gatebook/gatebook/projections/audit"
)

const exportPage = 500

// eachAuditEvent reads page by page, so that a slow reader holds no transaction.
func (h Handlers) eachAuditEvent(r *core.Request, ctx context.Context, scope auditScope, visit func(auditEventJSON) error) error {
	for {
		var entries []audit.Entry
		err := r.Step(ctx, func(ctx context.Context) (err error) {
			entries, err = h.Audit.Audit(ctx, scope.filter, exportPage)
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
		scope.filter.Past(entries[exportPage-1].Position)
	}
}

func (h Handlers) writeAuditCSV(r *core.Request, ctx context.Context, w io.Writer, scope auditScope) error {
	header := []string{
		"position", "type", "time", "actor_id", "subject_id", "org_id", "ip", "summary", "data", "actor_email", "subject_email",
		"actor_type", "via", "via_name",
	}
	return core.WriteCSV(w, header, func(add func(...string) error) error {
		return h.eachAuditEvent(r, ctx, scope, func(e auditEventJSON) error {
			data, err := json.Marshal(e.Data)
			if err != nil {
				return err
			}
			return add(strconv.FormatInt(e.Position, 10), e.Type, core.CSVTime(e.Time), orZero(e.ActorID), core.CSVID(e.SubjectID),
				core.CSVID(orZero(e.OrgID)), orZero(e.IP), e.Summary, string(data), string(orZero(e.ActorEmail)), string(orZero(e.SubjectEmail)),
				string(e.ActorType), orZero(e.Via), orZero(e.ViaName))
		})
	})
}

func orZero[T any](value *T) (zero T) {
	if value == nil {
		return zero
	}
	return *value
}

// exportEvents streams the person's own events, and then their sign-up requests.
func (h Handlers) exportEvents(r *core.Request, p core.Person) (core.Stream, error) {
	requests, err := h.Signups.SignupRequestsFor(r.Ctx, p.User.ID, p.VerifiedEmails)
	if err != nil {
		return nil, err
	}
	scopes := []auditScope{ownEvents(&p.User, domain.None, audit.Filter{})}
	for _, request := range slices.Backward(requests) {
		asked := audit.Filter{SubjectID: request.ID, Type: new(signup.Requested).Type().Name}
		// An unused link may have been asked for by an earlier holder of the address.
		used := func(*audit.Entry) bool { return request.CompletedBy == p.User.ID }
		scopes = append(scopes, auditScope{filter: asked, sees: used})
	}
	return func(ctx context.Context, emit func(any) error) error {
		for _, scope := range scopes {
			scope.words = h.Wording.AuditWords("")
			if err := h.eachAuditEvent(r, ctx, scope, func(e auditEventJSON) error { return emit(e) }); err != nil {
				return err
			}
		}
		return nil
	}, nil
}
