package document360test

import (
	"io"
	"maps"
	"net/http"
	"net/http/httptest"
	"sync"
	"time"
)

// Fault spoils one request. The zero value does nothing.
type Fault struct {
	// Status, if set, replaces the reply with this status and Body.
	Status int
	Body   string
	// Drop closes the connection instead of replying.
	Drop bool
	// AfterRun lets the request take effect before Status or Drop hides that.
	AfterRun bool
	// Header is set on the reply.
	Header http.Header
	// Delay holds the reply back.
	Delay time.Duration
}

// SetFaults has choose pick a fault for each request that passes the token check
// and the quota. Calls to it never overlap. Nil turns faults off.
func (f *Fake) SetFaults(choose func(*http.Request) Fault) {
	f.mu.Lock()
	defer f.mu.Unlock()
	f.faults = nil
	if choose != nil {
		var turn sync.Mutex // apart from f.mu, so that choose may call the fake
		f.faults = func(r *http.Request) Fault {
			turn.Lock()
			defer turn.Unlock()
			return choose(r)
		}
	}
}

// FailNext spoils the next requests, one for each fault, in place of any earlier
// faults.
func (f *Fake) FailNext(faults ...Fault) {
	f.SetFaults(func(*http.Request) (next Fault) {
		if len(faults) > 0 {
			next, faults = faults[0], faults[1:]
		}
		return next
	})
}

// SetLatency makes each request take d, half before it runs and half after.
func (f *Fake) SetLatency(d time.Duration) {
	f.mu.Lock()
	defer f.mu.Unlock()
	f.latency = d
}

func (f Fault) replaces() bool { return f.Status != 0 || f.Drop }

func (f Fault) deliver(w http.ResponseWriter, answer *httptest.ResponseRecorder) {
	if f.Drop {
		panic(http.ErrAbortHandler)
	}
	status, body := answer.Code, answer.Body.String()
	maps.Copy(w.Header(), answer.Header())
	if f.Status != 0 {
		status, body = f.Status, f.Body
		w.Header().Del("Content-Type")
	}
	for name, values := range f.Header {
		w.Header()[http.CanonicalHeaderKey(name)] = values
	}
	w.WriteHeader(status)
	_, _ = io.WriteString(w, body)
}
