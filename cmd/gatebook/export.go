package main

import (
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/jackc/pgx/v5"

	"github.com/gatebook/gatebook/commands/importer"
	"github.com/gatebook/gatebook/internal/app"
	"github.com/gatebook/gatebook/internal/exportfile"
)

type exportCommand struct {
	File string `arg:"" help:"Where to write it. It holds password hashes and TOTP secrets."`
}

func (c *exportCommand) Run(env *environment) error {
	if c.File == "-" {
		return errors.New("an export holds secrets, and is written only to a file")
	}
	return env.withLog(app.Options{ReadOnly: true}, func(core *app.Core) error {
		secrets, err := existingSecrets(env.config)
		if err != nil {
			return err
		}
		var summary exportfile.Summary
		shown := env.progress("Exporting")
		err = exportfile.Save(c.File, func(file io.Writer) error {
			return pgx.BeginTxFunc(env.ctx, core.Pool, pgx.TxOptions{IsoLevel: pgx.RepeatableRead, AccessMode: pgx.ReadOnly}, func(tx pgx.Tx) (err error) {
				summary, err = exportfile.Write(env.ctx, tx, secrets, file, shown.update)
				return err
			})
		})
		if shown.clear(); err != nil {
			return fmt.Errorf("nothing was exported: %w", err)
		}
		reportExport(env, c.File, summary)
		return nil
	})
}

func reportExport(env *environment, path string, summary exportfile.Summary) {
	env.printf("Wrote %s to %s.\n", describeImport(importer.Result{Counts: summary.Counts}), path)
	env.printf("It holds secrets: password hashes, and TOTP secrets in the clear. Only you can read it; delete it when you are done.\n")
	left := []string{"sessions"}
	for _, kind := range summary.LeftBehind {
		left = append(left, fmt.Sprintf("%s (%d)", kind.What, kind.Count))
	}
	env.printf("Not in it: %s.\n", strings.Join(left, ", "))
	if summary.MailOnly > 0 {
		env.printf("%s without a password, a Google link or a passkey will need a mailed link to sign in.\n", counted(summary.MailOnly, "account"))
	}
	if summary.Passkeys > 0 {
		env.printf("%s will work only under the same host name.\n", counted(summary.Passkeys, "passkey"))
	}
}
