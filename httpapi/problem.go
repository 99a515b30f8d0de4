package httpapi

import (
	"errors"
	"math"
	"net/http"
	"strconv"

	"github.com/gofiber/fiber/v2"

	"github.com/gatebook/gatebook/domain"
)

// problem is an error as RFC 9457 has it. Those that only HTTP knows are problems from the start.
type problem struct {
	Type      string         `json:"type"`
	Title     string         `json:"title"`
	Status    int            `json:"status"`
	Detail    string         `json:"detail"`
	Code      string         `json:"code"`
	RequestID string         `json:"request_id"`
	Errors    []fieldProblem `json:"errors,omitempty"`
}

type fieldProblem struct {
	Field   string `json:"field"`
	Message string `json:"message"`
}

func (p *problem) Error() string { return p.Code }

var (
	errBodyTooLarge     = &problem{Status: 413, Code: "BODY_TOO_LARGE", Detail: "The body is larger than 64 KiB."}
	errUnsupportedMedia = &problem{Status: 415, Code: "UNSUPPORTED_MEDIA_TYPE", Detail: "Send application/json, without a Content-Encoding."}
	errUnreadableBody   = &problem{Status: 400, Code: "BAD_REQUEST", Detail: "The body did not arrive whole or in time."}
	errInternal         = &problem{Status: 500, Code: "INTERNAL_ERROR", Detail: "Something went wrong on our side."}

	// serverProblems are for what Fiber refuses before a handler runs.
	serverProblems = map[int]error{
		404: domain.ErrNotFound,
		405: &problem{Status: 405, Code: "METHOD_NOT_ALLOWED", Detail: "This route does not take that method."},
		408: &problem{Status: 408, Code: "REQUEST_TIMEOUT", Detail: "The request did not arrive in time."},
		413: errBodyTooLarge,
		431: &problem{Status: 431, Code: "HEADERS_TOO_LARGE", Detail: "The headers are larger than 16 KiB."},
	}
	errBadRequest = &problem{Status: 400, Code: "BAD_REQUEST", Detail: "The request is not valid HTTP."}

	statuses = map[domain.Class]int{
		domain.Rejected: 400, domain.Unauthenticated: 401, domain.Forbidden: 403, domain.Missing: 404,
		domain.Conflicting: 409, domain.Invalid: 422, domain.Limited: 429, domain.Unavailable: 503,
	}
)

// answerError is the one place where an error becomes a response.
func (s *Server) answerError(c *fiber.Ctx, err error) error {
	p := s.problemFor(c, err)
	p.Type, p.Title, p.RequestID = "about:blank", http.StatusText(p.Status), requestID(c)
	if p.Status == fiber.StatusUnauthorized {
		c.Set(fiber.HeaderWWWAuthenticate, "Bearer")
	}
	c.Set(fiber.HeaderCacheControl, "no-store")
	return c.Status(p.Status).JSON(p, "application/problem+json")
}

func (s *Server) problemFor(c *fiber.Ctx, err error) problem {
	if server, ok := errors.AsType[*fiber.Error](err); ok {
		if err = serverProblems[server.Code]; err == nil {
			err = errBadRequest
		}
		// Only the router's two refusals come after the whole request.
		if server.Code != fiber.StatusNotFound && server.Code != fiber.StatusMethodNotAllowed {
			abandonRequest(c)
		}
	}
	if p, ok := errors.AsType[*problem](err); ok {
		return *p
	}
	refusal, ok := errors.AsType[*domain.Error](err)
	if !ok && s.deps.IsOutage(err) {
		s.deps.Logger.Warn("request met an outage", "request_id", requestID(c), "error", err)
		refusal = domain.ErrUnavailable
	} else if !ok {
		s.deps.Logger.Error("request failed", "request_id", requestID(c), "error", err)
		return *errInternal
	}
	p := problem{Status: statuses[refusal.Class], Code: refusal.Code, Detail: refusal.Detail}
	for _, field := range refusal.Fields {
		p.Errors = append(p.Errors, fieldProblem(field))
	}
	if refusal.Class == domain.Limited || refusal.Class == domain.Unavailable {
		c.Set(fiber.HeaderRetryAfter, strconv.Itoa(max(1, int(math.Ceil(refusal.RetryAfter.Seconds())))))
	}
	return p
}
