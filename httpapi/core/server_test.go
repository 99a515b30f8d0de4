package core

import (
	"net/http/httptest"
	"strings"
	"testing"

	"github.com/gofiber/fiber/v2"

	"github.com/gatebook/gatebook/domain/access"
)

func TestARouteThatIsNotFullyDeclaredStopsTheStart(t *testing.T) {
	for want, route := range map[string]Route{
		"names no permission": {Method: "GET", Path: "/api/things"},
		"names no rate limit": {Method: "POST", Path: "/api/things", Needs: access.Public},
		"another mount":       {Method: "GET", Path: "/things", Needs: access.Public},
	} {
		_, err := New(Config{}, []Mount{
			{Paths: []string{"/api/*"}, Protocol: JSON, Features: []Feature{{Routes: []Route{route}}}},
			{Paths: []string{"/*"}, Protocol: Static},
		})
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestEachMountHasItsOwnRulesForOriginsAndErrors(t *testing.T) {
	plain := Protocol{
		Screen:     func(c *fiber.Ctx, _ Arrival) error { return c.Next() },
		WriteError: func(c *fiber.Ctx, p Problem) error { return c.Status(p.Status).SendString(p.Code) },
	}
	s, err := New(Config{}, []Mount{{Paths: []string{"/exact", "/below/*"}, Protocol: plain}, {Paths: []string{"/*"}, Protocol: JSON}})
	if err != nil {
		t.Fatal(err)
	}
	const ofPlain, ofJSON = "404 Not Found text/plain; charset=utf-8", "403 Forbidden application/problem+json"
	for path, want := range map[string]string{"/exact": ofPlain, "/exact/": ofPlain, "/below/x": ofPlain, "/exact/x": ofJSON, "/belowx": ofJSON} {
		request := httptest.NewRequest("POST", path, nil)
		request.Header.Set("Origin", "https://foreign.example")
		answer, err := s.app.Test(request, -1)
		if err != nil {
			t.Fatal(err)
		}
		if got := answer.Status + " " + answer.Header.Get("Content-Type"); got != want {
			t.Errorf("%s: got %s, want %s", path, got, want)
		}
	}
}
