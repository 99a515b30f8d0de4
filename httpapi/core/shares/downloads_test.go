package shares

import (
	"errors"
	"testing"

	"github.com/google/uuid"

	"github.com/gatebook/gatebook/domain"
)

func TestOneTenantsDownloadsLeaveRoomForOthers(t *testing.T) {
	d, anyone := newDownloads(), uuid.NewString
	begin := func(user, org string, want error) (end func()) {
		t.Helper()
		end, err := d.begin(t.Context(), user, org)
		if !errors.Is(err, want) {
			t.Fatalf("got %v, want %v", err, want)
		}
		return end
	}
	var end func()
	for range maxDownloadsPerUser {
		end = begin("greedy", anyone(), nil)
	}
	begin("greedy", anyone(), domain.RateLimited(0))
	for range maxDownloadsPerOrg {
		begin(anyone(), "crowded", nil)
	}
	begin(anyone(), "crowded", domain.RateLimited(0))
	for range maxDownloads - maxDownloadsPerUser - maxDownloadsPerOrg {
		begin(anyone(), anyone(), nil)
	}
	begin(anyone(), anyone(), domain.ErrUnavailable)

	end()
	begin("greedy", anyone(), nil)
}
