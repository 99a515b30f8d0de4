//go:build bench

package main

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"net/http"
	"slices"
	"sync"
	"time"

	"github.com/google/uuid"
	"github.com/pquerna/otp/totp"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/org"
	"github.com/gatebook/gatebook/internal/testing/seed"
)

// owner is a newly registered person. Their token is a header line.
type owner struct {
	id, orgID    domain.ID
	email, token string
}

func (t *tenants) register() (o owner, err error) {
	o.email = t.newAddress()
	err = t.connected(func(c *connection) error {
		body, err := c.call("POST"+api+"/register", t.newNetwork(),
			fmt.Sprintf(`{"email":%q,"password":%q,"name":"Noisy","org_name":"Noisy"}`, o.email, password), `"access_token"`)
		if err == nil {
			o.id, o.orgID, o.token = uuid.MustParse(stringField(body, "id")), uuid.MustParse(stringField(body, "org_id")), bearer(body)
		}
		return err
	})
	return o, err
}

// expect sends a request that must get one of the statuses.
func (c *connection) expect(target, header, body string, statuses ...int) error {
	status, answer, err := c.send(target, header, body)
	if err == nil && !slices.Contains(statuses, status) {
		err = fmt.Errorf("%s: got %d %.300s, want one of %v", target, status, answer, statuses)
	}
	return err
}

func (t *tenants) abuses(large, huge owner) []abuse {
	return []abuse{
		{"recovery-codes", "Looping `/mfa/recovery-codes`", t.recoveryCodes},
		{"refused-erasure", "A refused DELETE `/me`, owning 998 orgs", t.refusedErasure},
		{"refused-leaving", "A refused `/org/leave`", t.loop("POST"+api+"/org/leave", "", http.StatusBadRequest)},
		{"erasure", "Erasing four people in turn, each in 2,000 orgs", t.erasure},
		{"members", "Unpaged `/members`, 20,000 members", func() (noise, error) {
			return func(c *connection, _ int) error { return c.readList("/members", large.token, largeOrgSize) }, nil
		}},
		{"as-of", "`as_of` with `page[limit]=1`, 100,000 members", func() (noise, error) {
			return func(c *connection, _ int) error {
				return c.readList("/members?page[limit]=1&"+asOfNow, huge.token, hugeOrgSize)
			}, nil
		}},
		{"orgs", "Looping POST `/orgs`", t.loop("POST"+api+"/orgs", `{"name":"More"}`, http.StatusCreated)},
		{"guesses", "Wrong passwords, resets and magic links for the other's owner", t.guesses},
		{"races", "POST `/orgs` at the cap, and `/org/switch`", t.races},
	}
}

// ordinary is the load that abuses are compared with: nine reads in ten, and a write.
func (t *tenants) ordinary() (noise, error) {
	people, sent := make([]owner, noisyConnections), make([]int, noisyConnections)
	for i := range people {
		var err error
		if people[i], err = t.register(); err != nil {
			return nil, err
		}
	}
	return func(c *connection, i int) error {
		switch sent[i]++; sent[i] % 10 {
		case 0:
			return c.expect("PUT"+api+"/me", people[i].token, fmt.Sprintf(`{"name":"Edit %d"}`, sent[i]), http.StatusOK, http.StatusTooManyRequests)
		case 5:
			return c.expect("GET"+api+"/members", people[i].token, "", http.StatusOK)
		}
		return c.expect("GET"+api+"/me", people[i].token, "", http.StatusOK)
	}, nil
}

func repeating(o owner, target, body string, statuses ...int) noise {
	statuses = append(statuses, http.StatusTooManyRequests)
	return func(c *connection, _ int) error { return c.expect(target, o.token, body, statuses...) }
}

func (t *tenants) loop(target, body string, statuses ...int) func() (noise, error) {
	return func() (noise, error) {
		o, err := t.register()
		return repeating(o, target, body, statuses...), err
	}
}

func (t *tenants) ownerOf(orgs int) (owner, error) {
	o, err := t.register()
	if err != nil {
		return o, err
	}
	return o, seed.Orgs(t.ctx, t.core.Store, o.id, orgs-1)
}

