package document360_test

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"math/rand/v2"
	"net/http"
	"slices"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/document360/document360"
	"github.com/document360/document360/api"
	"github.com/document360/document360/document360test"
)

var wholeGrid = flag.Bool("whole-grid", false, "run every cell of each grid of loads, and not a sample")

// sampleOf returns one cell in 13, which is no factor of any dimension, since a whole
// grid can take a minute. With -whole-grid it returns them all.
func sampleOf[T any](grid []T) (cells []T) {
	for i, cell := range grid {
		if *wholeGrid || i%13 == 0 {
			cells = append(cells, cell)
		}
	}
	return cells
}

// loadMethod is a method under load. Each call is about a reader of its own.
type loadMethod struct {
	name     string
	requests int // that a call needs on its own
	call     func(context.Context, *document360.Client, api.Reader) error
}

var loadMethods = []loadMethod{
	{"UpdateReader", 1, func(ctx context.Context, c *document360.Client, r api.Reader) error {
		return second(c.UpdateReader(ctx, r.ReaderID, validUpdate()))
	}},
	{"EditReader", 2, func(ctx context.Context, c *document360.Client, r api.Reader) error {
		return second(c.EditReader(ctx, r.Email, rename))
	}},
	{"EnsureReader", 2, func(ctx context.Context, c *document360.Client, r api.Reader) error {
		return ensure(ctx, c, "new-"+r.Email, nil)
	}},
	{"AddGroupMembers", 3, func(ctx context.Context, c *document360.Client, r api.Reader) error {
		return c.AddGroupMembers(ctx, "g2", r)
	}},
}

// loadMethodsInTurn are about one reader or group, so their calls queue for a turn.
var loadMethodsInTurn = []loadMethod{
	{"UpdateReader of one", 1, func(ctx context.Context, c *document360.Client, _ api.Reader) error {
		return second(c.UpdateReader(ctx, "r0", validUpdate()))
	}},
	{"EditReader of one", 2, func(ctx context.Context, c *document360.Client, r api.Reader) error {
		return second(c.EditReader(ctx, "r0@example.com", func(_ api.Reader, next *api.UpdateReaderRequest) error {
			next.FirstName = &r.ReaderID
			return nil
		}))
	}},
	{"EditReaderGroup of one", 2, func(ctx context.Context, c *document360.Client, r api.Reader) error {
		return c.EditReaderGroup(ctx, "g2", retitle(r.ReaderID))
	}},
}

func methodNamed(t *testing.T, name string) loadMethod {
	methods := slices.Concat(everyMethod, editsOfAGroupWithMembers)
	i := slices.IndexFunc(methods, func(m loadMethod) bool { return m.name == name })
	require.NotEqual(t, -1, i, "no method is named %q", name)
	return methods[i]
}

// load is six minutes of calls under a quota of 100 a minute, in which one reply
// comes 12 s late. The first minute is not counted.
type load struct {
	method    loadMethod
	perMinute int
	latency   time.Duration
	deadline  time.Duration
	sliding   bool
	random    bool
	// vary, if set, returns how much longer than latency a request takes.
	vary func(*http.Request) time.Duration
}

func (l load) String() string {
	return fmt.Sprintf("%s,perMinute=%d,latency=%v,deadline=%v,sliding=%v,random=%v", l.method.name, l.perMinute, l.latency, l.deadline, l.sliding, l.random)
}

// arrivals returns the time at which each call starts.
func (l load) arrivals() (times []time.Duration) {
	random := rand.New(rand.NewPCG(19, uint64(l.perMinute)))
	for at := time.Duration(0); at < 6*time.Minute; {
		times = append(times, at)
		gap := time.Minute / time.Duration(l.perMinute)
		if l.random {
			gap = time.Duration(float64(gap) * random.ExpFloat64())
		}
		at += gap
	}
	return times
}

type loadResult struct{ calls, room, done, unknown int }

func (r loadResult) doneShare() float64 { return float64(r.done) / float64(r.room) }

func (r loadResult) unknownShare() float64 { return float64(r.unknown) / float64(max(r.done, 1)) }

func (r loadResult) assertOnTarget(t *testing.T) {
	assert.GreaterOrEqual(t, r.doneShare(), 0.8, "%+v", r)
	assert.LessOrEqual(t, r.unknownShare(), 0.1, "%+v", r)
}

