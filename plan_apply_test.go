package document360_test

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"strings"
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

func TestApplyFillsTheQuotaOnFreshReads(t *testing.T) {
	withPlan(t, "", 1000, func(t *testing.T, fake *document360test.Fake, client *document360.Client, plan *document360.Plan) {
		start, lastRead := time.Now(), time.Now()
		fake.SetFaults(func(r *http.Request) document360test.Fault {
			if r.Method == http.MethodGet {
				lastRead = time.Now()
			}
			assert.LessOrEqual(t, time.Since(lastRead), 11*time.Second, "10 s, and the way there and back")
			return document360test.Fault{}
		})
		time.AfterFunc(time.Minute, func() { fake.SeedReaders(api.Reader{ReaderID: "r900", LastName: "Other"}) })

		changes, errs := collect(client.Apply(t.Context(), plan))
		assert.Len(t, changes, 999)
		require.Len(t, errs, 1)
		assert.ErrorIs(t, errs[0], document360.ErrConflict)
		assert.Equal(t, 999, fake.Stats().Writes)
		assert.LessOrEqual(t, fake.Stats().Reads, 2+11, "the plan's listing, and one for each window")
		assert.Less(t, time.Since(start), 10*time.Minute+30*time.Second, "1,012 requests reach into the 11th window")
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

func TestApplyReportsEveryWriteThatMayHaveRun(t *testing.T) {
	for name, ending := range map[string]func(*http.Request) document360test.Fault{
		"a 401": func(r *http.Request) (none document360test.Fault) {
			if strings.HasSuffix(r.URL.Path, "/r1") {
				return document360test.Fault{Status: 401, Delay: 10 * time.Second}
			}
			return none
		},
		"a failed listing": func(r *http.Request) (none document360test.Fault) {
			if r.Method == http.MethodGet {
				return document360test.Fault{Status: 400}
			}
			return none
		},
	} {
		withPlan(t, name, 2, func(t *testing.T, fake *document360test.Fake, client *document360.Client, plan *document360.Plan) {
			fake.SetFaults(func(r *http.Request) document360test.Fault {
				if strings.HasSuffix(r.URL.Path, "/r0") {
					return document360test.Fault{Drop: true, AfterRun: true, Delay: 15 * time.Second}
				}
				return ending(r)
			})
			var unknown []string
			var last error
			for change, err := range client.Apply(t.Context(), plan) {
				if errors.Is(err, document360.ErrOutcomeUnknown) {
					unknown = append(unknown, change.Before.ReaderID)
				}
				last = err
			}
			assert.Equal(t, []string{"r0"}, unknown)
			assert.ErrorContains(t, last, ": 40")
		})
	}
}

func TestApplyYieldsEachRefusalAfterTheWrites(t *testing.T) {
	withRefusals := func(t *testing.T) (*document360test.Fake, *document360.Client, *document360.Plan) {
		fake, readers := document360test.New(), people(40)
		readers[0].AccessScope, readers[20].AccessScope = document360.ArticleAccess(), nil
		fake.SeedReaders(readers...)
		client := fake.Client()
		return fake, client, planRename(t, client)
	}

	fake, client, plan := withRefusals(t)
	var refused []string
	for change, err := range client.Apply(t.Context(), plan) {
		if err != nil {
			assert.ErrorIs(t, err, document360.ErrOpaqueScope)
			assert.Equal(t, 38, fake.Stats().Writes)
			assert.False(t, change.Applied)
			refused = append(refused, change.String())
		}
	}
	assert.Equal(t, []string{"r0@example.com (r0)\n  no change", "r20@example.com (r20)\n  no change"}, refused)

	fake, client, plan = withRefusals(t)
	fake.FailNext(document360test.Fault{Status: 401})
	_, errs := collect(client.Apply(t.Context(), plan))
	require.Len(t, errs, 1, "a refusal would suggest that the writes were done")
	assert.ErrorIs(t, errs[0], document360.ErrUnauthorized)
}
