package main

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"runtime/debug"
	"slices"

	"github.com/gatebook/gatebook/commands/importer"
	"github.com/gatebook/gatebook/internal/app"
	"github.com/gatebook/gatebook/internal/exportfile"
	"github.com/gatebook/gatebook/internal/importfile"
)

type importCommand struct {
	File        string `arg:"" help:"Gatebook's export, another system's, or CSV or JSON with one row per membership; - is standard input."`
	DryRun      bool   `help:"Check the file against the database, say what would be dropped, and change nothing."`
	importFlags `embed:""`
}

// importRun writes, or with dryRun only checks.
type importRun func(service *importer.Service, dryRun bool, progress func(done, total int64)) (importer.Result, error)

func (c *importCommand) Run(env *environment) (err error) {
	// The rows stay in memory, and by default the heap grows to twice their size.
	defer debug.SetGCPercent(debug.SetGCPercent(50))
	file := os.Stdin
	if c.File != "-" {
		if file, err = os.Open(c.File); err != nil {
			return err
		}
		defer file.Close()
	}
	source := sniff(file)
	if exportfile.Is(source.start) {
		return c.load(env, source)
	}
	rows, problems, err := c.readRows(env, source)
	if err != nil {
		return err
	}
	if len(rows) == 0 {
		return refuseImport(env, problems, importer.Result{})
	}
	return c.apply(env, problems, func(s *importer.Service, dryRun bool, progress func(done, total int64)) (importer.Result, error) {
		return s.Import(env.ctx, rows, dryRun, progress)
	})
}

func (c *importCommand) load(env *environment, source importSource) error {
	if c.areGiven() {
		return errors.New("this is Gatebook's own export, which is read as it is: leave out --from, and every other flag of import but --dry-run")
	}
	file, err := source.rereadable()
	if err != nil {
		return err
	}
	return c.apply(env, nil, func(s *importer.Service, dryRun bool, progress func(done, total int64)) (importer.Result, error) {
		return s.Load(env.ctx, exportfile.Records(file), dryRun, progress)
	})
}

func (c *importCommand) apply(env *environment, problems []importer.Problem, run importRun) error {
	return env.withServices((*app.Core).MigrateIfNew, func(_ *app.Core, services *app.Services) error {
		shown := env.progress("Importing")
		// The good rows of a bad file are still checked, so that one run lists every problem.
		result, err := run(services.Commands.Importer, c.DryRun || problems != nil, shown.update)
		shown.clear()
		if problems == nil {
			for _, notice := range result.Notices {
				env.printf("line %d: %s\n", notice.Line, notice.Text)
			}
		}
		if bad, ok := errors.AsType[*importer.BadRows](err); ok {
			return refuseImport(env, append(problems, bad.Problems...), result)
		}
		switch {
		case err != nil && result.Counts == importer.Counts{}:
		case err != nil:
			fmt.Fprintf(env.errors, "Imported %s so far. Run it again to add the rest.\n", describeImport(result))
		case problems != nil:
			return refuseImport(env, problems, importer.Result{})
		case c.DryRun:
			env.printf("Would import %s, and skip %s already there. Nothing was changed.\n", describeImport(result), counted(result.Skipped, "row"))
		default:
			env.printf("Imported %s. Skipped %s already there.\n", describeImport(result), counted(result.Skipped, "row"))
		}
		return err
	})
}

func (c *importCommand) readRows(env *environment, source importSource) (rows []importer.Row, problems []importer.Problem, err error) {
	read, err := c.parse(source)
	reportLosses(env, read)
	if bad, ok := errors.AsType[*importfile.BadRows](err); ok {
		for _, problem := range bad.Problems {
			problems = append(problems, importer.Problem(problem))
		}
	} else if err != nil {
		return nil, nil, err
	} else if err := c.checkPeople(env, read.Rows, os.Stdin); err != nil {
		return nil, nil, err
	}
	rows = make([]importer.Row, len(read.Rows))
	for i := range read.Rows {
		rows[i] = importer.Row(read.Rows[i])
	}
	return rows, problems, nil
}

func refuseImport(env *environment, problems []importer.Problem, written importer.Result) error {
	slices.SortStableFunc(problems, func(a, b importer.Problem) int { return cmp.Compare(a.Line, b.Line) })
	fmt.Fprintln(env.errors, &importer.BadRows{Problems: problems})
	if written.Users+written.Orgs+written.Memberships > 0 {
		return fmt.Errorf("a row turned bad after %s were imported: mend it and run the import again", describeImport(written))
	}
	return fmt.Errorf("%s: nothing was imported", counted(len(problems), "bad row"))
}

func describeImport(r importer.Result) string {
	return counted(r.Users, "user") + ", " + counted(r.Orgs, "organisation") + " and " + counted(r.Memberships, "membership")
}

func counted(n int, thing string) string {
	if n == 1 {
		return "1 " + thing
	}
	return fmt.Sprintf("%d %ss", n, thing)
}
