package apitest

import (
	"bytes"
	"encoding/json"
	"io"
	"net/http"
	"strconv"
	"strings"
	"testing"
	"time"
)

// JSON is a request body. Tests write bodies loosely, because they also send wrong ones.
type JSON map[string]any

// Option changes a request before it is sent.
type Option func(*http.Request)

// Header sets a header.
func Header(name, value string) Option { return func(r *http.Request) { r.Header.Set(name, value) } }

// Bearer sends a token.
func Bearer(token string) Option { return Header("Authorization", "Bearer "+token) }

// Response is an answer that has been read whole.
type Response struct {
	Status  int
	Header  http.Header
	Cookies []*http.Cookie
	Body    []byte

	t    testing.TB
	call string
}

var client = &http.Client{
	Timeout:       time.Minute,
	Transport:     &http.Transport{MaxIdleConnsPerHost: 64},
	CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse },
}

// Call sends a request, from any goroutine. A path without a leading slash lies
// under /api/v1/auth. A string body is sent as it is, and any other as JSON.
// The test fails if the exchange departs from the OpenAPI document.
func (n *Node) Call(method, path string, body any, options ...Option) *Response {
	n.t.Helper()
	if !strings.HasPrefix(path, "/") {
		path = "/api/v1/auth/" + path
	}
	response := &Response{t: n.t, call: method + " " + path}
	if err := n.exchange(method, path, body, options, response); err != nil {
		n.t.Errorf("%s: %v", response.call, err)
	}
	return response
}

func (n *Node) exchange(method, path string, body any, options []Option, into *Response) (err error) {
	var sent []byte
	if text, raw := body.(string); raw {
		sent = []byte(text)
	} else if body != nil {
		if sent, err = json.Marshal(body); err != nil {
			return err
		}
	}
	request, err := http.NewRequest(method, n.URL+path, bytes.NewReader(sent))
	if err != nil {
		return err
	}
	if body != nil {
		request.Header.Set("Content-Type", "application/json")
	}
	given := request.Body
	for _, option := range options {
		option(request)
	}
	var replaced *logBuffer
	if request.Body != given && request.Body != nil {
		replaced = &logBuffer{}
		request.Body = io.NopCloser(io.TeeReader(request.Body, replaced))
	}
	answer, err := client.Do(request)
	if err != nil {
		return err
	}
	defer answer.Body.Close()
	into.Status, into.Header, into.Cookies = answer.StatusCode, answer.Header, answer.Cookies()
	if into.Body, err = io.ReadAll(answer.Body); err != nil {
		return err
	}
	if replaced != nil {
		replaced.mu.Lock()
		defer replaced.mu.Unlock()
		sent = replaced.text.Bytes()
	}
	return CheckExchange(request, sent, into)
}

// Want ends the test unless the status is this one.
func (r *Response) Want(status int) *Response {
	r.t.Helper()
	if r.Status != status {
		r.t.Fatalf("%s: got %d %s, want %d", r.call, r.Status, r.Body, status)
	}
	return r
}

// WantProblem ends the test unless the answer is a problem with this status and code.
func (r *Response) WantProblem(status int, code string) *Response {
	r.t.Helper()
	if r.Status != status || r.Text("code") != code {
		r.t.Fatalf("%s: got %d %s, want %d %s", r.call, r.Status, r.Body, status, code)
	}
	return r
}

// Raw returns the JSON at a path such as "members.0.role", or nil.
func (r *Response) Raw(path string) json.RawMessage {
	value := json.RawMessage(r.Body)
	for step := range strings.SplitSeq(path, ".") {
		var (
			object map[string]json.RawMessage
			list   []json.RawMessage
		)
		if i, err := strconv.Atoi(step); err == nil && json.Unmarshal(value, &list) == nil && i < len(list) {
			value = list[i]
		} else if json.Unmarshal(value, &object) == nil {
			value = object[step]
		} else {
			return nil
		}
	}
	return value
}

// Text returns the string at a path, any other value there as JSON, or nothing.
func (r *Response) Text(path string) string {
	var text string
	if raw := r.Raw(path); !bytes.HasPrefix(raw, []byte(`"`)) || json.Unmarshal(raw, &text) != nil {
		return string(raw)
	}
	return text
}

// WantFields takes paths and the Text that each must have, in turn.
func (r *Response) WantFields(pathsAndValues ...string) *Response {
	r.t.Helper()
	for i := 0; i < len(pathsAndValues); i += 2 {
		if got := r.Text(pathsAndValues[i]); got != pathsAndValues[i+1] {
			r.t.Fatalf("%s: %s is %q, want %q, in %s", r.call, pathsAndValues[i], got, pathsAndValues[i+1], r.Body)
		}
	}
	return r
}

// Decode reads the body into a value.
func (r *Response) Decode(into any) {
	r.t.Helper()
	if err := json.Unmarshal(r.Body, into); err != nil {
		r.t.Fatalf("%s: %v in %s", r.call, err, r.Body)
	}
}
