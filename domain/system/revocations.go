package system

import (
	"reflect"

	"github.com/gatebook/gatebook/domain"
)

// Member is one person in one organisation.
type Member struct{ OrgID, UserID domain.ID }

// Revocations is the access that lost events took away and did not give back.
// What they granted is not repeated: the stream does not hold enough for that.
type Revocations struct {
	ErasedUsers, DeletedOrgs            Set
	DeactivatedUsers, DeactivatedOrgs   Set
	Reclaimed, Passwords, RecoveryCodes Set
	Invitations                         Set
	// APIKeys and Passkeys give each one's user.
	APIKeys, Passkeys map[domain.ID]domain.ID
	ServiceAccounts   map[domain.ID]ServiceAccountLoss
	// Roles holds each member's last role, which is empty for one who was removed.
	Roles map[Member]domain.Role
	// InvitedRoles and Owners hold the last role of each invitation, and the last owner of each organisation.
	InvitedRoles map[domain.ID]domain.Role
	Owners       map[domain.ID]domain.ID
	SigningKeys  bool
	Directory    DirectoryLosses
	Custom       RoleRevocations
	Tenancy      TenancyRevocations
	// Policies holds the last policy of each organisation.
	Policies map[domain.ID]*domain.PolicyFacts

	Connections map[domain.ID]ConnectionLoss
	Identities  map[Identity]bool
	Clients     map[domain.ID]ClientLoss
	// Webhooks is nil while it is empty.
	Webhooks map[domain.ID]WebhookLoss
}

// Set is a set of ids.
type Set map[domain.ID]bool

// NewRevocations returns an empty Revocations.
func NewRevocations() *Revocations {
	return &Revocations{
		Policies:    map[domain.ID]*domain.PolicyFacts{},
		ErasedUsers: Set{}, DeletedOrgs: Set{}, DeactivatedUsers: Set{}, DeactivatedOrgs: Set{},
		Reclaimed: Set{}, Passwords: Set{}, RecoveryCodes: Set{}, Invitations: Set{},
		ServiceAccounts: map[domain.ID]ServiceAccountLoss{},
		APIKeys:         map[domain.ID]domain.ID{}, Passkeys: map[domain.ID]domain.ID{}, Owners: map[domain.ID]domain.ID{},
		Connections: map[domain.ID]ConnectionLoss{}, Identities: map[Identity]bool{}, Clients: map[domain.ID]ClientLoss{},
		Roles: map[Member]domain.Role{}, InvitedRoles: map[domain.ID]domain.Role{},
	}
}

// Add takes the lost events in the order in which they were published.
func (r *Revocations) Add(e LostEvent) {
	r.Tenancy.add(e)
	r.Directory.add(e)
	r.Custom.add(e)
	r.addOfServiceAccount(e)
	r.addOfConnection(e)
	r.addOfClient(e)
	r.addOfWebhook(e)
	switch e.Type {
	case "user.erased":
		r.ErasedUsers[e.Subject] = true
	case "org.deleted":
		r.DeletedOrgs[e.Subject] = true
	case "user.deactivated":
		r.DeactivatedUsers[e.Subject] = true
	case "user.reactivated":
		delete(r.DeactivatedUsers, e.Subject)
	case "org.deactivated":
		r.DeactivatedOrgs[e.Subject] = true
	case "org.reactivated":
		delete(r.DeactivatedOrgs, e.Subject)
	case "user.reclaimed":
		r.Reclaimed[e.Subject] = true
	case "user.password_changed", "user.password_removed":
		r.Passwords[e.Subject] = true
	case "user.recovery_codes_replaced":
		r.RecoveryCodes[e.Subject] = true
	case "invite.revoked":
		r.Invitations[e.Subject] = true
	case "invite.updated":
		r.InvitedRoles[e.Subject] = e.Role
	case "api_key.revoked":
		r.APIKeys[e.Subject] = e.UserID
	case "passkey.removed":
		r.Passkeys[e.Subject] = e.UserID
	case "org.member_added", "org.member_role_changed", "org.member_removed":
		r.Roles[Member{e.Subject, e.UserID}] = e.Role
	case "org.ownership_transferred":
		r.Owners[e.Subject] = e.OwnerID
	case "org.policy_changed":
		r.Policies[e.Subject] = e.Policy
	case "key.rotated":
		r.SigningKeys = r.SigningKeys || e.Reason == "revoked"
	}
}

// MayRevoke reports whether repeating the event could take something away that a person or an operator's token decided on.
func (e LostEvent) MayRevoke() bool {
	// The command line only repeats what other events did, and a new member loses nothing.
	if e.Actor == OperatorCLI || e.Type == "org.member_added" {
		return false
	}
	r := NewRevocations()
	r.Add(e)
	return !reflect.DeepEqual(r, NewRevocations())
}
