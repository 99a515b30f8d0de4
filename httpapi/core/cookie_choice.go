package core

import (
	"cmp"
	"errors"
	"slices"
	"time"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/access"
	"github.com/gatebook/gatebook/domain/session"
)

// maxCookiesTried bounds the signatures that one request has checked. The last ones are tried: browsers send
// cookies with a longer path first, and ours have the shortest, so a sibling host cannot crowd them out that way.
const maxCookiesTried = 4

// CookieToken is what a genuine token in a cookie stands for.
type CookieToken struct {
	Principal *access.Principal
	ExpiresAt time.Time
	// Generation orders the refresh tokens of one session.
	Generation int64

	value string
}

// ChooseCookie returns the token in a cookie, or "". Of several cookies of that name it takes the newest with a live
// session, and leaves the browser with that one alone. read returns ErrAuthenticationFailed unless a token is genuine.
func (r *Request) ChooseCookie(name string, read func(value string) (CookieToken, error)) (string, error) {
	values := r.cookieValues(name)
	if len(values) < 2 {
		return cmp.Or(values...), nil
	}
	var live []CookieToken
	var ended string
	for _, value := range slices.Backward(values[max(0, len(values)-maxCookiesTried):]) {
		token, err := read(value)
		switch token.value = value; {
		case errors.Is(err, domain.ErrAuthenticationFailed):
		case err != nil:
			return "", err
		case token.Principal.SessionIsLive(r.Now):
			live = append(live, token)
		default:
			ended = value
		}
	}
	// A sibling host can plant a cookie of its own account, to have the visitor work in it unawares. Nothing tells
	// which is the visitor's, so neither counts until the browser has dropped the one from the other domain.
	disputed := slices.ContainsFunc(live, func(t CookieToken) bool { return t.Principal.User.ID != live[0].Principal.User.ID })
	if disputed || len(live) == 0 {
		all := r.server.config.Cookies
		r.HTTP.Response().Header.DelCookie(all.Prefix + name)
		r.deleteCookie(name, slices.DeleteFunc(all.otherDomains(), all.mayAlias))
		if disputed {
			return "", nil
		}
		return ended, nil // Its refusal says why the session is over.
	}
	newest := slices.MaxFunc(live, func(a, b CookieToken) int {
		return cmp.Or(
			cmp.Compare(a.Principal.Session.Position, b.Principal.Session.Position),
			cmp.Compare(a.Generation, b.Generation), a.ExpiresAt.Compare(b.ExpiresAt),
		)
	})
	// The stale one may be that of the present domain, so the good one is written over it.
	r.SetCookie(name, newest.value, newest.ExpiresAt.Sub(r.Now))
	return newest.value, nil
}

// ReadRefreshCookie does not use the token, so a replaced one beside the current one is not taken for a theft.
func (r *Request) ReadRefreshCookie(token session.RefreshToken, genuine bool) (CookieToken, error) {
	if !genuine {
		return CookieToken{}, domain.ErrAuthenticationFailed
	}
	if err := r.Sync(); err != nil {
		return CookieToken{}, err
	}
	p, err := r.View.Principal(access.Credential{UserID: token.UserID, SessionID: token.SessionID})
	return CookieToken{Principal: p, ExpiresAt: token.ExpiresAt, Generation: token.Generation}, err
}
