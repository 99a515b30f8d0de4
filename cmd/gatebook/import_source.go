package main

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strconv"
	"strings"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/internal/importfile"
	"github.com/gatebook/gatebook/internal/password"
)

const (
	// sniffLength is how much of a file tells its kind.
	sniffLength = 64 << 10
	// maxNoteLines is how many lines a note names.
	maxNoteLines = 50
)

// importFlags say how to read a file that is not Gatebook's own export.
type importFlags struct {
	From          string   `placeholder:"SYSTEM" help:"Read the export of auth0, clerk, supabase, firebase, keycloak or django."`
	With          []string `sep:"none" placeholder:"FILE" help:"A further file of that export: Auth0's hashes, Supabase's identities or factors, Keycloak's realm."`
	Org           string   `placeholder:"NAME" help:"Put people who have no organisation into this one."`
	OrgPerUser    bool     `help:"Give each person who has no organisation their own."`
	Owner         []string `placeholder:"EMAIL" help:"Make this person the owner of their organisations."`
	Drop          []string `placeholder:"WHAT" help:"Accept losing what cannot carry over: passwords, mfa, addresses, or a field by its name."`
	Ban           []string `placeholder:"FIELD" help:"Deactivate those whom this field of your own bars, such as app_metadata.suspended."`
	HashConfig    string   `placeholder:"FILE" help:"The Firebase project's password hash parameters, as its console shows them."`
	CheckPassword string   `placeholder:"EMAIL" help:"Read this person's password from standard input, and import only if it fits their hash."`
}

func (f importFlags) areGiven() bool {
	return f.From+f.Org+f.HashConfig+f.CheckPassword != "" || f.OrgPerUser || len(f.With)+len(f.Owner)+len(f.Drop)+len(f.Ban) > 0
}

// Validate is called by the parser, so that these count as wrong usage.
func (c *importCommand) Validate() error {
	switch {
	case c.From != "" && !slices.Contains(importfile.Systems, c.From):
		return fmt.Errorf("--from must be one of %s", strings.Join(importfile.Systems, ", "))
	case c.From == "" && len(c.With)+len(c.Drop)+len(c.Ban) > 0:
		return errors.New("--with, --drop and --ban need --from")
	case c.HashConfig != "" && c.From != "firebase":
		return errors.New("--hash-config needs --from firebase")
	case c.Org != "" && c.OrgPerUser:
		return errors.New("give --org or --org-per-user, not both")
	case c.CheckPassword != "" && c.File == "-":
		return errors.New("--check-password reads standard input, so the file cannot")
	}
	_, err := c.placement()
	return err
}

func (f importFlags) placement() (p importfile.Placement, err error) {
	if p.OrgPerUser = f.OrgPerUser; f.Org != "" {
		if p.Org, err = importfile.ParseOrgName(f.Org); err != nil {
			return p, fmt.Errorf("--org %w", err)
		}
	}
	for _, text := range f.Owner {
		email, err := domain.ParseEmail(text)
		if err != nil {
			return p, fmt.Errorf("--owner %w", err)
		}
		p.Owners = append(p.Owners, email)
	}
	return p, nil
}

// importSource is a file whose start has been looked at.
type importSource struct {
	*os.File
	buffered *bufio.Reader
	// start is in UTF-8.
	start []byte
}

func (s importSource) Read(p []byte) (int, error) { return s.buffered.Read(p) }

func sniff(file *os.File) importSource {
	s := importSource{File: file, buffered: bufio.NewReaderSize(file, sniffLength)}
	// Whoever reads the file meets any error again.
	raw, _ := s.buffered.Peek(sniffLength)
	if text, err := importfile.Decode(bytes.NewReader(raw)); err == nil {
		s.start, _ = io.ReadAll(text)
	}
	return s
}

// rereadable keeps a pipe's contents in memory, and never on disk.
func (s importSource) rereadable() (io.ReadSeeker, error) {
	if info, err := s.Stat(); err == nil && info.Mode().IsRegular() {
		return s.File, nil
	}
	all, err := io.ReadAll(s.buffered)
	return bytes.NewReader(all), err
}

