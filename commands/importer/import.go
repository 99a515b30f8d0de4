// Package importer adds the users, organisations and memberships of a file.
package importer

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/gatebook/gatebook/commands"
	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/access"
	"github.com/gatebook/gatebook/domain/org"
	"github.com/gatebook/gatebook/domain/system"
)

// importChunk is how many rows go into one append, while every other writer waits.
const importChunk = 200

// Service runs imports, for the command line.
type Service struct {
	commands.Unit[State]
	Secrets commands.Secrets
	Plans   org.Plans
}

// Row is one person's membership of one organisation, valid by itself.
// What the file leaves out is zero, except IsActive.
type Row struct {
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
	// Only another system's export gives these.
	FirstName, LastName, ExternalID string
	OrgInactive                     bool
	// OwnOrg asks for an organisation of the person's own, in place of OrgName and OrgID.
	OwnOrg bool
}

// Result is what an import did, or in a dry run would do.
type Result struct {
	Counts
	Notices []Notice
}

// Counts counts what was added.
type Counts struct {
	Users, Orgs, Memberships int
	// Skipped counts the rows whose membership is there, or was there once.
	Skipped int
}

func (r *Result) add(other Result) {
	r.Users += other.Users
	r.Orgs += other.Orgs
	r.Memberships += other.Memberships
	r.Skipped += other.Skipped
	r.Notices = append(r.Notices, other.Notices...)
}

// Problem is why one line cannot be imported.
type Problem struct {
	Line  int
	Cause string
}

// BadRows lists every line that cannot be imported, in order.
type BadRows struct{ Problems []Problem }

func (e *BadRows) Error() string {
	lines := make([]string, len(e.Problems))
	for i, problem := range e.Problems {
		lines[i] = fmt.Sprintf("line %d: %s", problem.Line, problem.Cause)
	}
	return strings.Join(lines, "\n")
}

// Import adds the accounts, organisations and memberships that are missing, and
// changes none that exist. It checks every row before it writes any, and returns
// *BadRows if one is bad. With an error, the result is what was written:
// a row can still turn bad through a registration during the import.
// Progress may be nil.
func (s *Service) Import(ctx context.Context, rows []Row, dryRun bool, progress func(done, total int64)) (Result, error) {
	plan, err := s.planImport(ctx, rows)
	if err != nil {
		return Result{}, err
	}
	expected, err := plan.check(ctx, s.Read())
	if err != nil {
		return Result{}, err
	}
	if dryRun {
		return expected, nil
	}
	var (
		written Result
		done    int
	)
	for entries := range slices.Chunk(plan.entries, importChunk) {
		if err := ctx.Err(); err != nil {
			return written, err
		}
		var added Result
		// Deciding again under the lock makes registrations and other imports since the check count.
		err := s.RunLocked(ctx, commands.System(system.OperatorImport), access.MaintainLog, func(c *commands.Change) (err error) {
			added, err = writer{s, plan, c, s.In(c)}.write(entries)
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
