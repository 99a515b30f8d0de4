//go:build chaos && linux

package chaos

import (
	"bytes"
	"encoding/json"
	"io"
	"math/rand/v2"
	"net/http"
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
	User        struct {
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
	patientClient = &http.Client{Timeout: 10 * time.Second, Transport: &http.Transport{MaxIdleConnsPerHost: 32}}
	hastyClient   = &http.Client{Timeout: 1500 * time.Millisecond, Transport: patientClient.Transport}
)

// send asks any node, once.
func (c *clients) send(random *rand.Rand, method, path, token string, body request) (a answer) {
	t := c.world.t
	defer c.note(func() { c.statuses[a.status]++ })
	encoded, err := json.Marshal(body)
	must(t, err)
	url := *c.world.nodes[random.IntN(len(c.world.nodes))].url.Load()
	out, err := http.NewRequest(method, url+"/api/v1/auth/"+path, bytes.NewReader(encoded))
	must(t, err)
	out.Header.Set("Content-Type", "application/json")
	if token != "" {
		out.Header.Set("Authorization", "Bearer "+token)
	}
	client := hastyClient
	if body.Password != "" || random.IntN(3) == 0 {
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
	a.status = response.StatusCode
	if json.Unmarshal(text, &a) != nil || a.status >= 500 && (a.status != 503 || response.Header.Get("Retry-After") == "") {
		t.Errorf("%s %s: %d %s", method, path, a.status, text)
	}
	return a
}

// succeeded is for a request that nothing but an outage may refuse.
func (c *clients) succeeded(what string, a answer) bool {
	if a.status >= 300 && !a.inDoubt() && a.Code != neverRead {
		c.world.t.Errorf("%s: %d %s", what, a.status, a.Code)
	}
	return a.status/100 == 2
}
