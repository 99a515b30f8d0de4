package httpapi

import (
	"bytes"
	"context"
	"encoding/json"
	"io"
	"slices"
	"time"

	"github.com/gofiber/fiber/v2"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/access"
	"github.com/gatebook/gatebook/domain/signup"
	"github.com/gatebook/gatebook/projections"
	"github.com/gatebook/gatebook/projections/audit"
)

// exportJSON is everything stored about a person, without secrets. Their events follow it as "events".
type exportJSON struct {
	ExportedAt   time.Time        `json:"exported_at"`
	User         exportedUserJSON `json:"user"`
	Memberships  []membershipJSON `json:"memberships"`
	Sessions     []sessionJSON    `json:"sessions"`
	APIKeys      []apiKeyJSON     `json:"api_keys"`
	Passkeys     []passkeyJSON    `json:"passkeys"`
	Invitations  []invitationJSON `json:"invitations"`
	MailMessages []deliveryJSON   `json:"mail"`
}

type exportedUserJSON struct {
	fullUserJSON
	Emails       []domain.Email `json:"emails"`
	PendingEmail *domain.Email  `json:"pending_email"`
	GoogleSub    *string        `json:"google_sub"`
}

func exportMe(r *request) error { return r.export(r.principal) }

func exportUser(r *request) error {
	u, err := r.userInPath()
	if err != nil {
		return err
	}
	return r.export(&access.Principal{User: *u})
}

func (r *request) export(p *access.Principal) error {
	// Anyone can register an address, so an unproved one does not show what others did with it.
	var proved []domain.Email
	if p.User.EmailVerified {
		proved = []domain.Email{p.User.Email}
	}
	signups, err := r.deps.Signups.SignupRequestsFor(r.ctx, p.User.ID, proved)
	if err != nil {
		return err
	}
	stored, err := r.storedAbout(p, proved, signups)
	if err != nil {
		return err
	}
	head, err := json.Marshal(stored)
	if err != nil {
		return err
	}
	scopes := []auditScope{ownEvents(&p.User, audit.Filter{})}
	for _, request := range slices.Backward(signups) {
		asked := audit.Filter{SubjectID: request.ID, Type: new(signup.Requested).Type().Name}
		// An unused link may have been asked for by an earlier holder of the address.
		used := func(*audit.Entry) bool { return request.CompletedBy == p.User.ID }
		scopes = append(scopes, auditScope{filter: asked, sees: used})
	}
	return r.download(fiber.MIMEApplicationJSON, "export.json", func(ctx context.Context, w io.Writer) error {
		// The events can be too many to hold, so they are written into the open object.
		if _, err := w.Write(append(bytes.TrimSuffix(head, []byte("}")), `,"events":[`...)); err != nil {
			return err
		}
		separator, events := "", json.NewEncoder(w)
		write := func(e auditEventJSON) error {
			if _, err := io.WriteString(w, separator); err != nil {
				return err
			}
			separator = ","
			return events.Encode(e)
		}
		for _, scope := range scopes {
			if err := r.eachAuditEvent(ctx, scope, write); err != nil {
				return err
			}
		}
		_, err := io.WriteString(w, "]}\n")
		return err
	})
}

func (r *request) storedAbout(p *access.Principal, proved []domain.Email, signups []signup.Request) (stored exportJSON, err error) {
	u := &p.User
	stored.ExportedAt = r.now.UTC()
	stored.User = exportedUserJSON{fullUserOf(u), u.HeldEmails, nullable(&u.PendingEmail), nullable(&u.GoogleSub)}
	if stored.Memberships, err = r.membershipsOf(u.ID); err != nil {
		return stored, err
	}
	sessions, err := r.sessionsOf(p, projections.Page{})
	if err != nil {
		return stored, err
	}
	keys, err := r.deps.APIKeys.UsedKeys(r.ctx, u.ID, domain.None)
	if err != nil {
		return stored, err
	}
	passkeys, err := r.deps.Passkeys.Passkeys(r.ctx, u.ID)
	if err != nil {
		return stored, err
	}
	invitations, err := r.deps.Invitations.InvitationsTo(r.ctx, u.ID, proved)
	if err != nil {
		return stored, err
	}
	subjects := []domain.ID{u.ID}
	for i := range invitations {
		subjects = append(subjects, invitations[i].ID)
	}
	for i := range signups {
		subjects = append(subjects, signups[i].ID)
	}
	mail, err := r.deps.Deliveries.About(r.ctx, subjects)
	stored.Sessions, stored.APIKeys, stored.Passkeys = sessions.Sessions, each(keys, apiKeyOf), each(passkeys, passkeyOf)
	stored.Invitations, stored.MailMessages = each(invitations, r.invitationOf), each(mail, deliveryOf)
	for i := range stored.MailMessages {
		// A mail server's words may name hosts that are the operator's business.
		stored.MailMessages[i].LastError = nil
	}
	return stored, err
}
