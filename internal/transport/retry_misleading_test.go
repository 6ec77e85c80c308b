package transport_test

import (
	"context"
	"io"
	"net"
	"net/http"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/document360/document360"
	"github.com/document360/document360/api"
	"github.com/document360/document360/document360test"
)

func rename(_ api.Reader, next *api.UpdateReaderRequest) error {
	next.FirstName = new("Ida")
	next.AccessScope = document360.ProjectAccess()
	return nil
}

// everyWrite has one call for each way in which a write reaches the transport.
var everyWrite = map[string]func(context.Context, *document360.Client) error{
	"AddReader":    add,
	"UpdateReader": update,
	"DeleteReader": writes[http.MethodDelete],
	"EditReader": func(ctx context.Context, client *document360.Client) error {
		_, err := client.EditReader(ctx, "reader-1", rename)
		return err
	},
	"EnsureReader": func(ctx context.Context, client *document360.Client) error {
		_, _, err := client.EnsureReader(ctx, newReader, nil)
		return err
	},
	"AddGroupMembers": func(ctx context.Context, client *document360.Client) error {
		return client.AddGroupMembers(ctx, "group-1", api.Reader{ReaderID: "reader-1"})
	},
	"EditReaderGroup": func(ctx context.Context, client *document360.Client) error {
		return client.EditReaderGroup(ctx, "group-1", func(_ api.ReaderGroup, next *api.UpdateReaderGroupRequest) error {
			next.Title = "Garden"
			return nil
		})
	},
	"Apply": func(ctx context.Context, client *document360.Client) error {
		plan, err := client.PlanEdits(ctx, rename)
		if err != nil {
			return err
		}
		for _, err := range client.Apply(ctx, plan) {
			if err != nil {
				return err
			}
		}
		return nil
	},
}

// failFirstWrite seeds the group that everyWrite needs. It gives the first write the
// fault, and answers no request after it.
func failFirstWrite(fake *document360test.Fake, fault document360test.Fault) {
	fake.SeedGroups(api.ReaderGroup{ReaderGroupID: "group-1", Title: "Choir", AccessScope: document360.NoAccess()})
	hasFailed := false
	fake.SetFaults(func(r *http.Request) document360test.Fault {
		if hasFailed {
			return unanswered
		}
		if r.Method == http.MethodGet {
			return document360test.Fault{}
		}
		hasFailed = true
		return fault
	})
}

func assertTimeout(t *testing.T, err error) {
	var netErr net.Error
	require.ErrorAs(t, err, &netErr)
	assert.True(t, netErr.Timeout(), "errors.As found %v", netErr)
}

func TestA429NeverStandsForARepeatThatMayHaveRun(t *testing.T) {
	for name, call := range everyWrite {
		for _, ending := range []error{context.DeadlineExceeded, context.Canceled} {
			bubble(t, name+"/"+ending.Error(), func(t *testing.T, fake *document360test.Fake) {
				failFirstWrite(fake, throttled)
				err := call(endingAfter(t, 5*time.Second, ending), fake.Client())
				assert.ErrorIs(t, err, ending)
				assert.ErrorIs(t, err, document360.ErrOutcomeUnknown)
				assert.Zero(t, status(err))
			})
		}
	}
	bubble(t, "a read", func(t *testing.T, fake *document360test.Fake) {
		fake.FailNext(throttled, unanswered)
		err := find(endingAfter(t, 5*time.Second, context.DeadlineExceeded), fake.Client())
		assert.EqualError(t, err, "document360: find reader: context deadline exceeded")
	})
	bubble(t, "after an attempt that may have run too", func(t *testing.T, fake *document360test.Fake) {
		fake.FailNext(maintenance, throttled, unanswered)
		err := update(endingAfter(t, 5*time.Second, context.DeadlineExceeded), fake.Client())
		assert.ErrorIs(t, err, document360.ErrOutcomeUnknown)
		assert.Zero(t, status(err))
	})
}

