package config

import (
	"cmp"
	"errors"
	"fmt"
	"net"
	"net/url"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/trustelem/zxcvbn/frequency"

	"github.com/gatebook/gatebook/domain"
	"github.com/gatebook/gatebook/domain/system"
)

const (
	defaultNATSListen = "127.0.0.1:4222"
	defaultNATSName   = "gatebook"
)

// Resolve checks the settings. Its error has a line for each bad one, which names it.
func (s Settings) Resolve() (Config, error) {
	r := newResolver(s)
	var c Config
	r.server(&c)
	r.storage(&c)
	r.secrets(&c)
	r.mail(&c)
	r.brand(&c)
	r.accounts(&c)
	r.tokens(&c)
	r.telemetry(&c)
	if len(r.faults) > 0 {
		return Config{}, errors.Join(r.faults...)
	}
	return c, nil
}

func (r *resolver) server(c *Config) {
	c.Listen = read(r, &r.Listen, parseListen)
	c.givenPublicURL = read(r, &r.PublicURL, parseBaseURL)
	c.givenAppURL = read(r, &r.AppURL, parseBaseURL)
	_, portText, _ := net.SplitHostPort(c.Listen) // a fault is on record
	port, _ := strconv.Atoi(portText)
	*c = c.WithPort(port)
	if c.DataDir = read(r, &r.DataDir, filepath.Abs); c.DataDir == "" {
		var err error
		c.DataDir, err = defaultDataDir()
		r.require(&r.DataDir, err == nil, "is required, since this user has no home folder")
	}
	c.AllowedOrigins = read(r, &r.AllowedOrigins, listOf(parseOrigin))
	c.TrustedProxies = read(r, &r.TrustedProxies, listOf(parseNetwork))
	c.OutboundAllow = read(r, &r.OutboundAllow, listOf(parseNetwork))
	c.DNSServer = read(r, &r.DNSServer, parseDNSServer)
	c.RateLimits = read(r, &r.RateLimits, parseRateLimits)
}

func (r *resolver) storage(c *Config) {
	c.DatabaseURL = read(r, &r.DatabaseURL, parseDatabaseURL)
	c.DatabasePoolSize = read(r, &r.DatabasePoolSize, between(2, 1000))
	c.NATSURL = strings.Join(read(r, &r.NATSURL, listOf(parseNATSURL)), ",")
	c.NATSCreds = r.NATSCreds
	read(r, &r.NATSCreds, readFile)
	c.NATSCA, c.NATSCert, c.NATSKey = r.NATSCA, r.NATSCert, r.NATSKey
	read(r, &r.NATSCA, readCertificates)
	r.keyPair(&r.NATSCert, &r.NATSKey)
	c.NATSName = read(r, &r.NATSName, parseNATSName)
	c.NATSReplicas = read(r, &r.NATSReplicas, between(1, 5))
	c.NATSMaxBytes = read(r, &r.NATSMaxBytes, parseSize)
	// JetStream refuses an age below its window for duplicates.
	c.NATSMaxAge = read(r, &r.NATSMaxAge, atLeast(2*time.Minute))
	c.NATSListen = cmp.Or(read(r, &r.NATSListen, parseListen), defaultNATSListen)
	c.NATSListenIsDefault = r.NATSListen == ""
	c.NATSClientToken = r.NATSClientToken
	if r.NATSURL == "" {
		host, _, _ := net.SplitHostPort(c.NATSListen) // checked above
		r.require(&r.NATSListen, isLoopback(host) || c.NATSClientToken != "", "is not on loopback, so it needs GATEBOOK_NATS_CLIENT_TOKEN")
		r.require(&r.NATSReplicas, c.NATSReplicas <= 1, "must be 1 without GATEBOOK_NATS_URL")
		r.require(&r.NATSName, c.NATSName == defaultNATSName, "cannot be changed without GATEBOOK_NATS_URL")
		for _, setting := range []*string{&r.NATSCreds, &r.NATSCA, &r.NATSCert} {
			r.require(setting, *setting == "", "needs GATEBOOK_NATS_URL")
		}
	}
}

func (r *resolver) secrets(c *Config) {
	c.SecretKey = read(r, &r.SecretKey, parseSecret)
	r.require(&r.SecretKey, r.SecretKey != "" || r.DatabaseURL == "",
		"is required with GATEBOOK_DATABASE_URL: make one with `openssl rand -hex 32`, and keep it")
	c.SecretKeyPrevious = read(r, &r.SecretKeyPrevious, parseSecret)
	c.AdminTokens = read(r, &r.AdminTokens, parseAdminTokens)
}

func (r *resolver) mail(c *Config) {
	c.SMTPURL = read(r, &r.SMTPURL, parseSMTPURL)
	if c.SMTPHello = read(r, &r.SMTPEHLOName, parseFullHost); c.SMTPHello == "" {
		public, _ := url.Parse(c.PublicURL) // checked before
		c.SMTPHello = public.Hostname()
	}
	r.smtpOAuth(c)
	c.MailFrom = read(r, &r.MailFrom, parseSender)
	c.AppName = read(r, &r.AppName, parseName)
}

