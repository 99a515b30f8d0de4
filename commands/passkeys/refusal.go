package passkeys

import (
	"context"
	"errors"
	"fmt"

	"github.com/gatebook/gatebook/domain"
)

var (
	errCeremonyUnknown = because(domain.ErrInvalidCeremony, "the ceremony token is wrong or has expired")
	errCeremonySpent   = because(domain.ErrInvalidCeremony, "the ceremony token was used before")
	errPasskeyUnknown  = because(domain.ErrPasskeyRefused, "the account has no such passkey")
)

// explainedRefusal is a refusal with its cause, which the operator is told and the client is not.
type explainedRefusal struct {
	refusal error
	cause   string
}

func because(refusal error, cause string) error { return &explainedRefusal{refusal, cause} }

func (r *explainedRefusal) Error() string { return r.cause }
func (r *explainedRefusal) Unwrap() error { return r.refusal }

// logRefusal returns the error for the client. In a sign-in, userID is only what the answer claims.
func (s *Service) logRefusal(ctx context.Context, ceremony string, userID domain.ID, err error) error {
	refusal, refused := errors.AsType[*domain.Error](err)
	if !refused {
		return err
	}
	// Cut short, since a cause can quote the client's answer.
	s.Logger.InfoContext(ctx, "passkey refused", "ceremony", ceremony, "user_id", userID, "cause", fmt.Sprintf("%.500s", err))
	return refusal
}
