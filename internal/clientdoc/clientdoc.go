// Package clientdoc fetches the metadata documents by which OAuth clients describe themselves.
package clientdoc

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"
	"time"

	"github.com/maypok86/otter/v2"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/oauth"
	"github.com/gatebook/gatebook/internal/outbound"
)

const (
	maxSize   = 16 << 10
	maxCached = 500
	// keep spans one sign-in. A client's change is seen that much later at most.
	keep = 5 * time.Minute
)

// Documents is safe for concurrent use.
type Documents struct {
	client *http.Client
	allow  func(ctx context.Context, limit, subject string) error
	now    func() time.Time
	cache  *otter.Cache[string, fetched]
}

type fetched struct {
	settings oauth.Settings
	at       time.Time
}

// New fetches through the guard, as often as allow lets a network.
func New(guard *outbound.Guard, allow func(ctx context.Context, limit, subject string) error, now func() time.Time) *Documents {
	return &Documents{client: guard.Client(), allow: allow, now: now, cache: otter.Must(&otter.Options[string, fetched]{MaximumSize: maxCached})}
}

// Get returns domain.ErrClientNotFound, with the cause, unless the document is valid.
func (d *Documents) Get(ctx context.Context, address, network string) (oauth.Settings, error) {
	if hit, ok := d.cache.GetIfPresent(address); ok && d.now().Sub(hit.at) < keep {
		return hit.settings, nil
	}
	if err := d.allow(ctx, "oauth-document", network); err != nil {
		return oauth.Settings{}, err
	}
	metadata, cause := d.fetch(ctx, address)
	if cause != "" {
		return oauth.Settings{}, domain.ErrClientNotFound.WithDetail("The client's metadata document " + cause + ".")
	}
	settings, err := metadata.Settings(address)
	if flawed, ok := errors.AsType[*domain.Error](err); ok {
		return settings, domain.ErrClientNotFound.WithDetail(fmt.Sprintf("In the client's metadata document, %s %s.", flawed.Fields[0].Field, flawed.Fields[0].Message))
	}
	d.cache.Set(address, fetched{settings, d.now()})
	return settings, nil
}

// fetch words its failures itself: a network error would tell what a name resolves to.
func (d *Documents) fetch(ctx context.Context, address string) (metadata oauth.Metadata, cause string) {
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, address, nil)
	if err != nil {
		return metadata, outbound.ErrNotAllowed.Error()
	}
	request.Header.Set("Accept", "application/json")
	answer, err := d.client.Do(request)
	for _, known := range []error{outbound.ErrNotAllowed, outbound.ErrRedirect, outbound.ErrTooLarge, outbound.ErrTimeout} {
		if errors.Is(err, known) {
			return metadata, known.Error()
		}
	}
	if err != nil {
		return metadata, "cannot be reached"
	}
	defer answer.Body.Close()
	body, err := io.ReadAll(io.LimitReader(answer.Body, maxSize+1))
	switch {
	case answer.StatusCode != http.StatusOK:
		return metadata, fmt.Sprintf("is answered with the status %d", answer.StatusCode)
	case len(body) > maxSize:
		return metadata, fmt.Sprintf("has more than %d bytes", maxSize)
	case err != nil || json.Unmarshal(body, &metadata) != nil:
		return metadata, "is not a JSON object with fields of the right types"
	}
	return metadata, ""
}
