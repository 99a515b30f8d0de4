package shares

import (
	"context"
	"testing"
)

func TestNetworksThatFloodTheHashWorkersLeaveANewOneItsTurn(t *testing.T) {
	const workers = 2
	s := New(16, workers)
	// With a context that has ended, whoever would have to wait is refused.
	impatient, cancel := context.WithCancel(t.Context())
	cancel()
	for _, c := range []struct {
		network string
		want    int
	}{{"first", workers + 1}, {"second", 1}, {"third", 1}} {
		got := 0
		for range 20 {
			if _, err := s.Hash(impatient, c.network); err == nil {
				got++
			}
		}
		if got != c.want {
			t.Errorf("the %s network has %d requests at the workers, want %d", c.network, got, c.want)
		}
	}
}
