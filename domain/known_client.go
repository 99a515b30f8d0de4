package domain

import "time"

const (
	// KnownFor is how long after a sign-in its network and browser count as the account owner's.
	KnownFor = 90 * 24 * time.Hour
	// KnownBrowser is used in place of the network for a browser that has signed in to the account before.
	KnownBrowser = "known browser"
)
