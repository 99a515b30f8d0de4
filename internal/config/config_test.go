package config

import (
	"bytes"
	"crypto/ed25519"
	"crypto/rand"
	"crypto/x509"
	"encoding/pem"
	"errors"
	"fmt"
	"log/slog"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/alecthomas/kong"
)

const (
	secret        = "s3cret-s3cret-s3cret-s3cret-s3cret"
	androidOrigin = "android:apk-key-hash:47DEQpj8HBSa-_TImW-5JCeuQeRkm5NMpJWZG3hSuFU"
)

// from resolves NAME=value pairs, without the prefix.
func from(pairs ...string) (Config, error) {
	return FromEnv(func(name string) (string, bool) {
		for _, pair := range pairs {
			if value, found := strings.CutPrefix("GATEBOOK_"+pair, name+"="); found {
				return value, true
			}
		}
		return "", false
	})
}

func valid(t *testing.T, pairs ...string) Config {
	t.Helper()
	c, err := from(pairs...)
	if err != nil {
		t.Fatal(err)
	}
	return c
}

func file(t *testing.T, content string) string {
	path := filepath.Join(t.TempDir(), "file")
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func keyPairFiles(t *testing.T) (cert, key string) {
	public, private, keyErr := ed25519.GenerateKey(nil)
	certDER, certErr := x509.CreateCertificate(rand.Reader, &x509.Certificate{}, &x509.Certificate{}, public, private)
	keyDER, err := x509.MarshalPKCS8PrivateKey(private)
	if err := errors.Join(keyErr, certErr, err); err != nil {
		t.Fatal(err)
	}
	return file(t, string(pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: certDER}))),
		file(t, string(pem.EncodeToMemory(&pem.Block{Type: "PRIVATE KEY", Bytes: keyDER})))
}

func expect(t *testing.T, want string, values ...any) {
	t.Helper()
	if got := strings.TrimSpace(fmt.Sprintln(values...)); got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}

func TestDefaults(t *testing.T) {
	c := valid(t, "LISTEN=", "PLANS=")
	expect(t, "127.0.0.1:8080 http://localhost:8080 http://localhost:8080 true", c.Listen, c.PublicURL, c.AppURL, c.PublicURLIsLoopback())
	expect(t, "127.0.0.1:4222 true gatebook", c.NATSListen, c.NATSListenIsDefault, c.NATSName)
	expect(t, "open map[business:1000 enterprise:0 team:100 trial:25] trial", c.Registration, c.Plans, c.DefaultPlan)
	expect(t, "1h0m0s 168h0m0s 720h0m0s 1m0s true", c.AccessTTL, c.RefreshTTL, c.SessionTTL, c.RefreshGrace, c.RefreshRotation)
	expect(t, "48h0m0s 1h0m0s 8760h0m0s", c.InviteTTL, c.ResetTTL, c.Retention)
	expect(t, "gatebook gatebook strict verified INFO", c.JWTAudience, c.CookiePrefix, c.CookieSameSite, c.GoogleLinking, c.LogLevel)
	limits := c.RateLimits.PerMinute
	expect(t, "false 10 5 20", c.RateLimits.Off, limits["login"], limits["forgot-password"], limits["refresh"])
}

func TestValuesAreNormalised(t *testing.T) {
	c := valid(t, "PUBLIC_URL=HTTPS://Auth.Example.com:443/id/", "RATE_LIMITS=login=100, refresh=60",
		"ALLOWED_ORIGINS=https://Bücher.example/, http://[::1]:80,capacitor://localhost",
		"OUTBOUND_ALLOW=10.1.2.3/16, fd00::/8", "DNS_SERVER=2001:db8::53",
		"TRUSTED_PROXIES=10.1.2.3/8,::ffff:192.0.2.1,::1", "NATS_URL=a:4222, tls://b", "COOKIE_DOMAIN=.Example.com",
		"ADMIN_TOKENS=ops:all:"+secret+":x", "NATS_MAX_BYTES=5MB", "REFRESH_GRACE=0s", "COOKIE_SAMESITE=None")
	expect(t, "https://auth.example.com/id https://auth.example.com/id", c.PublicURL, c.AppURL)
	expect(t, "[capacitor://localhost http://[::1] https://auth.example.com https://xn--bcher-kva.example]", c.Origins())
	expect(t, "[10.0.0.0/8 192.0.2.1/32 ::1/128]", c.TrustedProxies)
	expect(t, "[10.1.0.0/16 fd00::/8]", c.OutboundAllow)
	expect(t, "[2001:db8::53]:53", c.DNSServer)
	expect(t, "100 60 10", c.RateLimits.PerMinute["login"], c.RateLimits.PerMinute["refresh"], c.RateLimits.PerMinute["register"])
	expect(t, "nats://a:4222,tls://b example.com 5000000 0s none", c.NATSURL, c.CookieDomain, c.NATSMaxBytes, c.RefreshGrace, c.CookieSameSite)
	expect(t, "[{ops all "+secret+":x}]", c.AdminTokens)
	expect(t, "true", valid(t, "RATE_LIMITS=off").RateLimits.Off)
}

