package httpapi

import (
	"encoding/json"

	"github.com/gofiber/fiber/v2"

	"github.com/gatebook/gatebook/commands"
	"github.com/gatebook/gatebook/domain/access"
)

// self answers with the caller's own record, unless the command failed.
func (r *request) self(p *access.Principal, err error) error {
	if err != nil {
		return err
	}
	return r.ok(selfOf(p))
}

func me(r *request) error {
	encoded, err := r.view.Encoded(r.token.Credential, r.principal, func(p *access.Principal) ([]byte, error) { return json.Marshal(selfOf(p)) })
	return r.send(fiber.StatusOK, encoded, err)
}

type profileBody struct {
	Name         field `json:"name"`
	FirstName    field `json:"first_name"`
	LastName     field `json:"last_name"`
	Department   field `json:"department"`
	DefaultOrgID field `json:"default_org_id"`
}

func updateMe(r *request) error {
	body := bind[profileBody](r.body)
	cmd := commands.UpdateProfile{
		Name:      given(body.Name, func(f field) string { return r.name(f, 1) }),
		FirstName: given(body.FirstName, r.optionalName), LastName: given(body.LastName, r.optionalName),
		Department: given(body.Department, r.optionalName), DefaultOrgID: clearable(body.DefaultOrgID, r.id),
	}
	if err := r.invalid(); err != nil {
		return err
	}
	return r.self(r.deps.Commands.UpdateProfile(r.ctx, r.caller(), cmd))
}

type changePasswordBody struct {
	OldPassword field `json:"old_password"`
	NewPassword field `json:"new_password"`
}

func changePassword(r *request) error {
	body := bind[changePasswordBody](r.body)
	oldPassword, newPassword := r.text(body.OldPassword), r.newPassword(body.NewPassword)
	if err := r.invalid(); err != nil {
		return err
	}
	by := r.caller()
	after, err := r.deps.Commands.ChangePassword(r.ctx, by, oldPassword, newPassword)
	if err == nil && by.Browser != "" {
		// A new password makes every browser unknown, and this one should not be.
		err = r.markBrowser(by, after)
	}
	return r.self(after, err)
}

func eraseMe(r *request) error {
	err := r.deps.Commands.EraseUser(r.ctx, r.caller(), r.principal.User.ID)
	if err == nil {
		r.clearCookies()
	}
	return r.done(err, "Your account has been erased.")
}
