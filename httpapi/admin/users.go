package admin

import (
	"cmp"
	"time"

	"github.com/gofiber/fiber/v2"

	"github.com/gatebook/gatebook/commands"
	"github.com/gatebook/gatebook/commands/manage"
	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/access"
	"github.com/gatebook/gatebook/domain/user"
	"github.com/gatebook/gatebook/httpapi/core"
	"github.com/gatebook/gatebook/httpapi/core/expand"
	"github.com/gatebook/gatebook/httpapi/core/input"
	"github.com/gatebook/gatebook/httpapi/core/objects"
	"github.com/gatebook/gatebook/projections"
	"github.com/gatebook/gatebook/projections/eventlog"
	"github.com/gatebook/gatebook/projections/readmodels"
	"github.com/gatebook/gatebook/projections/users"
)

var emailParam = input.Param{Name: "email", Doc: "Only the account with this address."}

func (h Handlers) userRoutes() []core.Route {
	return []core.Route{
		{
			Method: "GET", Path: core.Admin + "/users", Handle: h.listUsers,
			Needs: access.ReadInstallation,
			Doc: core.Doc{
				ID: "operatorListUsers", Tag: "Operator", Summary: "List accounts",
				Params:  []input.Param{input.PageOffset, input.PageLimit, emailParam, externalIDParam, input.SearchFilter},
				Answers: core.OK(usersJSON{}),
			},
		},
		{
			Method: "GET", Path: core.Admin + "/users/:id", Handle: h.readUser,
			Needs: access.ReadInstallation,
			Doc: core.Doc{
				ID: "operatorGetUser", Tag: "Operator", Summary: "Read an account",
				Answers: core.OK(userDetailJSON{}),
				Errors:  []*domain.Error{domain.ErrUserNotFound},
			},
		},
		{
			Method: "PATCH", Path: core.Admin + "/users/:id", Handle: h.updateUser,
			Needs: access.SupportAccounts, Limit: "operator-write",
			Doc: core.Doc{
				ID: "operatorUpdateUser", Tag: "Operator", Summary: "Change an account",
				Description: "Give at least one field. The scope support can change only is_active.",
				Body:        userPatchBody{}, Answers: core.OK(userDetailJSON{}),
				Errors: []*domain.Error{domain.ErrUserNotFound, domain.ErrEmailAlreadyExists, domain.ErrExternalIDExists},
			},
		},
		{
			Method: "DELETE", Path: core.Admin + "/users/:id/mfa", Handle: h.clearMFA,
			Needs: access.SupportAccounts, Limit: "operator-write",
			Doc: core.Doc{
				ID: "operatorClearMFA", Tag: "Operator", Summary: "Turn an account's MFA off",
				Answers: core.OK(objects.Message{}),
				Errors:  []*domain.Error{domain.ErrUserNotFound},
			},
		},
		{
			Method: "DELETE", Path: core.Admin + "/users/:id/sessions", Handle: h.endAllSessions,
			Needs: access.SupportAccounts, Limit: "operator-write",
			Doc: core.Doc{
				ID: "operatorEndSessions", Tag: "Operator", Summary: "End an account's sessions",
				Answers: core.OK(objects.Message{}),
				Errors:  []*domain.Error{domain.ErrUserNotFound},
			},
		},
		{
			Method: "DELETE", Path: core.Admin + "/users/:id/throttle", Handle: h.clearThrottle,
			Needs: access.SupportAccounts, Limit: "operator-write",
			Doc: core.Doc{
				ID: "operatorClearThrottle", Tag: "Operator", Summary: "Forget an account's wrong guesses",
				Answers: core.OK(objects.Message{}),
				Errors:  []*domain.Error{domain.ErrUserNotFound},
			},
		},
		{
			Method: "DELETE", Path: core.Admin + "/users/:id", Handle: h.eraseUser,
			Needs: access.ManageInstallation, Limit: "operator-write",
			Doc: core.Doc{
				ID: "operatorEraseUser", Tag: "Operator", Summary: "Erase an account",
				Answers: core.OK(objects.Message{}),
				Errors:  []*domain.Error{domain.ErrUserNotFound, domain.ErrOwnsOrganization},
			},
		},
	}
}

type usersJSON struct {
	_ struct{} `name:"AccountList" doc:"Accounts."`

	Users    []expand.User `json:"users"`
	Total    int64         `json:"total"`
	Capped   bool          `json:"total_is_capped" doc:"Among more than 20,000 accounts, a search stops at 1,000 matches."`
	Position int64         `json:"position" doc:"The position in the log that the list reflects."`
}

func (h Handlers) listUsers(r *core.Request) (err error) {
	email, search, page := input.Optional(r.In.Param(emailParam), r.In.Email), r.In.Search(), r.In.Page()
	externalID := input.Given(r.In.Param(externalIDParam), r.In.Text)
	if err := r.In.Err(); err != nil {
		return err
	}
	var list usersJSON
	list.Position, err = readmodels.All.Snapshot(r.Ctx, h.Pool, func(db projections.DB) (err error) {
		queries := users.NewQueries(db)
		if externalID != nil {
			holder := &user.User{}
			if holder.ID, err = holderOf(r, db, false, *externalID); err == nil {
				holder, err = queries.User(r.Ctx, holder.ID)
			}
			if err != nil || !holder.Exists() || cmp.Or(email, holder.Email) != holder.Email {
				list.Users = []expand.User{}
				return err
			}
			email = holder.Email
		}
		found, err := queries.Users(r.Ctx, email, search, page)
		if list.Total, list.Capped = found.Total, found.Capped; err == nil {
			list.Users, err = h.reader(r, db).Users(r.Ctx, found.Users...)
		}
		return err
	})
	if err != nil {
		return err
	}
	return r.OK(list)
}

