// Package account tests signing up and in, sessions, MFA, invitations and organisations through the API.
package account

import (
	"testing"

	"github.com/gatebook/gatebook/internal/testing/testenv"
)

func TestMain(m *testing.M) { testenv.Main(m) }
