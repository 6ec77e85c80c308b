package transport_test

import (
	"context"
	"fmt"
	"math/rand/v2"
	"net/http"
	"slices"
	"strconv"
	"sync"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/document360/document360"
	"github.com/document360/document360/document360test"
)

// TestQuotaFigures runs on a virtual clock, so its figures do not depend on the
// machine. It is a test because synctest does not run in benchmarks.
func TestQuotaFigures(t *testing.T) {
	const floor = 9 * time.Minute
	for _, tc := range []struct {
		clients, goroutines int
		sliding             bool
		readers             int
		limit               float64
	}{
		{1, 16, false, 1000, 1.02}, {1, 500, false, 1000, 1.02},
		{3, 16, false, 1000, 1.10}, {3, 500, false, 1000, 1.10},
		{1, 16, true, 1000, 1.10}, {1, 500, true, 1000, 1.10},
		{3, 16, true, 1000, 1.10}, {3, 500, true, 1000, 1.10},
		{1, 500, false, 1, 1.03},
	} {
		name := fmt.Sprintf("clients=%d,goroutines=%d,sliding=%v,readers=%d", tc.clients, tc.goroutines, tc.sliding, tc.readers)
		bubble(t, name, func(t *testing.T, fake *document360test.Fake) {
			fake.SetQuota(document360test.Quota{PerMinute: 100, Sliding: tc.sliding})
			fake.SetLatency(100 * time.Millisecond)
			clients := make([]*document360.Client, tc.clients)
			for i := range clients {
				clients[i] = fake.Client(document360.WithMaxRetries(0), document360.WithTimeout(time.Second))
			}
			start := time.Now()
			failed := failures(1000, tc.goroutines, func(worker, job int) error {
				return updateNth(t.Context(), fake, clients[worker%tc.clients], job%tc.readers)
			})
			ratio, stats := float64(time.Since(start))/float64(floor), fake.Stats()

			t.Logf("figure: %s: %d failed, %.3f x the floor, %d replies of 429", name, failed, ratio, stats.Throttled)
			assert.Zero(t, failed)
			assert.Equal(t, 1000, stats.Writes)
			assert.LessOrEqual(t, ratio, tc.limit)
			assert.Less(t, stats.Throttled, 700, "clients that share a token learn to hold back")
			if tc.clients == 1 && !tc.sliding {
				assert.LessOrEqual(t, stats.Throttled, 2*9)
			}
		})
	}
}

func TestRepliesOutOfOrder(t *testing.T) {
	bubble(t, "", func(t *testing.T, fake *document360test.Fake) {
		fake.SetQuota(document360test.Quota{PerMinute: 60})
		random := rand.New(rand.NewPCG(1, 2))
		fake.SetFaults(func(*http.Request) document360test.Fault {
			return document360test.Fault{Delay: time.Duration(random.IntN(2000)) * time.Millisecond}
		})
		client := fake.Client()
		assert.Zero(t, failures(300, 100, func(_, job int) error { return updateNth(t.Context(), fake, client, job) }))
		assert.Equal(t, 4, fake.Stats().Throttled, "one probe for each spent window")
	})
}

func TestBusyProcessesDoNotStarveEachOther(t *testing.T) {
	for _, sliding := range []bool{false, true} {
		bubble(t, fmt.Sprint("sliding=", sliding), func(t *testing.T, fake *document360test.Fake) {
			fake.SetQuota(document360test.Quota{PerMinute: 60, Sliding: sliding})
			fake.SetLatency(10 * time.Millisecond)
			var processes sync.WaitGroup
			for i := range 4 { // 40 minutes of work, far past the limit on nothing but 429s
				processes.Go(func() {
					time.Sleep(time.Duration(i) * 230 * time.Millisecond)
					client := fake.Client()
					assert.Zero(t, failures(600, 100, func(_, job int) error { return updateNth(t.Context(), fake, client, job) }))
				})
			}
			processes.Wait()
		})
	}
}

func TestOneProbeThenNoPacingWithoutHeaders(t *testing.T) {
	for _, remaining := range []string{"", "many", "-1"} {
		bubble(t, remaining, func(t *testing.T, fake *document360test.Fake) {
			fake.SetFaults(always(document360test.Fault{Delay: time.Second, Header: header("X-RateLimit-Remaining", remaining)}))
			client, start := fake.Client(), time.Now()
			assert.Zero(t, failures(200, 200, func(_, job int) error { return updateNth(t.Context(), fake, client, job) }))
			assert.Equal(t, 2*time.Second, time.Since(start))
		})
	}
}

func TestAHungRequestDoesNotHoldUpTheProbe(t *testing.T) {
	bubble(t, "", func(t *testing.T, fake *document360test.Fake) {
		fake.FailNext(document360test.Fault{Header: header("X-RateLimit-Remaining", "1")}, document360test.Fault{Delay: 25 * time.Second})
		client := fake.Client()
		require.NoError(t, update(t.Context(), client))
		hung := make(chan error)
		go func() { hung <- updateNth(t.Context(), fake, client, 1) }()
		synctest.Wait()
		start := time.Now()
		require.NoError(t, update(t.Context(), client))
		assert.Equal(t, 5*time.Second, time.Since(start))
		require.NoError(t, <-hung)
	})
}

