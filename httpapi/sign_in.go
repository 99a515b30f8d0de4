package httpapi

import (
	"github.com/gofiber/fiber/v2"

	"github.com/gatebook/gatebook/commands"
	"github.com/gatebook/gatebook/domain/user"
)

// minOrgName is the fewest characters in an organisation's name, except on /google.
const minOrgName = 2

type registerBody struct {
	Email      field `json:"email"`
	Password   field `json:"password"`
	Name       field `json:"name"`
	OrgName    field `json:"org_name"`
	Department field `json:"department"`
}

func register(r *request) error {
	body := bind[registerBody](r.body)
	cmd := commands.Register{
		Email: r.email(body.Email), Password: r.newPassword(body.Password), Name: r.name(body.Name, 1),
		OrgName: r.orgName(body.OrgName), Department: r.optionalName(body.Department), Delivery: r.delivery(),
	}
	return r.signIn(fiber.StatusCreated, func(by commands.Caller) (commands.SignIn, error) {
		return r.deps.Commands.Register(r.ctx, by, cmd)
	})
}

func (r *request) orgName(f field) string { return r.name(f, minOrgName) }

type loginBody struct {
	Email    field `json:"email"`
	Username field `json:"username"`
	Password field `json:"password"`
	OrgID    field `json:"org_id"`
}

func login(r *request) error {
	body := bind[loginBody](r.body)
	cmd := commands.Login{
		Email: r.email(body.Email.or(body.Username)), Password: r.text(body.Password),
		OrgID: optional(body.OrgID, r.id), Delivery: r.delivery(),
	}
	return r.signIn(fiber.StatusOK, func(by commands.Caller) (commands.SignIn, error) {
		return r.deps.Commands.Login(r.ctx, by, cmd)
	})
}

type googleBody struct {
	IDToken field `json:"id_token"`
	OrgName field `json:"org_name"`
}

func loginWithGoogle(r *request) error {
	body := bind[googleBody](r.body)
	cmd := commands.GoogleLogin{IDToken: r.text(body.IDToken), OrgName: r.optionalName(body.OrgName), Delivery: r.delivery()}
	return r.signIn(fiber.StatusOK, func(by commands.Caller) (commands.SignIn, error) {
		return r.deps.Commands.LoginWithGoogle(r.ctx, by, cmd)
	})
}

type signupBody struct {
	EmailToken field `json:"email_token"`
	Password   field `json:"password"`
	Name       field `json:"name"`
	FirstName  field `json:"first_name"`
	LastName   field `json:"last_name"`
	OrgName    field `json:"org_name"`
}

func signUp(r *request) error {
	body := bind[signupBody](r.body)
	cmd := commands.Signup{
		Token: r.text(body.EmailToken), Password: r.newPassword(body.Password),
		Profile: user.Profile{Name: r.optionalName(body.Name), FirstName: r.optionalName(body.FirstName), LastName: r.optionalName(body.LastName)},
		OrgName: optional(body.OrgName, r.orgName), Delivery: r.delivery(),
	}
	return r.signIn(fiber.StatusCreated, func(by commands.Caller) (commands.SignIn, error) {
		return r.deps.Commands.Signup(r.ctx, by, cmd)
	})
}

type tokenBody struct {
	Token field `json:"token"`
}

func loginWithMagicLink(r *request) error {
	token, delivery := r.text(bind[tokenBody](r.body).Token), r.delivery()
	return r.signIn(fiber.StatusOK, func(by commands.Caller) (commands.SignIn, error) {
		return r.deps.Commands.LoginWithMagicLink(r.ctx, by, token, delivery)
	})
}
