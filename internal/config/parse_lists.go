package config

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/google/uuid"

	"github.com/gatebook/gatebook/domain/access"
	"github.com/gatebook/gatebook/domain/system"
	"github.com/gatebook/gatebook/internal/ratelimit"
)

// listOf parses entries that commas or line ends separate.
func listOf[T any](parse func(string) (T, error)) func(string) ([]T, error) {
	return func(text string) ([]T, error) {
		var values []T
		for entry := range strings.FieldsFuncSeq(text, func(r rune) bool { return r == ',' || r == '\n' }) {
			if entry = strings.TrimSpace(entry); entry == "" {
				continue
			}
			value, err := parse(entry)
			if err != nil {
				return nil, fmt.Errorf("entry %d %w", len(values)+1, err)
			}
			values = append(values, value)
		}
		if len(values) == 0 {
			return nil, errors.New("has no entry")
		}
		return values, nil
	}
}

// countsFrom parses a list of name=count.
func countsFrom(least int) func(string) (map[string]int, error) {
	return func(text string) (map[string]int, error) {
		counts := map[string]int{}
		_, err := listOf(func(entry string) (int, error) {
			name, number, _ := strings.Cut(entry, "=")
			name, nameErr := parseIdentifier(strings.TrimSpace(name))
			count, countErr := between(least, math.MaxInt32)(number)
			if nameErr != nil || countErr != nil {
				return 0, fmt.Errorf("must be name=count, with a count of %d or more", least)
			}
			if _, repeated := counts[name]; repeated {
				return 0, errors.New("repeats a name")
			}
			counts[name] = count
			return count, nil
		})(text)
		return counts, err
	}
}

func parseRateLimits(text string) (RateLimits, error) {
	limits := RateLimits{PerMinute: ratelimit.DefaultPerMinute()}
	if !strings.Contains(text, "=") {
		mode, err := oneOf("on", "off")(text)
		if err != nil {
			return RateLimits{}, errors.New("must be on, off, or counts such as login=100,refresh=60")
		}
		limits.Off = mode == "off"
		return limits, nil
	}
	counts, err := countsFrom(1)(text)
	if err != nil {
		return RateLimits{}, err
	}
	for route, count := range counts {
		if _, known := limits.PerMinute[route]; !known {
			return RateLimits{}, errors.New("knows only these routes: " + strings.Join(slices.Sorted(maps.Keys(limits.PerMinute)), ", "))
		}
		limits.PerMinute[route] = count
	}
	return limits, nil
}

func parseAdminTokens(text string) ([]AdminToken, error) {
	tokens, err := listOf(parseAdminToken)(text)
	for i, token := range tokens {
		if slices.ContainsFunc(tokens[:i], func(t AdminToken) bool { return t.Name == token.Name || t.Secret == token.Secret }) {
			return nil, fmt.Errorf("entry %d repeats a name or a secret", i+1)
		}
	}
	return tokens, err
}

func parseAdminToken(entry string) (token AdminToken, err error) {
	parts := strings.SplitN(entry, ":", 3)
	if len(parts) != 3 {
		return token, errors.New("must be name:scope:secret")
	}
	if token.Name, err = parseIdentifier(parts[0]); err != nil {
		return token, fmt.Errorf("has a name that %w", err)
	}
	if token.Name == system.OperatorCLI || token.Name == system.OperatorImport || uuid.Validate(token.Name) == nil {
		return token, errors.New("has a name that the audit would take for the command line or a user")
	}
	if token.Scope, err = oneOf(access.ScopeRead, access.ScopeBilling, access.ScopeSupport, access.ScopeAudit, access.ScopeAll)(parts[1]); err != nil {
		return token, fmt.Errorf("has a scope that %w", err)
	}
	if token.Secret, err = parseSecret(parts[2]); err == nil {
		_, err = parseWord(token.Secret)
	}
	if err != nil {
		return token, fmt.Errorf("has a secret that %w", err)
	}
	return token, nil
}
