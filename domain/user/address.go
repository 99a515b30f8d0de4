package user

import (
	"time"

	"github.com/gatebook/gatebook/domain"
)

// VerificationRequested records a request to verify the account's address.
type VerificationRequested struct{ domain.Mailed }

// VerificationMail says which mail answers that request.
func (u *User) VerificationMail(hasOrg, signupOpen bool) domain.MailKind {
	switch {
	case u.Deactivated:
		return domain.MailAccountExists
	case !hasOrg && signupOpen:
		return domain.MailSignup
	case hasOrg && !u.EmailVerified:
		return domain.MailVerifyEmail
	}
	return domain.MailAccountExists
}

func (*VerificationRequested) Type() domain.Type { return domain.V1("user.verification_requested") }

func (*VerificationRequested) Describe() (domain.MessageKey, domain.Facts) {
	return "user.verification_requested", domain.Facts{}
}

func (*VerificationRequested) apply(*User, domain.Record) {}

// EmailVerified records that the account's holder has verified its address.
type EmailVerified struct{}

func (*EmailVerified) Type() domain.Type { return domain.V1("user.email_verified") }

func (*EmailVerified) Describe() (domain.MessageKey, domain.Facts) {
	return "user.email_verified", domain.Facts{}
}

func (*EmailVerified) apply(u *User, r domain.Record) { u.EmailVerified, u.UpdatedAt = true, r.Time }

// Reclaimed hands an unverified account to the mailbox's owner. Whoever
// registered it may be someone else, so their credentials are removed.
//
// Published: The mailbox's owner took over an unverified account; its sessions and credentials ended.
type Reclaimed struct {
	domain.Mailed
	// SparedLink is the link that verified the address. It stays valid for a pending MFA challenge.
	SparedLink domain.ID `json:"spared_link,omitzero"`
}

func (*Reclaimed) Type() domain.Type { return domain.V1("user.reclaimed") }

func (*Reclaimed) Describe() (domain.MessageKey, domain.Facts) {
	return "user.reclaimed", domain.Facts{}
}

func (*Reclaimed) Private() []domain.Private {
	return []domain.Private{
		domain.Deleting(domain.KindPassword), domain.Deleting(domain.KindGoogle), domain.Deleting(domain.KindPendingEmail),
	}
}

func (e *Reclaimed) apply(u *User, r domain.Record) {
	u.EmailVerified, u.PasswordHash, u.GoogleSub, u.UpdatedAt = true, "", "", r.Time
	u.voidLinks(r, e.SparedLink)
	u.endSessions(r, domain.None)
}

// EmailChangeRequested names the address that the account is to move to.
type EmailChangeRequested struct {
	domain.Mailed
	// Repeated keeps the earlier links valid, because they went to the same address.
	Repeated bool         `json:"repeated"`
	Email    domain.Email `json:"-"`
}

// RequestEmailChange refuses the address that the account has.
func (u *User) RequestEmailChange(email domain.Email) (*EmailChangeRequested, error) {
	if email == u.Email {
		return nil, domain.InvalidFields(domain.FieldError{Field: "email", Message: "is already your address"})
	}
	return &EmailChangeRequested{Repeated: email == u.PendingEmail, Email: email}, nil
}

func (*EmailChangeRequested) Type() domain.Type { return domain.V1("user.email_change_requested") }

func (*EmailChangeRequested) Describe() (domain.MessageKey, domain.Facts) {
	return "user.email_change_requested", domain.Facts{}
}

func (e *EmailChangeRequested) Private() []domain.Private {
	return []domain.Private{domain.Replacing(domain.KindPendingEmail, &e.Email)}
}

func (e *EmailChangeRequested) apply(u *User, r domain.Record) {
	u.PendingEmail, u.PendingEmailAt, u.PendingEmailEpoch = e.Email, r.Time, r.Epoch
	if !e.Repeated {
		u.PendingEmailValidFrom = r.Version
	}
}

// AwaitedEmail returns the address that the account is to move to, as long as a link to it works.
func (u *User) AwaitedEmail(epoch int, now time.Time) domain.Email {
	if u.PendingEmail == "" || u.PendingEmailEpoch != epoch || !now.Before(u.PendingEmailAt.Add(domain.VerificationTTL)) {
		return ""
	}
	return u.PendingEmail
}

// EmailChangeCancelled voids the links to the pending address, and forgets it.
type EmailChangeCancelled struct{}

// CancelEmailChange returns nil if no change is waiting.
func (u *User) CancelEmailChange(epoch int, now time.Time) *EmailChangeCancelled {
	if u.AwaitedEmail(epoch, now) == "" {
		return nil
	}
	return &EmailChangeCancelled{}
}

func (*EmailChangeCancelled) Type() domain.Type { return domain.V1("user.email_change_cancelled") }

func (*EmailChangeCancelled) Describe() (domain.MessageKey, domain.Facts) {
	return "user.email_change_cancelled", domain.Facts{}
}

func (*EmailChangeCancelled) Private() []domain.Private {
	return []domain.Private{domain.Deleting(domain.KindPendingEmail)}
}

func (*EmailChangeCancelled) apply(u *User, _ domain.Record) { u.PendingEmail = "" }

// EmailChanged moves the account to an address that its holder has verified.
type EmailChanged struct {
	domain.Mailed
	Email domain.Email `json:"-"`
}

func (*EmailChanged) Type() domain.Type { return domain.V1("user.email_changed") }

func (*EmailChanged) Describe() (domain.MessageKey, domain.Facts) {
	return "user.email_changed", domain.Facts{}
}

func (e *EmailChanged) Private() []domain.Private {
	return []domain.Private{{Kind: domain.KindEmail, Value: &e.Email}, domain.Deleting(domain.KindPendingEmail)}
}

func (e *EmailChanged) apply(u *User, r domain.Record) {
	u.setEmail(e.Email)
	u.EmailVerified, u.UpdatedAt = true, r.Time
	u.voidLinks(r, domain.None)
}

// MagicLinkRequested mails a link that signs in.
type MagicLinkRequested struct{ domain.Mailed }

func (*MagicLinkRequested) Type() domain.Type { return domain.V1("user.magic_link_requested") }

func (*MagicLinkRequested) Describe() (domain.MessageKey, domain.Facts) {
	return "user.magic_link_requested", domain.Facts{}
}

func (*MagicLinkRequested) apply(*User, domain.Record) {}

// EmailAssigned moves the account to an address at the operator's word.
//
// Published: `reason` is `unverified` if the operator set an address that nobody has verified.
type EmailAssigned struct {
	EmailChanged
	Verified bool `json:"verified"`
}

func (*EmailAssigned) Type() domain.Type { return domain.Type{Name: "user.email_changed", Version: 2} }

func (e *EmailAssigned) Describe() (domain.MessageKey, domain.Facts) {
	if !e.Verified {
		return "user.email_changed.by_operator", domain.Facts{Reason: "unverified"}
	}
	return "user.email_changed.by_operator", domain.Facts{}
}

func (e *EmailAssigned) apply(u *User, r domain.Record) {
	e.EmailChanged.apply(u, r)
	u.EmailVerified = e.Verified
}
