package httpapi

import (
	"context"

	"github.com/gatebook/gatebook/commands"
	"github.com/gatebook/gatebook/domain"
)

type emailBody struct {
	Email field `json:"email"`
}

type mailedJSON struct {
	Message string    `json:"message,omitempty"`
	EmailID domain.ID `json:"email_id"`
}

// askForMail serves the routes that take an address and answer with the id of a mail.
func (r *request) askForMail(message string, command func(context.Context, commands.Caller, domain.Email) (domain.ID, error)) error {
	email := r.email(bind[emailBody](r.body).Email)
	if err := r.invalid(); err != nil {
		return err
	}
	mailID, err := command(r.ctx, r.caller(), email)
	if err != nil {
		return err
	}
	return r.ok(mailedJSON{Message: message, EmailID: mailID})
}

func requestVerification(r *request) error {
	return r.askForMail("", r.deps.Commands.RequestVerification)
}

func changeEmail(r *request) error { return r.askForMail("", r.deps.Commands.RequestEmailChange) }

func forgotPassword(r *request) error {
	return r.askForMail("If an account with that email exists, a reset link has been sent.", r.deps.Commands.RequestPasswordReset)
}

func requestMagicLink(r *request) error {
	email := r.email(bind[emailBody](r.body).Email)
	if err := r.invalid(); err != nil {
		return err
	}
	return r.done(r.deps.Commands.RequestMagicLink(r.ctx, r.caller(), email), "If an account with that email exists, a sign-in link has been sent.")
}

type resetBody struct {
	Token       field `json:"token"`
	Password    field `json:"password"`
	NewPassword field `json:"new_password"`
}

func resetPassword(r *request) error {
	body := bind[resetBody](r.body)
	token, password := r.text(body.Token), r.newPassword(body.Password.or(body.NewPassword))
	if err := r.invalid(); err != nil {
		return err
	}
	by, err := r.visitor()
	if err != nil {
		return err
	}
	return r.done(r.deps.Commands.ResetPassword(r.ctx, by, token, password), "Your password has been reset successfully.")
}

func verifyEmail(r *request) error {
	token := r.text(bind[tokenBody](r.body).Token)
	if err := r.invalid(); err != nil {
		return err
	}
	return r.self(r.deps.Commands.VerifyEmail(r.ctx, r.caller(), token))
}