func TestAHungProbeHoldsOthersUpForFiveSeconds(t *testing.T) {
	for _, before := range []int{0, 1} {
		bubble(t, fmt.Sprint("after ", before), func(t *testing.T, fake *document360test.Fake) {
			client := fake.Client()
			for range before {
				fake.FailNext(document360test.Fault{Header: header("X-RateLimit-Remaining", "0")})
				require.NoError(t, update(t.Context(), client))
			}
			fake.SetQuota(document360test.Quota{PerMinute: 20})
			fake.FailNext(document360test.Fault{Delay: 25 * time.Second})
			hung := make(chan error)
			go func() { hung <- update(t.Context(), client) }()
			synctest.Wait()

			start := time.Now()
			fake.SetLatency(time.Second)
			assert.Zero(t, failures(10, 10, func(_, job int) error { return updateNth(t.Context(), fake, client, job) }))
			assert.Equal(t, 5*time.Second+2*time.Second, time.Since(start), "the wait, a new probe, and then the rest")
			require.NoError(t, <-hung)

			assert.Zero(t, failures(20, 20, func(_, job int) error { return updateNth(t.Context(), fake, client, job) }))
			assert.Equal(t, 1, fake.Stats().Throttled, "the slow reply's count is out of date, and is not believed")
		})
	}
}

func TestAnOutageDoesNotFailTheQueueOneByOne(t *testing.T) {
	bubble(t, "", func(t *testing.T, fake *document360test.Fake) {
		fake.SetLatency(time.Hour)
		client, start := fake.Client(), time.Now()
		assert.Equal(t, 500, failures(500, 500, func(_, job int) error { return updateNth(t.Context(), fake, client, job) }))
		assert.Less(t, time.Since(start), 15*time.Minute)
	})
}

func TestWaitHints(t *testing.T) {
	now := time.Date(2000, 1, 1, 0, 0, 0, 0, time.UTC) // where a synctest clock starts
	date := func(d time.Duration) string { return now.Add(d).Format(http.TimeFormat) }
	for name, tc := range map[string]struct {
		header http.Header
		want   time.Duration
	}{
		"seconds":            {header("Retry-After", "7"), 7 * time.Second},
		"two minutes":        {header("Retry-After", "120"), 2 * time.Minute},
		"date":               {header("Retry-After", date(9*time.Second)), 9 * time.Second},
		"date, skewed clock": {header("Retry-After", date(time.Hour+9*time.Second), "Date", date(time.Hour)), 9 * time.Second},
		"past date":          {header("Retry-After", date(-time.Hour)), time.Second},
		"zero":               {header("Retry-After", "0"), time.Second},
		"reset":              {header("X-RateLimit-Reset", "12.5"), 12500 * time.Millisecond},
		"reset epoch":        {header("X-RateLimit-Reset", strconv.FormatInt(now.Unix()+13, 10)), 13 * time.Second},
		"reset epoch in ms":  {header("X-RateLimit-Reset", strconv.FormatInt(now.UnixMilli()+14000, 10)), 14 * time.Second},
		"one of two garbled": {header("Retry-After", "soon", "X-RateLimit-Reset", "3"), 3 * time.Second},
		"none":               {nil, time.Minute},
		"negative":           {header("Retry-After", "-5", "X-RateLimit-Reset", "NaN"), time.Minute},
		"huge":               {header("Retry-After", "99999999999999999999", "X-RateLimit-Reset", "Inf"), time.Minute},
	} {
		bubble(t, name, func(t *testing.T, fake *document360test.Fake) {
			fake.FailNext(document360test.Fault{Status: 429, Header: tc.header})
			require.NoError(t, update(t.Context(), fake.Client()))
			assert.Equal(t, tc.want, time.Since(now))
		})
	}
}

func TestAResetOnTheLastSuccessSavesTheProbe(t *testing.T) {
	bubble(t, "", func(t *testing.T, fake *document360test.Fake) {
		fake.FailNext(document360test.Fault{Header: header("X-RateLimit-Remaining", "0", "X-RateLimit-Reset", "40")})
		client, start := fake.Client(), time.Now()
		require.NoError(t, update(t.Context(), client))
		assert.Zero(t, time.Since(start))
		require.NoError(t, update(t.Context(), client))
		assert.Equal(t, 40*time.Second, time.Since(start))
	})
}

