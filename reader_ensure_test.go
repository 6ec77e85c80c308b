package document360_test

import (
	"bytes"
	"context"
	"errors"
	"io"
	"net/http"
	"sync"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/document360/document360"
	"github.com/document360/document360/api"
	"github.com/document360/document360/document360test"
)

func ensure(ctx context.Context, c *document360.Client, email string, edit document360.Edit) error {
	_, _, err := c.EnsureReader(ctx, signUp(email), edit)
	return err
}

func TestEnsureReader(t *testing.T) {
	for name, tc := range map[string]struct {
		email    string
		edit     document360.Edit
		added    bool
		groups   []string
		requests int
	}{
		"new":                 {"new@example.com", join("g3"), true, []string{"g2"}, 2},
		"part of an address":  {"0@example.com", nil, true, []string{"g2"}, 3},
		"known":               {"R0@example.com", join("g3"), false, []string{"g1", "g3"}, 2},
		"known, and no edit":  {"r0@example.com", nil, false, []string{"g1"}, 1},
		"known, and the same": {"r0@example.com", join("g1"), false, []string{"g1"}, 1},
	} {
		withCrowd(t, name, 1, func(t *testing.T, fake *document360test.Fake, client *document360.Client) {
			id, added, err := client.EnsureReader(t.Context(), signUp(tc.email), tc.edit)
			require.NoError(t, err)
			reader, _ := fake.Reader(id)
			assert.Equal(t, tc.added, added)
			assert.Equal(t, tc.groups, reader.AssociatedReaderGroups)
			assert.Equal(t, tc.requests, requests(fake))
		})
	}
}

func TestOnlyAWholeSearchWithoutAMatchLeadsToAnAdd(t *testing.T) {
	withCrowd(t, "", 2, func(t *testing.T, fake *document360test.Fake, client *document360.Client) {
		ctx := t.Context()
		for _, faults := range [][]document360test.Fault{
			{{Status: 404, Body: `{"success":false}`}}, {{Status: 400, Body: noSuchReader}}, {{Status: 200, Body: result("null")}}, {{}, {Status: 501}},
		} {
			fake.FailNext(faults...)
			assert.Error(t, ensure(ctx, client, "0@example.com", nil))
		}
		notFound := func(api.Reader, *api.UpdateReaderRequest) error { return document360.ErrNotFound }
		assert.ErrorIs(t, ensure(ctx, client, "r0@example.com", notFound), document360.ErrNotFound)
		fake.SeedReaders(api.Reader{Email: "R1@example.com"})
		assert.ErrorIs(t, ensure(ctx, client, "r1@example.com", nil), document360.ErrAmbiguous)
		assert.Zero(t, fake.Stats().Writes)
	})
}