func (t *tenants) refusedErasure() (noise, error) {
	o, err := t.ownerOf(997)
	if err != nil {
		return nil, err
	}
	return repeating(o, "DELETE"+api+"/me", "", http.StatusConflict), t.connected(func(c *connection) error {
		shared, err := c.call("POST"+api+"/orgs", o.token, `{"name":"Shared"}`, `"id"`)
		if err != nil {
			return err
		}
		return seed.Members(t.ctx, t.core.Store, uuid.MustParse(stringField(shared, "id")), 1)
	})
}

// erasure erases one person after another on one connection, while the others read.
func (t *tenants) erasure() (noise, error) {
	people := make([]owner, 4)
	for i := range people {
		var err error
		if people[i], err = t.ownerOf(2000); err != nil {
			return nil, err
		}
	}
	reader, err := t.register()
	return func(c *connection, index int) error {
		if index > 0 || len(people) == 0 {
			return c.expect("GET"+api+"/me", reader.token, "", http.StatusOK)
		}
		next := people[0]
		people = people[1:]
		return c.expect("DELETE"+api+"/me", next.token, "", http.StatusOK)
	}, err
}

func (t *tenants) races() (noise, error) {
	o, err := t.ownerOf(org.MaxPerFounder - 5)
	if err != nil {
		return nil, err
	}
	held, err := t.core.Queries.Affiliations(t.ctx, o.id)
	found := repeating(o, "POST"+api+"/orgs", `{"name":"More"}`, http.StatusCreated, http.StatusBadRequest)
	return func(c *connection, index int) error {
		switchOrg := repeating(o, "POST"+api+"/org/switch", fmt.Sprintf(`{"org_id":%q}`, held[index].Org.ID), http.StatusOK)
		return cmp.Or(found(c, index), switchOrg(c, index))
	}, err
}

// guesses aims at the quiet tenant's owner from three networks. The owner signs in from the one where they did before.
func (t *tenants) guesses() (noise, error) {
	networks := []string{t.newNetwork(), t.newNetwork(), t.newNetwork()}
	return func(c *connection, index int) error {
		route := []string{"/login", "/login", "/forgot-password", "/magic-link"}[index%4]
		return c.expect("POST"+api+route, networks[index%3], `{"email":"person0@example.com","password":"Guess-1"}`,
			http.StatusOK, http.StatusUnauthorized, http.StatusTooManyRequests)
	}, nil
}

func (t *tenants) recoveryCodes() (noise, error) {
	o, err := t.register()
	if err != nil {
		return nil, err
	}
	var (
		mu     sync.Mutex
		latest struct {
			Codes []string `json:"recovery_codes"`
		}
	)
	err = t.connected(func(c *connection) error {
		body, err := c.call("POST"+api+"/mfa/setup", o.token, "{}", `"secret"`)
		code, codeErr := totp.GenerateCode(stringField(body, "secret"), time.Now())
		if err := cmp.Or(err, codeErr); err != nil {
			return err
		}
		body, err = c.call("POST"+api+"/mfa/verify", o.token, `{"code":"`+code+`"}`, `"recovery_codes"`)
		return cmp.Or(err, json.Unmarshal(body, &latest))
	})
	return func(c *connection, _ int) error {
		// Each answer voids the codes before it, so the requests go one at a time until they are refused.
		mu.Lock()
		unlock := sync.OnceFunc(mu.Unlock)
		defer unlock()
		if latest.Codes == nil {
			unlock()
			return c.expect("POST"+api+"/mfa/recovery-codes", o.token, `{"code":"spent","recovery":true}`, http.StatusTooManyRequests)
		}
		status, body, err := c.send("POST"+api+"/mfa/recovery-codes", o.token, `{"code":"`+latest.Codes[0]+`","recovery":true}`)
		if latest.Codes = nil; err != nil || status == http.StatusTooManyRequests {
			return err
		}
		if !bytes.Contains(body, []byte("recovery_codes")) {
			return fmt.Errorf("/mfa/recovery-codes: got %d %s", status, body)
		}
		return json.Unmarshal(body, &latest)
	}, err
}
