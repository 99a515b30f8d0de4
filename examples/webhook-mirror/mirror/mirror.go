// Package mirror keeps a copy of Gatebook's users, organisations and members, from the operator's webhook alone.
package mirror

import (
	"context"
	"encoding/json"
	"io"
	"maps"
	"net/http"
	"slices"
	"sync"

	"github.com/gatebook/gatebook/client"
)

// Membership leaves the name and the address to the user, and the owner to the organisation: their changes name no member.
type Membership struct {
	Role  client.Role  `json:"role"`
	Roles client.Names `json:"roles"`
}

// Copy is keyed by ids. Members is by organisation, then by user.
type Copy struct {
	Users   map[string]client.Account        `json:"users"`
	Orgs    map[string]client.OrgDetail      `json:"orgs"`
	Members map[string]map[string]Membership `json:"members"`
}

// Empty returns a copy of nothing.
func Empty() Copy {
	return Copy{Users: map[string]client.Account{}, Orgs: map[string]client.OrgDetail{}, Members: map[string]map[string]Membership{}}
}

// Mirror is the webhook's receiver.
type Mirror struct {
	verifier client.WebhookVerifier
	rewind   func(context.Context) error

	mu    sync.Mutex
	copy  Copy
	epoch int
}

// New returns an empty mirror. rewind must put the webhook back to the start of the log.
func New(verifier client.WebhookVerifier, rewind func(context.Context) error) *Mirror {
	return &Mirror{verifier: verifier, rewind: rewind, copy: Empty()}
}

// Copy returns what the mirror holds now.
func (m *Mirror) Copy() Copy {
	m.mu.Lock()
	defer m.mu.Unlock()
	c := Copy{Users: maps.Clone(m.copy.Users), Orgs: maps.Clone(m.copy.Orgs), Members: map[string]map[string]Membership{}}
	for id, members := range m.copy.Members {
		if len(members) > 0 {
			c.Members[id] = maps.Clone(members)
		}
	}
	return c
}

// ServeHTTP answers 2xx only once the event is applied. Gatebook sends it again after anything else.
func (m *Mirror) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	body, err := io.ReadAll(http.MaxBytesReader(w, r.Body, 1<<20))
	var e client.CloudEvent
	if err != nil || m.verifier.Verify(r.Header, body) != nil || json.Unmarshal(body, &e) != nil || e.Objects == nil {
		http.Error(w, "not a delivery", http.StatusBadRequest)
		return
	}
	m.mu.Lock()
	defer m.mu.Unlock()
	// The copy may hold what a restore has undone, so it is made again, once for each epoch.
	if e.Type == client.EventLogRestored && e.Epoch > m.epoch {
		if err := m.rewind(r.Context()); err != nil {
			http.Error(w, "could not rewind", http.StatusServiceUnavailable)
			return
		}
		m.copy, m.epoch = Empty(), e.Epoch
	}
	m.copy.apply(&e)
	w.WriteHeader(http.StatusNoContent)
}

// apply stores the objects that the event has, and deletes those that it names but lacks. Applying it twice does no harm.
func (c Copy) apply(e *client.CloudEvent) {
	if e.Type == client.EventRoleDeleted || e.Type == client.EventOrgRoleDeleted {
		c.dropRole(e.OrgID, e.Data.Slug)
	}
	if u := e.Objects.User; u != nil {
		c.Users[u.ID] = *u
	} else if _, known := c.Users[e.Data.UserID]; known {
		delete(c.Users, e.Data.UserID)
		for _, members := range c.Members {
			delete(members, e.Data.UserID)
		}
	}
	if o := e.Objects.Org; o != nil {
		c.Orgs[o.ID] = *o
	} else {
		delete(c.Orgs, e.OrgID)
		delete(c.Members, e.OrgID)
	}
	member := e.Objects.Member
	if member == nil {
		delete(c.Members[e.OrgID], e.Data.UserID)
		return
	}
	if c.Members[member.OrgID] == nil {
		c.Members[member.OrgID] = map[string]Membership{}
	}
	c.Members[member.OrgID][member.ID] = Membership{Role: member.Role, Roles: member.Roles}
}

// dropRole takes a deleted role from the members of its organisation or, if it was the operator's, from everyone.
func (c Copy) dropRole(orgID, slug string) {
	for id, members := range c.Members {
		if orgID != "" && orgID != id {
			continue
		}
		for userID, m := range members {
			m.Roles = client.NamesOf(slices.DeleteFunc(m.Roles.List(), func(held string) bool { return held == slug })...)
			members[userID] = m
		}
	}
}
