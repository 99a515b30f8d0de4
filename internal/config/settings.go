package config

// Settings is the text of every setting, as kong reads it from flags and the
// environment. All are strings so that Resolve, not kong, words the errors:
// kong would quote a secret. An empty one takes its default.
type Settings struct {
	Listen         string `name:"listen" env:"GATEBOOK_LISTEN" group:"Server" default:"127.0.0.1:8080" help:"Address of the HTTP API."`
	PublicURL      string `name:"public-url" env:"GATEBOOK_PUBLIC_URL" group:"Server" placeholder:"URL" help:"URL at which clients reach the API, and the token issuer. Default: http://localhost:<port>."`
	AppURL         string `name:"app-url" env:"GATEBOOK_APP_URL" group:"Server" placeholder:"URL" help:"Where mailed links point. Default: the public URL."`
	DataDir        string `name:"data-dir" env:"GATEBOOK_DATA_DIR" group:"Server" placeholder:"DIR" help:"Folder for embedded Postgres and NATS, the generated secret key and mail files. Default: the user's data folder; as root /var/lib/gatebook."`
	AllowedOrigins string `name:"allowed-origins" env:"GATEBOOK_ALLOWED_ORIGINS" group:"Server" placeholder:"ORIGIN,..." help:"Further origins that browsers may call from."`
	TrustedProxies string `name:"trusted-proxies" env:"GATEBOOK_TRUSTED_PROXIES" group:"Server" placeholder:"CIDR,..." help:"Proxies whose X-Forwarded-For is believed."`
	OutboundAllow  string `name:"outbound-allow" env:"GATEBOOK_OUTBOUND_ALLOW" group:"Server" placeholder:"CIDR,..." help:"Private networks that an org's URLs may reach, also over HTTP."`
	DNSServer      string `name:"dns-server" env:"GATEBOOK_DNS_SERVER" group:"Server" placeholder:"HOST:PORT" help:"DNS server that is asked for the TXT records of domains. Default: the system's."`
	RateLimits     string `name:"rate-limits" env:"GATEBOOK_RATE_LIMITS" group:"Server" default:"on" help:"on, off, or counts a minute by route, such as login=100,refresh=60."`

	DatabaseURL         string `name:"database-url" env:"GATEBOOK_DATABASE_URL" group:"Postgres and NATS" placeholder:"URL" help:"Postgres 15 or later. Default: embedded Postgres."`
	DatabaseURLFile     string `name:"database-url-file" env:"GATEBOOK_DATABASE_URL_FILE" group:"Postgres and NATS" placeholder:"FILE" help:"Reads --database-url from a file."`
	DatabasePoolSize    string `name:"database-pool-size" env:"GATEBOOK_DATABASE_POOL_SIZE" group:"Postgres and NATS" default:"16" help:"Most Postgres connections that this process opens."`
	NATSURL             string `name:"nats-url" env:"GATEBOOK_NATS_URL" group:"Postgres and NATS" placeholder:"URL,..." help:"NATS servers with JetStream. Default: embedded NATS."`
	NATSURLFile         string `name:"nats-url-file" env:"GATEBOOK_NATS_URL_FILE" group:"Postgres and NATS" placeholder:"FILE" help:"Reads --nats-url from a file."`
	NATSCreds           string `name:"nats-creds" env:"GATEBOOK_NATS_CREDS" group:"Postgres and NATS" placeholder:"FILE" help:"Credentials file for those servers."`
	NATSCA              string `name:"nats-ca" env:"GATEBOOK_NATS_CA" group:"Postgres and NATS" placeholder:"FILE" help:"PEM certificates to trust for those servers. Default: the system's."`
	NATSCert            string `name:"nats-cert" env:"GATEBOOK_NATS_CERT" group:"Postgres and NATS" placeholder:"FILE" help:"PEM client certificate for those servers."`
	NATSKey             string `name:"nats-key" env:"GATEBOOK_NATS_KEY" group:"Postgres and NATS" placeholder:"FILE" help:"PEM private key of --nats-cert."`
	NATSName            string `name:"nats-name" env:"GATEBOOK_NATS_NAME" group:"Postgres and NATS" default:"gatebook" help:"Names the stream and begins its subjects, so that two installations can share a NATS account."`
	NATSReplicas        string `name:"nats-replicas" env:"GATEBOOK_NATS_REPLICAS" group:"Postgres and NATS" placeholder:"N" help:"Copies of the stream in a NATS cluster. Default: 1 for a new stream; an existing one keeps its own."`
	NATSMaxBytes        string `name:"nats-max-bytes" env:"GATEBOOK_NATS_MAX_BYTES" group:"Postgres and NATS" placeholder:"SIZE" help:"Size at which the stream drops its oldest events. Default: 1GiB for a new stream; an existing one keeps its own."`
	NATSMaxAge          string `name:"nats-max-age" env:"GATEBOOK_NATS_MAX_AGE" group:"Postgres and NATS" placeholder:"DURATION" help:"Age at which the stream drops an event. Default: 720h for a new stream; an existing one keeps its own."`
	NATSListen          string `name:"nats-listen" env:"GATEBOOK_NATS_LISTEN" group:"Postgres and NATS" placeholder:"HOST:PORT" help:"Address of embedded NATS. Default: 127.0.0.1:4222, or another port if that is taken."`
	NATSClientToken     string `name:"nats-client-token" env:"GATEBOOK_NATS_CLIENT_TOKEN" group:"Postgres and NATS" placeholder:"SECRET" help:"Token for clients of embedded NATS; required off loopback."`
	NATSClientTokenFile string `name:"nats-client-token-file" env:"GATEBOOK_NATS_CLIENT_TOKEN_FILE" group:"Postgres and NATS" placeholder:"FILE" help:"Reads --nats-client-token from a file."`

	SecretKey             string `name:"secret-key" env:"GATEBOOK_SECRET_KEY" group:"Secrets" placeholder:"SECRET" help:"Seals stored keys and TOTP secrets; 32 or more characters. Generated with embedded Postgres, else required."`
	SecretKeyFile         string `name:"secret-key-file" env:"GATEBOOK_SECRET_KEY_FILE" group:"Secrets" placeholder:"FILE" help:"Reads --secret-key from a file."`
	SecretKeyPrevious     string `name:"secret-key-previous" env:"GATEBOOK_SECRET_KEY_PREVIOUS" group:"Secrets" placeholder:"SECRET" help:"The secret key before this one, so that what it sealed stays readable."`
	SecretKeyPreviousFile string `name:"secret-key-previous-file" env:"GATEBOOK_SECRET_KEY_PREVIOUS_FILE" group:"Secrets" placeholder:"FILE" help:"Reads --secret-key-previous from a file."`
	AdminTokens           string `name:"admin-tokens" env:"GATEBOOK_ADMIN_TOKENS" group:"Secrets" placeholder:"NAME:SCOPE:SECRET,..." help:"Tokens for the operator API. Scopes: read, billing, support, audit, all."`
	AdminTokensFile       string `name:"admin-tokens-file" env:"GATEBOOK_ADMIN_TOKENS_FILE" group:"Secrets" placeholder:"FILE" help:"Reads --admin-tokens from a file."`

	SMTPURL                   string `name:"smtp-url" env:"GATEBOOK_SMTP_URL" group:"Mail" placeholder:"URL" help:"smtp://user:pass@host:port or smtps://. Default: .eml files in the data folder."`
	SMTPURLFile               string `name:"smtp-url-file" env:"GATEBOOK_SMTP_URL_FILE" group:"Mail" placeholder:"FILE" help:"Reads --smtp-url from a file."`
	SMTPEHLOName              string `name:"smtp-ehlo-name" env:"GATEBOOK_SMTP_EHLO_NAME" group:"Mail" placeholder:"HOST" help:"Name by which to greet the SMTP server. Default: the public URL's host."`
	SMTPOAuthTokenURL         string `name:"smtp-oauth-token-url" env:"GATEBOOK_SMTP_OAUTH_TOKEN_URL" group:"Mail" placeholder:"URL" help:"OAuth token endpoint; signs the user of --smtp-url in by XOAUTH2."`
	SMTPOAuthClientID         string `name:"smtp-oauth-client-id" env:"GATEBOOK_SMTP_OAUTH_CLIENT_ID" group:"Mail" placeholder:"ID" help:"Client id for that endpoint."`
	SMTPOAuthClientSecret     string `name:"smtp-oauth-client-secret" env:"GATEBOOK_SMTP_OAUTH_CLIENT_SECRET" group:"Mail" placeholder:"SECRET" help:"Client secret for that endpoint."`
	SMTPOAuthClientSecretFile string `name:"smtp-oauth-client-secret-file" env:"GATEBOOK_SMTP_OAUTH_CLIENT_SECRET_FILE" group:"Mail" placeholder:"FILE" help:"Reads --smtp-oauth-client-secret from a file."`
	SMTPOAuthScope            string `name:"smtp-oauth-scope" env:"GATEBOOK_SMTP_OAUTH_SCOPE" group:"Mail" default:"https://outlook.office365.com/.default" help:"Scopes to ask for, separated by spaces."`
	MailFrom                  string `name:"mail-from" env:"GATEBOOK_MAIL_FROM" group:"Mail" default:"gatebook@localhost" help:"Sender of all mail."`
	AppName                   string `name:"app-name" env:"GATEBOOK_APP_NAME" group:"Mail" default:"Gatebook" help:"Name shown in mail, pages and authenticator apps."`

	HomeURL   string `name:"home-url" env:"GATEBOOK_HOME_URL" group:"Brand and languages" placeholder:"URL" help:"Your application. Pages link to it, and flows with no return_to end there."`
	ThemeDir  string `name:"theme-dir" env:"GATEBOOK_THEME_DIR" group:"Brand and languages" placeholder:"DIR" help:"Folder with your logo, icon, colours, messages and mail templates. The command theme writes a starting point."`
	Languages string `name:"languages" env:"GATEBOOK_LANGUAGES" group:"Brand and languages" default:"en,de,es" help:"Languages of pages, mail and audit sentences. The first is the fallback."`

	Registration      string `name:"registration" env:"GATEBOOK_REGISTRATION" group:"Accounts" default:"open" help:"Who can create an org: open, verified or invite."`
	Plans             string `name:"plans" env:"GATEBOOK_PLANS" group:"Accounts" default:"trial=25,team=100,business=1000,enterprise=0" help:"Seats by plan; 0 is unlimited."`
	DefaultPlan       string `name:"default-plan" env:"GATEBOOK_DEFAULT_PLAN" group:"Accounts" default:"trial" help:"Plan of a new org."`
	PasswordPolicy    string `name:"password-policy" env:"GATEBOOK_PASSWORD_POLICY" group:"Accounts" default:"standard" help:"standard, strict or length."`
	PasswordMinLength string `name:"password-min-length" env:"GATEBOOK_PASSWORD_MIN_LENGTH" group:"Accounts" placeholder:"N" help:"Replaces the policy's minimum length."`
	PasswordBlocklist string `name:"password-blocklist" env:"GATEBOOK_PASSWORD_BLOCKLIST" group:"Accounts" placeholder:"FILE" help:"Passwords to refuse, one a line."`

	PasswordRefuseCommon string `name:"password-refuse-common" env:"GATEBOOK_PASSWORD_REFUSE_COMMON" group:"Accounts" default:"off" help:"Whether the 30,000 most common passwords are refused: on or off."`

	InviteTTL         string `name:"invite-ttl" env:"GATEBOOK_INVITE_TTL" group:"Accounts" default:"48h" help:"Life of an invitation."`
	ResetTTL          string `name:"reset-ttl" env:"GATEBOOK_RESET_TTL" group:"Accounts" default:"1h" help:"Life of a password reset link."`
	Retention         string `name:"retention" env:"GATEBOOK_RETENTION" group:"Accounts" default:"8760h" help:"How long IP addresses, user agents and invitees who never joined are kept."`
	PasskeyOrigins    string `name:"passkey-origins" env:"GATEBOOK_PASSKEY_ORIGINS" group:"Accounts" placeholder:"ORIGIN,..." help:"Further places where passkeys work: https origins on other domains, and android:apk-key-hash:HASH for an Android app."`
	GoogleClientID    string `name:"google-client-id" env:"GATEBOOK_GOOGLE_CLIENT_ID,GOOGLE_CLIENT_ID" group:"Accounts" placeholder:"ID,..." help:"OAuth client ids; turns Google sign-in on."`
	GoogleJWKSURL     string `name:"google-jwks-url" env:"GATEBOOK_GOOGLE_JWKS_URL" group:"Accounts" placeholder:"URL" help:"Replaces the address of Google's keys, for tests."`
	GoogleLinking     string `name:"google-linking" env:"GATEBOOK_GOOGLE_LINKING" group:"Accounts" default:"verified" help:"Which Google addresses link to an existing account: verified or hosted."`
	Impersonation     string `name:"impersonation" env:"GATEBOOK_IMPERSONATION" group:"Accounts" default:"off" help:"Whether the operator's support may sign in as a member: off or on."`
	OAuthRegistration string `name:"oauth-registration" env:"GATEBOOK_OAUTH_REGISTRATION" group:"Accounts" default:"off" help:"Whether OAuth clients, such as MCP clients, may register themselves: off or open."`

	AccessTTL       string `name:"access-ttl" env:"GATEBOOK_ACCESS_TTL" group:"Tokens and cookies" default:"1h" help:"Life of an access token."`
	RefreshTTL      string `name:"refresh-ttl" env:"GATEBOOK_REFRESH_TTL" group:"Tokens and cookies" default:"168h" help:"Life of a refresh token."`
	SessionTTL      string `name:"session-ttl" env:"GATEBOOK_SESSION_TTL" group:"Tokens and cookies" default:"720h" help:"Longest life of a session."`
	RefreshGrace    string `name:"refresh-grace" env:"GATEBOOK_REFRESH_GRACE" group:"Tokens and cookies" default:"60s" help:"How long a replaced refresh token still works."`
	RefreshRotation string `name:"refresh-rotation" env:"GATEBOOK_REFRESH_ROTATION" group:"Tokens and cookies" default:"on" help:"Whether each use replaces the refresh token: on or off."`
	JWTSecret       string `name:"jwt-secret" env:"GATEBOOK_JWT_SECRET" group:"Tokens and cookies" placeholder:"SECRET" help:"Signs access tokens with HS256 instead of ES256; 32 or more characters."`
	JWTSecretFile   string `name:"jwt-secret-file" env:"GATEBOOK_JWT_SECRET_FILE" group:"Tokens and cookies" placeholder:"FILE" help:"Reads --jwt-secret from a file."`
	JWTAudience     string `name:"jwt-audience" env:"GATEBOOK_JWT_AUDIENCE" group:"Tokens and cookies" default:"gatebook" help:"The aud claim of access tokens."`
	CookiePrefix    string `name:"cookie-prefix" env:"GATEBOOK_COOKIE_PREFIX" group:"Tokens and cookies" default:"gatebook" help:"Start of the cookies' names."`
	CookieDomain    string `name:"cookie-domain" env:"GATEBOOK_COOKIE_DOMAIN" group:"Tokens and cookies" placeholder:"DOMAIN" help:"Shares the cookies with subdomains."`
	CookieSameSite  string `name:"cookie-samesite" env:"GATEBOOK_COOKIE_SAMESITE" group:"Tokens and cookies" default:"strict" help:"strict, lax or none."`

	LogLevel      string `name:"log-level" env:"GATEBOOK_LOG_LEVEL" group:"Logs, metrics and traces" default:"info" help:"debug, info, warn or error."`
	LogFormat     string `name:"log-format" env:"GATEBOOK_LOG_FORMAT" group:"Logs, metrics and traces" default:"text" help:"text or json."`
	MetricsListen string `name:"metrics-listen" env:"GATEBOOK_METRICS_LISTEN" group:"Logs, metrics and traces" placeholder:"HOST:PORT" help:"Address for Prometheus metrics and pprof."`
	OTLPEndpoint  string `name:"otlp-endpoint" env:"GATEBOOK_OTLP_ENDPOINT" group:"Logs, metrics and traces" placeholder:"URL" help:"OTLP/HTTP collector that receives traces."`
}
