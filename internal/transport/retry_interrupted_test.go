package transport_test

import (
	"context"
	"errors"
	"io"
	"net/http"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/document360/document360"
	"github.com/document360/document360/document360test"
)

var (
	maintenance = document360test.Fault{Status: 503, Body: `{"errors":[{"description":"Down for maintenance."}]}`}
	throttled   = document360test.Fault{Status: 429, Header: header("Retry-After", "1")}
	unanswered  = document360test.Fault{Delay: time.Hour}
)

// endingAfter returns a context that ends with the given error once wait has passed.
func endingAfter(t *testing.T, wait time.Duration, with error) context.Context {
	if errors.Is(with, context.DeadlineExceeded) {
		ctx, cancel := context.WithTimeout(t.Context(), wait)
		t.Cleanup(cancel)
		return ctx
	}
	ctx, cancel := context.WithCancel(t.Context())
	timer := time.AfterFunc(wait, cancel)
	t.Cleanup(func() { timer.Stop() })
	return ctx
}

func TestACallThatEndsDuringARetrySaysWhyItRetried(t *testing.T) {
	faults := map[string]document360test.Fault{
		"503 Service Unavailable: Down for maintenance.": maintenance,
		"unexpected EOF": {Drop: true},
	}
	// Each reply takes 3 s, and the first pause takes 0.25 to 0.75 s.
	moments := map[string]time.Duration{"in the pause": 3100 * time.Millisecond, "in the retry": 5 * time.Second}
	for reason, fault := range faults {
		for moment, wait := range moments {
			for _, ending := range []error{context.DeadlineExceeded, context.Canceled} {
				bubble(t, reason+"/"+moment+"/"+ending.Error(), func(t *testing.T, fake *document360test.Fake) {
					fake.SetLatency(3 * time.Second)
					fake.SetFaults(always(fault))
					readErr := find(endingAfter(t, wait, ending), fake.Client())
					writeErr := update(endingAfter(t, wait, ending), fake.Client())
					for _, err := range []error{readErr, writeErr} {
						assert.ErrorIs(t, err, ending)
						assert.ErrorContains(t, err, reason)
						assert.Equal(t, fault.Status, status(err))
					}
					assert.NotErrorIs(t, readErr, document360.ErrOutcomeUnknown)
					assert.ErrorIs(t, writeErr, document360.ErrOutcomeUnknown)
				})
			}
		}
	}
}

func TestARetryThatEndsInTheQueueForQuotaSaysWhyItRetried(t *testing.T) {
	bubble(t, "", func(t *testing.T, fake *document360test.Fake) {
		client := fake.Client()
		fake.FailNext(document360test.Fault{Drop: true}, document360test.Fault{Status: 429})
		time.AfterFunc(100*time.Millisecond, func() { _ = find(t.Context(), client) }) // This pauses the client.
		err := update(endingAfter(t, 5*time.Second, context.Canceled), client)
		assert.ErrorIs(t, err, context.Canceled)
		assert.ErrorIs(t, err, io.ErrUnexpectedEOF)
		assert.ErrorIs(t, err, document360.ErrOutcomeUnknown)
		assert.Equal(t, 1, fake.Stats().Writes)
	})
}

func TestARetryThatEndsInItsBodySaysWhyItRetried(t *testing.T) {
	bubble(t, "", func(t *testing.T, fake *document360test.Fake) {
		fake.FailNext(maintenance)
		client := fake.Client(through(func(r *http.Request) (*http.Response, error) {
			if fake.Stats().Reads == 0 {
				return fake.HTTPClient().Transport.RoundTrip(r)
			}
			return stallInBody(r)
		}))
		err := find(endingAfter(t, 5*time.Second, context.DeadlineExceeded), client)
		assert.EqualError(t, err, "document360: find reader: 503 Service Unavailable: Down for maintenance. (context deadline exceeded)")
	})
}

func TestTheOutcomeOfAnInterruptedRepeatIsUnknownOnlyIfItMayHaveRun(t *testing.T) {
	bubble(t, "the repeat was sent", func(t *testing.T, fake *document360test.Fake) {
		fake.FailNext(throttled, unanswered)
		err := add(endingAfter(t, 5*time.Second, context.DeadlineExceeded), fake.Client())
		assert.ErrorIs(t, err, context.DeadlineExceeded)
		assert.ErrorIs(t, err, document360.ErrOutcomeUnknown)
		assert.Len(t, fake.Readers(), 2)
	})
	bubble(t, "neither got a connection", func(t *testing.T, fake *document360test.Fake) {
		client := fake.Client(document360.WithHTTPClient(&http.Client{Transport: unreachable(3 * time.Second)}))
		err := add(endingAfter(t, 5*time.Second, context.DeadlineExceeded), client)
		assert.ErrorIs(t, err, context.DeadlineExceeded)
		assert.NotErrorIs(t, err, document360.ErrOutcomeUnknown)
		time.Sleep(3 * time.Second) // The second dial ends.
	})
}

func TestOnlyAnInterruptedRepeatNamesTheAttemptBefore(t *testing.T) {
	bubble(t, "one slow reply", func(t *testing.T, fake *document360test.Fake) {
		fake.FailNext(unanswered)
		err := find(endingAfter(t, 5*time.Second, context.DeadlineExceeded), fake.Client())
		assert.EqualError(t, err, "document360: find reader: context deadline exceeded")
	})
	bubble(t, "a slow service answers the retry in time", func(t *testing.T, fake *document360test.Fake) {
		fake.SetLatency(3 * time.Second)
		fake.FailNext(maintenance)
		require.NoError(t, update(endingAfter(t, 7*time.Second, context.DeadlineExceeded), fake.Client()))
	})
	bubble(t, "the retry fails by itself", func(t *testing.T, fake *document360test.Fake) {
		fake.FailNext(maintenance, unanswered)
		err := find(t.Context(), fake.Client(document360.WithMaxRetries(1)))
		assert.EqualError(t, err, "document360: find reader: timed out after 30s: context deadline exceeded")
	})
}
