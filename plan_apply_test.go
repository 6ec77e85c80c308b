package document360_test

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/document360/document360"
	"github.com/document360/document360/api"
	"github.com/document360/document360/document360test"
)

func planRename(t *testing.T, client *document360.Client) *document360.Plan {
	plan, err := client.PlanEdits(t.Context(), rename)
	require.NoError(t, err)
	return plan
}

// withPlan runs a subtest with a plan to rename n readers, under a quota.
func withPlan(t *testing.T, name string, n int, test func(*testing.T, *document360test.Fake, *document360.Client, *document360.Plan)) {
	bubble(t, name, func(t *testing.T, fake *document360test.Fake) {
		fake.SeedReaders(people(n)...)
		fake.SetQuota(document360test.Quota{PerMinute: 100})
		fake.SetLatency(time.Second)
		client := fake.Client()
		test(t, fake, client, planRename(t, client))
	})
}

func TestAPlanPrintsAndWritesNothing(t *testing.T) {
	fake := document360test.New()
	readers := people(3)
	readers[0].FirstName, readers[0].Email = "A\x1b[2J\n", "a\r\u202e@example.com"
	readers[1].AccessScope = document360.ArticleAccess()
	fake.SeedReaders(readers...)
	shared := document360.LanguageAccess(api.LanguageScope{ProjectVersionID: "v1", LanguageCode: "en"})
	plan, err := fake.Client().PlanEdits(t.Context(), func(current api.Reader, next *api.UpdateReaderRequest) error {
		switch current.ReaderID {
		case "r0":
			next.AccessScope, next.AssociatedReaderGroups = shared, []string{}
		case "r2":
			return errors.New("not\nthis one")
		}
		return rename(current, next)
	})
	require.NoError(t, err)
	shared.Languages[0].LanguageCode = "xx"
	*plan.Changes()[0].After.FirstName = "xx"

	assert.Equal(t, `1 to change, 2 refused
a\r\u202e@example.com (r0)
  first name: "A\x1b[2J\n" -> "Renamed"
  groups: ["g1"] -> []
  access: version ["v1"] -> language ["v1/en"]
r1@example.com (r1)
  refused: `+plan.Refused()[0].Err.Error()+`
r2@example.com (r2)
  refused: not\nthis one`, plan.String())
	assert.ErrorIs(t, plan.Refused()[0].Err, document360.ErrOpaqueScope)
	assert.Equal(t, 1, plan.Len())
	assert.Equal(t, "no reader", document360.Change{}.String())
	assert.Zero(t, fake.Stats().Writes)

	fake.FailNext(document360test.Fault{}, document360test.Fault{Status: 401})
	plan, err = fake.Client().PlanEdits(t.Context(), rename)
	assert.ErrorIs(t, err, document360.ErrUnauthorized)
	assert.Nil(t, plan, "half a listing makes no plan")
}

func TestApplyFillsTheQuotaOnFreshReads(t *testing.T) {
	withPlan(t, "", 1000, func(t *testing.T, fake *document360test.Fake, client *document360.Client, plan *document360.Plan) {
		start, lastRead := time.Now(), time.Now().Add(-2*time.Second)
		fake.SetFaults(func(r *http.Request) document360test.Fault {
			if r.Method == http.MethodGet {
				lastRead = time.Now()
			}
			assert.Less(t, time.Since(lastRead), 5*time.Minute)
			return document360test.Fault{}
		})
		time.AfterFunc(time.Minute, func() { fake.SeedReaders(api.Reader{ReaderID: "r900", LastName: "Other"}) })

		changes, errs := collect(client.Apply(t.Context(), plan))
		assert.Len(t, changes, 999)
		require.Len(t, errs, 1)
		assert.ErrorIs(t, errs[0], document360.ErrConflict)
		assert.Equal(t, 999, fake.Stats().Writes)
		assert.LessOrEqual(t, fake.Stats().Reads, 2+2)
		assert.Less(t, time.Since(start), 10*time.Minute+30*time.Second, "1,003 requests reach into the 11th window")
	})
}

