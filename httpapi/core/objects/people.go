package objects

import (
	"cmp"
	"time"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/access"
	"github.com/gatebook/gatebook/domain/invite"
	"github.com/gatebook/gatebook/domain/org"
	"github.com/gatebook/gatebook/domain/user"
	"github.com/gatebook/gatebook/projections/members"
)

// Member is a person as one organisation sees them.
type Member struct {
	_ struct{} `name:"Member" doc:"A person as one organisation sees them."`

	ID             domain.ID    `json:"id"`
	Email          domain.Email `json:"email" doc:"Empty for an erased person in a list from the past."`
	Name           string       `json:"name"`
	Role           domain.Role  `json:"role"`
	Roles          []string     `json:"roles" doc:"The slugs of custom roles."`
	OrgID          domain.ID    `json:"org_id"`
	IsOrgOwner     bool         `json:"is_org_owner"`
	IsGuest        bool         `json:"is_guest" doc:"The policy's require_sso passes over them."`
	Department     *string      `json:"department"`
	LinkedEntityID *string      `json:"linked_entity_id" doc:"Your application's own id for this member."`
	IsActive       bool         `json:"is_active"`
	CreatedAt      time.Time    `json:"created_at"`
	UpdatedAt      time.Time    `json:"updated_at"`
	Org            *Org         `json:"org" doc:"Null here."`
}

// ListedMember converts a row of a member list.
func ListedMember(m *members.Member) Member {
	updatedAt := m.UpdatedAt
	if m.UserUpdatedAt.After(updatedAt) {
		updatedAt = m.UserUpdatedAt
	}
	return Member{
		ID: m.UserID, Email: m.Email, Name: cmp.Or(m.Name, "An erased person"), Role: m.Role, Roles: List(m.Roles), OrgID: m.OrgID,
		IsOrgOwner: m.OwnerID == m.UserID, Department: Nullable(&m.Department), LinkedEntityID: Nullable(&m.LinkedEntityID),
		IsGuest: m.Guest, IsActive: m.Active && !m.Deactivated, CreatedAt: m.UserCreatedAt, UpdatedAt: updatedAt,
	}
}

// MemberOf converts a membership, with the custom roles that count.
func MemberOf(u *user.User, m *org.Membership, o *org.Org, roles []string) Member {
	return ListedMember(&members.Member{
		Membership: *m, Roles: roles, OwnerID: o.OwnerID, Email: u.Email, Name: u.Name, Deactivated: u.Deactivated,
		UserCreatedAt: u.CreatedAt, UserUpdatedAt: u.UpdatedAt,
	})
}

// InvitedMember shows a pending invitation as a member who is not active yet.
func InvitedMember(i *invite.Invitation, roles []string) Member {
	return Member{
		ID: i.ID, Email: i.Email, Name: cmp.Or(i.Name, domain.NameFromEmail(i.Email)), Role: i.Role, Roles: List(roles), OrgID: i.OrgID,
		Department: Nullable(&i.Department), LinkedEntityID: Nullable(&i.LinkedEntityID), CreatedAt: i.CreatedAt, UpdatedAt: i.UpdatedAt,
	}
}

// Profile is the part of an account that only the person and the operator see.
type Profile struct {
	FirstName     *string    `json:"first_name"`
	LastName      *string    `json:"last_name"`
	Locale        *string    `json:"locale" doc:"A BCP 47 language tag."`
	EmailVerified bool       `json:"email_verified"`
	MFAEnabled    bool       `json:"mfa_enabled"`
	IDPType       string     `json:"idp_type" schema:"enum=PASSWORD,GOOGLE,TENANT,PROVIDER,SERVICE_ACCOUNT" doc:"How the account was made."`
	DefaultOrgID  *domain.ID `json:"default_org_id"`
	LastLogin     *time.Time `json:"last_login"`
}

// ProfileOf converts the private part of an account.
func ProfileOf(u *user.User) Profile {
	return Profile{
		FirstName: Nullable(&u.FirstName), LastName: Nullable(&u.LastName), EmailVerified: u.EmailVerified, MFAEnabled: u.MFA.Enabled,
		Locale: Nullable(&u.Locale), IDPType: u.IDP, DefaultOrgID: Nullable(&u.DefaultOrgID), LastLogin: Nullable(&u.LastLogin),
	}
}

// User is the caller's own record.
type User struct {
	_ struct{} `name:"User" doc:"One's own record, in the token's organisation."`

	Member
	// Org hides Member.Org, which is null.
	Org Org `json:"org"`
	Profile
	Permissions       []string      `json:"permissions" doc:"All that role and roles give."`
	PendingEmail      *domain.Email `json:"pending_email" doc:"The address that a change is waiting for, as long as its link works."`
	HasPassword       bool          `json:"has_password"`
	RecoveryCodesLeft int           `json:"recovery_codes_left"`
	Confined          bool          `json:"confined" doc:"The session or key reaches only this organisation, and nothing else of the account."`
	SSOURL            *string       `json:"sso_url" doc:"Where an SSO session signs in again."`
	Impersonator      *string       `json:"impersonator" doc:"The name of the operator who holds this session, if one does."`
}

// UserOf returns the principal's own record.
func UserOf(p *access.Principal, plans org.Plans, publicURL string, now time.Time) User {
	u := &p.User
	member := MemberOf(u, &p.Membership, &p.Org, p.Roles())
	if p.Key.Scoped {
		// An application that goes by this record must not take a narrow key for its member.
		member.Role, member.IsOrgOwner = p.Role(), false
	}
	own := User{
		Member: member, Org: OrgOf(&p.Org, plans), Profile: ProfileOf(u), Permissions: p.Permissions(),
		PendingEmail: Nullable(new(u.AwaitedEmail(p.Epoch, now))), HasPassword: u.PasswordHash != "", RecoveryCodesLeft: u.MFA.RecoveryCodesLeft(),
		Impersonator: Nullable(&p.Session.Impersonator), Confined: p.IsConfined(), SSOURL: Nullable(new(SSOURL(publicURL, p.Session.ConnectionID))),
	}
	if own.Confined {
		// These would tell the organisation what the person does elsewhere.
		own.PendingEmail, own.LastLogin = nil, Nullable(&p.Session.CreatedAt)
		if u.DefaultOrgID != p.Org.ID {
			own.DefaultOrgID = nil
		}
	}
	return own
}

// SSOURL returns where a sign-in through a connection starts, or nothing for no connection.
func SSOURL(publicURL string, connectionID domain.ID) string {
	if connectionID == domain.None {
		return ""
	}
	return publicURL + "/sso/" + connectionID.String() + "/start"
}

// Account is an account without any organisation.
type Account struct {
	_ struct{} `name:"PlainAccount" doc:"A person, apart from any organisation."`

	ID    domain.ID    `json:"id"`
	Email domain.Email `json:"email"`
	Name  string       `json:"name"`
	Profile
	IsActive  bool      `json:"is_active"`
	CreatedAt time.Time `json:"created_at"`
	UpdatedAt time.Time `json:"updated_at"`
}

// AccountOf converts an account.
func AccountOf(u *user.User) Account {
	return Account{
		ID: u.ID, Email: u.Email, Name: u.Name, Profile: ProfileOf(u), IsActive: u.IsActive(), CreatedAt: u.CreatedAt, UpdatedAt: u.UpdatedAt,
	}
}
