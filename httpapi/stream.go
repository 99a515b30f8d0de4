package httpapi

import (
	"bufio"
	"context"
	"encoding/csv"
	"errors"
	"io"
	"net"
	"regexp"
	"strings"
	"time"

	"github.com/gofiber/fiber/v2"

	"github.com/gatebook/gatebook/domain"
)

const (
	exportTimeout = time.Hour
	exportBuffer  = 32 << 10
	mimeCSV       = "text/csv; charset=utf-8"
)

// download streams a file. The operator's are not counted.
func (r *request) download(contentType, filename string, write func(context.Context, io.Writer) error) (err error) {
	end := func() {}
	if r.operator == nil {
		user, org := r.tenantKeys()
		if end, err = r.downloads.begin(r.ctx, user, org); err != nil {
			return err
		}
	}
	r.endShare()
	if err = r.stream(contentType, end, write); err == nil {
		r.http.Set(fiber.HeaderContentDisposition, `attachment; filename="`+filename+`"`)
	}
	return err
}

// stream sends what write writes, in constant memory, and then calls end. Write runs on
// after the handler has returned, so it must not touch the Fiber context. If it fails
// halfway the connection is cut, so that a part never looks like the whole.
func (r *request) stream(contentType string, end func(), write func(context.Context, io.Writer) error) error {
	ctx, cancel := context.WithTimeout(context.WithoutCancel(r.ctx), exportTimeout)
	reader, writer := io.Pipe()
	id := requestID(r.http)
	go func() {
		defer end()
		defer cancel()
		buffered := bufio.NewWriterSize(writer, exportBuffer)
		err := write(ctx, buffered)
		if err == nil {
			err = buffered.Flush()
		}
		if err != nil && !errors.Is(err, io.ErrClosedPipe) {
			r.deps.Logger.Warn("export failed", "request_id", id, "error", err)
			// Fasthttp would take an error that is, or wraps, the end of a file for the end of the export.
			err = domain.ErrUnavailable
		}
		writer.CloseWithError(err)
	}()

	body := &streamedBody{Reader: bufio.NewReader(reader), Closer: reader, conn: r.http.Context().Conn()}
	if _, err := body.Peek(1); err != nil && !errors.Is(err, io.EOF) {
		return err
	}
	r.http.Set(fiber.HeaderContentType, contentType)
	r.http.Response().SetBodyStream(struct{ io.ReadCloser }{body}, -1)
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
	_ = d.conn.SetWriteDeadline(time.Now().Add(writeTimeout)) // On a closed connection the write says so.
	return n, err
}

// writeCSV writes a header and the rows that fill adds.
func writeCSV(w io.Writer, header []string, fill func(add func(cells ...string) error) error) error {
	out := csv.NewWriter(w)
	if err := out.Write(header); err != nil {
		return err
	}
	err := fill(func(cells ...string) error {
		for i, cell := range cells {
			cells[i] = inert(cell)
		}
		return out.Write(cells)
	})
	if err != nil {
		return err
	}
	out.Flush()
	return out.Error()
}

// afterSemicolon covers spreadsheets that split a row at semicolons, whatever the file meant.
var afterSemicolon = regexp.MustCompile(`;(["\s]*[=+\-@＝＋－＠])`)

// inert keeps a spreadsheet from taking text for a formula.
func inert(cell string) string {
	if strings.IndexAny(cell, "=+-@\t\r＝＋－＠") == 0 {
		cell = "'" + cell
	}
	if !strings.Contains(cell, ";") {
		return cell
	}
	return afterSemicolon.ReplaceAllString(cell, ";'$1")
}

func csvTime(t time.Time) string {
	if t.IsZero() {
		return ""
	}
	return t.Format(time.RFC3339Nano)
}

func csvID(id domain.ID) string {
	if id == domain.None {
		return ""
	}
	return id.String()
}
