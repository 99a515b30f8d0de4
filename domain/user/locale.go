package user

import "github.com/gatebook/gatebook/domain"

// LocaleDetected gives a new account the language of the browser that opened it.
//
// Published: Follows `user.registered` if the request had an `Accept-Language`.
type LocaleDetected struct {
	Locale string `json:"-"`
}

// DetectLocale returns nil if the request named no language.
func DetectLocale(locale string) *LocaleDetected {
	if locale == "" {
		return nil
	}
	return &LocaleDetected{Locale: locale}
}

func (*LocaleDetected) Type() domain.Type { return domain.V1("user.locale_detected") }

func (*LocaleDetected) Describe() (domain.MessageKey, domain.Facts) {
	return "user.locale_detected", domain.Facts{}
}

func (e *LocaleDetected) Private() []domain.Private {
	return []domain.Private{{Kind: domain.KindLocale, Value: &e.Locale}}
}

func (e *LocaleDetected) apply(u *User, _ domain.Record) { u.Locale = e.Locale }

// LocaleChanged holds the language that a person chose, or none.
type LocaleChanged struct {
	Locale string `json:"-"`
}

// ChangeLocale returns nil if nothing would change.
func (u *User) ChangeLocale(locale string) *LocaleChanged {
	if locale == u.Locale {
		return nil
	}
	return &LocaleChanged{Locale: locale}
}

func (*LocaleChanged) Type() domain.Type { return domain.V1("user.locale_changed") }

func (*LocaleChanged) Describe() (domain.MessageKey, domain.Facts) {
	return "user.locale_changed", domain.Facts{}
}

func (e *LocaleChanged) Private() []domain.Private {
	return []domain.Private{domain.Replacing(domain.KindLocale, &e.Locale)}
}

func (e *LocaleChanged) apply(u *User, r domain.Record) { u.Locale, u.UpdatedAt = e.Locale, r.Time }
