//go:build bench

package main

import (
	"bytes"
	"fmt"
	"io"
	"net/http"
	"time"

	"github.com/gatebook/gatebook/internal/testing/seed"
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

// readList keeps only the end of the answer. Holding many megabytes would slow the probes, which share this process.
func (c *connection) readList(path, token string, total int) error {
	if _, err := fmt.Fprintf(c, "GET%s%s HTTP/1.1\r\nHost: 127.0.0.1\r\n%s\r\n\r\n", api, path, token); err != nil {
		return err
	}
	response, err := http.ReadResponse(c.reader, nil)
	if err != nil {
		return err
	}
	defer response.Body.Close()
	var end tail
	if _, err := io.Copy(&end, response.Body); err != nil {
		return err
	}
	if response.StatusCode != http.StatusOK || !bytes.Contains(end, fmt.Append(nil, `"total":`, total)) {
		return fmt.Errorf("%s: got %d, ending in %s", path, response.StatusCode, end)
	}
	return nil
}

// tail keeps the last bytes that were written to it.
type tail []byte

func (t *tail) Write(p []byte) (int, error) {
	const kept = 300
	joined := append(*t, p[max(0, len(p)-kept):]...)
	*t = joined[max(0, len(joined)-kept):]
	return len(p), nil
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
