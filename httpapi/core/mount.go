package core

import (
	"strings"

	"github.com/gofiber/fiber/v2"

	"github.com/gatebook/gatebook/domain/access"
)

// Mount serves some paths by the rules of one protocol.
type Mount struct {
	// Paths are exact, or prefixes if they end in "*". A trailing slash in a request is ignored.
	Paths []string
	// LargeBodies, if set, picks the paths whose bodies may have 1 MiB.
	LargeBodies func(path string) bool
	Protocol    Protocol
	Features    []Feature
}

// Protocol is a set of rules for origins, bodies and errors.
type Protocol struct {
	// Screen runs before a route is chosen, so also for unknown paths and methods.
	// It returns an error, answers the request itself, or returns c.Next().
	Screen func(c *fiber.Ctx, a Arrival) error
	// Decode parses the body into r.In, for a route that writes. It is nil if there is no such route.
	Decode func(r *Request, route *Route, body []byte) error
	// WriteError sends an error in the protocol's format.
	WriteError func(c *fiber.Ctx, p Problem) error
	// Identify sets r.Directory from the bearer token, for a route that needs access.SyncDirectory.
	Identify func(r *Request, token string) error
	// Operator, if set, says which operator calls, in place of the bearer token.
	Operator func(r *Request) (access.Operator, error)
	// Answered, if set, runs once a route's answer is ready, whatever it is.
	Answered func(r *Request)
	// DescribesItself keeps the protocol's routes out of the OpenAPI document.
	DescribesItself bool
}

// Arrival is what Protocol.Screen decides on, besides the request.
type Arrival struct {
	// Origins are those that the operator allows to call from a browser.
	Origins []string
	// BodyErr is set if the body was too large or did not arrive whole.
	BodyErr error
}

func (s *Server) mountOf(path string) *Mount {
	exact := strings.TrimRight(path, "/")
	for i := range s.mounts {
		for _, pattern := range s.mounts[i].Paths {
			if prefix, isPrefix := strings.CutSuffix(pattern, "*"); pattern == exact || isPrefix && strings.HasPrefix(path, prefix) {
				return &s.mounts[i]
			}
		}
	}
	return &s.mounts[len(s.mounts)-1]
}

// AllPaths is the LargeBodies of a mount on which every body may be large.
func AllPaths(string) bool { return true }
