package signin

import (
	"encoding/json"
	"slices"
	"time"

	"github.com/gatebook/gatebook/commands"
	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/user"
)

const (
	purposeBrowser     = "known-browser"
	accountsPerBrowser = 5
)

// Browsers recognises those in which an account has signed in before.
type Browsers struct {
	Secrets commands.Secrets
	Now     func() time.Time
}

// browserSignIn is one account in a browser's token. The token is sealed and
// stored nowhere, and it grants nothing but a throttle of its own.
type browserSignIn struct {
	UserID      domain.ID `json:"u"`
	UserVersion int64     `json:"v"`
	ExpiresAt   int64     `json:"e"`
}

// Token returns the caller's browser token with the account added, for the browser to keep.
func (b Browsers) Token(by commands.Caller, u *user.User) (string, error) {
	others := slices.DeleteFunc(b.signIns(by), func(in browserSignIn) bool { return in.UserID == u.ID })
	latest := browserSignIn{UserID: u.ID, UserVersion: u.Version, ExpiresAt: b.Now().Add(domain.KnownFor).Unix()}
	plain, err := json.Marshal(append(others[max(0, len(others)-accountsPerBrowser+1):], latest))
	return b.Secrets.Seal(purposeBrowser, plain), err
}

func (b Browsers) signIns(by commands.Caller) (signIns []browserSignIn) {
	plain, err := b.Secrets.Open(purposeBrowser, by.Browser)
	if err != nil || json.Unmarshal(plain, &signIns) != nil {
		return nil
	}
	return signIns
}

// countedAs returns the network that throttles count the caller as. A browser stops being
// known when the account's links are voided, so an earlier holder of the account is a stranger.
func (b Browsers) countedAs(by commands.Caller, account *user.User) string {
	for _, in := range b.signIns(by) {
		if in.UserID == account.ID && account.HasSameCredentialsAs(in.UserVersion) && b.Now().Before(time.Unix(in.ExpiresAt, 0)) {
			return domain.KnownBrowser
		}
	}
	return by.Network
}
