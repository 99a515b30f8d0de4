package reviews

import (
	"context"
	"io"
	"strconv"
	"strings"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/role"
	"github.com/gatebook/gatebook/httpapi/core"
	"github.com/gatebook/gatebook/projections"
	"github.com/gatebook/gatebook/projections/members"
	"github.com/gatebook/gatebook/projections/readmodels"
	"github.com/gatebook/gatebook/projections/reviews"
)

const keysPerStep = 250

var csvHeader = []string{
	"kind", "id", "name", "role", "roles", "permissions", "position", "email",
	"is_org_owner", "is_active", "mfa_enabled", "has_passkey", "last_login", "owner_id", "created_at", "expires_at", "last_used_at",
}

// sheet writes the review in steps, between which it holds no snapshot. The members and their roles
// are those at position, however long it takes. A key is as it is when its turn comes.
type sheet struct {
	Handlers
	r        *core.Request
	orgID    domain.ID
	position int64
	book     role.Book
	services []serviceJSON
	add      func(cells ...string) error
}

func (h Handlers) download(r *core.Request) (err error) {
	s := sheet{Handlers: h, r: r, orgID: r.Principal.Org.ID}
	s.position, err = readmodels.All.Snapshot(r.Ctx, h.Pool, func(db projections.DB) (err error) {
		s.book, s.services, err = readShortLists(r.Ctx, db, s.orgID)
		return err
	})
	if err != nil {
		return err
	}
	return r.Download(core.MIMECSV, "access-review.csv", func(ctx context.Context, w io.Writer) error {
		return core.WriteCSV(w, csvHeader, func(add func(...string) error) error {
			s.add = add
			if err := s.writeMembers(ctx); err != nil {
				return err
			}
			if err := s.writeKeys(ctx); err != nil {
				return err
			}
			return s.writeServices()
		})
	})
}

func (s *sheet) row(kind string, h holderJSON, rest ...string) error {
	return s.add(append([]string{
		kind, h.ID.String(), h.Name, string(h.Role), strings.Join(h.Roles, " "), strings.Join(h.Permissions, " "), strconv.FormatInt(s.position, 10),
	}, rest...)...)
}

func (s *sheet) writeMembers(ctx context.Context) error {
	cursor := members.NewQueries(s.Pool).MembersAsOf(members.Past{OrgID: s.orgID, Position: s.position, WithDeactivated: true}, projections.Page{})
	for more := true; more; {
		var people []reviews.Person
		err := s.r.Step(ctx, func(ctx context.Context) (err error) {
			var found []members.Member
			if found, more, err = cursor.Next(ctx); err == nil {
				people, err = s.Reviews.People(ctx, s.book, found)
			}
			return err
		})
		for i := 0; err == nil && i < len(people); i++ {
			p := personOf(&people[i])
			err = s.row("member", p.holderJSON, string(p.Email), strconv.FormatBool(p.IsOrgOwner), strconv.FormatBool(p.IsActive),
				strconv.FormatBool(p.MFAEnabled), strconv.FormatBool(p.HasPasskey), core.CSVTime(people[i].LastLogin), "", "", "", "")
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (s *sheet) writeKeys(ctx context.Context) error {
	for after := domain.None; ; {
		var keys []reviews.Key
		err := s.r.Step(ctx, func(ctx context.Context) (err error) {
			keys, err = s.Reviews.Keys(ctx, s.book, s.orgID, after, s.r.Now, projections.Page{Limit: keysPerStep})
			return err
		})
		for i := 0; err == nil && i < len(keys); i++ {
			k := &keys[i]
			after, err = k.ID, s.row("api_key", keyOf(k).holderJSON, string(k.Owner.Email), "", "", "", "", "",
				k.UserID.String(), core.CSVTime(k.CreatedAt), core.CSVTime(k.ExpiresAt), core.CSVTime(k.LastUsedAt))
		}
		if err != nil || len(keys) < keysPerStep {
			return err
		}
	}
}

func (s *sheet) writeServices() error {
	for _, account := range s.services {
		var lastUse string
		if account.LastUsedAt != nil {
			lastUse = core.CSVTime(*account.LastUsedAt)
		}
		if err := s.row("service_account", account.holderJSON, "", "", "", "", "", "", "", core.CSVTime(account.CreatedAt), "", lastUse); err != nil {
			return err
		}
	}
	return nil
}
