package httpapi

import (
	"errors"
	"testing"

	"github.com/google/uuid"

	"github.com/gatebook/gatebook/domain"
)

func TestOneUsersDownloadsLeaveRoomForOthersAndTheOperator(t *testing.T) {
	var d downloads
	begin := func(userID domain.ID, want error) (end func()) {
		t.Helper()
		end, err := d.begin(userID)
		if !errors.Is(err, want) {
			t.Fatalf("got %v, want %v", err, want)
		}
		return end
	}
	greedy := uuid.New()
	var end func()
	for range maxDownloadsPerUser {
		end = begin(greedy, nil)
	}
	begin(greedy, domain.RateLimited(0))
	for range maxDownloads - maxDownloadsPerUser {
		begin(uuid.New(), nil)
	}
	begin(uuid.New(), domain.ErrUnavailable)
	begin(domain.None, nil)

	end()
	begin(greedy, nil)
}
