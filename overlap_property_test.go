package document360_test

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"net/http"
	"path"
	"strings"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/assert"

	"github.com/document360/document360"
	"github.com/document360/document360/document360test"
)

// facts is the fake's state, as in "r0 name": "Ada" and "r0 in g1": "yes".
type facts map[string]string

func factsOf(fake *document360test.Fake) facts {
	f := facts{}
	for _, r := range fake.Readers() {
		f[r.ReaderID+" name"] = r.FirstName
		f[r.ReaderID+" address"] = strings.ToLower(r.Email)
		for _, g := range r.AssociatedReaderGroups {
			f[r.ReaderID+" in "+g] = "yes"
		}
	}
	for i := range 4 {
		if g, ok := fake.Group(fmt.Sprint("g", i)); ok {
			f[g.ReaderGroupID+" title"] = g.Title
		}
	}
	return f
}

// changesTo returns the facts that differ in after, with "" for those that are gone.
func (f facts) changesTo(after facts) facts {
	changes := facts{}
	for _, side := range []facts{f, after} {
		for name := range side {
			if f[name] != after[name] {
				changes[name] = after[name]
			}
		}
	}
	return changes
}

type callKey struct{}

// referee stands between a client and the fake. It delays and loses requests, and
// judges each write by what it changes.
type referee struct {
	t       *testing.T
	seed    uint64
	fake    *document360test.Fake
	jitters bool // requests overtake each other
	loses   bool // a third of the writes get no answer, and half of those run

	mu        sync.Mutex
	random    *rand.Rand
	clock     int
	calls     []*randomCall
	changedBy map[string]*randomCall
	retries   int
	shared    int // facts written for another call than the sender
}

func (r *referee) tick() int {
	r.clock++
	return r.clock
}

func (r *referee) lag() {
	r.mu.Lock()
	d := 50 * time.Millisecond
	if r.jitters {
		d = time.Duration(r.random.IntN(100)) * time.Millisecond
	}
	r.mu.Unlock()
	time.Sleep(d)
}

func (r *referee) roundTrip(req *http.Request) (*http.Response, error) {
	r.lag()
	defer r.lag()
	r.mu.Lock()
	defer r.mu.Unlock()
	service := r.fake.HTTPClient().Transport
	if req.Method == http.MethodGet {
		return service.RoundTrip(req)
	}

	sender, target := req.Context().Value(callKey{}).(*randomCall), path.Base(req.URL.Path)
	if sender.firstSent[target] == 0 {
		sender.firstSent[target] = r.tick()
	} else {
		r.retries++
	}
	lost := r.loses && r.random.IntN(3) == 0
	if lost && r.random.IntN(2) == 0 {
		return nil, io.ErrUnexpectedEOF
	}
	before := factsOf(r.fake)
	resp, err := service.RoundTrip(req)
	after := factsOf(r.fake)
	if resp.StatusCode == http.StatusOK {
		sender.landed[target] = true
		r.judgeWrite(sender, req.Method, target, before, after)
	}
	if lost {
		return nil, errors.Join(io.ErrUnexpectedEOF, resp.Body.Close())
	}
	return resp, err
}

func (r *referee) judgeWrite(sender *randomCall, method, target string, before, after facts) {
	for name, value := range before.changesTo(after) {
		author := sender
		switch {
		case sender.member != "":
			author = r.memberCallFor(name, value)
			if !assert.NotNil(r.t, author, "seed %d: no member call asked for %s = %q", r.seed, name, value) {
				continue
			}
			if author != sender {
				r.shared++
			}
		case sender.intent != nil && method == http.MethodPut:
			assert.Equal(r.t, sender.intent(target), facts{name: value}, "seed %d: an edit changed what it was not meant to", r.seed)
		case sender.ensures && strings.HasSuffix(name, " address"):
			for _, address := range before {
				assert.NotEqual(r.t, value, address, "seed %d: EnsureReader made a second reader", r.seed)
			}
		}
		// A delete is exempt: had it run at once, the later call would have left no trace either.
		if last := r.changedBy[name]; last != nil && last != author && author == sender && method != http.MethodDelete {
			assert.Less(r.t, last.started, sender.firstSent[target], "seed %d: a retry undid a later call's %s", r.seed, name)
		}
		r.changedBy[name] = author
	}
	if sender.intent != nil && method == http.MethodPut {
		assert.Subset(r.t, after, sender.intent(target), "seed %d", r.seed)
	}
	r.watchMemberCalls(after)
}

