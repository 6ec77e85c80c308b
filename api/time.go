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
	// The time is optional. Korean, Chinese and Japanese put AM or PM before it.
	`(?:[T ] ?(?:(?P<half>오전|오후|上午|下午|午前|午後) ?)?` +
	`(?:(?P<hour>\d\d?)[:.](?P<minute>\d\d)(?:[:.](?P<second>\d\d))?|(?P<hour>\d\d)(?P<minute>\d\d)(?P<second>\d\d))` +
	`(?:[.,](?P<fraction>\d*))?(?: ?(?P<half>[AP])\.? ?M\.?)?)?` +
	// So is the zone.
	` ?(?:Z|UTC|GMT)?(?:(?P<sign>[+-])(?P<zoneHour>\d\d?)(?::?(?P<zoneMinute>\d\d))?)?$`)

// parseLogin fails on text that is no time at all: the zero time would pass for
// "never signed in", which is a common reason to take access away.
func parseLogin(text string) (time.Time, error) {
	if text == "" {
		return time.Time{}, nil
	}
	t, err := parseYearFirst(text)
	if err != nil {
		return time.Time{}, errors.New("last_login_at is not a time that starts with the year")
	}
	if t.Year() <= 1 {
		return time.Time{}, nil // .NET's unset time, which a zone can move off zero
	}
	return t, nil
}

func parseYearFirst(text string) (time.Time, error) {
	for _, layout := range []string{time.RFC3339, "2006-01-02T15:04:05"} {
		if t, err := time.Parse(layout, text); err == nil {
			return t, nil
		}
	}
	return time.Parse(time.RFC3339, toRFC3339(text))
}

// toRFC3339 returns "" for text of no known form. It leaves ranges to time.Parse.
func toRFC3339(text string) string {
	// Newer .NET puts a no-break space before AM and PM, which Fields takes as space.
	text = strings.Join(strings.Fields(text), " ")
	match := yearFirst.FindStringSubmatch(text)
	if match == nil {
		return ""
	}
	parts := timeParts{}
	for i, name := range yearFirst.SubexpNames() {
		if match[i] != "" {
			parts[name] = cmp.Or(parts[name], match[i]) // Some names stand twice.
		}
	}
	date := fmt.Sprintf("%s-%02d-%02d", parts["year"], parts.number("month"), parts.number("day"))
	clock := fmt.Sprintf("%02d:%02d:%02d", parts.hour(), parts.number("minute"), parts.number("second"))
	fraction := cmp.Or(parts["fraction"], "0")
	return date + "T" + clock + "." + fraction + parts.zone()
}

// timeParts holds what the groups of yearFirst matched, by their names.
type timeParts map[string]string

// number returns zero for a part that was left out.
func (p timeParts) number(name string) int {
	n, _ := strconv.Atoi(p[name])
	return n
}

// hour is on the 24-hour clock.
func (p timeParts) hour() int {
	hour := p.number("hour")
	if p["half"] == "" || hour > 12 {
		return hour
	}
	switch p["half"] {
	case "P", "p", "오후", "下午", "午後":
		return hour%12 + 12
	}
	return hour % 12
}

func (p timeParts) zone() string {
	if p["sign"] == "" {
		return "Z"
	}
	return fmt.Sprintf("%s%02d:%02d", p["sign"], p.number("zoneHour"), p.number("zoneMinute"))
}