func TestEnsureReaderAfterAnAddWithoutAnAnswer(t *testing.T) {
	const email = "new@example.com"
	withCrowd(t, "that ran", 0, func(t *testing.T, fake *document360test.Fake, client *document360.Client) {
		onFirstWrite(fake, document360test.Fault{Drop: true, AfterRun: true}, func() {})
		id, added, err := client.EnsureReader(t.Context(), signUp(email), rename)
		require.NoError(t, err)
		assert.Equal(t, []any{fake.Readers()[0].ReaderID, true}, []any{id, added})
		assert.Equal(t, document360test.Stats{Reads: 2, Writes: 1}, fake.Stats())
	})
	withCrowd(t, "that ran, and a search that fails", 0, func(t *testing.T, fake *document360test.Fake, client *document360.Client) {
		fake.FailNext(document360test.Fault{}, document360test.Fault{Status: 500, AfterRun: true}, document360test.Fault{Status: 404, Body: noSuchReader})
		err := ensure(t.Context(), client, email, nil)
		assert.ErrorIs(t, err, document360.ErrOutcomeUnknown)
		assert.NotErrorIs(t, err, document360.ErrNotFound)
		assert.NotErrorIs(t, err, context.DeadlineExceeded)
	})
	withCrowd(t, "that did not run", 0, func(t *testing.T, fake *document360test.Fake, client *document360.Client) {
		onFirstWrite(fake, document360test.Fault{Status: 503}, func() {})
		assert.ErrorIs(t, ensure(t.Context(), client, email, nil), document360.ErrOutcomeUnknown)

		hurried, cancel := context.WithTimeout(t.Context(), 10*time.Second)
		defer cancel()
		err := ensure(hurried, client, email, nil)
		assert.ErrorIs(t, err, document360.ErrOutcomeUnknown)
		assert.ErrorContains(t, err, "try again in 59.8s")
		assert.Equal(t, 1, fake.Stats().Writes)

		require.NoError(t, ensure(t.Context(), client, email, nil))
		assert.Len(t, fake.Readers(), 1)
	})

	for name, first := range map[string]func(context.Context, *document360.Client) error{
		"EnsureReader": func(ctx context.Context, c *document360.Client) error { return ensure(ctx, c, email, nil) },
		"AddReader":    func(ctx context.Context, c *document360.Client) error { return second(c.AddReader(ctx, signUp(email))) },
	} {
		withCrowd(t, "of "+name+" that lands late", 0, func(t *testing.T, fake *document360test.Fake, _ *document360.Client) {
			var landing sync.WaitGroup
			client := fake.Client(through(func(r *http.Request) (*http.Response, error) {
				if r.Method != http.MethodPost {
					return fake.HTTPClient().Transport.RoundTrip(r)
				}
				body, _ := io.ReadAll(r.Body)
				late := r.Clone(context.Background())
				late.Body = io.NopCloser(bytes.NewReader(body))
				landing.Go(func() {
					time.Sleep(45 * time.Second)
					if resp, err := fake.HTTPClient().Transport.RoundTrip(late); assert.NoError(t, err) {
						_ = resp.Body.Close()
					}
				})
				<-r.Context().Done()
				return nil, r.Context().Err()
			}))
			errs := inOrder(func() error { return first(t.Context(), client) }, func() error { return ensure(t.Context(), client, "NEW@example.com", nil) })
			landing.Wait()
			assert.ErrorIs(t, errs[0], document360.ErrOutcomeUnknown)
			assert.NoError(t, errs[1])
			assert.Len(t, fake.Readers(), 1)
		})
	}
}

func TestEnsureReaderAfterARefusedAdd(t *testing.T) {
	const email = "new@example.com"
	for _, refusal := range []document360test.Fault{
		{Status: 400, Body: `{"success":false,"errors":[{"description":"In use."}]}`},
		{Status: 200, Body: `{"success":false}`},
		{Status: 409, Body: "Conflict"},
	} {
		withCrowd(t, "that another process got in first", 0, func(t *testing.T, fake *document360test.Fake, client *document360.Client) {
			onFirstWrite(fake, refusal, func() {
				fake.SeedReaders(api.Reader{ReaderID: "theirs", Email: email, AccessScope: document360.NoAccess()})
			})
			id, added, err := client.EnsureReader(t.Context(), signUp(email), rename)
			require.NoError(t, err)
			assert.Equal(t, "theirs", id)
			assert.False(t, added)
			assert.Equal(t, "Renamed", fake.Readers()[0].FirstName)
			assert.Equal(t, document360test.Stats{Reads: 2, Writes: 2}, fake.Stats())
		})
		for name, search := range map[string]document360test.Fault{"nobody is there": {}, "the search fails": {Status: 501}} {
			withCrowd(t, "and "+name, 0, func(t *testing.T, fake *document360test.Fake, client *document360.Client) {
				fake.FailNext(document360test.Fault{}, refusal, search)
				err := ensure(t.Context(), client, email, nil)
				var apiErr *document360.APIError
				require.ErrorAs(t, err, &apiErr)
				assert.Equal(t, refusal.Body, apiErr.Body)
				assert.NotErrorIs(t, err, document360.ErrOutcomeUnknown)
				assert.Equal(t, document360test.Stats{Reads: 2, Writes: 1}, fake.Stats())
			})
		}
	}
	withCrowd(t, "that is about the token", 0, func(t *testing.T, fake *document360test.Fake, client *document360.Client) {
		onFirstWrite(fake, document360test.Fault{Status: 403}, func() {})
		assert.ErrorIs(t, ensure(t.Context(), client, email, nil), document360.ErrForbidden)
		assert.Equal(t, 1, fake.Stats().Reads)
	})
}

