package eventstore

import (
	"context"
	"errors"
	"io"
	"net"
	"strings"

	"github.com/jackc/pgx/v5/pgconn"
	"github.com/jackc/puddle/v2"
)

var (
	// ErrConflict means that a stream is not at its expected version: load and decide again.
	ErrConflict = errors.New("a stream changed since it was read")
	// ErrOverloaded means that too many appends are waiting.
	ErrOverloaded = errors.New("too many appends are waiting")
	// ErrOutdated means that a newer release has taken over the database.
	ErrOutdated = errors.New("the database belongs to a newer version of Gatebook")
	// ErrClosed means that the store takes no more appends.
	ErrClosed = errors.New("the event store is closed")
	// ErrOutcomeUnknown means that a commit may or may not have happened, or may not survive a failover.
	ErrOutcomeUnknown = errors.New("the outcome of the commit is unknown")
)

// ClaimTakenError names the kind of claim that someone else holds. It leaves
// out the value, which may be personal.
type ClaimTakenError struct{ Kind string }

func (e *ClaimTakenError) Error() string { return "the " + e.Kind + " is already claimed" }

// IsUnavailable reports whether err comes from an outage or overload, so that
// the same request may succeed later.
func IsUnavailable(err error) bool {
	for _, known := range []error{
		ErrOverloaded, ErrOutdated, ErrClosed, ErrOutcomeUnknown, ErrStandby, ErrClockSkew, puddle.ErrClosedPool, pgconn.ErrConnClosed,
		context.DeadlineExceeded, context.Canceled, io.EOF, io.ErrUnexpectedEOF,
	} {
		if errors.Is(err, known) {
			return true
		}
	}
	var (
		connect *pgconn.ConnectError
		network net.Error
		server  *pgconn.PgError
	)
	if errors.As(err, &connect) || errors.As(err, &network) {
		return true
	}
	if !errors.As(err, &server) {
		return false
	}
	for _, prefix := range unavailableStates {
		if strings.HasPrefix(server.Code, prefix) {
			return true
		}
	}
	return false
}

// unavailableStates are prefixes of SQLSTATE codes.
var unavailableStates = []string{
	"08",    // connection trouble
	"25006", // connected to a standby
	"25P03", // idle in a transaction for too long
	"40",    // deadlock
	"53",    // out of disk, memory or connections
	"55P03", // lock timeout
	"57",    // shutdown, statement timeout
	"58",    // I/O error
}
