package commands

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/access"
	"github.com/gatebook/gatebook/domain/system"
)

// importChunk is how many rows go into one append, while every other writer waits.
const importChunk = 200

var importer = Caller{Actor: access.Actor{Operator: access.Operator{Name: system.OperatorImport, Scope: access.ScopeSystem}}}

// ImportRow is one person's membership of one organisation, valid by itself.
// What the file leaves out is zero, except IsActive.
type ImportRow struct {
	Line           int
	Email          domain.Email
	Name           string
	OrgName        string
	OrgID          domain.ID
	ID             domain.ID
	Role           domain.Role
	IsOrgOwner     bool
	IsActive       bool
	EmailVerified  bool
	Plan           string
	Department     string
	LinkedEntityID string
	PasswordHash   string
	GoogleSub      string
	TOTPSecret     string
}

// ImportResult is what an import did, or in a dry run would do.
type ImportResult struct {
	ImportCounts
	Notices []ImportNotice
}

// ImportCounts counts what was added.
type ImportCounts struct {
	Users, Orgs, Memberships int
	// Skipped counts the rows whose membership is there, or was there once.
	Skipped int
}

func (r *ImportResult) add(other ImportResult) {
	r.Users += other.Users
	r.Orgs += other.Orgs
	r.Memberships += other.Memberships
	r.Skipped += other.Skipped
	r.Notices = append(r.Notices, other.Notices...)
}

// ImportProblem is why one line cannot be imported.
type ImportProblem struct {
	Line  int
	Cause string
}

// BadImportRows lists every line that cannot be imported, in order.
type BadImportRows struct{ Problems []ImportProblem }

func (e *BadImportRows) Error() string {
	lines := make([]string, len(e.Problems))
	for i, problem := range e.Problems {
		lines[i] = fmt.Sprintf("line %d: %s", problem.Line, problem.Cause)
	}
	return strings.Join(lines, "\n")
}

// Import adds the accounts, organisations and memberships that are missing, and
// changes none that exist. It checks every row before it writes any, and returns
// *BadImportRows if one is bad. With an error, the result is what was written:
// a row can still turn bad through a registration during the import.
// Progress may be nil.
func (s *Service) Import(ctx context.Context, rows []ImportRow, dryRun bool, progress func(done, total int64)) (ImportResult, error) {
	plan, err := s.planImport(ctx, rows)
	if err != nil {
		return ImportResult{}, err
	}
	expected, err := plan.check(s.newChange(ctx, importer, s.deps.State))
	if err != nil {
		return ImportResult{}, err
	}
	if dryRun {
		return expected, nil
	}
	var (
		written ImportResult
		done    int
	)
	for entries := range slices.Chunk(plan.entries, importChunk) {
		if err := ctx.Err(); err != nil {
			return written, err
		}
		var added ImportResult
		// Deciding again under the lock makes registrations and other imports since the check count.
		err := s.executeAlone(ctx, importer, func(c *change) (err error) {
			added, err = plan.write(c, entries)
			return err
		})
		if err != nil {
			return written, err
		}
		written.add(added)
		if done += len(entries); progress != nil {
			progress(int64(done), int64(len(plan.entries)))
		}
	}
	return written, nil
}