func TestWaitsThatAreTooLongReturnAtOnce(t *testing.T) {
	for name, tc := range map[string]struct{ wait, deadline time.Duration }{
		"over two minutes":  {121 * time.Second, time.Hour},
		"past the deadline": {30 * time.Second, 10 * time.Second},
	} {
		bubble(t, name, func(t *testing.T, fake *document360test.Fake) {
			fake.FailNext(document360test.Fault{Status: 429, Delay: time.Second, Header: header("Retry-After", fmt.Sprint(tc.wait.Seconds()))})
			ctx, cancel := context.WithTimeout(t.Context(), tc.deadline)
			defer cancel()
			client, start := fake.Client(), time.Now()
			var withReply atomic.Int32
			failures(20, 10, func(_, job int) error {
				err := updateNth(ctx, fake, client, job)
				var limited *document360.RateLimitError
				if assert.ErrorAs(t, err, &limited) {
					assert.Equal(t, tc.wait, limited.RetryAfter)
					assert.NotErrorIs(t, err, document360.ErrOutcomeUnknown)
				}
				if status(err) == 429 {
					withReply.Add(1)
				}
				return err
			})
			assert.Equal(t, time.Second, time.Since(start))
			assert.EqualValues(t, 1, withReply.Load())
			assert.Equal(t, 1, fake.Stats().Writes)

			time.Sleep(tc.wait)
			assert.NoError(t, update(t.Context(), client))
		})
	}
}

func TestAHugeWaitIsTestedAfterTwoMinutes(t *testing.T) {
	for _, fault := range []document360test.Fault{
		{Header: header("X-RateLimit-Remaining", "0", "X-RateLimit-Reset", "60000")},
		{Status: 429, Header: header("Retry-After", "60000")},
	} {
		bubble(t, "", func(t *testing.T, fake *document360test.Fake) {
			fake.FailNext(fault, fault)
			client := fake.Client()
			for sent := 1; sent <= 2; sent++ {
				_ = update(t.Context(), client)
				time.Sleep(119 * time.Second)
				assert.ErrorAs(t, update(t.Context(), client), new(*document360.RateLimitError))
				assert.Equal(t, sent, fake.Stats().Writes)
				time.Sleep(time.Second)
			}
			assert.Zero(t, failures(20, 20, func(_, job int) error { return updateNth(t.Context(), fake, client, job) }))
		})
	}
}

func TestAGatewaysRefusalDoesNotTurnPacingOff(t *testing.T) {
	bubble(t, "", func(t *testing.T, fake *document360test.Fake) {
		fake.SetQuota(document360test.Quota{PerMinute: 60})
		fake.SetLatency(100 * time.Millisecond)
		var seen atomic.Bool
		client := fake.Client(through(func(r *http.Request) (*http.Response, error) {
			if !seen.Swap(true) {
				return &http.Response{StatusCode: 403, Body: http.NoBody}, nil
			}
			return fake.HTTPClient().Transport.RoundTrip(r)
		}))
		assert.Equal(t, 1, failures(200, 200, func(_, job int) error { return updateNth(t.Context(), fake, client, job) }))
		assert.Equal(t, 3, fake.Stats().Throttled, "one probe for each spent window")
	})
}

func TestEndless429(t *testing.T) {
	for _, hint := range []string{"", "0", "60"} {
		bubble(t, hint, func(t *testing.T, fake *document360test.Fake) {
			fake.SetFaults(always(document360test.Fault{Status: 429, Header: header("Retry-After", hint)}))
			client, start := fake.Client(), time.Now()
			failures(100, 100, func(_, job int) error {
				assert.ErrorAs(t, updateNth(t.Context(), fake, client, job), new(*document360.RateLimitError))
				return nil
			})
			assert.WithinRange(t, time.Now(), start.Add(15*time.Minute), start.Add(16*time.Minute))
			assert.LessOrEqual(t, fake.Stats().Writes, 30)

			time.Sleep(time.Hour)
			fake.FailNext(document360test.Fault{Status: 429})
			assert.NoError(t, update(t.Context(), client), "an idle client has its patience back")
		})
	}
}

func TestTheShortestPauseDoublesAfterFiveInARow(t *testing.T) {
	bubble(t, "", func(t *testing.T, fake *document360test.Fake) {
		tooSoon := document360test.Fault{Status: 429, Header: header("Retry-After", "0")}
		fake.FailNext(slices.Repeat([]document360test.Fault{tooSoon}, 12)...)
		var secondsWaited []float64
		last := time.Now()
		client := fake.Client(through(func(r *http.Request) (*http.Response, error) {
			secondsWaited = append(secondsWaited, time.Since(last).Seconds())
			last = time.Now()
			return fake.HTTPClient().Transport.RoundTrip(r)
		}))
		require.NoError(t, update(t.Context(), client))
		assert.Equal(t, []float64{0, 1, 1, 1, 1, 1, 2, 4, 8, 16, 32, 60, 60}, secondsWaited)
	})
}

func TestCancellingEndsAnyWait(t *testing.T) {
	for name, fault := range map[string]document360test.Fault{
		"quota": {Status: 429}, "backoff": {Status: 503}, "reply": {Delay: time.Hour},
	} {
		bubble(t, name, func(t *testing.T, fake *document360test.Fake) {
			fake.SetFaults(always(fault))
			ctx, cancel := context.WithCancel(t.Context())
			time.AfterFunc(time.Millisecond, cancel)
			client, start := fake.Client(), time.Now()
			failures(10, 10, func(_, job int) error {
				assert.ErrorIs(t, updateNth(ctx, fake, client, job), context.Canceled)
				return nil
			})
			assert.Equal(t, time.Millisecond, time.Since(start))
			fake.SetFaults(nil)
			assert.NoError(t, update(t.Context(), client), "no turn is lost")
		})
	}
}
