package httpapi

import (
	"sync"
	"time"

	"github.com/gatebook/gatebook/domain"
)

const (
	maxDownloads        = 16
	maxDownloadsPerUser = 3
)

// downloads bounds the exports that one node streams at once, so that slow
// readers cannot use up its memory, nor one of them everybody's share.
type downloads struct {
	mu     sync.Mutex
	total  int
	byUser map[domain.ID]int
}

// begin takes no user for the operator, who is not counted.
func (d *downloads) begin(userID domain.ID) (end func(), err error) {
	if userID == domain.None {
		return func() {}, nil
	}
	d.mu.Lock()
	defer d.mu.Unlock()
	switch {
	case d.byUser[userID] >= maxDownloadsPerUser:
		return nil, domain.RateLimited(5 * time.Second)
	case d.total >= maxDownloads:
		return nil, domain.ErrUnavailable
	case d.byUser == nil:
		d.byUser = map[domain.ID]int{}
	}
	d.total++
	d.byUser[userID]++
	return func() {
		d.mu.Lock()
		defer d.mu.Unlock()
		d.total--
		if d.byUser[userID]--; d.byUser[userID] == 0 {
			delete(d.byUser, userID)
		}
	}, nil
}