const failuresShown = 10

type userDetailJSON struct {
	_ struct{} `name:"AccountDetail" doc:"A person, with their memberships and what may keep them from signing in."`

	expand.User
	Memberships  []objects.Membership `json:"memberships"`
	HasPassword  bool                 `json:"has_password"`
	LockedUntil  *time.Time           `json:"locked_until" doc:"Until when passwords or codes are refused unchecked, from at least one network, after too many wrong ones."`
	LastFailures []failureJSON        `json:"last_failures" doc:"Newest first."`
}

type failureJSON struct {
	_ struct{} `name:"LoginFailure" doc:"The first of a burst of wrong passwords or codes."`

	Time   time.Time `json:"time"`
	Reason string    `json:"reason" schema:"enum=password,code"`
	IP     *string   `json:"ip"`
}

func (h Handlers) readUser(r *core.Request) error {
	id := r.In.PathID("id")
	if err := r.In.Err(); err != nil {
		return err
	}
	return h.answerUser(r, fiber.StatusOK, id)
}

func (h Handlers) answerUser(r *core.Request, status int, id domain.ID) error {
	u, err := commands.ExistingUser(r.Ctx, h.Users, id)
	if err != nil {
		return err
	}
	shown, err := h.reader(r, h.Pool).Users(r.Ctx, *u)
	if err != nil {
		return err
	}
	detail := userDetailJSON{User: shown[0], HasPassword: u.PasswordHash != ""}
	affiliations, err := h.Orgs.Affiliations(r.Ctx, id)
	if err != nil {
		return err
	}
	if detail.Memberships, err = objects.MembershipsOf(r.Ctx, h.Roles, affiliations); err != nil {
		return err
	}
	lockedUntil, err := h.LockedUntil(r.Ctx, u.Email)
	if err != nil {
		return err
	}
	failures, err := h.Log.LastFailures(r.Ctx, id, failuresShown)
	if err != nil {
		return err
	}
	detail.LockedUntil = objects.Nullable(&lockedUntil)
	detail.LastFailures = objects.Each(failures, func(f *eventlog.Failure) failureJSON {
		return failureJSON{Time: f.Time, Reason: f.Reason, IP: objects.Nullable(&f.IP)}
	})
	return r.Answer(status, detail)
}

type userPatchBody struct {
	_ struct{} `name:"ActivationRequest" schema:"required"`

	IsActive      input.Field `json:"is_active" schema:"notnull type=boolean"`
	Name          input.Field `json:"name" schema:"notnull minLength=1 maxLength=255"`
	Email         input.Field `json:"email" schema:"notnull" doc:"Voids the account's mailed links, and tells the old address."`
	EmailVerified input.Field `json:"email_verified" schema:"notnull type=boolean" doc:"Without it a new address is unverified."`
	ExternalID    input.Field `json:"external_id" schema:"maxLength=255" doc:"Null clears it."`
	Metadata      input.Field `json:"metadata" schema:"type=object" doc:"Replaces all of it. At most 8 KB."`
}

func (h Handlers) updateUser(r *core.Request) error {
	body := input.Body[userPatchBody](r.In)
	id, change := r.In.PathID("id"), manage.UserChange{
		Active: input.Given(body.IsActive, r.In.Boolean), Name: input.Given(body.Name, func(f input.Field) string { return r.In.Name(f, 1) }),
		Email: input.Given(body.Email, r.In.Email), Verified: input.Given(body.EmailVerified, r.In.Boolean), Notes: readNotes(r, body.ExternalID, body.Metadata),
	}
	if change == (manage.UserChange{}) {
		r.In.Reject(body.IsActive, "must be true or false, unless name, email, email_verified, external_id or metadata is given")
	}
	if err := cmp.Or(r.Require(change.Needs()), r.In.Err()); err != nil {
		return err
	}
	if err := h.Manage.UpdateUser(r.Ctx, r.Caller(), id, change); err != nil {
		return err
	}
	return h.answerUser(r, fiber.StatusOK, id)
}

func (h Handlers) clearMFA(r *core.Request) error {
	return r.ActOn("id", h.MFA.ClearMFA, "Two-step verification is off.")
}

func (h Handlers) endAllSessions(r *core.Request) error {
	return r.ActOn("id", h.Sessions.EndAllSessions, "All sessions have ended.")
}

func (h Handlers) clearThrottle(r *core.Request) error {
	return r.ActOn("id", h.Account.ClearThrottle, "The throttle has been lifted.")
}

func (h Handlers) eraseUser(r *core.Request) error {
	return r.ActOn("id", h.Privacy.EraseUser, "The account has been erased.")
}
