package user

import "github.com/gatebook/gatebook/domain"

// PasswordRemoved withdraws a password that had been replaced, and that a restore brought back.
// The newer one is lost, so the person needs a reset.
//
// Published: A restore had brought back a replaced password.
type PasswordRemoved struct{ domain.Mailed }

func (*PasswordRemoved) Type() domain.Type { return domain.V1("user.password_removed") }

func (*PasswordRemoved) Describe() (domain.MessageKey, domain.Facts) {
	return "user.password_removed", domain.Facts{}
}

func (*PasswordRemoved) Private() []domain.Private {
	return []domain.Private{domain.Deleting(domain.KindPassword), domain.Deleting(domain.KindPendingEmail)}
}

func (*PasswordRemoved) apply(u *User, r domain.Record) {
	u.PasswordHash, u.UpdatedAt = "", r.Time
	u.voidLinks(r, domain.None)
	u.endSessions(r, domain.None)
}
