package user

import "github.com/gatebook/gatebook/domain"

// PasswordResetRequested mails a link that sets a password.
type PasswordResetRequested struct{ domain.Mailed }

func (*PasswordResetRequested) Type() domain.Type { return domain.V1("user.password_reset_requested") }

func (*PasswordResetRequested) Describe() (domain.MessageKey, domain.Facts) {
	return "user.password_reset_requested", domain.Facts{}
}

func (*PasswordResetRequested) apply(*User, domain.Record) {}

// PasswordChanged voids the account's links and ends all sessions except the one that it spares.
//
// Published: The `method` `change` ends the other sessions, and `reset` ends all.
type PasswordChanged struct {
	domain.Mailed
	// Method is change or reset.
	Method string    `json:"method"`
	Spared domain.ID `json:"spared,omitzero"`
	Hash   string    `json:"-"`
}

func (*PasswordChanged) Type() domain.Type { return domain.V1("user.password_changed") }

func (e *PasswordChanged) Describe() (domain.MessageKey, domain.Facts) {
	if e.Method == "reset" {
		return "user.password_changed.reset", domain.Facts{Method: e.Method}
	}
	return "user.password_changed", domain.Facts{Method: e.Method}
}

func (e *PasswordChanged) Private() []domain.Private {
	return []domain.Private{domain.Replacing(domain.KindPassword, &e.Hash), domain.Deleting(domain.KindPendingEmail)}
}

func (e *PasswordChanged) apply(u *User, r domain.Record) {
	u.PasswordHash, u.UpdatedAt = e.Hash, r.Time
	u.voidLinks(r, domain.None)
	u.endSessions(r, e.Spared)
}

// PasswordRehashed stores the same password under the current hash function.
//
// Published: An older hash was upgraded at login.
type PasswordRehashed struct {
	Hash string `json:"-"`
}

func (*PasswordRehashed) Type() domain.Type { return domain.V1("user.password_rehashed") }

func (*PasswordRehashed) Describe() (domain.MessageKey, domain.Facts) {
	return "user.password_rehashed", domain.Facts{}
}

func (e *PasswordRehashed) Private() []domain.Private {
	return []domain.Private{domain.Replacing(domain.KindPassword, &e.Hash)}
}

func (e *PasswordRehashed) apply(u *User, _ domain.Record) { u.PasswordHash = e.Hash }

// GoogleLinked lets a Google account sign in to this one.
type GoogleLinked struct {
	domain.Mailed
	Sub string `json:"-"`
}

// LinkGoogle refuses an account that another Google account is linked to.
func (u *User) LinkGoogle(sub string) (*GoogleLinked, error) {
	if u.GoogleSub != "" {
		return nil, domain.ErrGoogleAccountConflict
	}
	return &GoogleLinked{Sub: sub}, nil
}

func (*GoogleLinked) Type() domain.Type { return domain.V1("user.google_linked") }

func (*GoogleLinked) Describe() (domain.MessageKey, domain.Facts) {
	return "user.google_linked", domain.Facts{}
}

func (e *GoogleLinked) Private() []domain.Private {
	return []domain.Private{domain.Replacing(domain.KindGoogle, &e.Sub)}
}

func (e *GoogleLinked) apply(u *User, r domain.Record) { u.GoogleSub, u.UpdatedAt = e.Sub, r.Time }

// LoginFailed stands for the wrong passwords or codes of one window of time.
// It is a domain.Note, so that guessing never holds up the account's own stream.
//
// Published: `reason` says which was wrong: `password` or `code`. One event stands for a burst of failures.
type LoginFailed struct {
	// Reason is password or code.
	Reason string `json:"reason"`
}

func (*LoginFailed) Type() domain.Type { return domain.V1("user.login_failed") }

func (e *LoginFailed) Describe() (domain.MessageKey, domain.Facts) {
	return "user.login_failed", domain.Facts{Reason: e.Reason}
}

// ThrottleCleared forgets the account's wrong passwords and codes.
type ThrottleCleared struct{}

func (*ThrottleCleared) Type() domain.Type { return domain.V1("user.throttle_cleared") }

func (*ThrottleCleared) Describe() (domain.MessageKey, domain.Facts) {
	return "user.throttle_cleared", domain.Facts{}
}

func (*ThrottleCleared) apply(*User, domain.Record) {}
