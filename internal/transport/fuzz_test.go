package transport

import (
	"net/http"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
)

func FuzzRateLimitHeaders(f *testing.F) {
	const date = "Sat, 01 Jan 2000 00:00:09 GMT"
	for _, seed := range [][4]string{
		{"0", "60000", "", ""}, {"99", "", "", ""}, {"-1", "NaN", "Inf", "x"}, {"0", "946684813", "", date},
		{"0", "946684814000", date, ""}, {"9223372036854775807", "1e300", "0x1p-2", date}, {"0", "-0", "121", ""},
	} {
		f.Add(seed[0], seed[1], seed[2], seed[3], false)
		f.Add(seed[0], seed[1], seed[2], seed[3], true)
	}
	f.Fuzz(func(t *testing.T, left, reset, retryAfter, date string, refused bool) {
		h := http.Header{"X-Ratelimit-Remaining": {left}, "X-Ratelimit-Reset": {reset}, "Retry-After": {retryAfter}, "Date": {date}}
		now := time.Date(2000, 1, 1, 0, 0, 0, 0, time.UTC)
		wait, _ := waitHint(h, now)
		require.True(t, wait >= 0 && wait <= year, wait)

		b := budget{kept: keptQuota{}}
		for range 3 {
			b.endOverlongPause(now)
			want := demand{isEditRead: refused, place: &place{}}
			ok, _ := b.canSend(now, want)
			require.True(t, ok, "no header locks the client out for over two minutes")
			p := b.take(now, want)
			b.finish(now, p)
			if refused {
				b.learnFrom429(now, p, h)
			} else {
				b.learn(now, p, http.StatusOK, h)
			}
			require.GreaterOrEqual(t, b.left, 0)
			now = now.Add(maxWait)
		}
	})
}
