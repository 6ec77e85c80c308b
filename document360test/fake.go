// Package document360test is an in-memory Document360 for tests. It checks the
// token, validates each request against the contract, and keeps readers and
// groups between calls. Once it is seeded with versions, categories or team
// accounts, it refuses an ID of that kind that it does not know.
//
// [NewServer] serves it on loopback. [New] needs no socket, so it also works
// under testing/synctest, where a minute's wait for quota takes no time.
//
// It follows the vendor's documents, not the live service. Where those are
// silent or disagree it keeps a name, a description or a member list that an update
// leaves out, accepts any group ID on a reader, refuses unknown members in a group,
// and knows an invited SSO reader only when is_invitation_id is true.
package document360test

import (
	"io"
	"net/http"
	"net/http/httptest"
	"sync"
	"time"

	"github.com/document360/document360/api"
)

// Token is the API token that the fake accepts. Like a real one, it holds + / and =.
const Token = "fake+api/token=="

// Fake is the service, as an [http.Handler]. It is safe for concurrent use.
type Fake struct {
	paths []apiPath

	mu      sync.Mutex
	store   store
	quota   quota
	latency time.Duration
	faults  func(*http.Request) Fault
	stats   Stats
}

// Stats counts the requests that reached the fake.
type Stats struct {
	Reads     int // GET requests that passed the token check and the quota
	Writes    int // the same for other methods
	Throttled int // requests that the quota refused
}

// New returns an empty fake with no quota, latency or faults.
func New() *Fake {
	return &Fake{paths: pathsOf(contract()), store: store{byID: map[string]*api.Reader{}}}
}

// Stats returns the counts so far.
func (f *Fake) Stats() Stats {
	f.mu.Lock()
	defer f.mu.Unlock()
	return f.stats
}

// ServeHTTP answers one request.
func (f *Fake) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	f.mu.Lock()
	latency, faults := f.latency, f.faults
	f.mu.Unlock()

	if !pause(r, latency/2) {
		return
	}
	answer := httptest.NewRecorder()
	var fault Fault
	if f.admit(answer, r) {
		if faults != nil {
			fault = faults(r)
		}
		if fault.AfterRun || !fault.replaces() {
			f.muxFor(r).ServeHTTP(answer, r)
		}
	}
	// net/http notices that the client has gone only once the body is read.
	_, _ = io.Copy(io.Discard, r.Body)
	if pause(r, latency-latency/2+fault.Delay) {
		fault.deliver(w, answer)
	}
}

// admit checks the token and the quota, and answers a request that fails either.
func (f *Fake) admit(w http.ResponseWriter, r *http.Request) bool {
	if r.Header.Get("api_token") != Token {
		w.Header().Set("Content-Type", "text/plain; charset=utf-8")
		w.WriteHeader(http.StatusUnauthorized)
		_, _ = io.WriteString(w, "Invalid API token")
		return false
	}
	f.mu.Lock()
	defer f.mu.Unlock()
	switch {
	case !f.quota.take(time.Now(), w.Header()):
		f.stats.Throttled++
		refuse(w, http.StatusTooManyRequests, "The rate limit is exceeded.")
		return false
	case r.Method == http.MethodGet:
		f.stats.Reads++
	default:
		f.stats.Writes++
	}
	return true
}

// pause reports whether the client is still there after d.
func pause(r *http.Request, d time.Duration) bool {
	if d <= 0 {
		return true
	}
	select {
	case <-time.After(d):
		return true
	case <-r.Context().Done():
		return false
	}
}
