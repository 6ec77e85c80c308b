package document360_test

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/document360/document360"
	"github.com/document360/document360/document360test"
)

// within returns a context that ends after d.
func within(t *testing.T, d time.Duration) context.Context {
	ctx, cancel := context.WithTimeout(t.Context(), d)
	t.Cleanup(cancel)
	return ctx
}

// findOften makes n requests, one after another.
func findOften(t *testing.T, client *document360.Client, n int) {
	for range n {
		require.NoError(t, second(client.FindReader(t.Context(), "r0")))
	}
}

func quotaSpentFor(seconds int) http.Header {
	return http.Header{"X-RateLimit-Remaining": {"0"}, "X-RateLimit-Reset": {fmt.Sprint(seconds)}}
}

// lessons is how many replies teach the client a latency of up to a second.
const lessons = 20

// teachASecond teaches the client that a reply takes a second.
func teachASecond(t *testing.T, fake *document360test.Fake, client *document360.Client) {
	fake.SetLatency(time.Second)
	findOften(t, client, lessons)
}

// pauseFor teaches the client that a reply takes a second, and then spends its quota for a while.
func pauseFor(t *testing.T, fake *document360test.Fake, client *document360.Client, seconds int) {
	teachASecond(t, fake, client)
	fake.FailNext(document360test.Fault{Header: quotaSpentFor(seconds)})
	findOften(t, client, 1)
}

func TestACallThatIsTooLateIsTurnedAway(t *testing.T) {
	readers := people(2)
	for _, method := range loadMethods {
		withCrowd(t, method.name, 2, func(t *testing.T, fake *document360test.Fake, client *document360.Client) {
			pauseFor(t, fake, client, 10)
			hurried := within(t, 10*time.Second+500*time.Millisecond)
			errs := inOrder(
				func() error { return method.call(hurried, client, readers[0]) },
				func() error { return second(client.FindReader(t.Context(), "r1")) })
			assert.ErrorIs(t, errs[0], context.DeadlineExceeded)
			assert.ErrorContains(t, errs[0], "nothing was written")
			assert.NotErrorIs(t, errs[0], document360.ErrOutcomeUnknown)
			assert.NoError(t, errs[1])
			assert.Equal(t, document360test.Stats{Reads: lessons + 2}, fake.Stats())
		})
	}
}

func TestALoneCallIsNeverTurnedAway(t *testing.T) {
	for _, method := range loadMethods {
		withCrowd(t, method.name+" after a pause", 1, func(t *testing.T, fake *document360test.Fake, client *document360.Client) {
			pauseFor(t, fake, client, 10)
			fake.SetLatency(10 * time.Millisecond)
			assert.NoError(t, method.call(within(t, 10*time.Second+100*time.Millisecond), client, people(1)[0]))
		})
		withCrowd(t, method.name+" after a slow reply", 1, func(t *testing.T, fake *document360test.Fake, client *document360.Client) {
			fake.FailNext(document360test.Fault{Delay: 20 * time.Second})
			require.NoError(t, second(client.FindReader(t.Context(), "r0")))
			assert.NoError(t, method.call(within(t, time.Second), client, people(1)[0]))
		})
	}
	withCrowd(t, "for the writes of its own plan", 3, func(t *testing.T, fake *document360test.Fake, client *document360.Client) {
		fake.SetLatency(time.Second)
		plan := planRename(t, client)
		pauseFor(t, fake, client, 10)
		fake.SetLatency(10 * time.Millisecond)
		assert.NoError(t, failure(client.Apply(within(t, 10*time.Second+100*time.Millisecond), plan)))
	})
	withCrowd(t, "after its turn", 2, func(t *testing.T, fake *document360test.Fake, client *document360.Client) {
		teachASecond(t, fake, client)
		fake.SetLatency(100 * time.Millisecond)
		onFirstWrite(fake, document360test.Fault{Delay: 10 * time.Second}, func() {})
		assert.NoError(t, errors.Join(inOrder(adding(t.Context(), client, "r0"), adding(within(t, 11*time.Second), client, "r1"))...))
	})
}

func TestOneSlowReplyTurnsNobodyAwayFromAShortQueue(t *testing.T) {
	withCrowd(t, "", 1, func(t *testing.T, fake *document360test.Fake, client *document360.Client) {
		fake.FailNext(document360test.Fault{Delay: 20 * time.Second})
		require.NoError(t, second(client.FindReader(t.Context(), "r0")))
		errs := atOnce(t, 5, time.Second, func(ctx context.Context, _ int) error { return second(client.UpdateReader(ctx, "r0", validUpdate())) })
		assert.NoError(t, errors.Join(errs...))
	})
}

func TestACallWithHalfItsTimeLeftIsNotTurnedAway(t *testing.T) {
	withCrowd(t, "", 1, func(t *testing.T, fake *document360test.Fake, client *document360.Client) {
		teachASecond(t, fake, client)
		fake.SetLatency(10 * time.Millisecond)
		errs := atOnce(t, 5, 500*time.Millisecond, func(ctx context.Context, _ int) error { return second(client.UpdateReader(ctx, "r0", validUpdate())) })
		assert.NoError(t, errors.Join(errs...))
	})
}

func TestACallThatMayHaveWrittenIsNotToldOtherwise(t *testing.T) {
	withCrowd(t, "its own write", 2, func(t *testing.T, fake *document360test.Fake, client *document360.Client) {
		teachASecond(t, fake, client)
		fake.SetLatency(100 * time.Millisecond)
		fake.FailNext(document360test.Fault{Status: 500, AfterRun: true, Delay: time.Second, Header: quotaSpentFor(10)})
		hurried := within(t, 11500*time.Millisecond)
		errs := inOrder(
			func() error { return second(client.UpdateReader(hurried, "r0", validUpdate())) },
			func() error {
				time.Sleep(5 * time.Second) // so as to wait behind the retry
				return second(client.FindReader(t.Context(), "r1"))
			})
		assert.NoError(t, errors.Join(errs...), "the retry went out")
	})
	withCrowd(t, "another member call's write", 4, func(t *testing.T, fake *document360test.Fake, client *document360.Client) {
		findOften(t, client, lessons)
		// r0 goes alone. r1 then writes for the rest, and expires before the reply.
		writes := 0
		fake.SetFaults(func(r *http.Request) (fault document360test.Fault) {
			if r.Method == http.MethodPut {
				writes++
				fault.Delay = time.Duration(writes-1) * time.Hour
			}
			return fault
		})
		errs := inOrder(adding(t.Context(), client, "r0"), adding(within(t, 5*time.Second), client, "r1"),
			adding(within(t, 5300*time.Millisecond), client, "r2"), adding(t.Context(), client, "r3"))
		assert.ErrorIs(t, errs[2], document360.ErrOutcomeUnknown)
		assert.ErrorIs(t, errs[2], context.DeadlineExceeded)
		assert.NotContains(t, fmt.Sprint(errs[2]), "nothing was written")
		assert.NoError(t, errs[3])
	})
}
