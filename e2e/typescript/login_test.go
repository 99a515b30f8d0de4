//go:build typescript

// Package typescript_test runs the client that `npm run build` generates and compiles here.
package typescript_test

import (
	"os/exec"
	"testing"

	"github.com/gatebook/gatebook/internal/testing/apitest"
	"github.com/gatebook/gatebook/internal/testing/testenv"
)

func TestMain(m *testing.M) { testenv.Main(m) }

func TestTheGeneratedClientSignsIn(t *testing.T) {
	n := apitest.Start(t)
	ana := n.Register("ana@example.com", "Acme")
	output, err := exec.CommandContext(t.Context(), "node", "login.js", n.URL, ana.Email, apitest.Password).CombinedOutput()
	if want := "ana@example.com is admin of Acme\n"; err != nil || string(output) != want {
		t.Fatalf("got %v and %s, want %s", err, output, want)
	}
}
