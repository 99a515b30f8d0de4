package httpapi

import (
	"time"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/org"
	"github.com/gatebook/gatebook/domain/user"
	"github.com/gatebook/gatebook/projections"
	"github.com/gatebook/gatebook/projections/readmodels"
	"github.com/gatebook/gatebook/projections/users"
)

// fullUserJSON is an account apart from any organisation.
type fullUserJSON struct {
	ID    domain.ID    `json:"id"`
	Email domain.Email `json:"email"`
	Name  string       `json:"name"`
	accountJSON
	IsActive    bool             `json:"is_active"`
	CreatedAt   time.Time        `json:"created_at"`
	UpdatedAt   time.Time        `json:"updated_at"`
	Memberships []membershipJSON `json:"memberships,omitzero"`
}

type membershipJSON struct {
	OrgID          domain.ID   `json:"org_id"`
	OrgName        *string     `json:"org_name"`
	Role           domain.Role `json:"role"`
	IsOrgOwner     bool        `json:"is_org_owner"`
	Department     *string     `json:"department"`
	LinkedEntityID *string     `json:"linked_entity_id"`
	IsActive       bool        `json:"is_active"`
	JoinedAt       time.Time   `json:"joined_at"`
}

type usersJSON struct {
	Users    []fullUserJSON `json:"users"`
	Total    int64          `json:"total"`
	Position int64          `json:"position"`
}

func fullUserOf(u *user.User) fullUserJSON {
	return fullUserJSON{
		ID: u.ID, Email: u.Email, Name: u.Name, accountJSON: accountOf(u), IsActive: u.IsActive(), CreatedAt: u.CreatedAt, UpdatedAt: u.UpdatedAt,
	}
}

// membershipsOf includes those that have ended.
func (r *request) membershipsOf(userID domain.ID) ([]membershipJSON, error) {
	affiliations, err := r.deps.Orgs.Affiliations(r.ctx, userID)
	return each(affiliations, func(a *org.Affiliation) membershipJSON {
		m := &a.Membership
		return membershipJSON{
			OrgID: m.OrgID, OrgName: nullable(&a.Org.Name), Role: m.Role, IsOrgOwner: a.IsCurrent() && a.Org.OwnerID == userID,
			Department: nullable(&m.Department), LinkedEntityID: nullable(&m.LinkedEntityID), IsActive: a.IsCurrent(), JoinedAt: m.JoinedAt,
		}
	}), err
}

func listUsers(r *request) (err error) {
	email, page := optional(r.query("email"), r.email), r.page()
	if err := r.invalid(); err != nil {
		return err
	}
	var list usersJSON
	list.Position, err = readmodels.All.Snapshot(r.ctx, r.deps.Pool, func(db projections.DB) error {
		found, total, err := users.NewQueries(db).Users(r.ctx, email, page)
		list.Users, list.Total = each(found, fullUserOf), total
		return err
	})
	if err != nil {
		return err
	}
	return r.ok(list)
}

func (r *request) userInPath() (*user.User, error) {
	id := r.pathID("id")
	if err := r.invalid(); err != nil {
		return nil, err
	}
	u, err := r.deps.Users.User(r.ctx, id)
	if err == nil && !u.Exists() {
		return nil, domain.ErrUserNotFound
	}
	return u, err
}

func readUser(r *request) error {
	u, err := r.userInPath()
	if err != nil {
		return err
	}
	full := fullUserOf(u)
	if full.Memberships, err = r.membershipsOf(u.ID); err != nil {
		return err
	}
	return r.ok(full)
}

type activationBody struct {
	IsActive field `json:"is_active"`
}

func updateUser(r *request) error {
	id, active := r.pathID("id"), r.boolean(bind[activationBody](r.body).IsActive)
	if err := r.invalid(); err != nil {
		return err
	}
	if err := r.deps.Commands.SetUserActive(r.ctx, r.caller(), id, active); err != nil {
		return err
	}
	return readUser(r)
}

func clearMFA(r *request) error {
	return r.actOn("id", r.deps.Commands.ClearMFA, "Two-step verification is off.")
}

func endAllSessions(r *request) error {
	return r.actOn("id", r.deps.Commands.EndAllSessions, "All sessions have ended.")
}

func clearThrottle(r *request) error {
	return r.actOn("id", r.deps.Commands.ClearThrottle, "The throttle has been lifted.")
}

func eraseUser(r *request) error {
	return r.actOn("id", r.deps.Commands.EraseUser, "The account has been erased.")
}
