package domain

// Invalidation says which cached answers an event makes stale, besides those
// about its aggregate and its subject. The values can be combined with |.
type Invalidation uint8

// What an event can invalidate.
const (
	// InvalidateOrg is every principal and member list of the event's organisation.
	InvalidateOrg Invalidation = 1 << iota
	// InvalidateMemberLists is the member lists of all organisations.
	InvalidateMemberLists
	// InvalidateAll is everything that a node has cached, the signing keys included.
	InvalidateAll
)

// Invalidator is an event whose effect reaches beyond its aggregate and its subject.
// Invalidates is called on an empty event, so it must not depend on the fields.
type Invalidator interface {
	Invalidates() Invalidation
}
