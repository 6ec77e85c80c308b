package document360test

import (
	"math"
	"net/http"
	"strconv"
	"time"
)

// Quota limits the requests in a minute. The zero value means no limit, and no
// rate-limit headers.
type Quota struct {
	// PerMinute is 60 or 100 on the real service.
	PerMinute int
	// Sliding counts the last 60 seconds. Otherwise the count starts afresh a
	// minute after the window's first request. The vendor does not say which it uses.
	Sliding bool
}

// SetQuota starts a new quota. Replies then carry X-RateLimit-Remaining, and a
// 429 also X-RateLimit-Limit and X-RateLimit-Reset. A 429 uses up nothing.
func (f *Fake) SetQuota(q Quota) {
	f.mu.Lock()
	defer f.mu.Unlock()
	f.quota = quota{Quota: q}
}

type quota struct {
	Quota
	expiries []time.Time // when each counted request stops counting
}

func (q *quota) take(now time.Time, h http.Header) bool {
	if q.PerMinute <= 0 {
		return true
	}
	for len(q.expiries) > 0 && !now.Before(q.expiries[0]) {
		q.expiries = q.expiries[1:]
	}
	ok := len(q.expiries) < q.PerMinute
	switch {
	case !ok:
		h.Set("X-RateLimit-Limit", strconv.Itoa(q.PerMinute))
		h.Set("X-RateLimit-Reset", strconv.Itoa(int(math.Ceil(q.expiries[0].Sub(now).Seconds()))))
	case q.Sliding || len(q.expiries) == 0:
		q.expiries = append(q.expiries, now.Add(time.Minute))
	default:
		q.expiries = append(q.expiries, q.expiries[0])
	}
	h.Set("X-RateLimit-Remaining", strconv.Itoa(q.PerMinute-len(q.expiries)))
	return ok
}
