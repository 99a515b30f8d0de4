package core

import (
	"context"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/access"
)

// Person is the subject of a data export. If an operator asks, only Principal.User is set.
type Person struct {
	*access.Principal
	// VerifiedEmails are the addresses by which records outside the account may be looked up. An unverified
	// address is not among them: anyone can register one, and would see what its real owner did.
	VerifiedEmails []domain.Email
}

// ExportPart is one member of the export's JSON object. Exported and ExportedStream make one.
type ExportPart struct {
	Member
	// Covers names the kinds of private record that the part shows.
	Covers []domain.Kind
	// Load returns the member's value, or a Stream. It runs before the answer begins.
	Load func(*Request, Person) (any, error)
}

// Stream emits the items of a list that may be too long to hold in memory.
// It runs after the handler has returned, so it must not use Request.HTTP or Request.Ctx.
type Stream func(ctx context.Context, emit func(item any) error) error

// Exported declares a part that is loaded whole.
func Exported[T any](name string, load func(*Request, Person) (T, error), covers ...domain.Kind) ExportPart {
	return ExportPart{
		Member: Member{Name: name, Value: *new(T)}, Covers: covers,
		Load: func(r *Request, p Person) (any, error) { return load(r, p) },
	}
}

// ExportedStream declares a part that is a streamed list of Item.
func ExportedStream[Item any](name string, open func(*Request, Person) (Stream, error), covers ...domain.Kind) ExportPart {
	part := Exported(name, open, covers...)
	part.Value = []Item{}
	return part
}