func (l load) run(t *testing.T) (result loadResult) {
	synctest.Test(t, func(t *testing.T) {
		arrivals := l.arrivals()
		fake := document360test.New()
		fake.SeedReaders(people(len(arrivals))...)
		fake.SeedGroups(group("g2"))
		fake.SetQuota(document360test.Quota{PerMinute: 100, Sliding: l.sliding})
		fake.SetLatency(l.latency)
		fake.SetFaults(l.delays(10*time.Second, 12*time.Second))

		result = l.makeCalls(t, fake.Client(), arrivals)
		result.room = min(result.calls, 5*100/l.method.requests)
	})
	return result
}

// makeCalls starts a call at each arrival, and counts those after the first minute.
func (l load) makeCalls(t *testing.T, client *document360.Client, arrivals []time.Duration) (result loadResult) {
	readers := people(len(arrivals))
	errs := make([]error, len(arrivals))
	var wg sync.WaitGroup
	for i, at := range arrivals {
		wg.Go(func() {
			time.Sleep(at)
			errs[i] = l.method.call(within(t, l.deadline), client, readers[i])
		})
	}
	wg.Wait()

	for i, err := range errs {
		if arrivals[i] >= time.Minute {
			result.count(err)
		}
	}
	return result
}

func (r *loadResult) count(err error) {
	r.calls++
	if err == nil {
		r.done++
	}
	if errors.Is(err, document360.ErrOutcomeUnknown) {
		r.unknown++
	}
}

// delays varies every reply, and also makes the first after some time late.
func (l load) delays(after, late time.Duration) func(*http.Request) document360test.Fault {
	due := time.Now().Add(after)
	return func(r *http.Request) (fault document360test.Fault) {
		if !time.Now().Before(due) {
			fault.Delay, late = late, 0
		}
		if l.vary != nil {
			fault.Delay += l.vary(r)
		}
		return fault
	}
}

func loadGrid() (grid []load) {
	for _, method := range loadMethods {
		for _, perMinute := range []int{30, 60, 120, 300} {
			for _, latency := range []time.Duration{100 * time.Millisecond, 500 * time.Millisecond, 900 * time.Millisecond} {
				for _, deadline := range []time.Duration{10 * latency, 10 * time.Second, 30 * time.Second} {
					for _, sliding := range []bool{false, true} {
						even := load{method: method, perMinute: perMinute, latency: latency, deadline: deadline, sliding: sliding}
						random := even
						random.random = true
						grid = append(grid, even, random)
					}
				}
			}
		}
	}
	return grid
}

func TestSteadyLoadFigures(t *testing.T) {
	runGrid(t, "steady load", loadGrid())
}

type loadCell interface {
	fmt.Stringer
	run(*testing.T) loadResult
}

// runGrid holds each cell to the bounds, and logs the worst.
func runGrid[T loadCell](t *testing.T, name string, grid []T) {
	cells := sampleOf(grid)
	results := make([]loadResult, len(cells))
	t.Run("cell", func(t *testing.T) {
		for i, cell := range cells {
			t.Run(cell.String(), func(t *testing.T) {
				t.Parallel()
				results[i] = cell.run(t)
				results[i].assertOnTarget(t)
			})
		}
	})

	fewestDone, mostUnknown := 0, 0
	for i, result := range results {
		if result.doneShare() < results[fewestDone].doneShare() {
			fewestDone = i
		}
		if result.unknownShare() > results[mostUnknown].unknownShare() {
			mostUnknown = i
		}
	}
	t.Logf("figure: %s, fewest done of %d cells: %v: %+v", name, len(cells), cells[fewestDone], results[fewestDone])
	t.Logf("figure: %s, most unknown of %d cells: %v: %+v", name, len(cells), cells[mostUnknown], results[mostUnknown])
}

// Such calls queue for their turn, so latency is the limit as much as the quota.
func TestASteadyLoadOnOneReaderOrGroup(t *testing.T) {
	for _, method := range loadMethodsInTurn {
		t.Run(method.name, func(t *testing.T) {
			const latency = 900 * time.Millisecond
			result := load{method: method, perMinute: 120, latency: latency, deadline: 10 * time.Second}.run(t)
			result.room = int(5*time.Minute/latency) / method.requests
			result.assertOnTarget(t)
		})
	}
}
