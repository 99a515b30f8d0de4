package backup

import (
	"context"
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"github.com/gatebook/gatebook/internal/tokens"
)

// Contents is what a backup says about itself.
type Contents struct {
	SchemaVersion, Format, Epoch int
	// Keys have only their sealed form.
	Keys []tokens.Key
}

var copyHeader = regexp.MustCompile(`^COPY .*\.(\w+) \((.*)\) FROM stdin;$`)

// readContents reads three small tables out of the file, without a database.
func (s server) readContents(ctx context.Context, path string) (c Contents, err error) {
	reader, err := s.program(ctx, "pg_restore", "--file=-", "--data-only", "--schema="+s.schema,
		"--table=schema_migrations", "--table=log_state", "--table=signing_keys", "--", path)
	if err != nil {
		return c, err
	}
	script, err := reader.Output()
	if err != nil {
		return c, fmt.Errorf("%s cannot be read as a backup: %w", path, reader.explain(err))
	}
	var (
		table   string
		columns []string
	)
	for line := range strings.Lines(string(script)) {
		line = strings.TrimRight(line, "\r\n")
		if header := copyHeader.FindStringSubmatch(line); header != nil {
			table, columns = header[1], strings.Split(header[2], ", ")
		} else if line == `\.` {
			table = ""
		} else if values := strings.Split(line, "\t"); table != "" && len(values) == len(columns) {
			for i, column := range columns {
				err = errors.Join(err, c.take(table+"."+column, values[i]))
			}
		}
	}
	if err != nil || c.SchemaVersion == 0 || c.Epoch == 0 {
		return c, fmt.Errorf("%s holds no Gatebook database in the schema %s", path, s.quotedSchema())
	}
	return c, nil
}

func (c *Contents) take(column, value string) (err error) {
	switch column {
	case "schema_migrations.version_id":
		var version int
		version, err = strconv.Atoi(value)
		c.SchemaVersion = max(c.SchemaVersion, version)
	case "log_state.format":
		c.Format, err = strconv.Atoi(value)
	case "log_state.epoch":
		c.Epoch, err = strconv.Atoi(value)
	case "signing_keys.sealed_key":
		c.Keys = append(c.Keys, tokens.Key{Sealed: value})
	}
	return err
}
