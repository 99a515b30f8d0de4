package backup

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"runtime"

	"github.com/jackc/pgx/v5/pgxpool"

	"github.com/gatebook/gatebook/projections/readmodels"
)

// Save writes a snapshot of the database to a file that only its owner can read,
// and describes it. A file of that name is replaced only by a whole backup.
// Progress is told the bytes written so far.
func Save(ctx context.Context, db Database, path string, progress func(bytes int64)) (saved Contents, err error) {
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		return saved, fmt.Errorf("%s is not a regular file", path)
	}
	var s server
	err = db.Pool.AcquireFunc(ctx, func(conn *pgxpool.Conn) error {
		s, err = db.inspect(ctx, conn.Conn())
		return err
	})
	if err != nil {
		return saved, err
	}
	file, err := os.CreateTemp(filepath.Dir(path), "."+filepath.Base(path)+".unfinished-")
	if err != nil {
		return saved, fmt.Errorf("cannot write %s: %w", path, errors.Unwrap(err))
	}
	defer os.Remove(file.Name())
	if err := errors.Join(s.dump(ctx, &counter{Writer: file, report: progress}), file.Sync(), file.Close()); err != nil {
		return saved, err
	}
	if saved, err = s.readContents(ctx, file.Name()); err != nil {
		return saved, err
	}
	if err := os.Rename(file.Name(), path); err != nil || runtime.GOOS == "windows" {
		return saved, err
	}
	dir, err := os.Open(filepath.Dir(path))
	if err != nil {
		return saved, err
	}
	return saved, errors.Join(dir.Sync(), dir.Close())
}

func (s server) dump(ctx context.Context, to io.Writer) error {
	// The patterns name the schema: without it they miss a table that a replay drops meanwhile.
	args := []string{
		"--format=custom", "--no-password", "--no-owner", "--no-privileges", "--no-tablespaces", "--no-publications", "--no-subscriptions",
		"--schema=" + s.quotedSchema(), "--exclude-table-data=" + s.qualified("counters"),
	}
	for _, table := range readmodels.All.Tables() {
		args = append(args, "--exclude-table="+s.qualified(table), "--exclude-table="+s.qualified(table+"_shadow_")+"*")
	}
	dump, err := s.program(ctx, "pg_dump", args...)
	if err != nil {
		return err
	}
	dump.Stdout = to
	return dump.explain(dump.Run())
}

// counter reports how much has passed through it.
type counter struct {
	io.Writer
	report func(bytes int64)
	total  int64
}

func (c *counter) Write(p []byte) (int, error) {
	n, err := c.Writer.Write(p)
	c.total += int64(n)
	c.report(c.total)
	return n, err
}