func (r *resolver) smtpOAuth(c *Config) {
	if r.SMTPOAuthTokenURL+r.SMTPOAuthClientID+r.SMTPOAuthClientSecret == "" {
		return
	}
	c.SMTPOAuth = OAuthClient{
		TokenURL: read(r, &r.SMTPOAuthTokenURL, parseSecureURL), ClientID: read(r, &r.SMTPOAuthClientID, parseWord),
		ClientSecret: r.SMTPOAuthClientSecret, Scope: r.SMTPOAuthScope,
	}
	for _, setting := range []*string{&r.SMTPURL, &r.SMTPOAuthTokenURL, &r.SMTPOAuthClientID, &r.SMTPOAuthClientSecret} {
		r.require(setting, *setting != "", "is required for XOAUTH2")
	}
	if server, err := url.Parse(c.SMTPURL); err == nil {
		_, hasPassword := server.User.Password()
		r.require(&r.SMTPURL, server.User.Username() != "" && !hasPassword,
			"must name the mailbox and no password for XOAUTH2, as in smtp://auth%40example.com@host")
		r.require(&r.SMTPURL, server.RawQuery == "" || isLoopback(server.Hostname()), "cannot have tls=none with XOAUTH2")
	}
}

func (r *resolver) brand(c *Config) {
	c.HomeURL = read(r, &r.HomeURL, parsePageURL)
	c.ThemeDir = r.ThemeDir
	c.Languages = read(r, &r.Languages, listOf(parseLanguage))
	distinct := slices.Compact(slices.Sorted(slices.Values(c.Languages)))
	r.require(&r.Languages, len(distinct) == len(c.Languages), "names a language twice")
}

func (r *resolver) accounts(c *Config) {
	c.Registration = read(r, &r.Registration, oneOf(RegistrationOpen, RegistrationVerified, RegistrationInvite))
	c.Plans = read(r, &r.Plans, countsFrom(0))
	c.DefaultPlan = r.DefaultPlan
	_, known := c.Plans[c.DefaultPlan]
	r.require(&r.DefaultPlan, known || r.failed[&r.Plans], "must be one of GATEBOOK_PLANS")
	refused := read(r, &r.PasswordBlocklist, readLines)
	if read(r, &r.PasswordRefuseCommon, oneOf("on", "off")) == "on" {
		refused = append(refused, frequency.FrequencyLists["passwords"]...)
	}
	var err error
	c.PasswordPolicy, err = domain.NewPasswordPolicy(
		read(r, &r.PasswordPolicy, oneOf("standard", "strict", "length")),
		read(r, &r.PasswordMinLength, between(1, domain.MaxPassword)),
		refused)
	r.fail(&r.PasswordPolicy, err)
	c.InviteTTL = read(r, &r.InviteTTL, atLeast(time.Second))
	c.ResetTTL = read(r, &r.ResetTTL, atLeast(time.Second))
	c.Retention = read(r, &r.Retention, atLeast(time.Second))
	c.PasskeyOrigins = read(r, &r.PasskeyOrigins, listOf(parsePasskeyOrigin))
	c.GoogleClientIDs = read(r, &r.GoogleClientID, listOf(parseWord))
	c.GoogleJWKSURL = read(r, &r.GoogleJWKSURL, parseSecureURL)
	c.OAuthRegistration = read(r, &r.OAuthRegistration, oneOf(OAuthRegistrationOff, OAuthRegistrationOpen))
	if read(r, &r.Impersonation, oneOf("on", "off")) == "on" {
		c.Impersonators = []string{system.OperatorConsole}
		for _, token := range c.AdminTokens {
			c.Impersonators = append(c.Impersonators, token.Name)
		}
	}
	c.GoogleLinking = read(r, &r.GoogleLinking, oneOf(LinkVerified, LinkHosted))
}

func (r *resolver) tokens(c *Config) {
	c.AccessTTL = read(r, &r.AccessTTL, atLeast(time.Second))
	c.RefreshTTL = read(r, &r.RefreshTTL, atLeast(time.Second))
	c.SessionTTL = read(r, &r.SessionTTL, atLeast(time.Second))
	c.RefreshGrace = read(r, &r.RefreshGrace, atLeast(0))
	c.RefreshRotation = read(r, &r.RefreshRotation, oneOf("on", "off")) == "on"
	c.JWTSecret = read(r, &r.JWTSecret, parseSecret)
	r.require(&r.JWTSecret, c.JWTSecret == "" || c.JWTSecret != c.SecretKey && c.JWTSecret != c.SecretKeyPrevious,
		"must differ from the secret key, since other services hold it")
	c.JWTAudience = read(r, &r.JWTAudience, parseName)
	c.CookiePrefix = read(r, &r.CookiePrefix, parseIdentifier)
	c.CookieDomain = read(r, &r.CookieDomain, parseCookieDomain)
	c.CookieSameSite = read(r, &r.CookieSameSite, oneOf("strict", "lax", "none"))

	// Browsers silently drop such cookies.
	secure := strings.HasPrefix(c.PublicURL, "https:") || r.failed[&r.PublicURL]
	const needsHTTPS = "%s needs a GATEBOOK_PUBLIC_URL with https"
	prefix := strings.ToLower(c.CookiePrefix)
	hostOnly := strings.HasPrefix(prefix, "__host-")
	r.require(&r.CookieSameSite, secure || c.CookieSameSite != "none", fmt.Sprintf(needsHTTPS, "set to none"))
	r.require(&r.CookiePrefix, secure || !hostOnly && !strings.HasPrefix(prefix, "__secure-"), fmt.Sprintf(needsHTTPS, "with __Host- or __Secure-"))
	r.require(&r.CookieDomain, !hostOnly || c.CookieDomain == "", "cannot be set for cookies named __Host-")
}

func (r *resolver) telemetry(c *Config) {
	if level := read(r, &r.LogLevel, oneOf("debug", "info", "warn", "error")); level != "" {
		r.fail(&r.LogLevel, c.LogLevel.UnmarshalText([]byte(level)))
	}
	c.LogFormat = read(r, &r.LogFormat, oneOf("text", "json"))
	c.MetricsListen = read(r, &r.MetricsListen, parseListen)
	c.OTLPEndpoint = read(r, &r.OTLPEndpoint, parseBaseURL)
}