func TestA429StandsIfNoRepeatRan(t *testing.T) {
	bubble(t, "in the pause", func(t *testing.T, fake *document360test.Fake) {
		fake.FailNext(throttled)
		err := add(endingAfter(t, 500*time.Millisecond, context.Canceled), fake.Client())
		assert.Equal(t, 429, status(err))
		assert.NotErrorIs(t, err, document360.ErrOutcomeUnknown)
	})
	bubble(t, "the repeat got no connection", func(t *testing.T, fake *document360test.Fake) {
		fake.FailNext(throttled)
		client := fake.Client(through(func(r *http.Request) (*http.Response, error) {
			if fake.Stats() == (document360test.Stats{}) {
				return fake.HTTPClient().Transport.RoundTrip(r)
			}
			return unreachable(5 * time.Second).RoundTrip(r)
		}))
		err := add(endingAfter(t, 5*time.Second, context.DeadlineExceeded), client)
		assert.Equal(t, 429, status(err))
		assert.NotErrorIs(t, err, document360.ErrOutcomeUnknown)
		time.Sleep(5 * time.Second) // The dial ends.
	})
}

func TestAFailedFirstDialGivesWayToARepeatThatMayHaveRun(t *testing.T) {
	for method, call := range writes {
		bubble(t, method, func(t *testing.T, fake *document360test.Fake) {
			fake.FailNext(unanswered)
			hasFailed := false
			client := fake.Client(through(func(r *http.Request) (*http.Response, error) {
				if hasFailed {
					return fake.HTTPClient().Transport.RoundTrip(r)
				}
				hasFailed = true
				return unreachable(0).RoundTrip(r)
			}))
			err := call(endingAfter(t, 5*time.Second, context.DeadlineExceeded), client)
			assert.ErrorIs(t, err, document360.ErrOutcomeUnknown)
			assert.NotErrorAs(t, err, new(*net.OpError))
			assert.ErrorContains(t, err, "dial: io: read/write on closed pipe: context deadline exceeded")
			assertTimeout(t, err)
		})
	}
}

func TestAFailedDialAfterA503IsFoundWithAnUnknownOutcome(t *testing.T) {
	bubble(t, "an update", func(t *testing.T, fake *document360test.Fake) {
		fake.FailNext(document360test.Fault{Status: 503}, unanswered)
		attempts := 0
		client := fake.Client(through(func(r *http.Request) (*http.Response, error) {
			attempts++
			if attempts == 2 {
				return unreachable(0).RoundTrip(r)
			}
			return fake.HTTPClient().Transport.RoundTrip(r)
		}))
		err := update(endingAfter(t, 5*time.Second, context.DeadlineExceeded), client)
		assert.Equal(t, 3, attempts)
		assert.ErrorIs(t, err, document360.ErrOutcomeUnknown)
		assert.ErrorAs(t, err, new(*net.OpError))
		assertTimeout(t, err)
	})
}

func TestADeadlineIsFoundBeforeAnEarlierDrop(t *testing.T) {
	// The first pause takes 0.25 to 0.75 s.
	for moment, deadline := range map[string]time.Duration{"before the pause": 100 * time.Millisecond, "in the retry": 5 * time.Second} {
		for name, call := range everyWrite {
			if name == "AddReader" {
				continue // It sends nothing after a drop.
			}
			bubble(t, name+"/"+moment, func(t *testing.T, fake *document360test.Fake) {
				failFirstWrite(fake, document360test.Fault{Drop: true})
				err := call(endingAfter(t, deadline, context.DeadlineExceeded), fake.Client())
				assertTimeout(t, err)
				assert.ErrorIs(t, err, io.ErrUnexpectedEOF)
				assert.Regexp(t, `^document360: [a-z ]+: the write may or may not have run: .*unexpected EOF.*: context deadline exceeded$`, err.Error())
			})
		}
		bubble(t, "a read/"+moment, func(t *testing.T, fake *document360test.Fake) {
			fake.FailNext(document360test.Fault{Drop: true}, unanswered)
			err := find(endingAfter(t, deadline, context.DeadlineExceeded), fake.Client())
			assertTimeout(t, err)
			assert.Regexp(t, `unexpected EOF.*: context deadline exceeded$`, err.Error())
		})
	}
}
