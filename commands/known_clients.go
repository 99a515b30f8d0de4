package commands

import (
	"context"
	"encoding/json"
	"slices"
	"time"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/user"
)

const (
	purposeBrowser     = "known-browser"
	accountsPerBrowser = 5
)

// browserSignIn is one account in a browser's token. The token is sealed and
// stored nowhere, and it grants nothing but a throttle of its own.
type browserSignIn struct {
	UserID      domain.ID `json:"u"`
	UserVersion int64     `json:"v"`
	ExpiresAt   int64     `json:"e"`
}

// BrowserToken returns the caller's browser token with the account added, for the browser to keep.
func (s *Service) BrowserToken(by Caller, u *user.User) (string, error) {
	others := slices.DeleteFunc(s.browserSignIns(by), func(in browserSignIn) bool { return in.UserID == u.ID })
	latest := browserSignIn{UserID: u.ID, UserVersion: u.Version, ExpiresAt: s.deps.Now().Add(domain.KnownFor).Unix()}
	plain, err := json.Marshal(append(others[max(0, len(others)-accountsPerBrowser+1):], latest))
	return s.deps.Secrets.Seal(purposeBrowser, plain), err
}

func (s *Service) browserSignIns(by Caller) (signIns []browserSignIn) {
	plain, err := s.deps.Secrets.Open(purposeBrowser, by.Browser)
	if err != nil || json.Unmarshal(plain, &signIns) != nil {
		return nil
	}
	return signIns
}

// countedAs returns the network that throttles count the caller as. A browser stops being
// known when the account's links are voided, so an earlier holder of the account is a stranger.
func (s *Service) countedAs(by Caller, account *user.User) string {
	for _, in := range s.browserSignIns(by) {
		if in.UserID == account.ID && in.UserVersion >= account.LinksValidFrom && s.deps.Now().Before(time.Unix(in.ExpiresAt, 0)) {
			return domain.KnownBrowser
		}
	}
	return by.Network
}

// rememberNetwork only logs a failure, because the sign-in may be committed by now.
func (s *Service) rememberNetwork(ctx context.Context, by Caller, u *user.User) {
	if err := s.deps.Throttle.RememberNetwork(ctx, u.Email, by.Network); err != nil {
		s.deps.Logger.WarnContext(ctx, "could not remember the network of a sign-in", "error", err)
	}
}
