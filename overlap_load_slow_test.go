package document360_test

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/document360/document360"
	"github.com/document360/document360/api"
	"github.com/document360/document360/document360test"
)

// otherMethods are the kinds of call that no steady load makes.
var otherMethods = []loadMethod{
	{"FindReader", 1, func(ctx context.Context, c *document360.Client, r api.Reader) error {
		return second(c.FindReader(ctx, r.Email))
	}},
	{"ListReaders", 2, func(ctx context.Context, c *document360.Client, _ api.Reader) error {
		return failure(c.ListReaders(ctx, nil))
	}},
	{"AddReader", 1, func(ctx context.Context, c *document360.Client, r api.Reader) error {
		return second(c.AddReader(ctx, signUp("new-"+r.Email)))
	}},
	{"DeleteReader", 1, func(ctx context.Context, c *document360.Client, r api.Reader) error {
		return second(c.DeleteReader(ctx, r.ReaderID))
	}},
	{"RemoveGroupMembers", 3, func(ctx context.Context, c *document360.Client, r api.Reader) error {
		return c.RemoveGroupMembers(ctx, "g1", r)
	}},
}

var everyMethod = slices.Concat(loadMethods, loadMethodsInTurn, otherMethods)

// hiccup makes the service slow once, from now on.
type hiccup struct {
	name  string
	start func(fake *document360test.Fake, length time.Duration)
}

var (
	slowFirstReply = hiccup{"slow first reply", func(fake *document360test.Fake, length time.Duration) {
		fake.FailNext(document360test.Fault{Delay: length})
	}}
	slowFirstWrite = hiccup{"slow first write", func(fake *document360test.Fake, length time.Duration) {
		onFirstWrite(fake, document360test.Fault{Delay: length}, func() {})
	}}
	stallAtOnce = hiccup{"stall at once", func(fake *document360test.Fake, length time.Duration) {
		stall(fake, 0, length)
	}}
	stallAfterAReply = hiccup{"stall after a reply", func(fake *document360test.Fake, length time.Duration) {
		stall(fake, 100*time.Millisecond, length)
	}}
)

// stall holds back the reply to every request that arrives during it, until it is over.
func stall(fake *document360test.Fake, after, length time.Duration) {
	start := time.Now().Add(after)
	fake.SetFaults(func(*http.Request) (fault document360test.Fault) {
		if !time.Now().Before(start) {
			fault.Delay = max(time.Until(start.Add(length)), 0)
		}
		return fault
	})
}

// slowBurst is some calls that start together, at 100 ms of latency and with room
// in the quota, and meet one hiccup.
type slowBurst struct {
	method   loadMethod
	calls    int
	earlier  int // requests that the client made in an earlier minute
	hiccup   hiccup
	length   time.Duration // of the hiccup
	deadline time.Duration
}

func (b slowBurst) String() string {
	return fmt.Sprintf("%d %s,earlier=%d,%s of %v,deadline=%v", b.calls, b.method.name, b.earlier, b.hiccup.name, b.length, b.deadline)
}

// run returns how many calls succeed with a context that limit makes.
func (b slowBurst) run(t *testing.T, limit func(*testing.T, time.Duration) context.Context) (done int) {
	withCrowd(t, "", b.calls, func(t *testing.T, fake *document360test.Fake, client *document360.Client) {
		fake.SetQuota(document360test.Quota{PerMinute: 100})
		findOften(t, client, b.earlier)
		time.Sleep(2 * time.Minute)

		b.hiccup.start(fake, b.length)
		done = burstOf(limit(t, b.deadline), client, b.method, b.calls)
	})
	return done
}

// burstOf starts n calls together, and returns how many succeed.
func burstOf(ctx context.Context, client *document360.Client, method loadMethod, n int) int {
	var calls []func() error
	for _, reader := range people(n) {
		calls = append(calls, func() error { return method.call(ctx, client, reader) })
	}
	return successes(inOrder(calls...))
}

