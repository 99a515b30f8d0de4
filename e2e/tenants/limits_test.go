package tenants

import (
	"fmt"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/pquerna/otp/totp"

	"github.com/gatebook/gatebook/httpapi"
	"github.com/gatebook/gatebook/internal/ratelimit"
	"github.com/gatebook/gatebook/internal/testing/apitest"
)

func everyLimitAt(perMinute int) string {
	var limits []string
	for name := range ratelimit.DefaultPerMinute() {
		limits = append(limits, fmt.Sprint(name, "=", perMinute))
	}
	return "RATE_LIMITS=" + strings.Join(limits, ",")
}

func TestEveryRouteThatWritesHasALimit(t *testing.T) {
	t.Parallel()
	n := apitest.Start(t, everyLimitAt(1))
	unlimited := n.Peer("RATE_LIMITS=off")
	ana := unlimited.Register(anaEmail, "Acme")
	for _, route := range httpapi.Routes() {
		if route.Method == "GET" {
			continue
		}
		n.Advance(time.Minute)
		caller := operator
		if !strings.HasPrefix(route.Path, "/api/v1/admin") {
			caller = apitest.Bearer(unlimited.Login(anaEmail).AccessToken)
		}
		// A broken body keeps the route from acting, and counts all the same.
		send := func() *apitest.Response {
			path := strings.Replace(route.Path, "/orgs/:id", "/orgs/"+ana.OrgID, 1)
			return n.Call(route.Method, regexp.MustCompile(`:\w+`).ReplaceAllString(path, ana.ID), "{", caller)
		}
		refusal := 422
		if strings.HasPrefix(route.Path, "/sso/") {
			refusal = 303 // A browser is sent to the sign-in page, which says what went wrong.
		}
		if first, second := send(), send(); first.Status != refusal || second.Status != 429 {
			t.Errorf("%s %s at a limit of 1: got %d and %d, want %d and 429", route.Method, route.Path, first.Status, second.Status, refusal)
		}
	}
}

func TestAUserWhoHasUsedUpTheirWritesCanStillRevokeAndOthersCanWrite(t *testing.T) {
	t.Parallel()
	n := apitest.Start(t, everyLimitAt(3))
	thief, bo := n.Register(anaEmail, "Acme"), n.Register(boEmail, "Berg")
	ana := n.Login(anaEmail)
	second := thief.Call("POST", "orgs", JSON{"name": "Second"}).Want(201).Text("id")
	thief.Call("PUT", "me", JSON{"name": "Thief"}).Want(200)
	thief.Call("PATCH", "org", JSON{"name": "Stolen"}).Want(200)
	ana.Call("POST", "orgs", JSON{"name": "Third"}).WantProblem(429, "RATE_LIMITED")
	n.Call("POST", "refresh", JSON{"refresh_token": ana.RefreshToken, "org_id": second}).WantProblem(429, "RATE_LIMITED")
	n.Call("POST", "refresh", JSON{"refresh_token": ana.RefreshToken}).Want(200)
	bo.Call("POST", "orgs", JSON{"name": "Other"}).Want(201)

	for range 3 {
		thief.Call("DELETE", "sessions/"+bo.ID, nil).Want(404)
	}
	thief.Call("DELETE", "sessions/"+bo.ID, nil).WantProblem(429, "RATE_LIMITED")
	ana.Call("DELETE", "sessions", nil).Want(200)
	ana.Call("POST", "logout", nil).Want(200)
}

func TestLoopingRecoveryCodesCannotFloodAMailbox(t *testing.T) {
	t.Parallel()
	n := apitest.Start(t, "RATE_LIMITS=on")
	stranger := n.Register(anaEmail, "Acme")
	code, err := totp.GenerateCode(stranger.Call("POST", "mfa/setup", nil).Want(200).Text("secret"), n.Now())
	must(t, err)
	answer := stranger.Call("POST", "mfa/verify", JSON{"code": code}).Want(200)
	for i := 0; i < 30 && answer.Status == 200; i++ {
		answer = stranger.Call("POST", "mfa/recovery-codes", JSON{"code": answer.Text("recovery_codes.0"), "recovery": true})
	}
	answer.WantProblem(429, "RATE_LIMITED")
}
