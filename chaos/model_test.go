package chaos

import (
	"fmt"
	"math"
	"strings"
	"time"

	"github.com/anishathalye/porcupine"
)

// call is a request about one member, who has one session, and at most one grant made from it.
type call struct {
	action action
	role   string
}

type action string

const (
	setRole action = "set role"
	remove  action = "remove"
	logOut  action = "log out"
	readMe  action = "read /me"
	// deactivate is a directory's removal, which succeeds however often it is sent.
	deactivate   action = "deactivate over SCIM"
	revokeGrant  action = "revoke the grant"
	readUserinfo action = "read userinfo"
)

// The outcomes of a call that are neither a role nor an error code.
const (
	done = "done"
	// unknown is a 503 or a lost answer: the call may take effect at any later time, or never.
	unknown = "unknown"
	// neverRead is the 408 of a node whose read deadline passed while it was frozen: the call must have no effect.
	neverRead = "REQUEST_TIMEOUT"
)

// member is the specification: what one server that never fails would answer.
type member struct {
	role                        string
	removed, loggedOut, revoked bool
}

func (m member) answer(c call) (string, member) {
	switch {
	case m.removed && c.action == readMe:
		return "ACCOUNT_DEACTIVATED", m
	case m.removed && (c.action == setRole || c.action == remove):
		return "USER_NOT_FOUND", m
	case c.action == setRole:
		m.role = c.role
	case c.action == revokeGrant:
		m.revoked = true
	case c.action == readUserinfo && (m.loggedOut || m.revoked):
		return "invalid_token", m
	case c.action == readUserinfo:
	case c.action == remove || c.action == deactivate:
		// It is their only organisation, so their sessions end too.
		m.removed, m.loggedOut = true, true
	case m.loggedOut:
		return "AUTHENTICATION_FAILED", m
	case c.action == readMe:
		return m.role, m
	default:
		m.loggedOut = true
	}
	return done, m
}

var memberModel = porcupine.Model{
	Init: func() any { return member{role: "member"} },
	Step: func(state, input, output any) (bool, any) {
		if output == neverRead {
			return true, state
		}
		want, next := state.(member).answer(input.(call))
		return output == unknown || output == want, next
	},
}

// operation is a call as its client saw it, timed from the start of the run.
type operation struct {
	call
	outcome      string
	began, ended time.Duration
}

// checkLinearizable takes one member's history. Members are independent, so each can be checked alone.
func checkLinearizable(history []operation) error {
	operations := make([]porcupine.Operation, len(history))
	for i, o := range history {
		operations[i] = porcupine.Operation{Input: o.call, Output: o.outcome, Call: int64(o.began), Return: int64(o.ended)}
		if o.outcome == unknown {
			operations[i].Return = math.MaxInt64
		}
	}
	verdict := porcupine.CheckOperationsTimeout(memberModel, operations, time.Minute)
	if verdict == porcupine.Ok {
		return nil
	}
	var lines strings.Builder
	for _, o := range history {
		fmt.Fprintf(&lines, "\n  %v to %v: %s %s: %s", o.began, o.ended, o.action, o.role, o.outcome)
	}
	return fmt.Errorf("the history is not linearizable (%s):%s", verdict, &lines)
}
