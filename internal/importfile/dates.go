package importfile

import (
	"errors"
	"regexp"
	"strconv"
	"time"
)

var (
	dateAndTime = regexp.MustCompile(`^(\d{1,4}[-/.]\d\d?[-/.]\d{1,4})(,?[T ]\d\d?:\d\d.*)?$`)
	// unixTime is in seconds or milliseconds, from 2001 on.
	unixTime = regexp.MustCompile(`^([1-9]\d{9})(\d{3}|\.\d+)?$`)
)

// parseDay reads the day of a timestamp. The dates that stand for "never" give the
// zero time. Of the two readings of 1/2/2024 it takes the later: callers ask only
// whether the day has surely come.
func parseDay(text string) (day time.Time, ok bool) {
	if match := unixTime.FindStringSubmatch(text); match != nil {
		seconds, err := strconv.ParseInt(match[1], 10, 64)
		return time.Unix(seconds, 0), err == nil
	}
	match := dateAndTime.FindStringSubmatch(text)
	if match == nil {
		return day, false
	}
	for _, layout := range []string{"2006-1-2", "2006/1/2", "1/2/2006", "2/1/2006", "2.1.2006"} {
		parsed, err := time.Parse(layout, match[1])
		if ok = ok || err == nil; err == nil && parsed.Year() > 1970 && parsed.After(day) {
			day = parsed
		}
	}
	return day, ok || match[1] == "0000-00-00"
}

// parseVerified also takes the time of the verification, which many systems keep in place of a flag.
func parseVerified(text string) (bool, error) {
	if verified, err := parseBool(text); err == nil {
		return verified, nil
	}
	day, isDate := parseDay(text)
	if !isDate || day.After(time.Now().AddDate(0, 0, 1)) {
		return false, errors.New("must be true or false, or a time in the past such as 2024-03-01T10:00:00Z")
	}
	return !day.IsZero(), nil
}
