package access

import (
	"maps"
	"slices"
)

// Clone returns a copy that shares no memory with p, which may be in the cache, but for the catalogue and the delegation, which never change.
func (p *Principal) Clone() *Principal {
	clone := *p
	clone.User.HeldEmails = slices.Clone(p.User.HeldEmails)
	clone.User.MFA.RecoveryHashes = slices.Clone(p.User.MFA.RecoveryHashes)
	clone.Session.AMR = slices.Clone(p.Session.AMR)
	clone.Membership.Custom.Slugs = slices.Clone(p.Membership.Custom.Slugs)
	clone.Custom.Slugs, clone.Custom.Permissions = slices.Clone(p.Custom.Slugs), slices.Clone(p.Custom.Permissions)
	clone.Key.Permissions = slices.Clone(p.Key.Permissions)
	clone.Org.Connections = maps.Clone(p.Org.Connections)
	return &clone
}
