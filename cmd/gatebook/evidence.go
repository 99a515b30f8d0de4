package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"strconv"
	"strings"
	"text/tabwriter"
	"time"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"github.com/gatebook/gatebook/client/proof"
)

const (
	maxTextSize = 64 << 10
	// rowsPerTable bounds what is held back to align the columns.
	rowsPerTable = 1000
)

type evidenceCommand struct {
	File   string `arg:"" help:"The evidence bundle: a ZIP file, or the folder that it was unpacked to."`
	Key    string `required:"" placeholder:"KEY" help:"The text of /.well-known/gatebook-ledger-key, or a file that holds it."`
	Since  string `placeholder:"FILE" help:"A checkpoint or a bundle that you kept from before. The history must begin with it."`
	AsOf   moment `placeholder:"TIME" help:"List the members at a time such as 2026-03-03T12:00:00Z, or at a log position. Default: the bundle's end."`
	Org    string `placeholder:"ID" help:"The organisation that the bundle must be of."`
	MaxGib uint16 `default:"4" placeholder:"N" help:"Refuse a bundle that would unpack to more GiB. Default: 4."`
}

// moment is a time or a position.
type moment struct {
	time     time.Time
	position int64
}

func (m *moment) UnmarshalText(given []byte) (err error) {
	text := strings.ToUpper(strings.TrimSpace(string(given)))
	if m.position, err = strconv.ParseInt(text, 10, 64); err == nil && m.position > 0 {
		return nil
	}
	m.position = 0
	if m.time, err = time.Parse(time.RFC3339, strings.Replace(text, " ", "T", 1)); err != nil || m.time.IsZero() {
		return errors.New("must be a time with its zone, such as 2026-03-03T12:00:00Z, or a log position")
	}
	return nil
}

// readText reads a small file as editors and shells save it: Windows PowerShell writes UTF-16.
func readText(name string) (string, error) {
	f, err := os.Open(name)
	if err != nil {
		return "", err
	}
	defer f.Close()
	text, err := io.ReadAll(transform.NewReader(io.LimitReader(f, maxTextSize), unicode.BOMOverride(transform.Nop)))
	return string(text), err
}

func readKey(given string) (proof.Key, error) {
	key, invalid := proof.ParseKey(given)
	if invalid == nil {
		return key, nil
	}
	text, err := readText(given)
	if err != nil {
		return key, fmt.Errorf("%w; nor is it a file: %w", invalid, err)
	}
	return proof.ParseKey(text)
}

func readCheckpoint(name string, key proof.Key) (proof.Checkpoint, error) {
	if text, err := readText(name); err == nil && !strings.HasPrefix(text, "PK\x03\x04") {
		return key.Open(text)
	}
	earlier, err := proof.OpenBundle(name)
	if err != nil {
		return proof.Checkpoint{}, err
	}
	defer earlier.Close()
	return earlier.Checkpoint(key)
}

func (c *evidenceCommand) Run(env *environment) error {
	key, err := readKey(c.Key)
	if err != nil {
		return fmt.Errorf("--key: %w", err)
	}
	options := proof.Options{OrgID: c.Org, AsOf: c.AsOf.time, AsOfPosition: c.AsOf.position, MaxSize: int64(c.MaxGib) << 30}
	if c.Since != "" {
		since, err := readCheckpoint(c.Since, key)
		if err != nil {
			return fmt.Errorf("--since: %w", err)
		}
		options.Since = &since
	}
	bundle, err := proof.OpenBundle(c.File)
	if err != nil {
		return err
	}
	defer bundle.Close()
	report, err := bundle.Check(env.ctx, key, options)
	if err != nil {
		return err
	}
	printEvidence(env, report, options.Since)
	return c.printMembers(env, report)
}

func inUTC(t time.Time) string { return t.UTC().Format(time.RFC3339) }

// printable keeps others' text from steering the terminal, or from turning the line around.
func printable(text string) string { return strings.ReplaceAll(escaped(text), `\"`, `"`) }

func printEvidence(env *environment, r *proof.Report, since *proof.Checkpoint) {
	env.printf("The bundle is whole and signed: %s, from %s to %s.\n", counted(int(r.Checkpoint.Size), "event"), inUTC(r.First.Time), inUTC(r.Last.Time))
	env.printf("Organisation  %s, named %q (the name is not signed)\n", printable(r.Checkpoint.OrgID), r.OrgName)
	env.printf("Ledger        %s\n", printable(r.Checkpoint.Origin))
	if since != nil {
		env.printf("It extends the earlier checkpoint: the first %d events are unchanged.\n", since.Size)
	} else {
		env.printf("Without --since, this does not show that the past is unchanged. Keep this bundle for the next check.\n")
	}
	if r.Restored {
		env.printf("The service's database was restored during this history, which may have lost events.\n")
	}
	for _, name := range r.OtherFiles {
		env.printf("Not signed and not read: %q\n", name)
	}
}

func (c *evidenceCommand) printMembers(env *environment, r *proof.Report) error {
	when := fmt.Sprintf("the bundle's last event (%s)", inUTC(r.Last.Time))
	switch {
	case r.PastEnd:
		env.printf("--as-of is after the bundle's last event. Changes since the download are not in it.\n")
	case c.AsOf.position > 0:
		when = fmt.Sprintf("position %d", c.AsOf.position)
	case !c.AsOf.time.IsZero():
		when = c.AsOf.time.UTC().Format(time.RFC3339Nano)
	}
	env.printf("\n%s at %s.\n", counted(len(r.Members), "member"), when)
	switch {
	case r.At.Position == 0:
		env.printf("The organisation did not exist yet.\n")
	case r.Deleted:
		env.printf("The organisation had been deleted.\n")
	case r.Deactivated:
		env.printf("The organisation was deactivated, so none of them had access.\n")
	}
	if len(r.Members) == 0 {
		return nil
	}
	table := tabwriter.NewWriter(env.out, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, "ID\tROLE\tCUSTOM ROLES\tJOINED\tEMAIL (NOT SIGNED)\tNAME (NOT SIGNED)")
	for i, m := range r.Members {
		if m.Owner {
			m.Role += ", owner"
		}
		cells := []string{m.UserID, m.Role, strings.Join(m.Roles, ","), inUTC(m.Joined.Time), m.Email, m.Name}
		for i := range cells {
			cells[i] = cmp.Or(printable(cells[i]), "-")
		}
		fmt.Fprintln(table, strings.Join(cells, "\t"))
		if (i+1)%rowsPerTable == 0 || i+1 == len(r.Members) {
			if err := table.Flush(); err != nil {
				return err
			}
		}
	}
	env.printf("\nNames and addresses are those of the day of the download. A member's account may have been deactivated:\n" +
		"that belongs to no organisation, so a bundle does not show it.\n")
	return nil
}
