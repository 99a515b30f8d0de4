package main

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"runtime/debug"
	"slices"
	"strings"

	"github.com/gatebook/gatebook/commands/importer"
	"github.com/gatebook/gatebook/internal/app"
	"github.com/gatebook/gatebook/internal/importfile"
)

type importCommand struct {
	File   string `arg:"" help:"CSV, JSON Lines or a JSON array, one row per membership; - is standard input."`
	DryRun bool   `help:"Check the file against the database, and change nothing."`
}

func (c *importCommand) Run(env *environment) error {
	// The rows stay in memory, and by default the heap grows to twice their size.
	defer debug.SetGCPercent(debug.SetGCPercent(50))
	rows, problems, err := readImportFile(env, c.File)
	if err != nil {
		return err
	}
	if len(rows) == 0 {
		return refuseImport(env, problems, importer.Result{})
	}
	return env.withServices((*app.Core).MigrateIfNew, func(_ *app.Core, services *app.Services) error {
		shown := env.progress("Importing")
		// The good rows of a bad file are still checked, so that one run lists every problem.
		result, err := services.Commands.Importer.Import(env.ctx, rows, c.DryRun || problems != nil, shown.update)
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

func readImportFile(env *environment, path string) (rows []importer.Row, problems []importer.Problem, err error) {
	file := os.Stdin
	if path != "-" {
		if file, err = os.Open(path); err != nil {
			return nil, nil, err
		}
		defer file.Close()
	}
	read, err := importfile.Parse(file)
	if bad, ok := errors.AsType[*importfile.BadRows](err); ok {
		for _, problem := range bad.Problems {
			problems = append(problems, importer.Problem(problem))
		}
	} else if err != nil {
		return nil, nil, err
	}
	if len(read.Ignored) > 0 {
		names := make([]string, len(read.Ignored))
		for i, name := range read.Ignored {
			names[i] = fmt.Sprintf("%.60q", name)
		}
		env.printf("Ignored columns: %s.\n", strings.Join(names, ", "))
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
	if written.Memberships > 0 {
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
