package oauth

import (
	"net/url"
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/gatebook/gatebook/domain"
)

const maxURI = 1024

// browserSchemes are those that a browser handles itself, some of them by running the rest as code.
var browserSchemes = []string{
	"javascript", "vbscript", "data", "blob", "file", "filesystem", "about", "view-source", "jar", "intent", "ftp", "ws", "wss", "mailto", "tel",
}

// loopback splits the port off a redirect URI of a program on the person's own computer.
var loopback = regexp.MustCompile(`^(http://(?:localhost|127\.0\.0\.1|\[::1\]))(?::[1-9][0-9]{0,4})?([/?].*)?$`)

// parse takes only printable ASCII, on which browsers and Go agree, and in which no letter passes for another.
func parse(uri string) (*url.URL, error) {
	parsed, err := url.Parse(uri)
	switch {
	case len(uri) > maxURI:
		return nil, domain.TooLong(maxURI)
	case err != nil || parsed.Scheme == "" || strings.ContainsFunc(uri, func(r rune) bool { return r <= ' ' || r > '~' || strings.ContainsRune(`\"<>`, r) }):
		return nil, domain.Flawed(domain.FlawInvalid, "must be an absolute URI in ASCII, without spaces")
	case parsed.User != nil || strings.ContainsAny(uri, "#*") || strings.Contains(parsed.Host, "%") || !isASCII(parsed.Host):
		return nil, domain.Flawed(domain.FlawInvalid, "must have no user name, fragment or wildcard")
	case isWeb(parsed) && parsed.Hostname() == "":
		return nil, domain.Flawed(domain.FlawInvalid, "must have a host")
	}
	return parsed, nil
}

func isASCII(text string) bool {
	return !strings.ContainsFunc(text, func(r rune) bool { return r > '~' })
}

func isWeb(uri *url.URL) bool { return uri.Scheme == "https" || uri.Scheme == "http" }

func checkWebURL(uri string) error {
	parsed, err := parse(uri)
	if err == nil && !isWeb(parsed) {
		return domain.Flawed(domain.FlawInvalid, "must be an http or https URL")
	}
	return err
}

// checkRedirectURI lets only the operator use plain HTTP off loopback, as inside a private network.
func checkRedirectURI(uri string, kind Kind) error {
	parsed, err := parse(uri)
	switch {
	case err != nil:
		return err
	case slices.Contains(browserSchemes, parsed.Scheme) || strings.HasPrefix(parsed.Scheme, "ms-"):
		return domain.Flawed(domain.FlawInvalid, "must not have the scheme "+parsed.Scheme)
	case parsed.Scheme == "http" && kind != ByOperator && !IsLoopback(uri):
		return domain.Flawed(domain.FlawInvalid, "must use https, unless it is on localhost, 127.0.0.1 or [::1]")
	}
	return nil
}

// IsLoopback reports whether a redirect URI leads to a program on the person's own computer.
func IsLoopback(uri string) bool { return loopback.MatchString(uri) }

// IsRegistered compares exactly, but for the port of a loopback address, which a native program cannot choose.
func IsRegistered(registered []string, uri string) bool {
	withoutPort := func(uri string) string { return loopback.ReplaceAllString(uri, "$1$2") }
	uri = withoutPort(uri)
	return slices.ContainsFunc(registered, func(known string) bool { return withoutPort(known) == uri })
}

// HostOf is what people are shown of a redirect URI. The host in an application's own scheme proves nothing, so the scheme leads.
func HostOf(uri string) string {
	parsed, err := url.Parse(uri)
	switch {
	case err != nil || uri == "":
		return ""
	case isWeb(parsed):
		return parsed.Host
	}
	return parsed.Scheme + "://" + parsed.Host
}

// IsDocumentURL reports whether a client_id has the form of a metadata document's address.
func IsDocumentURL(clientID string) bool {
	parsed, err := parse(clientID)
	return err == nil && isWeb(parsed) && len(parsed.Path) > 1 && path.Clean(parsed.Path) == strings.TrimSuffix(parsed.Path, "/")
}

// SameResource returns the spellings that name one resource: URL libraries add a slash to a bare origin.
func SameResource(uri string) []string {
	bare := strings.TrimSuffix(uri, "/")
	if strings.Count(bare, "/") != len("//") || strings.Contains(bare, "?") {
		return []string{uri}
	}
	return []string{bare, bare + "/"}
}
