package config

import (
	"fmt"
	"strings"
	"testing"
)

// FuzzParsers checks that no text makes a parser panic or quote it, and that normal forms are stable.
func FuzzParsers(f *testing.F) {
	for _, seed := range []string{
		"https://Bücher.example:443/a b/", "http://[::1]:80", "127.0.0.1:0", "smtp://u:s3cret@host:25?tls=none", "::ffff:10.0.0.0/104",
		"login=100,refresh=60", "ops:all:" + secret, "2GiB", "Acme <a@example.com>", ".Example.com", "http://%bc",
	} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		check := func(_ any, err error) {
			if err != nil && strings.Contains(err.Error(), "s3cret") {
				t.Errorf("%q is quoted in: %v", text, err)
			}
		}
		check(parseRateLimits(text))
		check(parseAdminTokens(text))
		check(countsFrom(0)(text))
		check(atLeast(0)(text))
		if size, err := parseSize(text); err == nil && size <= 0 {
			t.Errorf("%q is the size %d", text, size)
		}
		network := func(text string) (string, error) {
			prefix, err := parseNetwork(text)
			return fmt.Sprint(prefix), err
		}
		for i, parse := range []func(string) (string, error){
			parseListen, parseBaseURL, parseOrigin, parseSecureURL, parseSMTPURL, parseNATSURL, parseCookieDomain, parseSender, network,
		} {
			normal, err := parse(text)
			if check(normal, err); err != nil {
				continue
			}
			if again, err := parse(normal); err != nil || again != normal {
				t.Errorf("parser %d: %q became %q, then %q, %v", i, text, normal, again, err)
			}
		}
	})
}
