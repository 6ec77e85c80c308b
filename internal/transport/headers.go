package transport

import (
	"net/http"
	"strconv"
	"time"
)

// year separates a count of seconds from an epoch time, and a wait from noise.
const year = 365 * 24 * time.Hour

// remaining reads how many requests the quota has left.
func remaining(h http.Header) (int, bool) {
	n, err := strconv.Atoi(h.Get("X-Ratelimit-Remaining"))
	return n, err == nil && n >= 0
}

// waitHint reads how long the service wants to be left alone.
func waitHint(h http.Header, now time.Time) (time.Duration, bool) {
	if wait, ok := retryAfter(h, now); ok {
		return wait, true
	}
	n, err := strconv.ParseFloat(h.Get("X-Ratelimit-Reset"), 64)
	if err != nil {
		return 0, false
	}
	if n <= year.Seconds() {
		return seconds(n)
	}
	if n > 1e11 { // an epoch time in milliseconds
		n /= 1000
	}
	return untilEpoch(n, h, now)
}

func retryAfter(h http.Header, now time.Time) (time.Duration, bool) {
	text := h.Get("Retry-After")
	if n, err := strconv.ParseFloat(text, 64); err == nil {
		return seconds(n)
	}
	if at, err := http.ParseTime(text); err == nil {
		return untilEpoch(float64(at.Unix()), h, now)
	}
	return 0, false
}

// untilEpoch measures on the server's clock where it can, since ours may be off.
func untilEpoch(epoch float64, h http.Header, now time.Time) (time.Duration, bool) {
	if date, err := http.ParseTime(h.Get("Date")); err == nil {
		now = date
	}
	return seconds(max(0, epoch-float64(now.UnixMilli())/1000))
}

func seconds(n float64) (time.Duration, bool) {
	if n >= 0 && n <= year.Seconds() { // false for NaN
		return time.Duration(n * float64(time.Second)), true
	}
	return 0, false
}
