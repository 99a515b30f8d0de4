package httpapi

import (
	"encoding/binary"
	"encoding/hex"
	"fmt"
	"io"
	"math/rand/v2"
	"runtime/debug"
	"slices"
	"strings"

	"github.com/gofiber/fiber/v2"
	"github.com/valyala/fasthttp"

	"github.com/gatebook/gatebook/domain"
)

const (
	maxBody      = 64 << 10
	maxRequestID = 64
	verifyPath   = auth + "/verify"
)

// withAnyMethod hands on a method that Fiber does not know as TRACE, which only
// /verify takes. Fiber would answer it in plain text, before any of our rules.
func withAnyMethod(next fasthttp.RequestHandler) fasthttp.RequestHandler {
	return func(c *fasthttp.RequestCtx) {
		if !c.IsGet() && !slices.Contains(fiber.DefaultMethods, string(c.Method())) {
			c.Request.Header.SetMethod(fiber.MethodTrace)
		}
		next(c)
	}
}

// receive applies the rules that hold before any route is chosen.
func (s *Server) receive(c *fiber.Ctx) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("panic: %v\n%s", cause, debug.Stack())
		}
	}()
	requestID(c)
	c.Set(fiber.HeaderXContentTypeOptions, "nosniff")
	c.Set(fiber.HeaderCacheControl, "no-store")
	origin := c.Get(fiber.HeaderOrigin)
	trusted := s.allowOrigin(c, origin)

	bodyErr := readBody(c)
	if strings.TrimRight(c.Path(), "/") == verifyPath {
		return c.Next()
	}
	switch {
	case len(c.Request().Header.ContentEncoding()) > 0:
		return errUnsupportedMedia
	case bodyErr != nil:
		return bodyErr
	case c.Method() == fiber.MethodOptions && origin != "" && c.Get(fiber.HeaderAccessControlRequestMethod) != "":
		return preflight(c, trusted)
	case origin != "" && !trusted && !fiber.IsMethodSafe(c.Method()):
		return domain.ErrCrossSiteRequest
	}
	return c.Next()
}

// requestID keeps a proxy's id if it is harmless in a log line, and otherwise makes one.
func requestID(c *fiber.Ctx) string {
	if id := c.GetRespHeader(fiber.HeaderXRequestID); id != "" {
		return id
	}
	id := c.Get(fiber.HeaderXRequestID)
	if id == "" || len(id) > maxRequestID || strings.Trim(id, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-_.") != "" {
		var random [16]byte
		binary.LittleEndian.PutUint64(random[:], rand.Uint64())
		binary.LittleEndian.PutUint64(random[8:], rand.Uint64())
		id = hex.EncodeToString(random[:])
	}
	c.Set(fiber.HeaderXRequestID, id)
	return id
}

// readBody reads the whole body, also one that nobody wants: what is left unread
// would be taken for the next request.
func readBody(c *fiber.Ctx) error {
	stream := c.Context().RequestBodyStream()
	if length := c.Request().Header.ContentLength(); stream == nil || length == 0 || length < -1 {
		return nil
	}
	body, err := io.ReadAll(io.LimitReader(stream, maxBody+1))
	if err != nil {
		abandonRequest(c)
		return errUnreadableBody
	}
	if len(body) > maxBody {
		abandonRequest(c)
		return errBodyTooLarge
	}
	c.Locals(bodyKey{}, body)
	return nil
}

type bodyKey struct{}

func (s *Server) allowOrigin(c *fiber.Ctx, origin string) bool {
	c.Set(fiber.HeaderVary, fiber.HeaderOrigin)
	if origin == "" || !slices.Contains(s.settings.Origins, origin) {
		return false
	}
	c.Set(fiber.HeaderAccessControlAllowOrigin, origin)
	c.Set(fiber.HeaderAccessControlAllowCredentials, "true")
	c.Set(fiber.HeaderAccessControlExposeHeaders, "Retry-After, X-Request-Id, Content-Disposition")
	return true
}

func preflight(c *fiber.Ctx, trusted bool) error {
	if !trusted {
		return domain.ErrCrossSiteRequest
	}
	c.Set(fiber.HeaderAccessControlAllowMethods, "GET, POST, PUT, PATCH, DELETE")
	c.Set(fiber.HeaderAccessControlAllowHeaders, "Authorization, Content-Type, Token-Delivery, X-Request-Id, X-Requested-With, Traceparent")
	c.Set(fiber.HeaderAccessControlMaxAge, "600")
	return c.SendStatus(fiber.StatusNoContent)
}
