package passkey

import "github.com/gatebook/gatebook/domain"

// CheckRoom refuses an account that holds too many passkeys.
func CheckRoom(held int) error {
	if held >= MaxPerUser {
		return domain.ErrTooManyCredentials
	}
	return nil
}

// Add registers one more.
func Add(held int, credential Credential, signCount int64) (*Added, error) {
	if err := CheckRoom(held); err != nil {
		return nil, err
	}
	return &Added{SignCount: signCount, Credential: credential}, nil
}

// Rename returns nil if the passkey has that name.
func (p *Passkey) Rename(name string) *Renamed {
	if p.Name == name {
		return nil
	}
	e := &Renamed{Credential: p.Credential}
	e.Credential.Name = name
	return e
}
