package reviews

import (
	"context"
	"time"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/role"
	"github.com/gatebook/gatebook/httpapi/core"
	"github.com/gatebook/gatebook/httpapi/core/objects"
	"github.com/gatebook/gatebook/projections"
	"github.com/gatebook/gatebook/projections/apikeys"
	"github.com/gatebook/gatebook/projections/members"
	"github.com/gatebook/gatebook/projections/readmodels"
	"github.com/gatebook/gatebook/projections/reviews"
	"github.com/gatebook/gatebook/projections/roles"
)

type reviewJSON struct {
	_ struct{} `name:"OrgAccessReview" doc:"Who and what has access to the organisation."`

	Position        int64         `json:"position" doc:"The position in the log that the lists reflect."`
	Members         []personJSON  `json:"members" doc:"Oldest first, with deactivated accounts."`
	APIKeys         []keyJSON     `json:"api_keys" doc:"Those of the members that are neither revoked nor expired."`
	ServiceAccounts []serviceJSON `json:"service_accounts"`
	Totals          totalsJSON    `json:"totals"`
}

type totalsJSON struct {
	_ struct{} `name:"AccessTotals" doc:"The length of each list, on all pages."`

	Members         int64 `json:"members"`
	APIKeys         int64 `json:"api_keys"`
	ServiceAccounts int64 `json:"service_accounts"`
}

// holderJSON is what the three lists have in common.
type holderJSON struct {
	ID          domain.ID   `json:"id"`
	Name        string      `json:"name"`
	Role        domain.Role `json:"role"`
	Roles       []string    `json:"roles"`
	Permissions []string    `json:"permissions"`
}

func holder(id domain.ID, name string, builtIn domain.Role, custom, permissions []string) holderJSON {
	return holderJSON{ID: id, Name: name, Role: builtIn, Roles: append([]string{}, custom...), Permissions: append([]string{}, permissions...)}
}

type personJSON struct {
	_ struct{} `name:"MemberAccess" doc:"A member, in an access review."`

	holderJSON
	Email      domain.Email `json:"email"`
	IsOrgOwner bool         `json:"is_org_owner"`
	IsActive   bool         `json:"is_active" doc:"False while the account is deactivated."`
	MFAEnabled bool         `json:"mfa_enabled"`
	HasPasskey bool         `json:"has_passkey"`
	LastLogin  *time.Time   `json:"last_login" doc:"Of the account, in any organisation."`
}

func personOf(p *reviews.Person) personJSON {
	return personJSON{
		holderJSON: holder(p.UserID, p.Name, p.Role, p.Roles, p.Permissions), Email: p.Email,
		IsOrgOwner: p.UserID == p.OwnerID, IsActive: !p.Deactivated, MFAEnabled: p.MFAEnabled, HasPasskey: p.HasPasskey, LastLogin: objects.Nullable(&p.LastLogin),
	}
}

type keyJSON struct {
	_ struct{} `name:"APIKeyAccess" doc:"A member's API key, with the role and permissions that count for it."`

	holderJSON
	OwnerID    domain.ID    `json:"owner_id"`
	OwnerEmail domain.Email `json:"owner_email"`
	Scoped     bool         `json:"scoped" doc:"False for a key that may do all that its member may."`
	CreatedAt  time.Time    `json:"created_at"`
	ExpiresAt  *time.Time   `json:"expires_at"`
	LastUsedAt *time.Time   `json:"last_used_at"`
}

func keyOf(k *reviews.Key) keyJSON {
	return keyJSON{
		holderJSON: holder(k.ID, k.Name, k.Role, k.Roles, k.Holds), OwnerID: k.UserID, OwnerEmail: k.Owner.Email, Scoped: k.Scoped,
		CreatedAt: k.CreatedAt, ExpiresAt: objects.Nullable(&k.ExpiresAt), LastUsedAt: objects.Nullable(&k.LastUsedAt),
	}
}

type serviceJSON struct {
	_ struct{} `name:"ServiceAccountAccess" doc:"A service account, in an access review."`

	holderJSON
	CreatedAt  time.Time  `json:"created_at"`
	LastUsedAt *time.Time `json:"last_used_at"`
}

// readShortLists returns what is small in any organisation: its roles and its service accounts.
func readShortLists(ctx context.Context, db projections.DB, orgID domain.ID) (role.Book, []serviceJSON, error) {
	book, err := roles.NewQueries(db).Book(ctx, orgID)
	if err != nil {
		return book, nil, err
	}
	found, err := apikeys.NewQueries(db).UsedServiceAccounts(ctx, orgID)
	return book, objects.Each(found, func(k *apikeys.UsedKey) serviceJSON {
		return serviceJSON{
			holderJSON: holder(k.ID, k.Name, domain.Member, nil, k.Scope(book.Catalogue)), CreatedAt: k.CreatedAt, LastUsedAt: objects.Nullable(&k.LastUsedAt),
		}
	}), err
}

func (h Handlers) review(r *core.Request) error {
	page, format := r.In.Page(), r.In.OneOf(r.In.Param(formatParam), "json", "csv")
	if err := r.In.Err(); err != nil {
		return err
	}
	if format == "csv" {
		return h.download(r)
	}
	var shown reviewJSON
	position, err := readmodels.All.Snapshot(r.Ctx, h.Pool, func(db projections.DB) error {
		return shown.read(r.Ctx, db, r.Principal.Org.ID, r.Now, page)
	})
	if err != nil {
		return err
	}
	shown.Position = position
	return r.OK(shown)
}

func (shown *reviewJSON) read(ctx context.Context, db projections.DB, orgID domain.ID, now time.Time, page projections.Page) error {
	book, services, err := readShortLists(ctx, db, orgID)
	if err != nil {
		return err
	}
	found, total, err := members.NewQueries(db).MembersWithDeactivated(ctx, orgID, page)
	if err != nil {
		return err
	}
	people, err := reviews.NewQueries(db).People(ctx, book, found)
	if err != nil {
		return err
	}
	keys, err := reviews.NewQueries(db).Keys(ctx, book, orgID, domain.None, now, page)
	if err != nil {
		return err
	}
	shown.Members, shown.APIKeys, shown.ServiceAccounts = objects.Each(people, personOf), objects.Each(keys, keyOf), append([]serviceJSON{}, objects.PageOf(services, page)...)
	shown.Totals = totalsJSON{Members: total, ServiceAccounts: int64(len(services))}
	shown.Totals.APIKeys, err = apikeys.NewQueries(db).CountMembersKeys(ctx, orgID, now)
	return err
}
