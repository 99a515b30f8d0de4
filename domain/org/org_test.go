package org_test

import (
	"errors"
	"strings"
	"testing"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/org"
)

var owner, admin, member = domain.ID{1}, domain.ID{2}, domain.ID{3}

func TestNobodyDemotesOrRemovesThemselvesOrTheOwner(t *testing.T) {
	acme := &org.Org{Version: 1, OwnerID: owner}
	for name, c := range map[string]struct {
		by, target     domain.ID
		demote, remove error
	}{
		"an admin, another":     {admin, member, nil, nil},
		"an admin, themselves":  {admin, admin, domain.ErrCannotChangeOwnRole, domain.ErrCannotRemoveSelf},
		"an admin, the owner":   {admin, owner, domain.ErrCannotChangeOwnerRole, domain.ErrCannotRemoveOwner},
		"the owner, themselves": {owner, owner, domain.ErrCannotChangeOwnRole, domain.ErrCannotRemoveSelf},
	} {
		m := &org.Membership{UserID: c.target, Active: true, Role: domain.Admin}
		if e, err := m.ChangeRole(acme, c.by, domain.Member); !errors.Is(err, c.demote) || (e == nil) == (err == nil) {
			t.Errorf("%s: demoting gives %+v, %v", name, e, err)
		}
		if e, err := m.Remove(acme, c.by); !errors.Is(err, c.remove) || (e == nil) == (err == nil) {
			t.Errorf("%s: removing gives %+v, %v", name, e, err)
		}
	}
}

func TestAnOwnerGoesOnlyWithAnOrgThatIsOtherwiseEmpty(t *testing.T) {
	m := &org.Membership{UserID: owner, Active: true, Role: domain.Admin}
	alone, shared := &org.Org{Version: 1, OwnerID: owner, Members: 1}, &org.Org{Version: 1, OwnerID: owner, Members: 2}
	if _, err := m.Leave(alone); !errors.Is(err, domain.ErrOwnerCannotLeave) {
		t.Errorf("leaving gives %v", err)
	}
	if _, _, err := m.EndForErasure(shared); !errors.Is(err, domain.ErrOwnsOrganization) {
		t.Errorf("erasure with other members gives %v", err)
	}
	if _, deleteOrg, err := m.EndForErasure(alone); !deleteOrg || err != nil {
		t.Errorf("erasure alone gives %v, %v", deleteOrg, err)
	}
}

func TestMembersAndPendingInvitationsBothTakeSeats(t *testing.T) {
	for _, c := range []struct {
		seats, members, pending int64
		want                    error
	}{{3, 1, 1, nil}, {3, 1, 2, domain.ErrUserLimitExceeded}, {3, 5, 0, domain.ErrUserLimitExceeded}, {0, 5000, 5000, nil}} {
		if err := (&org.Org{Members: c.members}).CheckSeat(c.seats, c.pending); !errors.Is(err, c.want) {
			t.Errorf("%+v gives %v", c, err)
		}
	}
}

func TestASlugIsShortAndNeverEmpty(t *testing.T) {
	for name, want := range map[string]string{
		"Acme Corp": "acme-corp", "Café Zürich": "cafe-zurich", "!!": "org", strings.Repeat("a", 47) + " tail": strings.Repeat("a", 47),
	} {
		if plain, suffixed := org.Slugs(name, domain.ID{15: 0xab}); plain != want || suffixed != want+"-000000ab" {
			t.Errorf("%q gives %q and %q, want %q", name, plain, suffixed, want)
		}
	}
}
