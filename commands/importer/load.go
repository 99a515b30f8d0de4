package importer

import (
	"context"
	"fmt"
	"iter"

	"github.com/gatebook/gatebook/commands"
	"github.com/gatebook/gatebook/domain/access"
	"github.com/gatebook/gatebook/domain/system"
)

// Load is Import for Gatebook's own export, whose records refer only to earlier ones. It reads them twice,
// to check and then to write, and holds a few hundred at a time. Skipped counts the records that are there.
func (s *Service) Load(ctx context.Context, records iter.Seq2[Record, error], dryRun bool, progress func(done, total int64)) (Result, error) {
	var (
		expected, written Result
		problems          []Problem
		total, done       int64
	)
	err := inChunks(ctx, records, func(chunk []Record) error {
		l := loader{writer: writer{Service: s, state: s.Read()}, ctx: ctx}
		err := l.load(chunk)
		expected.add(l.added)
		problems, total = append(problems, l.problems...), total+int64(len(chunk))
		return err
	})
	switch {
	case err != nil:
		return Result{}, err
	case problems != nil:
		return Result{}, &BadRows{problems}
	case dryRun:
		return expected, nil
	}
	err = inChunks(ctx, records, func(chunk []Record) error {
		var l loader
		err := s.RunLocked(ctx, commands.System(system.OperatorImport), access.MaintainLog, func(c *commands.Change) error {
			l = loader{writer: writer{Service: s, Change: c, state: s.In(c)}, ctx: ctx}
			if err := l.load(chunk); err != nil || l.problems == nil {
				return err
			}
			return &BadRows{l.problems}
		})
		if err != nil {
			return err
		}
		written.add(l.added)
		if done += int64(len(chunk)); progress != nil {
			progress(done, total)
		}
		return nil
	})
	return written, err
}

// inChunks passes on records of one kind at a time, so that what a chunk refers to has been written.
func inChunks(ctx context.Context, records iter.Seq2[Record, error], visit func([]Record) error) error {
	var chunk []Record
	for r, err := range records {
		if err != nil {
			return err
		}
		if len(chunk) == importChunk || len(chunk) > 0 && chunk[0].Rank() != r.Rank() {
			if err := visit(chunk); err != nil {
				return err
			}
			chunk = nil
		}
		if chunk = append(chunk, r); ctx.Err() != nil {
			return ctx.Err()
		}
	}
	if chunk == nil {
		return nil
	}
	return visit(chunk)
}

// loader compares one chunk with the database. If it has a change, it also records what is missing.
type loader struct {
	writer
	ctx      context.Context
	added    Result
	problems []Problem
}

func (l *loader) writes() bool { return l.Change != nil }

func (l *loader) refuse(r Record, format string, args ...any) {
	l.problems = append(l.problems, Problem{r.Line, fmt.Sprintf(format, args...)})
}

func (l *loader) load(chunk []Record) error {
	switch first := chunk[0]; {
	case first.Catalogue != nil:
		return l.loadCatalogue(first)
	case first.Org != nil:
		return l.loadOrgs(chunk)
	case first.Account != nil:
		return l.loadAccounts(chunk)
	}
	return l.loadMembers(chunk)
}
