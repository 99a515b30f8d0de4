// Package mfa serves two-step verification with one-time codes.
package mfa

import (
	"github.com/gatebook/gatebook/commands/mfa"
	"github.com/gatebook/gatebook/commands/signin"
	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/httpapi/core"
	"github.com/gatebook/gatebook/httpapi/core/tokens"
)

// Handlers holds what the routes need.
type Handlers struct {
	Commands *mfa.Service
	SignIn   *signin.Service
	Issuer   *tokens.Issuer
}

// Feature declares what the package adds to the server.
func (h Handlers) Feature() core.Feature {
	return core.Feature{
		Routes: h.routes(),
		Tags:   []core.Tag{{Name: "MFA", Doc: "One-time codes."}},
		Withholds: map[domain.Kind]string{
			domain.KindTOTP:     "The seed of the codes is a secret.",
			domain.KindRecovery: "The hashes of recovery codes are secrets.",
		},
	}
}