func (f importFlags) parse(source importSource) (importfile.File, error) {
	placement, err := f.placement()
	if err != nil {
		return importfile.File{}, err
	}
	if f.From == "" {
		read, err := placement.Parse(source)
		if guess := importfile.Guess(source.start); err != nil && len(read.Rows) == 0 && guess != "" {
			first, _, _ := strings.Cut(err.Error(), "\n")
			return importfile.File{}, fmt.Errorf("%.300s\nThis looks like another system's export: try --from %s", first, guess)
		}
		return read, err
	}
	foreign := importfile.Foreign{Placement: placement, From: f.From, Drop: f.Drop, Ban: f.Ban, With: map[string]io.Reader{}}
	for _, path := range f.With {
		file, err := os.Open(path)
		if err != nil {
			return importfile.File{}, err
		}
		defer file.Close()
		foreign.With[path] = file
	}
	if f.HashConfig != "" {
		file, err := os.Open(f.HashConfig)
		if err != nil {
			// The error would quote the value, which may be the signer key itself.
			return importfile.File{}, fmt.Errorf("--hash-config must name a file: %w", errors.Unwrap(err))
		}
		defer file.Close()
		if foreign.Firebase, err = importfile.ReadFirebaseParameters(file); err != nil {
			return importfile.File{}, fmt.Errorf("--hash-config: %w", err)
		}
	}
	return foreign.Parse(source)
}

// checkPeople looks for those whom the flags name.
func (f importFlags) checkPeople(env *environment, rows []importfile.Row, input io.Reader) error {
	find := func(text string, fits func(importfile.Row) bool) int {
		email, _ := domain.ParseEmail(text)
		return slices.IndexFunc(rows, func(r importfile.Row) bool { return r.Email == email && fits(r) })
	}
	for _, owner := range f.Owner {
		if find(owner, func(importfile.Row) bool { return true }) < 0 {
			return fmt.Errorf("--owner: the file has no %s", owner)
		}
	}
	if f.CheckPassword == "" {
		if f.HashConfig != "" {
			env.printf("Note: Wrong hash parameters fail every password, and a later run mends none. Try one that you know with --check-password.\n")
		}
		return nil
	}
	i := find(f.CheckPassword, func(r importfile.Row) bool { return r.PasswordHash != "" })
	if i < 0 {
		return fmt.Errorf("--check-password: the file has no password of %s", f.CheckPassword)
	}
	typed, err := bufio.NewReader(io.LimitReader(input, sniffLength)).ReadString('\n')
	if err != nil && err != io.EOF {
		return err
	}
	if match, _, err := password.New(1, 0).Verify(env.ctx, rows[i].PasswordHash, strings.TrimRight(typed, "\r\n")); err != nil {
		return err
	} else if !match {
		return fmt.Errorf("that password does not fit the hash of %s: nothing was imported", f.CheckPassword)
	}
	env.printf("The password of %s fits.\n", f.CheckPassword)
	return nil
}

func reportLosses(env *environment, read importfile.File) {
	if len(read.Ignored) > 0 {
		names := make([]string, len(read.Ignored))
		for i, name := range read.Ignored {
			names[i] = fmt.Sprintf("%.60q", name)
		}
		env.printf("Ignored columns: %s.\n", strings.Join(names, ", "))
	}
	for _, note := range read.Notes {
		var lines []string
		for _, line := range note.Lines[:min(len(note.Lines), maxNoteLines)] {
			lines = append(lines, strconv.Itoa(line))
		}
		switch list := strings.Join(lines, ", "); {
		case len(lines) == 0:
			env.printf("Note: %s\n", note.Text)
		case len(lines) == 1:
			env.printf("line %s: %s\n", list, note.Text)
		case len(note.Lines) > maxNoteLines:
			env.printf("lines %s and %d more: %s\n", list, len(note.Lines)-maxNoteLines, note.Text)
		default:
			env.printf("lines %s: %s\n", list, note.Text)
		}
	}
}
