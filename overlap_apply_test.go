package document360_test

import (
	"context"
	"sync"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/document360/document360"
	"github.com/document360/document360/api"
	"github.com/document360/document360/document360test"
)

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
		update := groupWith("Other", document360.NoAccess(), "outsider")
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