// memberCallFor returns the oldest member call under way that asks for the fact.
func (r *referee) memberCallFor(name, value string) (oldest *randomCall) {
	for _, c := range r.calls {
		if c.running && c.member == name && c.memberValue == value && (oldest == nil || c.started < oldest.started) {
			oldest = c
		}
	}
	return oldest
}

// watchMemberCalls notes those whose wish holds now, or is overruled by another's
// that may share its write.
func (r *referee) watchMemberCalls(now facts) {
	for _, c := range r.calls {
		if c.running && c.member != "" && (now[c.member] == c.memberValue || r.memberCallFor(c.member, now[c.member]) != nil) {
			c.memberHeld = true
		}
	}
}

// run makes a call, and judges what it reports.
func (r *referee) run(c *randomCall) error {
	r.mu.Lock()
	c.started, c.running = r.tick(), true
	r.watchMemberCalls(factsOf(r.fake))
	r.mu.Unlock()

	reported, err := c.run(context.WithValue(r.t.Context(), callKey{}, c))

	r.mu.Lock()
	defer r.mu.Unlock()
	c.running = false
	unknown := errors.Is(err, document360.ErrOutcomeUnknown)
	assert.True(r.t, r.loses || !unknown, "seed %d: %v", r.seed, err)
	switch {
	case unknown:
		assert.GreaterOrEqual(r.t, len(c.landed), reported, "seed %d", r.seed)
	case c.member != "":
		assert.True(r.t, err != nil || c.memberHeld, "seed %d: %s was never %q", r.seed, c.member, c.memberValue)
	case reported >= 0:
		assert.Len(r.t, c.landed, reported, "seed %d: writes made and writes reported: %v", r.seed, err)
	case err != nil:
		assert.Empty(r.t, c.landed, "seed %d: %v", r.seed, err)
	}
	if c.isEdit() && err != nil && !unknown && !errors.Is(err, document360.ErrConflict) {
		assert.ErrorIs(r.t, err, document360.ErrNotFound, "seed %d", r.seed)
	}
	return err
}

// A plain write may change what it likes, and any other only what it was meant to.
// No write changes a fact back that a later call has set.
func TestOneClientNeverUndoesItself(t *testing.T) {
	var edits, conflicts, retries, shared int
	for seed := range uint64(800) {
		synctest.Test(t, func(t *testing.T) {
			fake := document360test.New()
			fake.SeedReaders(people(4)...)
			fake.SeedGroups(group("g0", "r0", "r1"), group("g1"), group("g2", "r2"), group("g3"))
			random := rand.New(rand.NewPCG(seed, 8))
			r := &referee{t: t, seed: seed, fake: fake, jitters: seed%2 == 1, loses: seed%4 >= 2, random: random, changedBy: map[string]*randomCall{}}
			client := fake.Client(through(r.roundTrip))

			delays, errs := make([]time.Duration, 8), make([]error, 8)
			for i := range delays {
				delays[i] = time.Duration(random.IntN(6)) * 50 * time.Millisecond
				r.calls = append(r.calls, newRandomCall(random, client, fmt.Sprint("name", i), seed%16 >= 12))
			}
			var wg sync.WaitGroup
			for i, call := range r.calls {
				wg.Go(func() {
					time.Sleep(delays[i])
					errs[i] = r.run(call)
				})
			}
			wg.Wait()

			for i, call := range r.calls {
				if call.isEdit() {
					edits++
				}
				if errors.Is(errs[i], document360.ErrConflict) {
					conflicts++
				}
			}
			retries, shared = retries+r.retries, shared+r.shared
		})
	}
	t.Logf("%d of %d edits and plans met a conflict; %d retries; %d changes in another call's write", conflicts, edits, retries, shared)
	assert.Less(t, conflicts, edits/5, "most calls wait or read again")
	assert.Greater(t, retries, 500)
	assert.Greater(t, shared, 50)
}