// cancelledJustBefore is like within, but shows no deadline, so no call is turned away.
func cancelledJustBefore(t *testing.T, d time.Duration) context.Context {
	ctx, cancel := context.WithCancel(t.Context())
	time.AfterFunc(d-time.Nanosecond, cancel)
	return ctx
}

func slowBurstGrid() (grid []slowBurst) {
	for _, method := range everyMethod {
		for _, earlier := range []int{0, 20, 95} {
			for _, hiccup := range []hiccup{slowFirstReply, slowFirstWrite, stallAtOnce, stallAfterAReply} {
				for _, deadline := range []time.Duration{5 * time.Second, 10 * time.Second, 30 * time.Second} {
					for _, length := range []time.Duration{deadline * 55 / 100, deadline * 70 / 100} {
						grid = append(grid, slowBurst{method, 20, earlier, hiccup, length, deadline})
					}
				}
			}
		}
	}
	return grid
}

func TestAHiccupUnderLoadCostsNoCallThatHasTheTime(t *testing.T) {
	for _, cell := range sampleOf(slowBurstGrid()) {
		t.Run(cell.String(), func(t *testing.T) {
			t.Parallel()
			haveTheTime := cell.run(t, cancelledJustBefore)
			require.Positive(t, haveTheTime)
			assert.GreaterOrEqual(t, cell.run(t, within), haveTheTime)
		})
	}
}

func TestAHiccupDoesNotEmptyTheQueue(t *testing.T) {
	methods := map[string]loadMethod{}
	for _, method := range everyMethod {
		methods[method.name] = method
	}
	for _, burst := range []slowBurst{
		{methods["FindReader"], 20, 0, slowFirstReply, 3 * time.Second, 5 * time.Second},
		{methods["EditReader"], 20, 0, slowFirstReply, 3 * time.Second, 5 * time.Second},
		{methods["AddGroupMembers"], 20, 0, slowFirstWrite, 6 * time.Second, 10 * time.Second},
		{methods["EditReader of one"], 8, 0, slowFirstWrite, 6 * time.Second, 10 * time.Second},
		{methods["EnsureReader"], 20, 95, stallAtOnce, 6 * time.Second, 10 * time.Second},
	} {
		assert.Equal(t, burst.calls, burst.run(t, within), burst.String())
	}
}

func TestTheRepliesOfOneStallDoNotCompound(t *testing.T) {
	withCrowd(t, "", 1, func(t *testing.T, fake *document360test.Fake, client *document360.Client) {
		findOften(t, client, lessons)
		stall(fake, 0, 6*time.Second)
		ctx := within(t, 10*time.Second)
		find := func() error { return second(client.FindReader(ctx, "r0")) }
		edit := func() error { return second(client.EditReader(ctx, "r0", rename)) }
		calls := slices.Concat(slices.Repeat([]func() error{find}, 40), slices.Repeat([]func() error{edit}, 8))
		assert.NoError(t, errors.Join(inOrder(calls...)...))
	})
}

func TestSlowPagesCostNoEditThatWaitsOutAPause(t *testing.T) {
	readers := people(20)
	withCrowd(t, "", 20, func(t *testing.T, fake *document360test.Fake, client *document360.Client) {
		findOften(t, client, lessons)
		fake.SetLatency(4 * time.Second)
		require.NoError(t, failure(client.ListReaders(t.Context(), nil)))
		fake.FailNext(document360test.Fault{}, document360test.Fault{Header: quotaSpentFor(7)})
		require.NoError(t, failure(client.ListReaders(t.Context(), nil)))

		fake.SetLatency(100 * time.Millisecond)
		errs := atOnce(t, 20, 10*time.Second, func(ctx context.Context, i int) error {
			return second(client.EditReader(ctx, readers[i].Email, rename))
		})
		assert.NoError(t, errors.Join(errs...))
	})
}
