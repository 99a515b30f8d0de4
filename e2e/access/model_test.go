package access

import (
	"slices"
	"time"
)

// The model is what the API's documents say, with nothing of the server's design.
// It counts time in ticks of pastFresh, so the real clock's progress does not matter.
const (
	seats       = 4
	inviteTTL   = 40 * time.Minute
	inviteTicks = 3
	accessTicks = 4
)

// account is an address from its registration to its erasure.
type account struct {
	id, email                     string
	verified, hasPassword, erased bool
	passkey                       *authenticator
	passkeyRemoved                bool
}

type team struct {
	id      string
	owner   *account
	roles   map[*account]string
	deleted bool
}

type invitation struct {
	id, token, email, role string
	team                   *team
	by                     *account
	madeAt                 int
	accepted, revoked      bool
}

// grant is a session, or the life of an API key.
type grant struct {
	startedAt int
	ended     bool
}

// pass is an access token or, with a keyID, an API key.
type pass struct {
	token, keyID string
	account      *account
	team         *team
	*grant
}

type model struct {
	tick        int
	accounts    map[string]*account
	teams       []*team
	invitations []*invitation
	passes      []*pass
}

var roleRanks = map[string]rank{"member": anyMember, "manager": managers, "admin": admins}

// refusal is the first thing that stops a pass on a route, or nothing.
func (m *model) refusal(p *pass, needs rule) outcome {
	role := roleRanks[p.team.roles[p.account]]
	if p.team.owner == p.account {
		role = ownerOnly
	}
	switch isKey := p.keyID != ""; {
	case isKey && p.ended, !isKey && m.tick-p.startedAt >= accessTicks:
		return unauthenticated
	case p.account.erased:
		return noSuchUser
	case p.team.deleted:
		return "401 ORG_NOT_FOUND"
	case role == 0:
		return notAMember
	case p.ended:
		return unauthenticated
	case isKey && !needs.keys:
		return notForKeys
	case role < needs.role:
		return lowRole
	case needs.fresh && m.tick > p.startedAt:
		return notFresh
	}
	return ""
}

func (t *team) has(a *account) bool { return !t.deleted && t.roles[a] != "" }

func (m *model) hasTeam(a *account) bool {
	return slices.ContainsFunc(m.teams, func(t *team) bool { return t.has(a) })
}

func (m *model) isPending(i *invitation) bool {
	return !i.accepted && !i.revoked && !i.team.deleted && m.tick-i.madeAt < inviteTicks
}

func (m *model) pendingIn(t *team) []*invitation {
	return where(m.invitations, func(i *invitation) bool { return i.team == t && m.isPending(i) })
}

func mayInvite(role, invited string) bool {
	return role == "admin" || role == "manager" && invited != "admin"
}

func (m *model) setRole(t *team, a *account, role string) {
	t.roles[a] = role
	for _, i := range m.pendingIn(t) {
		i.revoked = i.by == a && !mayInvite(role, i.role)
	}
}

func (m *model) dismiss(t *team, a *account) {
	m.setRole(t, a, "")
	delete(t.roles, a)
	m.end(a, func(p *pass) bool { return p.keyID != "" && p.team == t })
	m.endSessionsIfAlone(a)
}

func (m *model) endSessionsIfAlone(a *account) {
	m.end(a, func(p *pass) bool { return p.keyID == "" && !m.hasTeam(a) })
}

func (m *model) end(a *account, picks func(*pass) bool) {
	for _, p := range m.passes {
		if p.account == a && picks(p) {
			p.ended = true
		}
	}
}

func everything(*pass) bool { return true }

// proveMailbox is done by someone who is not signed in.
func (m *model) proveMailbox(a *account) {
	if !a.verified {
		a.verified, a.hasPassword, a.passkeyRemoved = true, false, true
		m.end(a, everything)
	}
}

func (m *model) setPasswordByMail(a *account) {
	m.proveMailbox(a)
	m.end(a, everything)
	a.hasPassword = true
}

func where[T any](all []T, keep func(T) bool) []T {
	return slices.DeleteFunc(slices.Clone(all), func(v T) bool { return !keep(v) })
}
