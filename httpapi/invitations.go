package httpapi

import (
	"cmp"
	"context"
	"time"

	"github.com/gofiber/fiber/v2"

	"github.com/gatebook/gatebook/commands"
	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/invite"
	"github.com/gatebook/gatebook/domain/org"
)

type invitationJSON struct {
	ID domain.ID `json:"id"`
	// Email is null once the invitee's details are erased.
	Email      *domain.Email `json:"email"`
	Name       *string       `json:"name"`
	Role       domain.Role   `json:"role"`
	Department *string       `json:"department"`
	Status     invite.Status `json:"status"`
	InvitedBy  *domain.ID    `json:"invited_by"`
	CreatedAt  time.Time     `json:"created_at"`
	ExpiresAt  time.Time     `json:"expires_at"`
}

type invitationsJSON struct {
	Invitations []invitationJSON `json:"invitations"`
	Total       int64            `json:"total"`
}

func (r *request) invitationOf(i *invite.Invitation) invitationJSON {
	return invitationJSON{
		ID: i.ID, Email: nullable(&i.Email), Name: nullable(&i.Name), Role: i.Role, Department: nullable(&i.Department),
		Status: i.Status(r.now), InvitedBy: nullable(&i.InvitedBy), CreatedAt: i.CreatedAt, ExpiresAt: i.ExpiresAt,
	}
}

type inviteBody struct {
	Email      field `json:"email"`
	Name       field `json:"name"`
	Role       field `json:"role"`
	Department field `json:"department"`
}

func (r *request) invite(newPeopleOnly bool, minName int) (*invite.Invitation, error) {
	body := bind[inviteBody](r.body)
	cmd := commands.Invite{
		Invitee: invite.Invitee{
			Email: r.email(body.Email), Name: r.name(body.Name, minName), Details: org.Details{Department: r.optionalName(body.Department)},
		},
		Role: cmp.Or(optional(body.Role, r.role), domain.Member), NewPeopleOnly: newPeopleOnly,
	}
	if err := r.invalid(); err != nil {
		return nil, err
	}
	return r.deps.Commands.Invite(r.ctx, r.caller(), cmd)
}

func inviteNewPerson(r *request) error {
	i, err := r.invite(true, 1)
	if err != nil {
		return err
	}
	return r.answer(fiber.StatusCreated, memberOf(commands.Member{Invitation: i}))
}

func createInvitation(r *request) error {
	i, err := r.invite(false, 0)
	if err != nil {
		return err
	}
	return r.answer(fiber.StatusCreated, r.invitationOf(i))
}

func listInvitations(r *request) error {
	status, page := r.oneOf(r.query("status"), "pending", "accepted", "revoked", "expired"), r.page()
	if err := r.invalid(); err != nil {
		return err
	}
	found, total, err := r.deps.Invitations.Invitations(r.ctx, r.principal.Org.ID, invite.Status(status), r.now, page)
	if err != nil {
		return err
	}
	return r.ok(invitationsJSON{Invitations: each(found, r.invitationOf), Total: total})
}

// withInvitation answers with the invitation that the id in the path leads to.
func (r *request) withInvitation(find func(context.Context, commands.Caller, domain.ID) (*invite.Invitation, error)) error {
	id := r.pathID("id")
	if err := r.invalid(); err != nil {
		return err
	}
	i, err := find(r.ctx, r.caller(), id)
	if err != nil {
		return err
	}
	return r.ok(r.invitationOf(i))
}

func readInvitation(r *request) error {
	return r.withInvitation(func(ctx context.Context, by commands.Caller, id domain.ID) (*invite.Invitation, error) {
		i, err := r.deps.Invitations.Invitation(ctx, id)
		if err == nil && i.OrgID != by.Principal.Org.ID {
			return nil, domain.ErrInvitationNotFound
		}
		return i, err
	})
}

func revokeInvitation(r *request) error { return r.withInvitation(r.deps.Commands.RevokeInvitation) }

func resendInvitation(r *request) error { return r.withInvitation(r.deps.Commands.ResendInvitation) }

type previewJSON struct {
	OrgName    string       `json:"org_name"`
	Email      domain.Email `json:"email"`
	Role       domain.Role  `json:"role"`
	HasAccount bool         `json:"has_account"`
}

func previewInvitation(r *request) error {
	token := r.text(bind[tokenBody](r.body).Token)
	if err := r.invalid(); err != nil {
		return err
	}
	offer, err := r.deps.Commands.PreviewInvitation(r.ctx, token)
	if err != nil {
		return err
	}
	return r.ok(previewJSON{OrgName: offer.Org.Name, Email: offer.Invitation.Email, Role: offer.Invitation.Role, HasAccount: offer.Account.Exists()})
}

type acceptBody struct {
	Token    field `json:"token"`
	Password field `json:"password"`
	Name     field `json:"name"`
}

func acceptInvite(r *request) error {
	body := bind[acceptBody](r.body)
	cmd := commands.AcceptInvite{
		Token: r.text(body.Token), Password: r.optionalText(body.Password), Name: r.optionalName(body.Name), Delivery: r.delivery(),
	}
	if r.invalid() != nil {
		// The command will not run, and only the invitation tells whether the password is a new one.
		if offer, err := r.deps.Commands.PreviewInvitation(r.ctx, cmd.Token); err == nil && !offer.Account.Exists() {
			r.newPassword(body.Password)
		}
	}
	return r.signIn(fiber.StatusOK, func(by commands.Caller) (commands.SignIn, error) {
		return r.deps.Commands.AcceptInvite(r.ctx, by, cmd)
	})
}
