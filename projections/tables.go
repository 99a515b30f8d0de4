package projections

import "strings"

// Tables names the live read models. A replay's own tables add "_shadow_" and a random ending.
func Tables() []string { return strings.Split(tableList(""), ", ") }
