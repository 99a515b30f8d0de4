// Package config reads and checks Gatebook's settings.
package config

import (
	"cmp"
	"log/slog"
	"net/netip"
	"net/url"
	"slices"
	"strconv"
	"time"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/access"
)

// Registration says who can create an org.
type Registration string

// The registration modes.
const (
	RegistrationOpen     Registration = "open"
	RegistrationVerified Registration = "verified"
	RegistrationInvite   Registration = "invite"
)

// GoogleLinking says which Google addresses link to an existing account.
type GoogleLinking string

// The linking modes.
const (
	LinkVerified GoogleLinking = "verified"
	LinkHosted   GoogleLinking = "hosted"
)

// OAuthRegistration says whether OAuth clients may describe themselves.
type OAuthRegistration string

// The modes of OAuthRegistration.
const (
	OAuthRegistrationOff  OAuthRegistration = "off"
	OAuthRegistrationOpen OAuthRegistration = "open"
)

// AdminToken is an operator's credential.
type AdminToken struct {
	Name   string
	Scope  access.Scope
	Secret string
}

// RateLimits holds a count for every limited route, also when they are off.
type RateLimits struct {
	Off       bool
	PerMinute map[string]int
}

// OAuthClient gets tokens by the client credentials grant. Without a TokenURL there is none.
type OAuthClient struct {
	TokenURL, ClientID, ClientSecret, Scope string
}

// Config is a checked set of settings. An optional one that is not set is empty.
type Config struct {
	Listen string
	// PublicURL and AppURL have no trailing slash.
	PublicURL, AppURL string
	DataDir           string // absolute
	AllowedOrigins    []string
	TrustedProxies    []netip.Prefix
	OutboundAllow     []netip.Prefix
	DNSServer         string // with its port
	RateLimits        RateLimits

	DatabaseURL               string
	DatabasePoolSize          int
	NATSURL                   string // comma-separated, as nats.Connect takes it
	NATSCreds                 string
	NATSCA, NATSCert, NATSKey string // paths of PEM files
	NATSName                  string
	NATSReplicas              int // zero unless set, like the next two, so that an existing stream keeps its own
	NATSMaxBytes              int64
	NATSMaxAge                time.Duration
	NATSListen                string
	NATSListenIsDefault       bool
	NATSClientToken           string

	// SecretKey is empty only with embedded Postgres: see LoadOrCreateSecretKey.
	SecretKey, SecretKeyPrevious string
	AdminTokens                  []AdminToken

	SMTPURL, MailFrom, AppName string
	SMTPHello                  string // a host name or IP address
	SMTPOAuth                  OAuthClient

	HomeURL, ThemeDir string
	Languages         []string // canonical tags, at least one

	Registration                   Registration
	Plans                          map[string]int
	DefaultPlan                    string
	PasswordPolicy                 domain.PasswordPolicy
	InviteTTL, ResetTTL, Retention time.Duration
	PasskeyOrigins                 []string
	GoogleClientIDs                []string
	GoogleJWKSURL                  string
	GoogleLinking                  GoogleLinking
	Impersonators                  []string // every operator's name, or none if impersonation is off
	OAuthRegistration              OAuthRegistration

	AccessTTL, RefreshTTL, SessionTTL, RefreshGrace time.Duration
	RefreshRotation                                 bool
	JWTSecret, JWTAudience                          string
	CookiePrefix, CookieDomain                      string
	CookieSameSite                                  string // strict, lax or none

	LogLevel                    slog.Level
	LogFormat                   string // text or json
	MetricsListen, OTLPEndpoint string

	givenPublicURL, givenAppURL string
}

// WithPort makes the URLs that were not set name the port that the API listens on.
func (c Config) WithPort(port int) Config {
	local := "http://localhost"
	// A process that does not listen never learns what port 0 stands for.
	if port != 0 {
		local += ":" + strconv.Itoa(port)
	}
	c.PublicURL = cmp.Or(c.givenPublicURL, local)
	c.AppURL = cmp.Or(c.givenAppURL, c.PublicURL)
	return c
}

// Origins lists all that browsers may call from: the public URL's, the app URL's and the allowed ones.
func (c Config) Origins() []string {
	origins := slices.Clone(c.AllowedOrigins)
	for _, own := range []string{c.PublicURL, c.AppURL} {
		if address, err := url.Parse(own); err == nil {
			if origin, err := originOf(address); err == nil {
				origins = append(origins, origin)
			}
		}
	}
	slices.Sort(origins)
	return slices.Compact(origins)
}

// PublicURLIsLoopback reports whether only this machine can follow the public URL.
func (c Config) PublicURLIsLoopback() bool {
	address, err := url.Parse(c.PublicURL)
	return err == nil && isLoopback(address.Hostname())
}

// String leaves the settings out, so that printing a Config shows no secret.
func (c Config) String() string { return "configuration of " + c.PublicURL }

// LogValue does the same for logs.
func (c Config) LogValue() slog.Value { return slog.StringValue(c.String()) }
