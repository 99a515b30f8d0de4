package signin

import (
	"github.com/gofiber/fiber/v2"

	"github.com/gatebook/gatebook/commands"
	"github.com/gatebook/gatebook/commands/signin"
	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/access"
	"github.com/gatebook/gatebook/domain/user"
	"github.com/gatebook/gatebook/httpapi/core"
	"github.com/gatebook/gatebook/httpapi/core/input"
	"github.com/gatebook/gatebook/httpapi/core/objects"
	"github.com/gatebook/gatebook/httpapi/core/tokens"
)

func (h Handlers) registerRoutes() []core.Route {
	return []core.Route{
		{
			Method: "POST", Path: core.Auth + "/register", Handle: h.register,
			Needs: access.Public, Limit: "register", Hashes: true,
			Doc: core.Doc{
				ID: "register", Tag: "Signing in", Summary: "Make an account and its organisation",
				Description: "The caller becomes owner and admin. A link to verify the address is mailed, and nothing waits for it.",
				Params:      []input.Param{tokens.DeliveryHeader},
				Body:        registerBody{}, Answers: tokens.SignedIn(fiber.StatusCreated),
				Errors: []*domain.Error{domain.ErrRegistrationDisabled, domain.ErrRegistrationFailed},
			},
		},
		{
			Method: "POST", Path: core.Auth + "/email-verification", Handle: h.requestVerification,
			Needs: access.Public, Limit: "email-verification",
			Doc: core.Doc{
				ID: "requestVerification", Tag: "Signing in", Summary: "Mail a link that proves an address",
				Description: "A new address gets a link to sign up, and an unverified account one to verify. Both last 24 hours.",
				Body:        objects.EmailRequest{}, Answers: core.OK(objects.Mailed{}),
			},
		},
		{
			Method: "POST", Path: core.Auth + "/signup", Handle: h.signUp,
			Needs: access.Public, Limit: "signup", Hashes: true,
			Doc: core.Doc{
				ID: "signup", Tag: "Signing in", Summary: "Make a verified account from a mailed link",
				Description: "Names that are left out come from the address. Someone with no organisation left gets their account back, after its MFA challenge if it has one.",
				Params:      []input.Param{tokens.DeliveryHeader},
				Body:        signupBody{}, Answers: append(core.OK(tokens.Challenge{}), tokens.SignedIn(fiber.StatusCreated)...),
				Errors: []*domain.Error{domain.ErrInvalidEmailToken, domain.ErrRegistrationDisabled, domain.ErrRegistrationFailed},
			},
		},
	}
}

type registerBody struct {
	_ struct{} `name:"RegisterRequest" example:"email=ana@example.com password=Correct-horse-1 name=Ana org_name=Acme"`

	Email      input.Field `json:"email" schema:"required"`
	Password   input.Field `json:"password" schema:"required format=password" doc:"At most 128 characters, and within the password policy."`
	Name       input.Field `json:"name" schema:"required minLength=1 maxLength=255"`
	OrgName    input.Field `json:"org_name" schema:"required minLength=2 maxLength=255"`
	Department input.Field `json:"department" schema:"minLength=1 maxLength=255"`
}

func (h Handlers) register(r *core.Request) error {
	body := input.Body[registerBody](r.In)
	cmd := signin.Register{
		Email: r.In.Email(body.Email), Password: r.In.NewPassword(body.Password), Name: r.In.Name(body.Name, 1),
		OrgName: r.In.OrgName(body.OrgName), Department: r.In.OptionalName(body.Department), Delivery: tokens.Delivery(r),
	}
	return h.Issuer.SignIn(r, fiber.StatusCreated, func(by commands.Caller) (signin.Result, error) {
		return h.Commands.Register(r.Ctx, by, cmd)
	})
}

func (h Handlers) requestVerification(r *core.Request) error {
	email := r.In.Email(input.Body[objects.EmailRequest](r.In).Email)
	if err := r.In.Err(); err != nil {
		return err
	}
	mailID, err := h.Commands.RequestVerification(r.Ctx, r.Caller(), email)
	if err != nil {
		return err
	}
	return r.OK(objects.Mailed{EmailID: mailID})
}

type signupBody struct {
	_ struct{} `name:"SignupRequest"`

	EmailToken input.Field `json:"email_token" schema:"required"`
	Password   input.Field `json:"password" schema:"required format=password" doc:"At most 128 characters, and within the password policy."`
	Name       input.Field `json:"name" schema:"minLength=1 maxLength=255"`
	FirstName  input.Field `json:"first_name" schema:"minLength=1 maxLength=255"`
	LastName   input.Field `json:"last_name" schema:"minLength=1 maxLength=255"`
	OrgName    input.Field `json:"org_name" schema:"minLength=2 maxLength=255"`
}

func (h Handlers) signUp(r *core.Request) error {
	body := input.Body[signupBody](r.In)
	cmd := signin.Signup{
		Token: r.In.Text(body.EmailToken), Password: r.In.NewPassword(body.Password),
		Profile: user.Profile{Name: r.In.OptionalName(body.Name), FirstName: r.In.OptionalName(body.FirstName), LastName: r.In.OptionalName(body.LastName)},
		OrgName: input.Optional(body.OrgName, r.In.OrgName), Delivery: tokens.Delivery(r),
	}
	return h.Issuer.SignIn(r, fiber.StatusCreated, func(by commands.Caller) (signin.Result, error) {
		return h.Commands.Signup(r.Ctx, by, cmd)
	})
}
