package shares

import (
	"context"
	"time"

	"github.com/gatebook/gatebook/domain"
)

const (
	maxDownloads        = 64
	maxDownloadsPerOrg  = 16
	maxDownloadsPerUser = 3
)

// downloads bounds the exports that one node streams at once, so that slow
// readers cannot use up its memory, and one tenant cannot take every slot.
type downloads struct{ ofUser, ofOrg, ofAnyone *queues }

func newDownloads() downloads {
	atMost := func(count int) *queues { return newQueues(count, count) }
	return downloads{atMost(maxDownloadsPerUser), atMost(maxDownloadsPerOrg), atMost(maxDownloads)}
}

// begin takes a slot, or refuses at once if there is none.
func (d downloads) begin(ctx context.Context, user, org string) (end func(), err error) {
	endOwn, err := enterAll(ctx, place{d.ofUser, user}, place{d.ofOrg, org})
	if err != nil {
		return nil, domain.RateLimited(5 * time.Second)
	}
	endShared, err := d.ofAnyone.enter(ctx, "")
	if err != nil {
		endOwn()
		return nil, domain.ErrUnavailable
	}
	return func() {
		endShared()
		endOwn()
	}, nil
}