func TestARefusedAddDoesNotMatchTheFailureOfItsSecondLook(t *testing.T) {
	for text, look := range map[string]document360test.Fault{
		"rate limited":              {Status: 429},
		"context deadline exceeded": {Delay: time.Minute},
		"401 Unauthorized":          {Status: 401},
	} {
		withCrowd(t, text, 0, func(t *testing.T, fake *document360test.Fake, client *document360.Client) {
			fake.FailNext(document360test.Fault{}, document360test.Fault{Status: 400}, look)
			err := ensure(within(t, 10*time.Second), client, "new@example.com", nil)
			var apiErr *document360.APIError
			require.ErrorAs(t, err, &apiErr)
			assert.Equal(t, 400, apiErr.StatusCode)
			assert.ErrorContains(t, err, "looking for the reader failed too: "+text)

			_, isRateLimited := errors.AsType[*document360.RateLimitError](err)
			assert.False(t, isRateLimited)
			assert.NotErrorIs(t, err, context.DeadlineExceeded)
			assert.NotErrorIs(t, err, document360.ErrUnauthorized)
		})
	}
}

func TestAShutdownDuringTheSecondLookIsRecognised(t *testing.T) {
	for name, tc := range map[string]struct {
		add, look document360test.Fault
		text      string
	}{
		"waiting for its reply": {document360test.Fault{Status: 400}, document360test.Fault{Delay: time.Minute}, "context canceled"},
		"waiting for quota":     {document360test.Fault{Status: 400}, document360test.Fault{Status: 429}, "429"},
		"waiting to retry":      {document360test.Fault{Status: 400}, document360test.Fault{Status: 503}, "503"},
		"after an unclear add":  {document360test.Fault{Status: 500}, document360test.Fault{Delay: time.Minute}, "context canceled"},
	} {
		withCrowd(t, name, 0, func(t *testing.T, fake *document360test.Fake, client *document360.Client) {
			fake.FailNext(document360test.Fault{}, tc.add, tc.look)
			err := ensure(cancelledJustBefore(t, 400*time.Millisecond), client, "new@example.com", nil)
			assert.ErrorIs(t, err, context.Canceled)
			assert.ErrorContains(t, err, "looking for the reader failed too: "+tc.text)
			var apiErr *document360.APIError
			require.ErrorAs(t, err, &apiErr)
			assert.Equal(t, tc.add.Status, apiErr.StatusCode)
		})
	}
}

func TestSomeoneWhoRegistersDuringAnUnclearAddIsEdited(t *testing.T) {
	const email = "new@example.com"
	for name, theirs := range map[string]api.Reader{
		"without the group":  {ReaderID: "theirs", Email: email, AccessScope: document360.NoAccess()},
		"with another scope": {ReaderID: "theirs", Email: email, AssociatedReaderGroups: []string{"g2"}, AccessScope: document360.ProjectAccess()},
	} {
		withCrowd(t, name, 0, func(t *testing.T, fake *document360test.Fake, client *document360.Client) {
			onFirstWrite(fake, document360test.Fault{Status: 503}, func() { fake.SeedReaders(theirs) })
			id, added, err := client.EnsureReader(t.Context(), signUp(email), join("g3"))
			require.NoError(t, err)
			assert.Equal(t, "theirs", id)
			assert.False(t, added)
			assert.Contains(t, fake.Readers()[0].AssociatedReaderGroups, "g3")
			assert.Equal(t, document360test.Stats{Reads: 2, Writes: 2}, fake.Stats())
		})
	}
}
