package core

import (
	"crypto/sha256"
	"crypto/subtle"
	"strings"

	"github.com/gofiber/fiber/v2"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/access"
)

// Operator is a token for the operator's API.
type Operator struct {
	access.Operator
	Secret string
}

// authenticateOperator sets Operator and, on a route that is InOrg, Principal.
func (r *Request) authenticateOperator(protocol *Protocol) error {
	if protocol.Operator == nil {
		r.Operator = r.server.operatorOf(r.HTTP)
	} else if operator, err := protocol.Operator(r); err != nil {
		return err
	} else {
		r.Operator = &Operator{Operator: operator}
	}
	if err := r.Require(r.route.Needs); err != nil {
		return err
	}
	// Sync also fails if a connection pooler has switched us to a standby.
	if err := r.Sync(); err != nil || !r.route.InOrg {
		return err
	}
	r.Token.OrgID = r.In.PathID("id")
	for _, name := range r.HTTP.Route().Params {
		if strings.HasSuffix(name, "_id") {
			r.In.PathID(name) // A 422 names every bad field.
		}
	}
	if err := r.In.Err(); err != nil {
		return err
	}
	r.In.ReadIDFrom(r.route.IDParam)
	p, err := r.View.Reload(r.Token.Credential)
	if err == nil && !p.Org.Exists() {
		return domain.ErrOrgNotFound
	}
	p.StandInForOperator()
	r.Principal = p
	return err
}

// operatorOf returns the operator whose secret is the request's bearer token, or nil.
func (s *Server) operatorOf(c *fiber.Ctx) (found *Operator) {
	token, _ := bearer(c)
	given := sha256.Sum256([]byte(token))
	for i := range s.config.Operators {
		// Comparing digests hides the secrets' lengths too.
		if secret := sha256.Sum256([]byte(s.config.Operators[i].Secret)); subtle.ConstantTimeCompare(given[:], secret[:]) == 1 {
			found = &s.config.Operators[i]
		}
	}
	return found
}
