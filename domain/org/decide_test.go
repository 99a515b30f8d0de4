package org_test

import (
	"errors"
	"testing"
	"time"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/org"
	"github.com/gatebook/gatebook/internal/testing/scenario"
)

func acme(later ...domain.Event) *org.Org {
	return scenario.Given(scenario.Given(&org.Org{ID: domain.ID{9}}, org.Found(owner, "Acme", "acme", "team", scenario.Now)), later...)
}

func joined(who domain.ID, role domain.Role, later ...domain.Event) *org.Membership {
	return scenario.Given(scenario.Given(&org.Membership{OrgID: domain.ID{9}, UserID: who}, &org.MemberAdded{Role: role}), later...)
}

func TestOnlyATrialEnds(t *testing.T) {
	scenario.When(org.Found(owner, "Acme", "acme", "team", scenario.Now)).Then(t, &org.Created{OwnerID: owner, Name: "Acme", Slug: "acme", Plan: "team"})
	if got := org.Found(owner, "Acme", "acme", org.TrialPlan, scenario.Now).TrialEndsAt; !got.Equal(scenario.Now.Add(14 * 24 * time.Hour)) {
		t.Errorf("the trial ends at %v", got)
	}
}

func TestAPersonFoundsOnlySoManyOrgs(t *testing.T) {
	if below, at := org.CheckMayFound(org.MaxPerFounder-1), org.CheckMayFound(org.MaxPerFounder); below != nil || !errors.Is(at, domain.ErrOrgLimitExceeded) {
		t.Errorf("below the limit %v, at it %v", below, at)
	}
}

func TestAPlanIsFoundInAnyCaseAndALostOneHasTheDefaultSeats(t *testing.T) {
	plans := org.Plans{Seats: map[string]int{"trial": 25, "Team": 100}, Default: "trial"}
	if got, err := plans.Find("TEAM"); got != "Team" || err != nil {
		t.Errorf("found %q, %v", got, err)
	}
	if _, err := plans.Find("gold"); err == nil || err.Error() != "must be one of Team, trial" {
		t.Errorf("an unknown plan: %v", err)
	}
	if plans.SeatsOf("Team") != 100 || plans.SeatsOf("gold") != 25 {
		t.Errorf("the seats are %d and %d", plans.SeatsOf("Team"), plans.SeatsOf("gold"))
	}
}

func TestAskingForWhatAlreadyHoldsRecordsNothing(t *testing.T) {
	scenario.When(acme().Rename("Acme")).ThenNothing(t)
	scenario.When(acme().SetActive(true)).ThenNothing(t)
	scenario.When(acme(&org.Deactivated{}).SetActive(false)).ThenNothing(t)
	scenario.When(acme().HandTo(owner)).ThenNothing(t)
	scenario.When(joined(admin, domain.Admin).BecomeAdmin()).ThenNothing(t)
}

func TestAnOrgIsRenamedDeactivatedAndHandedOver(t *testing.T) {
	scenario.When(acme().Rename("Acme Ltd")).Then(t, &org.Renamed{Name: "Acme Ltd"})
	scenario.When(acme().SetActive(false)).Then(t, &org.Deactivated{})
	scenario.When(acme(&org.Deactivated{}).SetActive(true)).Then(t, &org.Reactivated{})
	scenario.When(joined(member, domain.Member).BecomeAdmin()).Then(t, &org.MemberRoleChanged{Role: domain.Admin, PreviousRole: domain.Member})
	scenario.When(acme().HandTo(member)).Then(t, &org.OwnershipTransferred{OwnerID: member, PreviousOwnerID: owner})
}

func TestAnInvitationNeverChangesTheRoleOfAMember(t *testing.T) {
	invitation := domain.ID{8}
	scenario.When(joined(member, domain.Member).Join(domain.Admin, invitation, org.Details{})).ThenNothing(t)
	scenario.When(joined(member, domain.Member, &org.MemberRemoved{}).Join(domain.Admin, invitation, org.Details{})).
		Then(t, &org.MemberAdded{Role: domain.Admin, InvitationID: invitation})
}

func TestRepeatingALostChangeOnlyTakesAway(t *testing.T) {
	scenario.When(joined(admin, domain.Admin).LowerTo(acme(), domain.Member)).Then(t, &org.MemberRoleChanged{Role: domain.Member, PreviousRole: domain.Admin})
	scenario.When(joined(admin, domain.Admin).LowerTo(acme(), "")).Then(t, &org.MemberRemoved{Reason: "removed", PreviousRole: domain.Admin})
	scenario.When(joined(member, domain.Member).LowerTo(acme(), domain.Admin)).ThenNothing(t)
	scenario.When(joined(owner, domain.Admin).LowerTo(acme(), "")).ThenNothing(t)
	scenario.When(joined(admin, domain.Admin, &org.MemberRemoved{}).LowerTo(acme(), "")).ThenNothing(t)
}
