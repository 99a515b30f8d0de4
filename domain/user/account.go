package user

import (
	"github.com/gatebook/gatebook/domain"
)

// Registered opens an account.
//
// Published: `method` is `password`, `signup`, `google`, `invitation`, `import`, `transfer`, `operator`, `directory`, `sso` or `provider`.
type Registered struct {
	domain.Mailed
	// Method is password, signup, google, invitation, import, directory, sso or provider.
	Method   string `json:"method"`
	IDP      string `json:"idp"`
	Verified bool   `json:"verified"`

	Email        domain.Email `json:"-"`
	Profile      Profile      `json:"-"`
	PasswordHash string       `json:"-"`
	GoogleSub    string       `json:"-"`
}

// MethodImport marks an imported account.
const MethodImport = "import"

// MethodTransfer marks an account from another installation's export, which no import had made there.
const MethodTransfer = "transfer"

// MethodOperator marks an account that the operator's API made.
const MethodOperator = "operator"

func (*Registered) Type() domain.Type { return domain.V1("user.registered") }

func (e *Registered) Describe() (domain.MessageKey, domain.Facts) {
	if e.Method == MethodImport || e.Method == MethodTransfer {
		return "user.registered.imported", domain.Facts{Method: e.Method}
	}
	return "user.registered", domain.Facts{Method: e.Method}
}

func (e *Registered) Private() []domain.Private {
	return []domain.Private{
		{Kind: domain.KindEmail, Value: &e.Email},
		{Kind: domain.KindProfile, Value: &e.Profile},
		{Kind: domain.KindPassword, Value: &e.PasswordHash},
		{Kind: domain.KindGoogle, Value: &e.GoogleSub},
	}
}

func (e *Registered) apply(u *User, r domain.Record) {
	u.setEmail(e.Email)
	u.Profile, u.PasswordHash, u.GoogleSub = e.Profile, e.PasswordHash, e.GoogleSub
	u.IDP, u.EmailVerified, u.Imported = e.IDP, e.Verified, e.Method == MethodImport
	u.CreatedAt, u.UpdatedAt = r.Time, r.Time
}

// ProfileUpdated holds the whole profile, and names the fields that changed.
//
// Published: `fields` names the fields that changed.
type ProfileUpdated struct {
	Fields       []string  `json:"fields"`
	DefaultOrgID domain.ID `json:"default_org_id,omitzero"`
	Profile      Profile   `json:"-"`
}

// UpdateProfile returns nil if nothing would change.
func (u *User) UpdateProfile(profile Profile, defaultOrg domain.ID) *ProfileUpdated {
	fields := domain.Changed(
		domain.Field{Name: "name", Changed: profile.Name != u.Name},
		domain.Field{Name: "first_name", Changed: profile.FirstName != u.FirstName},
		domain.Field{Name: "last_name", Changed: profile.LastName != u.LastName},
		domain.Field{Name: "default_org_id", Changed: defaultOrg != u.DefaultOrgID},
	)
	if fields == nil {
		return nil
	}
	return &ProfileUpdated{Fields: fields, DefaultOrgID: defaultOrg, Profile: profile}
}

func (*ProfileUpdated) Type() domain.Type { return domain.V1("user.profile_updated") }

func (e *ProfileUpdated) Describe() (domain.MessageKey, domain.Facts) {
	return "user.profile_updated", domain.Facts{Fields: e.Fields}
}

func (e *ProfileUpdated) Private() []domain.Private {
	return []domain.Private{domain.Replacing(domain.KindProfile, &e.Profile)}
}

func (e *ProfileUpdated) apply(u *User, r domain.Record) {
	u.Profile, u.DefaultOrgID, u.UpdatedAt = e.Profile, e.DefaultOrgID, r.Time
}

// SessionsEnded ends all of the account's sessions except Spared.
//
// Published: `reason` is `requested` (all but the caller's), `operator` or `no_org_left`.
type SessionsEnded struct {
	// Reason is requested, operator or no_org_left.
	Reason string    `json:"reason"`
	Spared domain.ID `json:"spared,omitzero"`
}

func (*SessionsEnded) Type() domain.Type { return domain.V1("user.sessions_ended") }

func (e *SessionsEnded) Describe() (domain.MessageKey, domain.Facts) {
	if e.Spared != domain.None {
		return "user.sessions_ended.others", domain.Facts{Reason: e.Reason}
	}
	return "user.sessions_ended", domain.Facts{Reason: e.Reason}
}

func (e *SessionsEnded) apply(u *User, r domain.Record) { u.endSessions(r, e.Spared) }

// Deactivated blocks the account in every organisation and ends its sessions.
//
// Published: Also ends all sessions.
type Deactivated struct{}

func (*Deactivated) Type() domain.Type { return domain.V1("user.deactivated") }

// Invalidates all member lists, because totals and later pages shift when the account drops out.
func (*Deactivated) Invalidates() domain.Invalidation { return domain.InvalidateMemberLists }

func (*Deactivated) Describe() (domain.MessageKey, domain.Facts) {
	return "user.deactivated", domain.Facts{}
}

func (*Deactivated) apply(u *User, r domain.Record) {
	u.Deactivated, u.UpdatedAt = true, r.Time
	u.endSessions(r, domain.None)
}

// Reactivated lets a deactivated account sign in again.
type Reactivated struct{}

func (*Reactivated) Type() domain.Type { return domain.V1("user.reactivated") }

// Invalidates all member lists, because the account returns to lists that were cached without it.
func (*Reactivated) Invalidates() domain.Invalidation { return domain.InvalidateMemberLists }

func (*Reactivated) Describe() (domain.MessageKey, domain.Facts) {
	return "user.reactivated", domain.Facts{}
}

func (*Reactivated) apply(u *User, r domain.Record) { u.Deactivated, u.UpdatedAt = false, r.Time }

// Erased deletes everything that names the person. Their id stays.
//
// Published: Delete your own copies of their details.
type Erased struct{}

func (*Erased) Type() domain.Type { return domain.V1("user.erased") }

// Invalidates all member lists, because erasing an account also clears Deactivated.
func (*Erased) Invalidates() domain.Invalidation { return domain.InvalidateMemberLists }

func (*Erased) Describe() (domain.MessageKey, domain.Facts) { return "user.erased", domain.Facts{} }

func (*Erased) Private() []domain.Private { return []domain.Private{domain.Deleting(domain.KindAll)} }

func (*Erased) apply(u *User, r domain.Record) {
	*u = User{Erased: true, CreatedAt: u.CreatedAt, UpdatedAt: r.Time}
}
