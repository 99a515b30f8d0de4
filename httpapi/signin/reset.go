package signin

import (
	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/access"
	"github.com/gatebook/gatebook/httpapi/core"
	"github.com/gatebook/gatebook/httpapi/core/input"
	"github.com/gatebook/gatebook/httpapi/core/objects"
)

func (h Handlers) resetRoutes() []core.Route {
	return []core.Route{
		{
			Method: "POST", Path: core.Auth + "/forgot-password", Handle: h.forgotPassword,
			Needs: access.Public, Limit: "forgot-password", Form: true,
			Doc: core.Doc{
				ID: "forgotPassword", Tag: "Signing in", Summary: "Mail a link to reset the password",
				Body: objects.EmailRequest{}, Answers: core.OK(resetMailedJSON{}),
			},
		},
		{
			Method: "POST", Path: core.Auth + "/reset-password", Handle: h.resetPassword,
			Needs: access.Public, Limit: "reset-password", Form: true, Hashes: true,
			Doc: core.Doc{
				ID: "resetPassword", Tag: "Signing in", Summary: "Set a password with a mailed link",
				Description: "Ends every session and API key. MFA stays on.",
				Body:        resetBody{}, Answers: core.OK(objects.Message{}),
				Errors: []*domain.Error{domain.ErrInvalidResetToken},
			},
		},
	}
}

type resetMailedJSON struct {
	_ struct{} `name:"ResetMailed" doc:"The same whether or not the address has an account."`

	Message string    `json:"message"`
	EmailID domain.ID `json:"email_id"`
}

func (h Handlers) forgotPassword(r *core.Request) error {
	email := r.In.Email(input.Body[objects.EmailRequest](r.In).Email)
	if err := r.In.Err(); err != nil {
		return err
	}
	mailID, err := h.Account.RequestPasswordReset(r.Ctx, r.Caller(), email)
	if err != nil {
		return err
	}
	return r.OK(resetMailedJSON{Message: "If an account with that email exists, a reset link has been sent.", EmailID: mailID})
}

type resetBody struct {
	_ struct{} `name:"ResetPasswordRequest"`

	Token       input.Field `json:"token" schema:"required"`
	Password    input.Field `json:"password" schema:"format=password" doc:"Required, unless new_password is given."`
	NewPassword input.Field `json:"new_password" schema:"format=password" doc:"Another name for password."`
}

func (h Handlers) resetPassword(r *core.Request) error {
	body := input.Body[resetBody](r.In)
	token, password := r.In.Text(body.Token), r.In.NewPassword(body.Password.Or(body.NewPassword))
	if err := r.In.Err(); err != nil {
		return err
	}
	by, err := r.Visitor()
	if err != nil {
		return err
	}
	return r.Done(h.Account.ResetPassword(r.Ctx, by, token, password), "Your password has been reset successfully.")
}
