package api

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"time"
)

// yearFirst matches the ISO 8601 forms, .NET's round-trip, sortable and universal
// forms, and the general form of its cultures that start with the year.
var yearFirst = regexp.MustCompile(`(?i)^(?P<year>\d{4})(?:[-/.] ?(?P<month>\d\d?)[-/.] ?(?P<day>\d\d?)\.?|(?P<month>\d\d)(?P<day>\d\d))` +
	`(?:[T ] ?(?:(?P<half>오전|오후|上午|下午|午前|午後) ?)?` +
	`(?:(?P<hour>\d\d?)[:.](?P<minute>\d\d)(?:[:.](?P<second>\d\d))?|(?P<hour>\d\d)(?P<minute>\d\d)(?P<second>\d\d))` +
	`(?:[.,](?P<fraction>\d*))?(?: ?(?P<half>[AP])\.? ?M\.?)?)?` +
	` ?(?:Z|UTC|GMT)?(?:(?P<sign>[+-])(?P<zoneHour>\d\d?)(?::?(?P<zoneMinute>\d\d))?)?$`)

// parseLogin fails on text that is no time at all: the zero time would pass for
// "never signed in", which is a common reason to take access away.
func parseLogin(text string) (time.Time, error) {
	if text == "" {
		return time.Time{}, nil
	}
	for _, layout := range []string{time.RFC3339, "2006-01-02T15:04:05"} {
		if t, err := time.Parse(layout, text); err == nil {
			return t, nil
		}
	}
	if t, err := time.Parse(time.RFC3339, toRFC3339(text)); err == nil {
		return t, nil
	}
	return time.Time{}, errors.New("last_login_at is not a time that starts with the year")
}

// toRFC3339 returns "" for text of no known form. It leaves ranges to time.Parse.
func toRFC3339(text string) string {
	// Newer .NET puts a no-break space before AM and PM, which Fields takes as space.
	match := yearFirst.FindStringSubmatch(strings.Join(strings.Fields(text), " "))
	if match == nil {
		return ""
	}
	part := func(name string) string {
		for i, group := range yearFirst.SubexpNames() {
			if group == name && match[i] != "" {
				return match[i]
			}
		}
		return ""
	}
	number := func(name string) int {
		n, _ := strconv.Atoi(part(name)) // One that is left out is zero.
		return n
	}
	hour := number("hour")
	switch half := strings.ToUpper(part("half")); {
	case half == "" || hour > 12:
	case strings.ContainsAny(half, "P후下後"):
		hour = hour%12 + 12
	default:
		hour %= 12
	}
	zone := "Z"
	if sign := part("sign"); sign != "" {
		zone = fmt.Sprintf("%s%02d:%02d", sign, number("zoneHour"), number("zoneMinute"))
	}
	return fmt.Sprintf("%s-%02d-%02dT%02d:%02d:%02d.%s%s",
		part("year"), number("month"), number("day"), hour, number("minute"), number("second"), cmp.Or(part("fraction"), "0"), zone)
}
