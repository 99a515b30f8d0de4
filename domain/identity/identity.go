// Package identity holds what an outside provider says about a person.
package identity

import "github.com/gatebook/gatebook/domain"

// Connection names one provider as this installation has set it up.
type Connection string

// Google is the connection of Sign in with Google.
const Google Connection = "google"

// Identity is a person as one connection knows them. The subject never changes, unlike an address.
type Identity struct {
	Connection Connection
	Subject    string
}

// Assertion is what a connector returns for genuine proof from its provider. Only Identity is always set.
type Assertion struct {
	Identity
	// Email is empty if the provider gave none, or none that is valid.
	Email         domain.Email
	EmailVerified bool
	// OwnsMailbox means that the provider's word on the address is enough to verify or link an account.
	OwnsMailbox               bool
	Name, FirstName, LastName string
}