func TestWithPortFillsOnlyTheURLsThatWereNotSet(t *testing.T) {
	c := valid(t, "LISTEN=127.0.0.1:0").WithPort(4711)
	expect(t, "http://localhost:4711 http://localhost:4711", c.PublicURL, c.AppURL)
	c = valid(t, "APP_URL=https://app.example").WithPort(4711)
	expect(t, "http://localhost:4711 https://app.example", c.PublicURL, c.AppURL)
	expect(t, "https://id.example", valid(t, "PUBLIC_URL=https://id.example").WithPort(4711).PublicURL)
}

func TestStreamLimitsAreZeroUnlessSet(t *testing.T) {
	c := valid(t, "NATS_URL=host")
	expect(t, "0 0 0s", c.NATSReplicas, c.NATSMaxBytes, c.NATSMaxAge)
	c = valid(t, "NATS_URL=host", "NATS_REPLICAS=1", "NATS_MAX_BYTES=1GiB", "NATS_MAX_AGE=720h")
	expect(t, "1 1073741824 720h0m0s", c.NATSReplicas, c.NATSMaxBytes, c.NATSMaxAge)
}

func TestNATSTakesANameAndCertificates(t *testing.T) {
	cert, key := keyPairFiles(t)
	c := valid(t, "NATS_URL=host", "NATS_NAME=staging_eu-2", "NATS_CA="+cert, "NATS_CERT="+cert, "NATS_KEY="+key)
	expect(t, "staging_eu-2 "+cert+" "+cert+" "+key, c.NATSName, c.NATSCA, c.NATSCert, c.NATSKey)
}

func TestPasskeyOriginsAreWebOriginsOrAndroidApps(t *testing.T) {
	c := valid(t, "PASSKEY_ORIGINS=https://Example.de:443/, "+androidOrigin)
	expect(t, "[https://example.de "+androidOrigin+"] [http://localhost:8080]", c.PasskeyOrigins, c.Origins())
}

func TestTheHomeURLKeepsItsPlaceAndGainsNoCORS(t *testing.T) {
	c := valid(t, "HOME_URL=https://App.example.com:443/a/?b=c#/d", "LANGUAGES=DE, pt_br")
	expect(t, "https://app.example.com/a/?b=c#/d [http://localhost:8080] [de pt-BR]", c.HomeURL, c.Origins(), c.Languages)
}