func TestApplyOutcomes(t *testing.T) {
	withPlan(t, "an old plan", 4, func(t *testing.T, fake *document360test.Fake, client *document360.Client, plan *document360.Plan) {
		now := people(4)
		now[0].LastLoginAt = time.Now()
		now[1].AssociatedReaderGroups = []string{"g1", "g2"}
		fake.SeedReaders(now...)
		require.NoError(t, second(fake.Client().DeleteReader(t.Context(), "r2")))
		time.Sleep(5 * time.Minute)

		conflicts := map[string]bool{}
		for change, err := range client.Apply(t.Context(), plan) {
			conflicts[change.Before.ReaderID] = errors.Is(err, document360.ErrConflict)
			assert.Equal(t, err == nil, change.Applied)
		}
		assert.Equal(t, map[string]bool{"r0": false, "r1": true, "r2": true, "r3": false}, conflicts)
		assert.Equal(t, now[1], fake.Readers()[1])
	})
	withPlan(t, "this client wrote since", 2, func(t *testing.T, _ *document360test.Fake, client *document360.Client, plan *document360.Plan) {
		require.NoError(t, second(client.EditReader(t.Context(), "r1", join("g2"))))
		changes, errs := collect(client.Apply(t.Context(), plan))
		assert.Len(t, changes, 1)
		assert.ErrorIs(t, errors.Join(errs...), document360.ErrConflict)
	})
	withPlan(t, "the new listing fails", 2, func(t *testing.T, fake *document360test.Fake, client *document360.Client, plan *document360.Plan) {
		time.Sleep(5 * time.Minute)
		fake.FailNext(document360test.Fault{Status: 400})
		_, errs := collect(client.Apply(t.Context(), plan))
		assert.ErrorContains(t, errors.Join(errs...), "listing the readers again")
		assert.Zero(t, fake.Stats().Writes)
	})
	withPlan(t, "a lost reply is no conflict", 1, func(t *testing.T, fake *document360test.Fake, client *document360.Client, plan *document360.Plan) {
		time.Sleep(4*time.Minute + 20*time.Second)
		fake.FailNext(document360test.Fault{Delay: time.Hour})
		changes, errs := collect(client.Apply(t.Context(), plan))
		require.Empty(t, errs)
		assert.True(t, changes[0].Applied)
		assert.Equal(t, 1, fake.Stats().Writes)
	})
	withPlan(t, "writes never get through", 1, func(t *testing.T, fake *document360test.Fake, client *document360.Client, plan *document360.Plan) {
		fake.SetFaults(func(r *http.Request) (fault document360test.Fault) {
			if r.Method == http.MethodPut {
				fault.Status = 429
			}
			return fault
		})
		_, errs := collect(client.Apply(t.Context(), plan))
		assert.ErrorContains(t, errors.Join(errs...), "try again when the quota is less busy")
	})
	withPlan(t, "one failure", 50, func(t *testing.T, fake *document360test.Fake, client *document360.Client, plan *document360.Plan) {
		fake.SetFaults(func(r *http.Request) (fault document360test.Fault) {
			if strings.HasSuffix(r.URL.Path, "/r7") {
				fault.Status = 400
			}
			return fault
		})
		changes, errs := collect(client.Apply(t.Context(), plan))
		assert.Len(t, changes, 49)
		assert.Len(t, errs, 1)
		assert.Equal(t, "r7", planRename(t, client).Changes()[0].Before.ReaderID)
	})
}

func TestApplyStops(t *testing.T) {
	for _, status := range []int{401, 403} {
		withPlan(t, fmt.Sprint(status), 200, func(t *testing.T, fake *document360test.Fake, client *document360.Client, plan *document360.Plan) {
			passed := 0
			fake.SetFaults(func(*http.Request) (fault document360test.Fault) {
				if passed++; passed > 20 {
					fault.Status = status
				}
				return fault
			})
			changes, errs := collect(client.Apply(t.Context(), plan))
			assert.Len(t, changes, 20, "the writes under way are still reported")
			require.Len(t, errs, 1)
			assert.ErrorContains(t, errs[0], fmt.Sprint(status))
			assert.LessOrEqual(t, fake.Stats().Writes, 20+16)
		})
	}
	for _, after := range []int{1, 98} { // with writes under way, and with writes waiting for quota
		withPlan(t, "break", 200, func(t *testing.T, fake *document360test.Fake, client *document360.Client, plan *document360.Plan) {
			start, seen := time.Now(), 0
			for _, err := range client.Apply(t.Context(), plan) {
				require.NoError(t, err)
				if seen++; seen == after {
					break
				}
			}
			assert.Less(t, time.Since(start), 15*time.Second)
			rest := planRename(t, client)
			assert.Equal(t, 200-fake.Stats().Writes, rest.Len())
			_, errs := collect(client.Apply(t.Context(), rest))
			assert.Empty(t, errs)
			assert.Equal(t, 200, fake.Stats().Writes)
		})
	}
	withPlan(t, "cancel", 200, func(t *testing.T, _ *document360test.Fake, client *document360.Client, plan *document360.Plan) {
		ctx, cancel := context.WithCancel(t.Context())
		time.AfterFunc(30*time.Second, cancel)
		changes, errs := collect(client.Apply(ctx, plan))
		assert.Len(t, changes, 98)
		require.Len(t, errs, 1)
		assert.ErrorIs(t, errs[0], context.Canceled)
	})
}

