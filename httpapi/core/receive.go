package core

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
)

const (
	maxBody      = 64 << 10
	maxLargeBody = 1 << 20
	maxRequestID = 64
)

// withAnyMethod rewrites a method that Fiber does not know to TRACE, which only
// AnyMethod routes accept. Otherwise Fiber answers it in plain text, before receive runs.
func withAnyMethod(next fasthttp.RequestHandler) fasthttp.RequestHandler {
	return func(c *fasthttp.RequestCtx) {
		if !c.IsGet() && !slices.Contains(fiber.DefaultMethods, string(c.Method())) {
			c.Request.Header.SetMethod(fiber.MethodTrace)
		}
		next(c)
	}
}

// receive is the base that every protocol shares. It runs before a route is chosen.
func (s *Server) receive(c *fiber.Ctx) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("panic: %v\n%s", cause, debug.Stack())
		}
	}()
	requestID(c)
	c.Set(fiber.HeaderXContentTypeOptions, "nosniff")
	c.Set(fiber.HeaderCacheControl, "no-store")
	mount := s.mountOf(c.Path())
	return mount.Protocol.Screen(c, Arrival{Origins: s.config.Origins, BodyErr: readBody(c, mount)})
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

// readBody reads the whole body, even if the route ignores it: what is left unread
// would be taken for the next request.
func readBody(c *fiber.Ctx, mount *Mount) error {
	stream := c.Context().RequestBodyStream()
	if length := c.Request().Header.ContentLength(); stream == nil || length == 0 || length < -1 {
		return nil
	}
	limit, tooLarge := maxBody, errBodyTooLarge
	if mount.LargeBodies != nil && mount.LargeBodies(c.Path()) {
		limit, tooLarge = maxLargeBody, errLargeBodyTooLarge
	}
	body, err := io.ReadAll(io.LimitReader(stream, int64(limit)+1))
	if err != nil {
		abandonRequest(c)
		return errUnreadableBody
	}
	if len(body) > limit {
		abandonRequest(c)
		return tooLarge
	}
	c.Locals(bodyKey{}, body)
	return nil
}

type bodyKey struct{}
