package httpapi

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"io"

	"github.com/gofiber/fiber/v2"

	"github.com/gatebook/gatebook/projections"
	"github.com/gatebook/gatebook/projections/members"
)

// eachMember calls visit within the steps, so it must not wait for the client. Flush, which may, runs between them.
func (r *request) eachMember(ctx context.Context, cursor members.Cursor, visit func(*members.Member) error, flush func() error) error {
	for more := true; more; {
		err := r.step(ctx, func(ctx context.Context) (err error) {
			var found []members.Member
			found, more, err = cursor.Next(ctx)
			for i := 0; err == nil && i < len(found); i++ {
				err = visit(&found[i])
			}
			return err
		})
		if err == nil {
			err = flush()
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// streamMembers sends a membersJSON of any length. Position is set for a list from the past.
func (r *request) streamMembers(cursor members.Cursor, position *int64) error {
	user, org := r.tenantKeys()
	end, err := enterAll(r.ctx, place{r.shares.openLists, user}, place{r.shares.openLists, org})
	if err != nil {
		return err
	}
	return r.stream(fiber.MIMEApplicationJSON, end, func(ctx context.Context, w io.Writer) error {
		part, total := bytes.NewBufferString(`{"members":[`), 0
		encoder := json.NewEncoder(part)
		err := r.eachMember(ctx, cursor, func(m *members.Member) error {
			if total++; total > 1 {
				part.WriteByte(',')
			}
			return encoder.Encode(listedMember(m))
		}, func() error {
			_, err := part.WriteTo(w)
			return err
		})
		if err != nil {
			return err
		}
		if position == nil {
			_, err = fmt.Fprintf(w, `],"total":%d}`, total)
		} else {
			_, err = fmt.Fprintf(w, `],"total":%d,"position":%d}`, total, *position)
		}
		return err
	})
}

// pastMembers takes a page that has a limit.
func (r *request) pastMembers(past members.Past, page projections.Page) (found []members.Member, total int64, err error) {
	err = r.eachMember(r.ctx, r.deps.Members.MembersAsOf(past, page), func(m *members.Member) error {
		found = append(found, *m)
		return nil
	}, func() error { return nil })
	if isLastPage := len(found) > 0 && len(found) < page.Limit; err != nil || isLastPage {
		return found, int64(page.Offset + len(found)), err
	}
	err = r.step(r.ctx, func(ctx context.Context) (err error) {
		total, err = r.deps.Members.CountMembersAsOf(ctx, past)
		return err
	})
	return found, total, err
}
