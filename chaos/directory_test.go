//go:build chaos && linux

package chaos

import (
	"encoding/json"
	"math/rand/v2"
)

type directoryUser struct {
	Schemas  []string `json:"schemas"`
	UserName string   `json:"userName"`
}

var deactivation = json.RawMessage(`{"schemas": ["urn:ietf:params:scim:api:messages:2.0:PatchOp"], "Operations": [{"op": "replace", "value": {"active": false}}]}`)

// connectDirectory returns no token if it met an outage.
func (c *clients) connectDirectory(random *rand.Rand, owner string) (token string) {
	a := c.send(random, "POST", "org/directory/tokens", owner, request{})
	c.succeeded("make a directory token", a)
	return a.Token
}

// provision returns the id of the directory's record. No domain is verified, so the person is invited.
func (c *clients) provision(random *rand.Rand, token, email string) (record string) {
	user := directoryUser{Schemas: []string{"urn:ietf:params:scim:schemas:core:2.0:User"}, UserName: email}
	a := c.exchange(random, c.jsonMessage("POST", "/scim/v2/Users", token, user))
	c.succeeded("provision", a)
	return a.ID
}

func (c *clients) deactivate(random *rand.Rand, s subject) answer {
	return c.exchange(random, c.jsonMessage("PATCH", "/scim/v2/Users/"+s.record, s.directory, deactivation))
}
