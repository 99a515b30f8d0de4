package core

import (
	"bufio"
	"context"
	"errors"
	"io"
	"net"
	"time"

	"github.com/gofiber/fiber/v2"

	"github.com/gatebook/gatebook/domain"
)

const (
	exportTimeout = time.Hour
	exportBuffer  = 32 << 10
)

// Download streams a file, as stream does. Only members' downloads are limited in number, not an operator's.
func (r *Request) Download(contentType, filename string, write func(context.Context, io.Writer) error) (err error) {
	end := func() {}
	if r.Operator == nil {
		if end, err = r.server.config.Shares.Download(r.Ctx, r.tenant()); err != nil {
			return err
		}
	}
	r.EndShare()
	if err = r.stream(contentType, end, write); err == nil {
		r.HTTP.Set(fiber.HeaderContentDisposition, `attachment; filename="`+filename+`"`)
	}
	return err
}

// StreamList streams a long JSON answer, as stream does, within the tenant's limit of open lists.
func (r *Request) StreamList(write func(context.Context, io.Writer) error) error {
	end, err := r.server.config.Shares.OpenList(r.Ctx, r.tenant())
	if err != nil {
		return err
	}
	return r.stream(fiber.MIMEApplicationJSON, end, write)
}

// stream sends what write writes, in constant memory, and then calls end. Write runs on
// after the handler has returned, so it must not touch the Fiber context. If it fails
// halfway the connection is cut, so that a part never looks like the whole.
func (r *Request) stream(contentType string, end func(), write func(context.Context, io.Writer) error) error {
	ctx, cancel := context.WithTimeout(context.WithoutCancel(r.Ctx), exportTimeout)
	reader, writer := io.Pipe()
	id := requestID(r.HTTP)
	go func() {
		defer end()
		defer cancel()
		buffered := bufio.NewWriterSize(writer, exportBuffer)
		err := write(ctx, buffered)
		if err == nil {
			err = buffered.Flush()
		}
		if err != nil && !errors.Is(err, io.ErrClosedPipe) {
			r.server.config.Logger.Warn("export failed", "request_id", id, "error", err)
			// Fasthttp would take an error that is, or wraps, the end of a file for the end of the export.
			err = domain.ErrUnavailable
		}
		writer.CloseWithError(err)
	}()

	body := &streamedBody{Reader: bufio.NewReader(reader), Closer: reader, conn: r.HTTP.Context().Conn()}
	if _, err := body.Peek(1); err != nil && !errors.Is(err, io.EOF) {
		return err
	}
	r.HTTP.Set(fiber.HeaderContentType, contentType)
	r.HTTP.Response().SetBodyStream(struct{ io.ReadCloser }{body}, -1)
	return nil
}

// streamedBody gives a client the write timeout for each part, and not for the whole.
type streamedBody struct {
	*bufio.Reader
	io.Closer
	conn net.Conn
}

func (d *streamedBody) Read(p []byte) (int, error) {
	n, err := d.Reader.Read(p)
	_ = d.conn.SetWriteDeadline(time.Now().Add(writeTimeout)) // If the connection is closed, the next write reports it.
	return n, err
}
