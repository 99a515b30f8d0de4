package testenv_test

import (
	"context"
	"net"
	"os/exec"
	"sync"
	"testing"

	"github.com/gatebook/gatebook/internal/testing/testenv"
)

// keepStartingPrograms does what parallel tests do. Each child holds copies of our sockets until it runs its program.
func keepStartingPrograms(t *testing.T) {
	ctx, stop := context.WithCancel(t.Context())
	var starting sync.WaitGroup
	t.Cleanup(func() { stop(); starting.Wait() })
	for range 4 {
		starting.Go(func() {
			for ctx.Err() == nil {
				if err := exec.Command("true").Run(); err != nil {
					t.Error(err)
					return
				}
			}
		})
	}
}

func TestAFreePortIsFreeWhileProgramsStart(t *testing.T) {
	keepStartingPrograms(t)
	for range 500 {
		listener, err := net.Listen("tcp", testenv.FreeAddress(t))
		if err != nil {
			t.Fatal(err)
		}
		_ = listener.Close()
	}
}

func TestSMTPComesBackOnItsPortWhileProgramsStart(t *testing.T) {
	keepStartingPrograms(t)
	server := testenv.SMTP(t)
	for range 500 {
		server.Stop()
		server.Start()
	}
}
