package httpapi

import (
	"errors"

	"github.com/gofiber/fiber/v2"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/access"
)

// forwardAuth tells a proxy who is calling. The organisation must be named,
// because anyone can be admin of one of their own.
func forwardAuth(r *request) error {
	err := r.authenticate(access.ReadAccount)
	if errors.Is(err, domain.ErrUserNotFound) {
		// A proxy takes anything but 401 and 403 for a failure of its own.
		err = domain.ErrAuthenticationFailed
	}
	if err != nil {
		return err
	}
	p := r.principal
	orgID, role := p.Org.ID, optional(r.query("role"), r.role)
	if asked := r.query("org"); asked.text != "any" {
		orgID = r.id(asked)
	}
	switch err := r.invalid(); {
	case err != nil:
		return err
	case orgID != p.Org.ID:
		return domain.ErrInsufficientRole.WithDetail("The token is for another organisation.")
	case !p.Membership.Role.AtLeast(role):
		return domain.ErrInsufficientRole
	}
	r.http.Set("X-Auth-User-Id", p.User.ID.String())
	r.http.Set("X-Auth-Org-Id", p.Org.ID.String())
	r.http.Set("X-Auth-Role", string(p.Membership.Role))
	if p.User.EmailVerified {
		r.http.Set("X-Auth-Email", string(p.User.Email))
	}
	r.http.Status(fiber.StatusOK)
	return nil
}
