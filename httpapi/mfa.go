package httpapi

import (
	"github.com/gofiber/fiber/v2"

	"github.com/gatebook/gatebook/commands"
)

type codeBody struct {
	MFAToken field `json:"mfa_token"`
	Code     field `json:"code"`
	Recovery field `json:"recovery"`
}

func (r *request) code(body codeBody) commands.Code {
	return commands.Code{Text: r.text(body.Code), Recovery: optional(body.Recovery, r.boolean)}
}

type enrolmentJSON struct {
	Secret string `json:"secret"`
	URI    string `json:"provisioning_uri"`
	QRCode string `json:"qr_code"`
}

func setUpMFA(r *request) error {
	enrolment, err := r.deps.Commands.SetUpMFA(r.ctx, r.caller())
	if err != nil {
		return err
	}
	return r.ok(enrolmentJSON(enrolment))
}

type recoveryCodesJSON struct {
	RecoveryCodes []string `json:"recovery_codes"`
}

func (r *request) recoveryCodes(codes []string, err error) error {
	if err != nil {
		return err
	}
	return r.ok(recoveryCodesJSON{codes})
}

func enableMFA(r *request) error {
	code := r.text(bind[codeBody](r.body).Code)
	if err := r.invalid(); err != nil {
		return err
	}
	return r.recoveryCodes(r.deps.Commands.EnableMFA(r.ctx, r.caller(), code))
}

func passChallenge(r *request) error {
	body := bind[codeBody](r.body)
	token, code := r.text(body.MFAToken), r.code(body)
	return r.signIn(fiber.StatusOK, func(by commands.Caller) (commands.SignIn, error) {
		return r.deps.Commands.PassChallenge(r.ctx, by, token, code)
	})
}

func disableMFA(r *request) error {
	code := r.code(bind[codeBody](r.body))
	if err := r.invalid(); err != nil {
		return err
	}
	return r.done(r.deps.Commands.DisableMFA(r.ctx, r.caller(), code), "Two-step verification is off.")
}

func replaceRecoveryCodes(r *request) error {
	code := r.code(bind[codeBody](r.body))
	if err := r.invalid(); err != nil {
		return err
	}
	return r.recoveryCodes(r.deps.Commands.ReplaceRecoveryCodes(r.ctx, r.caller(), code))
}
