package export

import (
	"context"
	"fmt"
	"io"
	"time"

	"github.com/gofiber/fiber/v2"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/access"
	"github.com/gatebook/gatebook/httpapi/core"
)

func (h Handlers) routes() []core.Route {
	return []core.Route{
		{
			Method: "GET", Path: core.Auth + "/me/export", Handle: h.exportMe,
			Needs: access.SecureAccount,
			Doc: core.Doc{
				ID: "exportMe", Tag: "Account", Summary: "Download everything stored about oneself",
				Answers: core.OK(h.describeExport()),
			},
		},
		{
			Method: "GET", Path: core.Admin + "/users/:id/export", Handle: h.exportUser,
			Needs: access.ReadInstallation,
			Doc: core.Doc{
				ID: "operatorExportUser", Tag: "Operator", Summary: "Download everything stored about a person",
				Answers: core.OK(h.describeExport()),
				Errors:  []*domain.Error{domain.ErrUserNotFound},
			},
		},
	}
}

func (h Handlers) exportMe(r *core.Request) error { return h.export(r, r.Principal) }

func (h Handlers) exportUser(r *core.Request) error {
	id := r.In.PathID("id")
	if err := r.In.Err(); err != nil {
		return err
	}
	u, err := h.Users.User(r.Ctx, id)
	if err != nil {
		return err
	}
	if !u.Exists() {
		return domain.ErrUserNotFound
	}
	return h.export(r, &access.Principal{User: *u})
}

// export loads every part before the answer begins, so that a failure still gets an error status.
func (h Handlers) export(r *core.Request, p *access.Principal) error {
	person := core.Person{Principal: p}
	if p.User.EmailVerified {
		person.VerifiedEmails = []domain.Email{p.User.Email}
	}
	values := make([]any, len(h.Parts))
	for i, part := range h.Parts {
		var err error
		if values[i], err = part.Load(r, person); err != nil {
			return err
		}
	}
	return r.Download(fiber.MIMEApplicationJSON, "export.json", func(ctx context.Context, w io.Writer) error {
		separator := "{"
		for i, part := range h.Parts {
			if _, err := fmt.Fprintf(w, "%s%q:", separator, part.Name); err != nil {
				return err
			}
			if err := writeValue(ctx, w, values[i]); err != nil {
				return err
			}
			separator = ","
		}
		_, err := io.WriteString(w, "}\n")
		return err
	})
}

func exportTime(r *core.Request, _ core.Person) (time.Time, error) { return r.Now.UTC(), nil }

func (h Handlers) describeExport() core.Object {
	described := core.Object{Name: "Export", Doc: "Everything stored about a person, without secrets."}
	for _, part := range h.Parts {
		described.Members = append(described.Members, part.Member)
	}
	return described
}
