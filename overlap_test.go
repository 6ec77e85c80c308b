package document360_test

import (
	"context"
	"errors"
	"fmt"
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

// withCrowd runs a subtest with n readers in g1, an empty g2, and 100 ms of latency.
func withCrowd(t *testing.T, name string, n int, test func(*testing.T, *document360test.Fake, *document360.Client)) {
	bubble(t, name, func(t *testing.T, fake *document360test.Fake) {
		fake.SeedReaders(people(n)...)
		fake.SeedGroups(group("g1"), group("g2"))
		fake.SetLatency(100 * time.Millisecond)
		test(t, fake, fake.Client())
	})
}

func TestTheBodyOfAnApplyLoopIsNotUndone(t *testing.T) {
	withCrowd(t, "", 17, func(t *testing.T, fake *document360test.Fake, client *document360.Client) {
		var conflicts []string
		removed := false
		for change, err := range client.Apply(t.Context(), planRename(t, client)) {
			if err != nil {
				require.ErrorIs(t, err, document360.ErrConflict)
				conflicts = append(conflicts, change.Before.ReaderID)
			}
			if !removed {
				removed = true
				require.NoError(t, client.RemoveGroupMembers(t.Context(), "g1", people(17)[16]))
			}
		}
		assert.Equal(t, []string{"r16"}, conflicts)
		assert.Len(t, membersOf(fake, "g1"), 16)
	})
}

func TestAnEditMayCallTheClient(t *testing.T) {
	r0, r1 := people(2)[0], people(2)[1]
	type call = func(context.Context, *document360.Client) error
	for name, tc := range map[string]struct {
		inner    call
		conflict bool
	}{
		"reads the reader": {func(ctx context.Context, c *document360.Client) error {
			return second(c.EditReader(ctx, "r0", join("g1")))
		}, false},
		"edits another": {func(ctx context.Context, c *document360.Client) error {
			return second(c.EditReader(ctx, "r1", join("g2")))
		}, false},
		"removes another": {func(ctx context.Context, c *document360.Client) error { return c.RemoveGroupMembers(ctx, "g1", r1) }, false},
		"edits the reader": {func(ctx context.Context, c *document360.Client) error {
			return second(c.EditReader(ctx, r0.Email, join("g2")))
		}, true},
		"removes the reader": {func(ctx context.Context, c *document360.Client) error { return c.RemoveGroupMembers(ctx, "g1", r0) }, true},
		"deletes the reader": {func(ctx context.Context, c *document360.Client) error {
			return second(c.DeleteJWTReaders(ctx, "R0@example.com"))
		}, true},
		"deletes its group": {func(ctx context.Context, c *document360.Client) error { return second(c.DeleteReaderGroup(ctx, "g1")) }, true},
	} {
		withCrowd(t, name, 2, func(t *testing.T, fake *document360test.Fake, client *document360.Client) {
			runs := 0
			var between []api.Reader
			change, err := client.EditReader(t.Context(), "r0", func(current api.Reader, next *api.UpdateReaderRequest) error {
				runs++
				require.NoError(t, tc.inner(t.Context(), client))
				between = fake.Readers()
				return rename(current, next)
			})
			assert.Equal(t, 1, runs)
			assert.Equal(t, tc.conflict, errors.Is(err, document360.ErrConflict), "%v", err)
			if assert.Equal(t, !tc.conflict, change.Applied); change.Applied {
				between[0].FirstName = "Renamed"
			}
			assert.Equal(t, between, fake.Readers())
		})
	}
	withCrowd(t, "two that wait for each other", 2, func(t *testing.T, _ *document360test.Fake, client *document360.Client) {
		var wg sync.WaitGroup
		for mine, theirs := range map[string]string{"r0": "r1", "r1": "r0"} {
			wg.Go(func() {
				assert.NoError(t, second(client.EditReader(t.Context(), mine, func(current api.Reader, next *api.UpdateReaderRequest) error {
					return errors.Join(second(client.EditReader(t.Context(), theirs, join("g1"))), rename(current, next))
				})))
			})
		}
		wg.Wait()
	})
}

func TestUnrelatedCallsDoNotWaitOrReadAgain(t *testing.T) {
	withCrowd(t, "", 53, func(t *testing.T, fake *document360test.Fake, client *document360.Client) {
		fake.SeedGroups(group("g3", "r50"))
		plan, err := client.PlanEdits(t.Context(), func(current api.Reader, next *api.UpdateReaderRequest) error {
			if current.ReaderID != "r52" {
				return nil
			}
			return rename(current, next)
		})
		require.NoError(t, err)
		start, before := time.Now(), fake.Stats().Reads
		var wg sync.WaitGroup
		for _, r := range people(50) {
			wg.Go(func() { assert.NoError(t, second(client.EditReader(t.Context(), r.ReaderID, join("g2")))) })
		}
		wg.Go(func() { assert.NoError(t, client.AddGroupMembers(t.Context(), "g3", people(52)[51])) })
		wg.Wait()
		assert.Equal(t, 300*time.Millisecond, time.Since(start), "the member call's two reads and one write")
		_, errs := collect(client.Apply(t.Context(), plan))
		assert.Empty(t, errs)
		assert.Equal(t, 50+2, fake.Stats().Reads-before)
	})
}

func TestEditsOfOneReaderTakeTurnsUnderEitherName(t *testing.T) {
	withCrowd(t, "", 1, func(t *testing.T, fake *document360test.Fake, client *document360.Client) {
		var wg sync.WaitGroup
		for i := range 20 {
			name := []string{"r0", "R0@example.com"}[i%2]
			wg.Go(func() { assert.NoError(t, second(client.EditReader(t.Context(), name, join(fmt.Sprint("new", i))))) })
		}
		wg.Wait()
		assert.Len(t, fake.Readers()[0].AssociatedReaderGroups, 21)
	})
}

func TestABusyPlanDoesNotStarveAMemberCall(t *testing.T) {
	withCrowd(t, "", 400, func(t *testing.T, fake *document360test.Fake, client *document360.Client) {
		plan, err := client.PlanEdits(t.Context(), join("g2"))
		require.NoError(t, err)
		fake.SeedReaders(api.Reader{ReaderID: "late"})
		var wg sync.WaitGroup
		wg.Go(func() {
			time.Sleep(150 * time.Millisecond)
			assert.NoError(t, client.AddGroupMembers(t.Context(), "g2", api.Reader{ReaderID: "late"}))
			assert.Less(t, len(membersOf(fake, "g2")), 200)
		})
		_, errs := collect(client.Apply(t.Context(), plan))
		wg.Wait()
		assert.Empty(t, errs)
		assert.Len(t, membersOf(fake, "g2"), 401)
	})
}

func TestCancellingEndsAWaitForATurn(t *testing.T) {
	withCrowd(t, "", 1, func(t *testing.T, fake *document360test.Fake, client *document360.Client) {
		fake.FailNext(document360test.Fault{}, document360test.Fault{Delay: 20 * time.Second})
		var wg sync.WaitGroup
		wg.Go(func() { assert.NoError(t, second(client.EditReader(t.Context(), "r0", rename))) })
		time.Sleep(time.Second)
		ctx, cancel := context.WithTimeout(t.Context(), time.Second)
		defer cancel()
		err := second(client.UpdateReader(ctx, "r0", validUpdate()))
		assert.ErrorIs(t, err, context.DeadlineExceeded)
		assert.NotErrorIs(t, err, document360.ErrOutcomeUnknown)
		wg.Wait()
		assert.NoError(t, second(client.UpdateReader(t.Context(), "r0", validUpdate())))
		assert.Equal(t, 2, fake.Stats().Writes)
	})
}

func TestAPanicInAnEditFreesItsTurn(t *testing.T) {
	withCrowd(t, "", 1, func(t *testing.T, _ *document360test.Fake, client *document360.Client) {
		assert.Panics(t, func() {
			_, _ = client.EditReader(t.Context(), "r0", func(api.Reader, *api.UpdateReaderRequest) error { panic("test") })
		})
		assert.NoError(t, second(client.EditReader(t.Context(), "r0", rename)))
	})
}

func TestAnotherClientsPlanIsReadAgain(t *testing.T) {
	withCrowd(t, "", 2, func(t *testing.T, fake *document360test.Fake, client *document360.Client) {
		plan := planRename(t, client)
		require.NoError(t, second(client.EditReader(t.Context(), "r0", join("g2"))))
		changes, errs := collect(fake.Client().Apply(t.Context(), plan))
		assert.Len(t, changes, 1)
		assert.ErrorIs(t, errors.Join(errs...), document360.ErrConflict)
	})
}

func TestAReadOfALargeGroupIsConfirmed(t *testing.T) {
	// meddle has someone else delete a member before each of the first n requests for page 2.
	meddle := func(fake *document360test.Fake, n int) *document360.Client {
		other, deleted := fake.Client(), 0
		return fake.Client(through(func(r *http.Request) (*http.Response, error) {
			if r.URL.RawQuery == "offSet=2" && deleted < n {
				_, _ = other.DeleteReader(r.Context(), fmt.Sprint("r", deleted))
				deleted++
			}
			return fake.HTTPClient().Transport.RoundTrip(r)
		}))
	}
	newcomer := api.Reader{ReaderID: "new"}
	withCrowd(t, "one slips", 5001, func(t *testing.T, fake *document360test.Fake, _ *document360.Client) {
		fake.SeedReaders(newcomer)
		require.NoError(t, meddle(fake, 1).AddGroupMembers(t.Context(), "g1", newcomer))
		members := membersOf(fake, "g1")
		assert.Len(t, members, 5001)
		assert.Equal(t, []string{"r5000", "new"}, members[4999:])
	})
	withCrowd(t, "it never settles", 5010, func(t *testing.T, fake *document360test.Fake, _ *document360.Client) {
		assert.ErrorIs(t, meddle(fake, 10).RemoveGroupMembers(t.Context(), "g1", people(100)[99]), document360.ErrConflict)
		assert.Contains(t, membersOf(fake, "g1"), "r99")
	})
	withCrowd(t, "for one read of each full page", 7000, func(t *testing.T, fake *document360test.Fake, client *document360.Client) {
		require.NoError(t, client.RemoveGroupMembers(t.Context(), "g1", people(1)...))
		assert.Equal(t, document360test.Stats{Reads: 3 + 1, Writes: 1}, fake.Stats())
		assert.Len(t, membersOf(fake, "g1"), 6999)
	})
	withCrowd(t, "one page needs none", 4999, func(t *testing.T, fake *document360test.Fake, client *document360.Client) {
		require.NoError(t, client.RemoveGroupMembers(t.Context(), "g1", people(1)...))
		assert.Equal(t, document360test.Stats{Reads: 2, Writes: 1}, fake.Stats())
	})
}

func TestConcurrentEdits(t *testing.T) {
	editAll := func(t *testing.T, fake *document360test.Fake, n, perMinute int, latency time.Duration) {
		fake.SeedReaders(people(n)...)
		fake.SetQuota(document360test.Quota{PerMinute: perMinute})
		fake.SetLatency(latency)
		client, start := fake.Client(), time.Now()
		var wg sync.WaitGroup
		for _, r := range people(n) {
			wg.Go(func() { assert.NoError(t, second(client.EditReader(t.Context(), r.Email, rename))) })
		}
		wg.Wait()
		assert.LessOrEqual(t, fake.Stats().Reads, n+int(time.Since(start).Minutes()), "one read a minute may be wasted")
	}
	bubble(t, "of one reader lose nothing", func(t *testing.T, fake *document360test.Fake) {
		fake.SeedReaders(people(1)...)
		fake.SetLatency(time.Second)
		client := fake.Client()
		var wg sync.WaitGroup
		for i := range 10 {
			wg.Go(func() { assert.NoError(t, second(client.EditReader(t.Context(), "r0", join(fmt.Sprint("new", i))))) })
		}
		wg.Wait()
		assert.Len(t, fake.Readers()[0].AssociatedReaderGroups, 11)
	})
	bubble(t, "do not go stale in a long queue", func(t *testing.T, fake *document360test.Fake) {
		editAll(t, fake, 400, 60, time.Second)
	})
	bubble(t, "are not forgotten for their number", func(t *testing.T, fake *document360test.Fake) {
		editAll(t, fake, 3000, 100, 100*time.Millisecond)
	})
}

func TestOverlappingSignUpsMakeOneReader(t *testing.T) {
	withCrowd(t, "", 0, func(t *testing.T, fake *document360test.Fake, client *document360.Client) {
		errs := atOnce(t, 20, time.Hour, func(ctx context.Context, i int) error {
			return ensure(ctx, client, []string{"ada@example.com", "ADA@Example.com"}[i%2], join(fmt.Sprint("own", i)))
		})
		assert.Equal(t, 20, successes(errs))
		require.Len(t, fake.Readers(), 1)
		assert.Len(t, fake.Readers()[0].AssociatedReaderGroups, 1+19)
	})
	withCrowd(t, "with another process, after a long wait", 0, func(t *testing.T, fake *document360test.Fake, client *document360.Client) {
		busy := document360test.Fault{Status: 429}
		fake.FailNext(document360test.Fault{}, busy, busy, busy, busy, busy)
		time.AfterFunc(time.Minute, func() { fake.SeedReaders(api.Reader{Email: "ada@example.com"}) })
		require.NoError(t, ensure(t.Context(), client, "ada@example.com", nil))
		assert.Len(t, fake.Readers(), 1)
	})
}
