package client

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"strings"
	"time"
)

const (
	authPath     = "/api/v1/auth"
	operatorPath = "/api/v1/admin"
	// answerTimeout bounds every call but a download, which takes as long as its context allows.
	answerTimeout = 30 * time.Second
)

// Client is one Gatebook.
type Client struct {
	baseURL string
	http    *http.Client
}

// Option changes how a Client works.
type Option func(*Client)

// WithHTTPClient sends every request through the given client, without following redirects.
func WithHTTPClient(httpClient *http.Client) Option {
	return func(c *Client) { c.http = new(*httpClient) }
}

// New returns a client for the Gatebook at a URL such as https://auth.example.com.
func New(baseURL string, options ...Option) *Client {
	c := &Client{baseURL: strings.TrimRight(baseURL, "/"), http: &http.Client{}}
	for _, option := range options {
		option(c)
	}
	// The API never redirects, and a redirect could carry a password elsewhere.
	c.http.CheckRedirect = func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse }
	return c
}

// Health returns nil if the process is alive.
func (c *Client) Health(ctx context.Context) error {
	return do(ctx, c, get("/healthz", nil))
}

// Ready returns nil if the node can serve.
func (c *Client) Ready(ctx context.Context) error {
	return do(ctx, c, get("/readyz", nil))
}

// call is one request.
type call struct {
	method, path string
	query        url.Values
	body         any
	bearer       string
	// wait is how long the server may hold its answer back.
	wait time.Duration
}

// sender adds its credential to a call. An answer that it returns is a success.
type sender interface {
	send(ctx context.Context, c call) (*http.Response, error)
}

func (c *Client) send(ctx context.Context, out call) (*http.Response, error) {
	var body []byte
	if out.body != nil {
		var err error
		if body, err = json.Marshal(out.body); err != nil {
			return nil, fmt.Errorf("gatebook: %w", err)
		}
	}
	// Without its id, "end this session" would be "end all others".
	if strings.HasSuffix(out.path, "/") || strings.Contains(out.path, "//") {
		return nil, fmt.Errorf("gatebook: %s %s: the id is empty", out.method, out.path)
	}
	request, err := http.NewRequestWithContext(ctx, out.method, c.baseURL+out.path, bytes.NewReader(body))
	if err != nil {
		return nil, fmt.Errorf("gatebook: %w", err)
	}
	request.URL.RawQuery = out.query.Encode()
	request.Header.Set("Token-Delivery", "body")
	if body != nil {
		request.Header.Set("Content-Type", "application/json")
	}
	if out.bearer != "" {
		request.Header.Set("Authorization", "Bearer "+out.bearer)
	}
	answer, err := c.http.Do(request)
	if err != nil {
		return nil, fmt.Errorf("gatebook: %w", err)
	}
	if answer.StatusCode >= http.StatusMultipleChoices {
		defer answer.Body.Close()
		return nil, problemOf(answer)
	}
	return answer, nil
}

// fetch makes a call and decodes its answer.
func fetch[T any](ctx context.Context, via sender, c call) (*T, error) {
	ctx, cancel := context.WithTimeout(ctx, answerTimeout+c.wait)
	defer cancel()
	answer, err := via.send(ctx, c)
	if err != nil {
		return nil, err
	}
	defer answer.Body.Close()
	var value T
	body, err := io.ReadAll(answer.Body)
	if err == nil {
		err = json.Unmarshal(body, &value)
	}
	if err != nil {
		return nil, fmt.Errorf("gatebook: read the answer to %s %s: %w", c.method, c.path, err)
	}
	return &value, nil
}

// do makes a call whose answer only confirms it.
func do(ctx context.Context, via sender, c call) error {
	_, err := fetch[struct{}](ctx, via, c)
	return err
}

// download copies an answer of any length.
func download(ctx context.Context, via sender, w io.Writer, c call) error {
	answer, err := via.send(ctx, c)
	if err != nil {
		return err
	}
	defer answer.Body.Close()
	if _, err := io.Copy(w, answer.Body); err != nil {
		return fmt.Errorf("gatebook: download %s: %w", c.path, err)
	}
	return nil
}

func get(path string, query url.Values) call { return call{method: "GET", path: path, query: query} }
func post(path string, body any) call        { return call{method: "POST", path: path, body: body} }
func patch(path string, body any) call       { return call{method: "PATCH", path: path, body: body} }
func remove(path string) call                { return call{method: "DELETE", path: path} }

// segment keeps an id within its own part of a path, also for a proxy that resolves "..".
func segment(id string) string { return "/" + strings.ReplaceAll(url.PathEscape(id), ".", "%252E") }

// text is a body of a few strings.
type text map[string]string
