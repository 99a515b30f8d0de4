//go:build bench

package main

import (
	"fmt"
	"time"

	"github.com/gatebook/gatebook/internal/seed"
)

const (
	largeOrgSize = 20_000
	hugeOrgSize  = 100_000
	asOfNow      = "as_of=9999-01-01T00:00:00Z"
)

var hugeOrgReads = []struct{ name, label, query string }{
	{"list", "All of them", ""},
	{"first-page", "The first page", "page[limit]=200"},
	{"last-page", "The last page", "page[limit]=200&page[offset]=99800"},
	{"past-list", "All of them `as_of`", asOfNow},
	{"past-one", "`as_of` with `page[limit]=1`", asOfNow + "&page[limit]=1"},
	{"past-last-page", "The last page `as_of`", asOfNow + "&page[limit]=200&page[offset]=99800"},
}

func (t *tenants) largeOrg(size int) (owner, error) {
	o, err := t.register()
	if err != nil {
		return o, err
	}
	return o, seed.Members(t.ctx, t.core.Store, o.orgID, size-1)
}

func (c *connection) readList(path, token string, total int) error {
	_, err := c.call("GET"+api+path, token, "", fmt.Sprint(`"total":`, total))
	return err
}

func (t *tenants) measureHugeOrg(s *suite, huge owner) error {
	for _, read := range hugeOrgReads {
		err := s.once("tenants/huge-"+read.name, t.node, func() (sample, error) {
			started := time.Now()
			err := t.connected(func(c *connection) error { return c.readList("/members?"+read.query, huge.token, hugeOrgSize) })
			return sample{took: time.Since(started)}, err
		})
		if err != nil {
			return err
		}
	}
	return nil
}
