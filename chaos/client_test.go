//go:build chaos && linux

package chaos

import (
	"encoding/json"
	"io"
	"math/rand/v2"
	"net/http"
	"strings"
	"sync"
	"time"
)

type request struct {
	Email    string `json:"email,omitempty"`
	Password string `json:"password,omitempty"`
	Name     string `json:"name,omitempty"`
	OrgName  string `json:"org_name,omitempty"`
	Role     string `json:"role,omitempty"`
	Token    string `json:"token,omitempty"`
}

type answer struct {
	// status is 0 if no whole answer came.
	status      int
	ID          string `json:"id"`
	Code        string `json:"code"`
	Role        string `json:"role"`
	AccessToken string `json:"access_token"`
	// Token is a directory's, and Error is OAuth's code.
	Token  string `json:"token"`
	Error  string `json:"error"`
	header http.Header
	User   struct {
		ID string `json:"id"`
	} `json:"user"`
}

func (a answer) inDoubt() bool { return a.status == 0 || a.status == http.StatusServiceUnavailable }

// record is all that the clients saw.
type record struct {
	mu        sync.Mutex
	statuses  map[int]int
	receipts  []receipt
	owedMail  []string
	histories map[string][]operation
	subjects  []subject
}

func (r *record) note(change func()) {
	r.mu.Lock()
	defer r.mu.Unlock()
	change()
}

func (r *record) acknowledged(what, about string) {
	r.note(func() { r.receipts = append(r.receipts, receipt{what, about}) })
}

// Some requests outwait a frozen node, to see what it says on waking. Most leave, to keep the others busy.
var (
	patientClient = &http.Client{Timeout: 10 * time.Second, Transport: &http.Transport{MaxIdleConnsPerHost: 32}, CheckRedirect: stay}
	hastyClient   = &http.Client{Timeout: 1500 * time.Millisecond, Transport: patientClient.Transport, CheckRedirect: stay}
)

func stay(*http.Request, []*http.Request) error { return http.ErrUseLastResponse }

// message is a request of any protocol.
type message struct {
	method, path, body string
	header             http.Header
	// slow is for one that hashes a password.
	slow bool
}

func (c *clients) jsonMessage(method, path, token string, body any) message {
	encoded, err := json.Marshal(body)
	must(c.world.t, err)
	m := message{method: method, path: path, body: string(encoded), header: http.Header{"Content-Type": {"application/json"}}}
	if token != "" {
		m.header.Set("Authorization", "Bearer "+token)
	}
	return m
}

// send calls a route under /api/v1/auth.
func (c *clients) send(random *rand.Rand, method, path, token string, body request) answer {
	m := c.jsonMessage(method, "/api/v1/auth/"+path, token, body)
	m.slow = body.Password != ""
	return c.exchange(random, m)
}

// exchange asks any node, once.
func (c *clients) exchange(random *rand.Rand, m message) (a answer) {
	t := c.world.t
	defer c.note(func() { c.statuses[a.status]++ })
	url := *c.world.nodes[random.IntN(len(c.world.nodes))].url.Load()
	out, err := http.NewRequest(m.method, url+m.path, strings.NewReader(m.body))
	must(t, err)
	out.Header = m.header
	client := hastyClient
	if m.slow || random.IntN(3) == 0 {
		client = patientClient
	}
	response, err := client.Do(out)
	if err != nil {
		return answer{}
	}
	defer response.Body.Close()
	text, err := io.ReadAll(response.Body)
	if err != nil {
		return answer{}
	}
	a.status, a.header = response.StatusCode, response.Header
	forBrowser := strings.HasPrefix(m.path, authorizePath)
	if !forBrowser && json.Unmarshal(text, &a) != nil || a.status >= 500 && (a.status != 503 || response.Header.Get("Retry-After") == "") {
		t.Errorf("%s %s: %d %s", m.method, m.path, a.status, text)
	}
	if a.status == http.StatusRequestTimeout {
		a.Code = neverRead // Each protocol has its own words for it.
	}
	return a
}

// succeeded is for a request that nothing but an outage may refuse.
func (c *clients) succeeded(what string, a answer) bool {
	if a.status >= 400 && !a.inDoubt() && a.Code != neverRead {
		c.world.t.Errorf("%s: %d %s%s", what, a.status, a.Code, a.Error)
	}
	return a.status/100 == 2
}
