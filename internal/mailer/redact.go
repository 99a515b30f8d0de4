package mailer

import (
	"regexp"
	"strings"
	"unicode"

	"github.com/gatebook/gatebook/domain"
)

const (
	maxReason = 400
	expired   = "expired before it could be delivered"
)

var (
	addressLike = regexp.MustCompile(`\S+@\S+`)
	// A filter that quotes a link may have cut or re-encoded it.
	tokenLike = regexp.MustCompile(`token=\S*|[\w=-]{20,}[\w=.-]*`)
)

// redact makes an error fit to store and log. Servers quote the recipient and
// the message in their refusals, and can send any bytes.
func redact(err error, to domain.Email, token string) string {
	text := strings.ToValidUTF8(err.Error(), "?")
	text = strings.Join(strings.FieldsFunc(text, func(r rune) bool { return unicode.IsSpace(r) || unicode.IsControl(r) }), " ")
	if token != "" {
		text = strings.ReplaceAll(text, token, "[token]")
	}
	text = addressLike.ReplaceAllString(text, "[address]")
	text = tokenLike.ReplaceAllString(text, "[redacted]")
	local, _ := to.Parts()
	if mailbox, err := regexp.Compile(`(?i)(^|[^\pL\pN\[])` + regexp.QuoteMeta(local) + `($|[^\pL\pN])`); err == nil && local != "" {
		text = mailbox.ReplaceAllString(text, "${1}[address]${2}")
	}
	if runes := []rune(text); len(runes) > maxReason {
		text = string(runes[:maxReason]) + "…"
	}
	return text
}

func expiredAfter(lastError string) string {
	switch {
	case lastError == "":
		return expired
	case strings.HasPrefix(lastError, expired):
		return lastError
	}
	return expired + ": " + lastError
}
