package coalesce

import (
	"context"
	"errors"
	"slices"
	"strings"
	"sync"
	"testing"
	"testing/synctest"
)

func TestCallsThatArriveDuringABatchShareTheNextOne(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var sizes []int
		release := make(chan struct{})
		g := New(func(_ context.Context, inputs []int) (doubled []int, _ error) {
			sizes = append(sizes, len(inputs))
			<-release
			for _, n := range inputs {
				doubled = append(doubled, 2*n)
			}
			return doubled, nil
		})
		var callers sync.WaitGroup
		for n := range 10 {
			callers.Go(func() {
				if got, err := g.Do(n); got != 2*n || err != nil {
					t.Errorf("Do(%d) = %d, %v", n, got, err)
				}
			})
			synctest.Wait()
		}
		close(release)
		callers.Wait()
		if !slices.Equal(sizes, []int{1, 9}) {
			t.Errorf("batches of %v, want 1 and 9", sizes)
		}
	})
}

func TestAFailedBatchFailsOnlyItsOwnCalls(t *testing.T) {
	refused := errors.New("refused")
	g := New(func(_ context.Context, inputs []string) ([]string, error) {
		switch inputs[0] {
		case "error":
			return nil, refused
		case "panic":
			panic("broken")
		}
		return inputs, nil
	})
	if _, err := g.Do("error"); !errors.Is(err, refused) {
		t.Errorf("got %v, want the batch's error", err)
	}
	if _, err := g.Do("panic"); err == nil || !strings.Contains(err.Error(), "broken") {
		t.Errorf("got %v, want the panic", err)
	}
	if got, err := g.Do("fine"); got != "fine" || err != nil {
		t.Errorf("got %q, %v after the failures", got, err)
	}
}
