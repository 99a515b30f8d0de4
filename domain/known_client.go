package domain

import "time"

const (
	// KnownFor is how long after a sign-in its network and browser count as the account owner's.
	KnownFor = 90 * 24 * time.Hour
	// KnownBrowser stands in for the network of a browser that has signed in to the account, wherever it is now.
	KnownBrowser = "known browser"
)
