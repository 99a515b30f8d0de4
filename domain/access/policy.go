package access

import (
	"slices"
	"time"

	"github.com/gatebook/gatebook/domain"
)

// Permission is what a command or a query needs. The zero Permission is held by nobody.
type Permission string

// Public is held by everyone, signed in or not.
const Public Permission = "public"

// The permissions of members.
const (
	ReadAccount   Permission = "account:read"
	UpdateProfile Permission = "account:update"
	// ManageAccount covers one's sessions, credentials and other organisations. An API key never has it.
	ManageAccount Permission = "account:manage"
	// SecureAccount is ManageAccount for what a stolen session must not do. It needs a recent sign-in.
	SecureAccount Permission = "account:secure"
	// UseSession covers the caller's own session alone. ManageMembership covers one's keys and grants in the organisation, and leaving it.
	// IssueKeys needs a recent sign-in. An API key has none of the three.
	UseSession       Permission = "account:session"
	ManageMembership Permission = "account:membership"
	IssueKeys        Permission = "account:keys"
	ReadMembers      Permission = "members:read"
	InviteMembers    Permission = "members:invite"
	ManageMembers    Permission = "members:manage"
	ManageOrg        Permission = "org:manage"
	ReadAudit        Permission = "audit:read"
	// ReadOrgSettings and ConfigureOrg come only with the built-in role admin. ConfigureOrg needs a recent sign-in.
	ReadOrgSettings Permission = "org:settings"
	ConfigureOrg    Permission = "org:configure"
	// SignOffReview also comes only with the built-in role admin.
	SignOffReview Permission = "org:sign-off"
	// OwnOrg is the owner's alone, and needs a recent sign-in.
	OwnOrg Permission = "org:own"
)

// The permissions of operators.
const (
	ReadInstallation   Permission = "installation:read"
	SupportAccounts    Permission = "accounts:support"
	BillOrgs           Permission = "orgs:bill"
	RecordAudit        Permission = "audit:record"
	ManageInstallation Permission = "installation:manage"
	// MaintainLog is held only by the command line and the workers.
	MaintainLog Permission = "log:maintain"
)

// Scope names the permissions of an operator's token.
type Scope string

// The scopes. ScopeSystem is that of the command line and the workers, and no token can have it.
const (
	ScopeRead    Scope = "read"
	ScopeBilling Scope = "billing"
	ScopeSupport Scope = "support"
	ScopeAudit   Scope = "audit"
	ScopeAll     Scope = "all"
	ScopeSystem  Scope = "system"
)

var (
	ofMembers  = []Permission{ReadAccount, UpdateProfile, ManageAccount, SecureAccount, UseSession, ManageMembership, IssueKeys, ReadMembers}
	ofManagers = append(slices.Clip(ofMembers), InviteMembers)
	ofAdmins   = append(slices.Clip(ofManagers), ManageMembers, ManageOrg, ReadAudit, ReadOrgSettings, ConfigureOrg, SignOffReview)
	ofRole     = map[domain.Role][]Permission{domain.Member: ofMembers, domain.Manager: ofManagers, domain.Admin: ofAdmins}

	ofOperators = []Permission{ReadInstallation, SupportAccounts, BillOrgs, RecordAudit, ManageInstallation}
	ofScope     = map[Scope][]Permission{
		ScopeRead:    {ReadInstallation},
		ScopeBilling: {ReadInstallation, BillOrgs},
		ScopeSupport: {ReadInstallation, SupportAccounts},
		ScopeAudit:   {ReadInstallation, RecordAudit},
		ScopeAll:     ofOperators,
		ScopeSystem:  append(slices.Clip(ofOperators), MaintainLog),
	}
)

// IsForOperators reports whether the permission comes with an operator's token, and not with a role.
func (p Permission) IsForOperators() bool { return slices.Contains(ofScope[ScopeSystem], p) }

// NeedsFreshSession reports whether a member must have signed in a short while ago.
func (p Permission) NeedsFreshSession() bool {
	return p == SecureAccount || p == IssueKeys || p == ConfigureOrg || p == OwnOrg
}

// NeedsSession reports whether an API key is refused.
func (p Permission) NeedsSession() bool {
	return p == ManageAccount || p == UseSession || p == ManageMembership || p.NeedsFreshSession()
}

// CanBeGiven reports whether a custom role or a scoped key can have the permission.
func (p Permission) CanBeGiven() bool {
	return p == InviteMembers || p == ManageMembers || p == ManageOrg || p == ReadAudit
}

// IsReserved reports whether Gatebook uses the name itself, so that no application can define it.
func (p Permission) IsReserved() bool {
	return p == Public || p == OwnOrg || p.HeldBy(domain.Admin) || p.IsForOperators()
}

// HeldBy reports whether a role gives the permission.
func (p Permission) HeldBy(role domain.Role) bool { return slices.Contains(ofRole[role], p) }

// Operator is a token of the operator's API, the command line, or without a name a worker.
type Operator struct {
	Name  string
	Scope Scope
}

// Actor is whoever asks: a member, an operator, a directory, or if none is set someone who is not signed in.
type Actor struct {
	Principal *Principal
	Operator  Operator
	Directory Directory
}

// Check is the policy: it returns why the actor may not use the permission, or nil.
func (a Actor) Check(permission Permission, now time.Time) error {
	switch {
	case permission == Public:
		return nil
	case permission == SyncDirectory && a.Directory.TokenID != domain.None:
		return nil
	case a.Principal != nil && (!a.Principal.IsOperator || !permission.IsForOperators()):
		return a.Principal.Check(permission, now)
	case a.Operator.Scope == "":
		return domain.ErrAuthenticationFailed
	case !slices.Contains(ofScope[a.Operator.Scope], permission):
		return domain.ErrInsufficientScope
	}
	return nil
}
