package api

import (
	"errors"
	"time"
)

// parseLogin reads RFC 3339, and takes a time without a zone for UTC. It fails on any other
// text: the zero time would pass for "never signed in", a common reason to take access away.
func parseLogin(text string) (time.Time, error) {
	if text == "" {
		return time.Time{}, nil
	}
	t, err := time.Parse(time.RFC3339, text)
	if err != nil {
		t, err = time.Parse("2006-01-02T15:04:05", text)
	}
	if err != nil {
		return time.Time{}, errors.New("last_login_at is not an RFC 3339 time, with or without its zone")
	}
	if t.Year() <= 1 {
		return time.Time{}, nil // .NET's unset time, which a zone can move off zero
	}
	return t, nil
}
