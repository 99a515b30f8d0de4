package importfile

import (
	"fmt"
	"regexp"
	"strings"
	"time"
)

// bearing classifies an ignored column by what it may say about who can sign in.
type bearing int

const (
	noBearing bearing = iota
	// barsIfSet is `blocked`, `deleted_at` or `expires`.
	barsIfSet
	// barsUntil is `banned_until`.
	barsUntil
	// barsIfFalse is `enabled`.
	barsIfFalse
	// accountStatus is `status`, and someStatus is `state` or `marital_status`.
	accountStatus
	someStatus
	// mfaSwitch is `mfa_enabled`, mfaDetail is `mfa_phone`, and totpParameter is `totp_digits`.
	mfaSwitch
	mfaDetail
	totpParameter
	// passwordVoid is `must_change_password`.
	passwordVoid
)

// The patterns match a heading's words, in lower case with one space between.
const (
	barredWords = `\b(is|user|account)?(blocked|banned|ban\b|suspen(ded|sion)|locked|lock ?out|deactivat|disabled|inactive|` +
		`deleted|archived|discarded|removed|revoked|terminat(ed|ion)|frozen|deprovisioned|offboarded)`
	mfaWords = `(\b(is|has)?(mfa|t?otp|(two|multi|second) ?(factor|step)|factors\b)|2 ?(fa|sv))`
	// accountWords say only that a heading is about the account. With any other, `enabled` is some feature's.
	accountWords = `(is|has|can|user|account|member(ship)?|(log|sign) ?in|access|auth|security|status|flags?|` +
		`app|raw|public|private|custom|meta|data|metadata|profile|attributes|settings|at|on|date|time|utc)`
)

func aboutTheAccount(words string) string {
	return `^(` + accountWords + ` ?)*(` + words + `)( ?` + accountWords + `)*$`
}

// bearings is searched in order.
var bearings = []struct {
	heading *regexp.Regexp
	bearing bearing
}{
	{regexp.MustCompile(`^skip |\b(newsletter|notif|marketing|trial|token|subscription|lockout enabled)`), noBearing},
	{regexp.MustCompile(mfaWords + `.*\b(digits|period|interval|algorithm)$`), totpParameter},
	{regexp.MustCompile(mfaWords + `.*\b(disabled|exempt)`), noBearing},
	{regexp.MustCompile(aboutTheAccount(mfaWords + `( ?auth(entication)?)?( ?(enabled|active|confirmed|verified))?`)), mfaSwitch},
	{regexp.MustCompile(mfaWords), mfaDetail},
	{regexp.MustCompile(`\b(must|force|needs?|requires?) ?((change|reset) ?password|password ?(change|reset))|\btemp(orary)? ?password|` +
		`password ?(expired|temporary|compromised|(change|reset) ?required)`), passwordVoid},
	{regexp.MustCompile(`\bno[nt] ?(locked|expired|blocked|banned|disabled|deleted)`), barsIfFalse},
	{regexp.MustCompile(barredWords + `.*(until|till|\bends?|expires|expiry)( at| date)?( utc)?$`), barsUntil},
	{regexp.MustCompile(barredWords), barsIfSet},
	{regexp.MustCompile(aboutTheAccount(`expir(es|ed|y|ation)|(valid|active|access) ?(until|to|thru|through)`)), barsIfSet},
	{regexp.MustCompile(aboutTheAccount(`enabled|active|activated|approved|allowed|(can|allow) ?(log|sign) ?in`)), barsIfFalse},
	{regexp.MustCompile(aboutTheAccount(`status|account ?control`)), accountStatus},
	{regexp.MustCompile(`(status|\bstate)$`), someStatus},
}

var (
	wordStart    = regexp.MustCompile(`(\p{Ll})(\p{Lu})|(\p{Lu})(\p{Lu}\p{Ll})`)
	notAWord     = regexp.MustCompile(`[^\pL\pN]+`)
	barredStatus = regexp.MustCompile(barredWords + `|\b(expired|rejected|denied|not active)`)
	openStatus   = regexp.MustCompile(`^(active|activated|enabled|approved|confirmed|verified|normal|ok|true|yes)$`)
	usualTOTP    = regexp.MustCompile(`^(6|30|(hmac ?)?sha ?1)$`)
)

// words turns `isMFAEnabled` and `IS_MFA_ENABLED` into "is mfa enabled".
func words(text string) string {
	return strings.TrimSpace(strings.ToLower(notAWord.ReplaceAllString(wordStart.ReplaceAllString(text, "$1$3 $2$4"), " ")))
}

func bearingOf(heading string) bearing {
	heading = words(heading)
	for _, rule := range bearings {
		if rule.heading.MatchString(heading) {
			return rule.bearing
		}
	}
	return noBearing
}

// unreadCell is a value in an ignored column that may affect who can sign in.
type unreadCell struct {
	heading heading
	value   string
}

// objection says how importing the row without this cell could change who can sign in, or is empty.
// The cell is never acted on: `deleted` may be about the account, the membership or the organisation.
func (c unreadCell) objection(row Row, activeIsGiven bool) string {
	switch b := c.heading.bearing; {
	case row.IsActive && c.bars(activeIsGiven):
		return c.advise("may keep this person from signing in: if so, set is_active to false")
	case b == mfaSwitch && row.TOTPSecret != "" && !isSet(c.value):
		return c.advise("says that MFA is off, but the secret would turn it on: leave totp_secret empty")
	case b == totpParameter && row.TOTPSecret != "" && isSet(c.value) && !usualTOTP.MatchString(words(c.value)):
		return c.advise("does not fit SHA-1, 6 digits and 30 s, so every code would fail: leave totp_secret empty")
	case b == passwordVoid && row.PasswordHash != "" && isSet(c.value):
		return c.advise("says that this password must be replaced: leave password_hash empty")
	}
	return ""
}

func (c unreadCell) bars(activeIsGiven bool) bool {
	switch c.heading.bearing {
	case barsIfSet:
		return isSet(c.value)
	case barsUntil:
		day, isDate := parseDay(c.value)
		// Two days cover any time of day in any zone.
		return isSet(c.value) && (!isDate || day.AddDate(0, 0, 2).After(time.Now()))
	case barsIfFalse:
		return !isSet(c.value)
	case accountStatus:
		return barredStatus.MatchString(words(c.value)) || !activeIsGiven && !openStatus.MatchString(words(c.value))
	case someStatus:
		return barredStatus.MatchString(words(c.value))
	default:
		return false
	}
}

func (c unreadCell) needsSecret() bool {
	return (c.heading.bearing == mfaSwitch || c.heading.bearing == mfaDetail) && isSet(c.value)
}

func (c unreadCell) advise(advice string) string {
	return fmt.Sprintf("%.60q %s, or put skip_ before the column's name to ignore it", c.heading.text, advice)
}

// isSet is false for the ways in which exports write "no" and "never".
func isSet(value string) bool {
	if yes, err := parseBool(value); err == nil {
		return yes
	}
	if day, isDate := parseDay(value); isDate {
		return !day.IsZero() && day.Year() < 9999
	}
	return !placeholder.MatchString(value) && !strings.EqualFold(value, "never") && !strings.EqualFold(value, "disabled")
}
