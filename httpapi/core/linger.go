package core

import (
	"io"
	"net"
	"sync/atomic"

	"github.com/gofiber/fiber/v2"
)

const maxDiscarded = 8 << 20

// abandonRequest ends the connection after the answer, although the client may still be sending.
// Closing at once would reset the connection, and the client would see that and not the answer.
func abandonRequest(c *fiber.Ctx) {
	c.Context().SetConnectionClose()
	if conn, ok := c.Context().Conn().(*lingeringConn); ok {
		conn.abandoned.Store(true)
	}
}

type lingeringListener struct{ net.Listener }

func (l lingeringListener) Accept() (net.Conn, error) {
	conn, err := l.Listener.Accept()
	if tcp, ok := conn.(*net.TCPConn); ok {
		return &lingeringConn{TCPConn: tcp}, nil
	}
	return conn, err
}

type lingeringConn struct {
	*net.TCPConn
	abandoned atomic.Bool
}

// Close first discards the rest of an abandoned request, until that request's read deadline.
func (c *lingeringConn) Close() error {
	if c.abandoned.Swap(false) && c.CloseWrite() == nil {
		_, _ = io.CopyN(io.Discard, c.TCPConn, maxDiscarded) // The connection closes however this ends.
	}
	return c.TCPConn.Close()
}
