package core

import (
	"net/http"
	"time"

	"github.com/gofiber/fiber/v2"
)

// The names of the cookies, which follow Cookies.Prefix.
const (
	AccessCookie  = "_access_token"
	RefreshCookie = "_refresh_token"
	BrowserCookie = "_browser"
)

// Cookies are the attributes of every cookie that the server sets.
type Cookies struct {
	Prefix, Domain string
	SameSite       http.SameSite
	Secure         bool
}

// Cookie returns the value of one of the server's cookies, or "".
func (r *Request) Cookie(name string) string {
	return r.HTTP.Cookies(r.server.config.Cookies.Prefix + name)
}

// SetCookie sets an HttpOnly cookie, or deletes it if the lifetime is not positive.
func (r *Request) SetCookie(name, value string, lifetime time.Duration) {
	all := r.server.config.Cookies
	cookie := http.Cookie{
		Name: all.Prefix + name, Value: value, Path: "/", Domain: all.Domain,
		MaxAge:   int((lifetime + time.Second - 1) / time.Second),
		HttpOnly: true, Secure: all.Secure, SameSite: all.SameSite,
	}
	if lifetime <= 0 {
		cookie.MaxAge = -1 // Written as Max-Age=0.
	}
	r.HTTP.Response().Header.Add(fiber.HeaderSetCookie, cookie.String())
}