func TestBadValueIsNamedAndNotQuoted(t *testing.T) {
	cert, key := keyPairFiles(t)
	_, otherKey := keyPairFiles(t)
	// The first value of a name counts.
	oauth := func(pair string) []string {
		return []string{pair, "SMTP_URL=smtp://auth%40example.com@host", "SMTP_OAUTH_TOKEN_URL=https://id.example/token", "SMTP_OAUTH_CLIENT_ID=app", "SMTP_OAUTH_CLIENT_SECRET=s3cret"}
	}
	valid(t, oauth("SMTP_OAUTH_SCOPE=a b")...)
	for _, pairs := range [][]string{
		oauth("SMTP_URL="), oauth("SMTP_URL=smtp://host"), oauth("SMTP_URL=smtp://u:s3cret@host"), oauth("SMTP_URL=smtp://u@host?tls=none"),
		oauth("SMTP_OAUTH_TOKEN_URL="), oauth("SMTP_OAUTH_TOKEN_URL=http://id.example"), oauth("SMTP_OAUTH_CLIENT_ID="), oauth("SMTP_OAUTH_CLIENT_SECRET="),
		{"HOME_URL=app.example.com"}, {"HOME_URL=javascript:alert(1)"}, {"HOME_URL=https://u:s3cret@example.com"},
		{"LANGUAGES=german"}, {"LANGUAGES=de,en,DE"}, {"LANGUAGES=,"},
		{"SMTP_EHLO_NAME=vm"}, {"SMTP_EHLO_NAME=a.example\r\nQUIT"},
		{"LISTEN=8080"}, {"LISTEN=:65536"}, {"PUBLIC_URL=example.com"}, {"PUBLIC_URL=https://u:s3cret@example.com"},
		{"APP_URL=https://example.com/#/app"}, {"ALLOWED_ORIGINS=*"}, {"ALLOWED_ORIGINS=https://*.example.com"},
		{"ALLOWED_ORIGINS=null"}, {"ALLOWED_ORIGINS=https://example.com/app"}, {"TRUSTED_PROXIES=10.0.0.0/33"},
		{"OUTBOUND_ALLOW=intranet"}, {"DNS_SERVER=udp://192.0.2.1"}, {"DNS_SERVER=192.0.2.1:0"}, {"DNS_SERVER=:53"},
		{"RATE_LIMITS=logn=5"}, {"RATE_LIMITS=login=0"}, {"RATE_LIMITS=no"}, {"DATABASE_POOL_SIZE=0"},
		{"DATABASE_URL=postgres://u:s3cret@host:port/db", "SECRET_KEY=" + secret}, {"SECRET_KEY=", "DATABASE_URL=postgres://host/db"},
		{"NATS_URL=http://u:s3cret@host"}, {"NATS_URL=,"}, {"NATS_LISTEN=:4222"}, {"NATS_REPLICAS=3"},
		{"NATS_CREDS=/missing/s3cret", "NATS_URL=host"}, {"NATS_MAX_BYTES=9999999999TiB"}, {"NATS_MAX_AGE=1s"},
		{"NATS_NAME=staging"}, {"NATS_NAME=Staging", "NATS_URL=host"}, {"NATS_NAME=a.b", "NATS_URL=host"}, {"NATS_NAME=1a", "NATS_URL=host"},
		{"NATS_NAME=" + strings.Repeat("a", 33), "NATS_URL=host"},
		{"NATS_CA=" + cert}, {"NATS_CA=" + key, "NATS_URL=host"}, {"NATS_CA=/missing/s3cret", "NATS_URL=host"},
		{"NATS_CERT=" + cert, "NATS_KEY=" + key}, {"NATS_CERT=" + cert, "NATS_URL=host"}, {"NATS_KEY=" + key, "NATS_URL=host"},
		{"NATS_CERT=" + key, "NATS_KEY=" + key, "NATS_URL=host"}, {"NATS_KEY=" + otherKey, "NATS_CERT=" + cert, "NATS_URL=host"},
		{"PASSKEY_ORIGINS=http://example.com"}, {"PASSKEY_ORIGINS=https://*.example.com"}, {"PASSKEY_ORIGINS=android:apk-key-hash:s3cret"},
		{"PASSKEY_ORIGINS=" + androidOrigin + "="},
		{"SECRET_KEY=s3cret"}, {"SECRET_KEY_PREVIOUS=s3cret"}, {"SECRET_KEY=\xff" + secret}, {"SECRET_KEY_FILE=" + secret},
		{"SECRET_KEY=" + secret, "SECRET_KEY_FILE=" + file(t, secret)}, {"JWT_SECRET_FILE=" + file(t, "\n")},
		{"JWT_SECRET=s3cret"}, {"JWT_SECRET=" + secret, "SECRET_KEY=" + secret},
		{"ADMIN_TOKENS=" + secret}, {"ADMIN_TOKENS=a:root:" + secret}, {"ADMIN_TOKENS=a:all:s3cret"},
		{"ADMIN_TOKENS=a:all:" + secret + ",b:read:" + secret}, {"ADMIN_TOKENS=cli:all:" + secret}, {"ADMIN_TOKENS=import:all:" + secret},
		{"ADMIN_TOKENS=7b1f6a52-3c1d-4a0e-9d55-0c6f1f2b8e11:all:" + secret},
		{"SMTP_URL=smtp://u:s3cret/x@host"}, {"SMTP_URL=smtp://u:s3cret@host?tls=off"}, {"SMTP_URL=smtps://host?tls=none"},
		{"MAIL_FROM=a@example.com\r\nBcc: b@example.com"}, {"APP_NAME=a\nb"}, {"REGISTRATION=closed"},
		{"PLANS=trial"}, {"PLANS=trial=-1"}, {"PLANS=trial=1,trial=2"}, {"DEFAULT_PLAN=gold"},
		{"PASSWORD_POLICY=s3cret"}, {"PASSWORD_MIN_LENGTH=129"}, {"PASSWORD_BLOCKLIST=/missing"},
		{"ACCESS_TTL=0s"}, {"SESSION_TTL=30d"}, {"REFRESH_GRACE=-1s"}, {"REFRESH_ROTATION=maybe"},
		{"GOOGLE_CLIENT_ID=a b"}, {"GOOGLE_JWKS_URL=http://keys.example"}, {"GOOGLE_LINKING=all"},
		{"COOKIE_PREFIX=a;b"}, {"COOKIE_PREFIX=__Host-id"}, {"COOKIE_DOMAIN=a;b"}, {"COOKIE_SAMESITE=none"},
		{"LOG_LEVEL=loud"}, {"LOG_FORMAT=xml"}, {"METRICS_LISTEN=9090"}, {"OTLP_ENDPOINT=collector:4318"},
	} {
		name, _, _ := strings.Cut(pairs[0], "=")
		_, err := from(pairs...)
		if text := fmt.Sprint(err); !strings.HasPrefix(text, "GATEBOOK_"+name+" ") || strings.Contains(text, "s3cret") || strings.Contains(text, "\n") {
			t.Errorf("%q: %v", pairs, err)
		}
	}
}

