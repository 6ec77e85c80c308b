package document360_test

import (
	"context"
	"fmt"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"

	"github.com/document360/document360"
	"github.com/document360/document360/api"
	"github.com/document360/document360/document360test"
)

// atOnce makes n calls, each with its own deadline, and returns their errors.
func atOnce(t *testing.T, n int, deadline time.Duration, call func(ctx context.Context, i int) error) []error {
	errs := make([]error, n)
	var wg sync.WaitGroup
	for i := range n {
		wg.Go(func() {
			ctx, cancel := context.WithTimeout(t.Context(), deadline)
			defer cancel()
			errs[i] = call(ctx, i)
		})
	}
	wg.Wait()
	return errs
}

func successes(errs []error) (n int) {
	for _, err := range errs {
		if err == nil {
			n++
		}
	}
	return n
}

func requests(fake *document360test.Fake) int { return fake.Stats().Reads + fake.Stats().Writes }

// TestBurstFigures runs at 100 requests a minute and 100 ms of latency.
func TestBurstFigures(t *testing.T) {
	quota := document360test.Quota{PerMinute: 100}
	withCrowd(t, "edits", 200, func(t *testing.T, fake *document360test.Fake, client *document360.Client) {
		fake.SetQuota(quota)
		readers := people(200)
		done := successes(atOnce(t, 200, 10*time.Second, func(ctx context.Context, i int) error {
			return second(client.EditReader(ctx, readers[i].Email, rename))
		}))
		t.Logf("figure: 200 edits by address with 10 s deadlines: %d done, of the 50 that fit", done)
		assert.GreaterOrEqual(t, done, 45)
		assert.Equal(t, done, fake.Stats().Writes)
	})

	withCrowd(t, "member calls", 300, func(t *testing.T, fake *document360test.Fake, client *document360.Client) {
		readers := people(300)
		var leaving, joining []string
		for i := 0; i < 300; i += 2 {
			leaving, joining = append(leaving, readers[i].ReaderID), append(joining, readers[i+1].ReaderID)
		}
		fake.SeedGroups(group("g2", leaving...))
		fake.SetQuota(quota)
		start := time.Now()
		done := successes(atOnce(t, 300, 10*time.Second, func(ctx context.Context, i int) error {
			if i%2 == 0 {
				return client.RemoveGroupMembers(ctx, "g2", readers[i])
			}
			return client.AddGroupMembers(ctx, "g2", readers[i])
		}))
		t.Logf("figure: 300 member calls with 10 s deadlines: %d done, %d requests, %v", done, requests(fake), time.Since(start))
		assert.Equal(t, 300, done)
		assert.LessOrEqual(t, requests(fake), 12)
		assert.Equal(t, joining, membersOf(fake, "g2"))
	})

	withCrowd(t, "sign-ups", 50, func(t *testing.T, fake *document360test.Fake, client *document360.Client) {
		fake.SetQuota(quota)
		start := time.Now()
		done := successes(atOnce(t, 200, time.Hour, func(ctx context.Context, i int) error {
			email := fmt.Sprintf("r%d@example.com", i) // The first 50 are known.
			if i >= 150 {
				email = strings.ToUpper(fmt.Sprintf("r%d@example.com", i-100))
			}
			_, _, err := client.EnsureReader(ctx, signUp(email), join("g2"))
			return err
		}))
		duplicates := len(fake.Readers()) - 150
		t.Logf("figure: 200 sign-ups: %d done, %d duplicates, %d requests, %v", done, duplicates, requests(fake), time.Since(start))
		assert.Equal(t, []int{200, 0}, []int{done, duplicates})
		assert.LessOrEqual(t, requests(fake), 350+3, "each of three waits for quota may waste a read")
		assert.Len(t, membersOf(fake, "g2"), 150)
	})
}

func TestReadsLeaveRoomForTheirWrites(t *testing.T) {
	for _, perMinute := range []int{60, 100} {
		for _, latency := range []time.Duration{10 * time.Millisecond, 500 * time.Millisecond} {
			run := func(name string, cost int, call func(context.Context, *document360.Client, int) error) {
				withCrowd(t, fmt.Sprint(name, perMinute, latency), 200, func(t *testing.T, fake *document360test.Fake, client *document360.Client) {
					for i := range 200 {
						fake.SeedGroups(group(fmt.Sprint("team", i), fmt.Sprint("r", i)))
					}
					fake.SetQuota(document360test.Quota{PerMinute: perMinute})
					fake.SetLatency(latency)
					errs := atOnce(t, 200, 30*time.Second, func(ctx context.Context, i int) error { return call(ctx, client, i) })
					assert.GreaterOrEqual(t, successes(errs), perMinute/cost*9/10)
				})
			}
			run("EditReader ", 2, func(ctx context.Context, c *document360.Client, i int) error {
				return second(c.EditReader(ctx, fmt.Sprint("r", i), rename))
			})
			run("EnsureReader ", 2, func(ctx context.Context, c *document360.Client, i int) error {
				_, _, err := c.EnsureReader(ctx, signUp(fmt.Sprint("n", i, "@new.example")), nil)
				return err
			})
			run("EditReaderGroup ", 3, func(ctx context.Context, c *document360.Client, i int) error {
				return c.EditReaderGroup(ctx, fmt.Sprint("team", i), retitle(fmt.Sprint("New ", i)))
			})
			run("RemoveGroupMembers ", 3, func(ctx context.Context, c *document360.Client, i int) error {
				return c.RemoveGroupMembers(ctx, fmt.Sprint("team", i), api.Reader{ReaderID: fmt.Sprint("r", i)})
			})
		}
	}
}
