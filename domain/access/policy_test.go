package access_test

import (
	"errors"
	"slices"
	"testing"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/access"
)

func memberWith(role domain.Role) access.Actor {
	p := givenAnOwner()
	p.Org.OwnerID, p.Membership.Role = domain.ID{77}, role
	return access.Actor{Principal: p}
}

func operatorWith(scope access.Scope) access.Actor {
	return access.Actor{Operator: access.Operator{Name: "ops", Scope: scope}}
}

func TestWhoHoldsEachPermission(t *testing.T) {
	key := memberWith(domain.Admin)
	key.Principal.Key.Version = 1
	actors := map[string]access.Actor{
		"visitor": {}, "member": memberWith(domain.Member), "manager": memberWith(domain.Manager), "admin": memberWith(domain.Admin),
		"owner": {Principal: givenAnOwner()}, "admin's key": key,
		"read": operatorWith(access.ScopeRead), "billing": operatorWith(access.ScopeBilling), "support": operatorWith(access.ScopeSupport),
		"audit": operatorWith(access.ScopeAudit), "all": operatorWith(access.ScopeAll), "system": operatorWith(access.ScopeSystem),
	}
	people, admins := []string{"member", "manager", "admin", "owner"}, []string{"admin", "owner", "admin's key"}
	withKeys := append(slices.Clip(people), "admin's key")
	for permission, holders := range map[access.Permission][]string{
		"": nil, "made:up": nil,
		access.ReadAccount: withKeys, access.UpdateProfile: withKeys, access.ReadMembers: withKeys,
		access.ManageAccount: people, access.SecureAccount: people,
		access.InviteMembers: append(slices.Clip(admins), "manager"),
		access.ManageMembers: admins, access.ManageOrg: admins, access.ReadAudit: admins, access.SignOffReview: admins,
		access.OwnOrg:             {"owner"},
		access.ReadInstallation:   {"read", "billing", "support", "audit", "all", "system"},
		access.RecordAudit:        {"audit", "all", "system"},
		access.BillOrgs:           {"billing", "all", "system"},
		access.SupportAccounts:    {"support", "all", "system"},
		access.ManageInstallation: {"all", "system"},
		access.MaintainLog:        {"system"},
	} {
		for name, actor := range actors {
			if err := actor.Check(permission, noon); (err == nil) != slices.Contains(holders, name) {
				t.Errorf("%s asks for %q: %v", name, permission, err)
			}
			if err := actor.Check(access.Public, noon); err != nil {
				t.Errorf("%s asks for what is public: %v", name, err)
			}
		}
	}
}

func TestEachKindOfActorHasItsOwnRefusal(t *testing.T) {
	for want, actor := range map[error]access.Actor{
		domain.ErrAuthenticationFailed: {}, domain.ErrInsufficientRole: memberWith(domain.Member), domain.ErrInsufficientScope: operatorWith(access.ScopeAll),
	} {
		if err := actor.Check(access.ManageOrg, noon); !errors.Is(err, want) {
			t.Errorf("got %v, want %v", err, want)
		}
	}
}