func TestAPlanIsARecordInJSON(t *testing.T) {
	fake := document360test.New()
	readers := people(2)
	readers[1].AccessScope = document360.ArticleAccess()
	fake.SeedReaders(readers...)
	plan := planRename(t, fake.Client())

	record := fromJSON[struct {
		Changes []document360.Change
		Refused []struct {
			Reader api.Reader
			Err    string
		}
	}](t, toJSON(t, plan))
	assert.Equal(t, plan.Changes(), record.Changes)
	require.Len(t, record.Refused, 1)
	assert.Equal(t, readers[1], record.Refused[0].Reader)
	assert.EqualError(t, plan.Refused()[0].Err, record.Refused[0].Err)
	assert.JSONEq(t, `{"Changes":[],"Refused":[]}`, toJSON(t, document360.Plan{}))
	assert.ErrorContains(t, json.Unmarshal([]byte(toJSON(t, plan)), new(document360.Plan)), "plan again")
}

func TestRefusalsAreCopies(t *testing.T) {
	fake := document360test.New()
	reader := people(1)[0]
	fake.SeedReaders(reader)
	plan, err := fake.Client().PlanEdits(t.Context(), func(api.Reader, *api.UpdateReaderRequest) error { return errors.New("no") })
	require.NoError(t, err)
	plan.Refused()[0].Reader.AssociatedReaderGroups[0] = "x"
	plan.Refused()[0].Reader.AccessScope.ProjectVersions[0] = "x"
	assert.Equal(t, reader, plan.Refused()[0].Reader)
}

// keepBusy repeats call on n goroutines until the function that it returns is called.
func keepBusy(t *testing.T, n int, call func(context.Context)) (stop func()) {
	ctx, cancel := context.WithCancel(t.Context())
	var wg sync.WaitGroup
	for range n {
		wg.Go(func() {
			for ctx.Err() == nil {
				call(ctx)
			}
		})
	}
	return func() {
		cancel()
		wg.Wait()
	}
}

func TestApplyBesideOtherCalls(t *testing.T) {
	for changes, within := range map[int]time.Duration{1: 8 * time.Minute, 120: 25 * time.Minute} {
		withPlan(t, "that keep the quota busy", changes, func(t *testing.T, _ *document360test.Fake, client *document360.Client, plan *document360.Plan) {
			defer keepBusy(t, 500, func(ctx context.Context) { _, _ = client.FindReader(ctx, "nobody@example.com") })()
			time.Sleep(time.Minute)
			start := time.Now()
			applied, errs := collect(client.Apply(t.Context(), plan))
			assert.Empty(t, errs)
			assert.Len(t, applied, changes)
			assert.Less(t, time.Since(start), within)
		})
	}
	withPlan(t, "which it does not starve", 600, func(t *testing.T, fake *document360test.Fake, client *document360.Client, plan *document360.Plan) {
		// A sliding window that was spent evenly comes back one request at a time.
		fake.SetQuota(document360test.Quota{PerMinute: 100, Sliding: true})
		fake.SetLatency(0)
		for range 100 {
			require.NoError(t, second(client.FindReader(t.Context(), "r0@example.com")))
			time.Sleep(600 * time.Millisecond)
		}
		var wg sync.WaitGroup
		wg.Go(func() { assert.NoError(t, failure(client.Apply(t.Context(), plan))) })
		time.Sleep(30 * time.Second)
		start := time.Now()
		assert.NoError(t, second(client.FindReader(t.Context(), "r0@example.com")))
		assert.Less(t, time.Since(start), time.Minute)
		wg.Wait()
	})
	withCrowd(t, "that update an unrelated group", 200, func(t *testing.T, fake *document360test.Fake, client *document360.Client) {
		fake.SeedGroups(group("other", "outsider"))
		plan, err := client.PlanEdits(t.Context(), func(current api.Reader, next *api.UpdateReaderRequest) error {
			if current.ReaderID == "outsider" {
				return nil
			}
			return rename(current, next)
		})
		require.NoError(t, err)
		update := api.UpdateReaderGroupRequest{Title: "Other", AssociatedReaders: []string{"outsider"}, AccessScope: document360.NoAccess()}
		defer keepBusy(t, 2, func(ctx context.Context) { _, _ = client.UpdateReaderGroup(ctx, "other", update) })()

		reads := fake.Stats().Reads
		applied, errs := collect(client.Apply(t.Context(), plan))
		assert.Empty(t, errs)
		assert.Len(t, applied, 200)
		assert.Equal(t, reads, fake.Stats().Reads, "no second listing")
		assert.Greater(t, fake.Stats().Writes, 200+10, "the stream ran meanwhile")
	})
	withCrowd(t, "of its own, to readers who share an address", 0, func(t *testing.T, fake *document360test.Fake, client *document360.Client) {
		for _, r := range people(40) {
			r.Email = "same@example.com"
			fake.SeedReaders(r)
		}
		require.NoError(t, failure(client.Apply(t.Context(), planRename(t, client))))
		assert.Equal(t, document360test.Stats{Reads: 2, Writes: 40}, fake.Stats())
	})
}