func TestAllFaultsAreReportedTogether(t *testing.T) {
	if _, err := from("LISTEN=x", "RESET_TTL=x"); strings.Count(fmt.Sprint(err), "GATEBOOK_") != 2 {
		t.Fatal(err)
	}
}

func TestCommonPasswordsAreRefusedOnlyOnRequest(t *testing.T) {
	expect(t, "true", valid(t).PasswordPolicy.Check("Qwerty123") == nil)
	check := valid(t, "PASSWORD_REFUSE_COMMON=on", "PASSWORD_BLOCKLIST="+file(t, "Gatebook1\n")).PasswordPolicy.Check
	expect(t, "false false true", check("Qwerty123") == nil, check("Gatebook1") == nil, check("Correct-horse-1") == nil)
}

func TestFilesHoldSecretsAndTheBlocklist(t *testing.T) {
	c := valid(t, "SECRET_KEY_FILE="+file(t, secret+"\r\n"), "ADMIN_TOKENS_FILE="+file(t, "a:all:"+secret+"\nb:read:x"+secret+"\n"),
		"PASSWORD_BLOCKLIST="+file(t, "\ufeffPassword123\r\nother\n"), "PASSWORD_MIN_LENGTH=10")
	expect(t, secret+" 2", c.SecretKey, len(c.AdminTokens))
	check := c.PasswordPolicy.Check
	expect(t, "false false true", check("Password123") == nil, check("Passw0rd9") == nil, check("Password124") == nil)
}

func TestPrintingAConfigShowsNoSecret(t *testing.T) {
	c := valid(t, "SECRET_KEY="+secret)
	var output bytes.Buffer
	slog.New(slog.NewJSONHandler(&output, nil)).Info("start", "config", c)
	if fmt.Fprintf(&output, "%v %+v", c, &c); strings.Contains(output.String(), secret) {
		t.Fatal(output.String())
	}
}

func TestFlagsBeatTheEnvironment(t *testing.T) {
	for field := range reflect.TypeFor[Settings]().Fields() {
		name, _, _ := strings.Cut(field.Tag.Get("env"), ",")
		t.Setenv(name, "")
		os.Unsetenv(name)
	}
	t.Setenv("GATEBOOK_ACCESS_TTL", "2m")
	t.Setenv("GATEBOOK_RESET_TTL", "2m")
	t.Setenv("GOOGLE_CLIENT_ID", "web,ios")
	var settings Settings
	if _, err := kong.Must(&settings).Parse([]string{"--access-ttl=3m"}); err != nil {
		t.Fatal(err)
	}
	c, err := settings.Resolve()
	if err != nil || c.AccessTTL != 3*time.Minute || c.ResetTTL != 2*time.Minute || len(c.GoogleClientIDs) != 2 {
		t.Fatal(c.AccessTTL, c.ResetTTL, c.GoogleClientIDs, err)
	}
}

func TestSecretKeyIsMadeOnceAndNeverReplaced(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "new")
	var keys [8]string
	var callers sync.WaitGroup
	for i := range keys {
		callers.Go(func() { keys[i], _ = LoadOrCreateSecretKey(dir) })
	}
	callers.Wait()
	for _, key := range keys {
		if len(key) != 64 || key != keys[0] {
			t.Fatalf("%q", keys)
		}
	}
	path := filepath.Join(dir, SecretKeyFile)
	if info, err := os.Stat(path); err != nil || info.Mode().Perm() != 0o600 {
		t.Fatal(info, err)
	}
	if err := os.Truncate(path, 5); err != nil {
		t.Fatal(err)
	}
	if _, err := LoadOrCreateSecretKey(dir); err == nil {
		t.Fatal("a damaged key was accepted or replaced")
	}
}
