package document360_test

// A write needs a fresh read. These tests show that this neither stops a call that is
// merely slow, nor costs much quota.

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

func TestAReadsOwnTimeIsNoWait(t *testing.T) {
	for _, latency := range []time.Duration{12 * time.Second, 25 * time.Second} {
		for name, call := range writesBack {
			withCrowd(t, fmt.Sprint(name, " at ", latency), 2, func(t *testing.T, fake *document360test.Fake, client *document360.Client) {
				fake.SeedReaders(api.Reader{ReaderID: "outsider", Email: "not-r0@example.com", FirstName: "Renamed"})
				fake.SetLatency(latency)
				require.NoError(t, call(t, client))
				assert.LessOrEqual(t, fake.Stats().Reads, 3)
			})
		}
		withCrowd(t, fmt.Sprint("an ID on page 2 at ", latency), 5001, func(t *testing.T, fake *document360test.Fake, client *document360.Client) {
			fake.SetLatency(latency)
			require.NoError(t, second(client.EditReader(t.Context(), "r5000", rename)))
			assert.LessOrEqual(t, fake.Stats().Reads, 3)
		})
	}
	withCrowd(t, "one of 10,001 members", 10_001, func(t *testing.T, fake *document360test.Fake, client *document360.Client) {
		fake.SetLatency(3 * time.Second)
		require.NoError(t, client.RemoveGroupMembers(t.Context(), "g1", people(1)...))
		assert.Equal(t, document360test.Stats{Reads: 6, Writes: 1}, fake.Stats())
	})
	withCrowd(t, "slow edit functions", 3, func(t *testing.T, fake *document360test.Fake, client *document360.Client) {
		require.NoError(t, client.EditReaderGroup(t.Context(), "g1", func(current api.ReaderGroup, next *api.UpdateReaderGroupRequest) error {
			time.Sleep(11 * time.Second)
			return retitle("New")(current, next)
		}))
		require.NoError(t, planAndApply(t.Context(), client, func(current api.Reader, next *api.UpdateReaderRequest) error {
			time.Sleep(11 * time.Second)
			return rename(current, next)
		}))
		assert.Equal(t, document360test.Stats{Reads: 2 + 2, Writes: 1 + 3}, fake.Stats())
	})
}

func TestRetriesCountAcrossNewReads(t *testing.T) {
	for want, fault := range map[string]document360test.Fault{
		"timed out": {Status: 500, Delay: time.Hour},
		"500":       {Status: 500, Delay: 4 * time.Second},
		"503":       {Status: 503, Header: http.Header{"Retry-After": {"15"}}},
		"502":       {Status: 502, Header: http.Header{"Retry-After": {"120"}}},
	} {
		for _, retries := range []int{0, 3, 10} {
			for name, call := range writesBack {
				withCrowd(t, fmt.Sprint(name, " ", want, " ", retries), 40, func(t *testing.T, fake *document360test.Fake, _ *document360.Client) {
					fake.SeedReaders(api.Reader{ReaderID: "outsider", FirstName: "Renamed"})
					attempts := 0
					fake.SetFaults(func(r *http.Request) document360test.Fault {
						if r.Method != http.MethodPut || !strings.HasSuffix(r.URL.Path, "/r0") && !strings.HasSuffix(r.URL.Path, "/g1") {
							return document360test.Fault{}
						}
						attempts++
						return fault
					})
					err := call(t, fake.Client(document360.WithMaxRetries(retries)))
					assert.Equal(t, 1+retries, attempts)
					assert.ErrorIs(t, err, document360.ErrOutcomeUnknown)
					assert.ErrorContains(t, err, want)
					assert.NotRegexp(t, "quota|too old|\n", err.Error())
					if name == "Apply" {
						assert.Equal(t, 1, planRename(t, fake.Client()).Len(), "only that reader fails")
					}
				})
			}
		}
	}
}

func TestAnEditGetsThroughBesideCallsThatKeepTheQuotaBusy(t *testing.T) {
	for _, members := range []int{2, 10_001} {
		for name, call := range writesBack {
			if name == "Apply" {
				continue // See TestApplyBesideOtherCalls.
			}
			withCrowd(t, fmt.Sprint(name, members), members, func(t *testing.T, fake *document360test.Fake, client *document360.Client) {
				fake.SeedReaders(api.Reader{ReaderID: "outsider"})
				fake.SetQuota(document360test.Quota{PerMinute: 60})
				defer keepBusy(t, 100, func(ctx context.Context) { _, _ = client.GetReaderGroup(ctx, "unknown") })()
				time.Sleep(30 * time.Second)
				start := time.Now()
				require.NoError(t, call(t, client))
				assert.Less(t, time.Since(start), 4*time.Minute)
			})
		}
	}
}

func TestAnEditGetsThroughWhileAnotherProcessKeepsTheTokenBusy(t *testing.T) {
	for _, sliding := range []bool{false, true} {
		for name, call := range writesBack {
			for _, after := range []time.Duration{20100 * time.Millisecond, 20500 * time.Millisecond, 20900 * time.Millisecond} {
				withCrowd(t, fmt.Sprint(name, sliding, after), 3, func(t *testing.T, fake *document360test.Fake, client *document360.Client) {
					fake.SeedReaders(api.Reader{ReaderID: "outsider", FirstName: "Renamed"})
					fake.SetQuota(document360test.Quota{PerMinute: 60, Sliding: sliding})
					other := fake.Client()
					defer keepBusy(t, 50, func(ctx context.Context) { _, _ = other.GetReaderGroup(ctx, "unknown") })()
					time.Sleep(after)
					start := time.Now()
					require.NoError(t, call(t, client))
					assert.Less(t, time.Since(start), 6*time.Minute)
				})
			}
		}
	}
}

// applyCost plans, lets meanwhile run, and applies. It returns Apply's reads and its time.
func applyCost(t *testing.T, fake *document360test.Fake, client *document360.Client, meanwhile func()) (reads int, took time.Duration) {
	plan := planRename(t, client)
	meanwhile()
	before, start := fake.Stats().Reads, time.Now()
	for _, err := range client.Apply(t.Context(), plan) {
		require.True(t, err == nil || errors.Is(err, document360.ErrConflict), "%v", err)
	}
	return fake.Stats().Reads - before, time.Since(start)
}

func TestWhatApplyReadsUnderLoad(t *testing.T) {
	type cell struct {
		readers, changes int
		quota            document360test.Quota
		latency          time.Duration
		evenlySpent      bool
	}
	var grid []cell
	for _, size := range [][2]int{{600, 600}, {12_000, 300}, {12_000, 6}} {
		for _, perMinute := range []int{60, 100} {
			for _, latency := range []time.Duration{100 * time.Millisecond, 900 * time.Millisecond} {
				fixed, sliding := document360test.Quota{PerMinute: perMinute}, document360test.Quota{PerMinute: perMinute, Sliding: true}
				grid = append(grid, cell{size[0], size[1], fixed, latency, false}, cell{size[0], size[1], sliding, latency, false}, cell{size[0], size[1], sliding, latency, true})
			}
		}
	}
	for _, c := range sampleOf(grid) {
		withCrowd(t, fmt.Sprintf("%+v", c), 0, func(t *testing.T, fake *document360test.Fake, client *document360.Client) {
			seedWithChanges(fake, c.readers, c.changes)
			fake.SetQuota(c.quota)
			reads, took := applyCost(t, fake, client, func() {
				time.Sleep(3 * time.Minute) // for a review
				for i := 0; c.evenlySpent && i < c.quota.PerMinute; i++ {
					_, _ = client.GetReaderGroup(t.Context(), "unknown")
					time.Sleep(time.Minute/time.Duration(c.quota.PerMinute) - 100*time.Millisecond)
				}
				fake.SetLatency(c.latency)
			})
			assert.Equal(t, c.changes, fake.Stats().Writes)
			assert.LessOrEqual(t, reads, c.changes/20+2*((c.readers+4999)/5000))
			atFullSpeed := time.Duration(c.changes) * time.Minute / time.Duration(c.quota.PerMinute)
			assert.Less(t, took, atFullSpeed+time.Minute)
		})
	}
}

func TestSlowRepliesAreNotTakenForATrickleOfQuota(t *testing.T) {
	withCrowd(t, "", 600, func(t *testing.T, fake *document360test.Fake, client *document360.Client) {
		fake.SetQuota(document360test.Quota{PerMinute: 100, Sliding: true})
		fake.SetLatency(3 * time.Second)
		_, took := applyCost(t, fake, client, func() {})
		assert.Less(t, took, 7*time.Minute)
	})
}

func TestASlowLoopBodyCostsOneReadForEachBunchOfWrites(t *testing.T) {
	withCrowd(t, "", 160, func(t *testing.T, fake *document360test.Fake, client *document360.Client) {
		for _, err := range client.Apply(t.Context(), planRename(t, client)) {
			require.NoError(t, err)
			time.Sleep(2 * time.Second)
		}
		assert.LessOrEqual(t, fake.Stats().Reads, 2+160/14)
	})
}

func TestApplyFindsReadersWhoHaveLeftTheirPage(t *testing.T) {
	for name, tc := range map[string]struct {
		deleted   func(i int) bool
		noAddress bool
		conflicts int
		reads     int
	}{
		"one has moved":             {deleted: func(i int) bool { return i == 1 }, reads: 2 + 1},
		"one is gone":               {deleted: func(i int) bool { return i == 5500 }, conflicts: 1, reads: 1 + 1},
		"one without an address":    {deleted: func(i int) bool { return i == 1 }, noAddress: true, reads: 1 + 4},
		"the whole page has moved":  {deleted: func(i int) bool { return i < 1000 }, reads: 2 + 4 + 3},
		"many of the plan are gone": {deleted: func(i int) bool { return i >= 5000 && i < 5800 }, conflicts: 80, reads: 1 + 4 + 4},
	} {
		withCrowd(t, name, 0, func(t *testing.T, fake *document360test.Fake, client *document360.Client) {
			readers := people(6000)
			var deleted []string
			for i := range readers {
				if i < 5000 || i%10 != 0 {
					readers[i].FirstName = "Renamed"
				}
				if tc.deleted(i) {
					deleted = append(deleted, readers[i].Email)
				}
			}
			if tc.noAddress {
				readers[5000].Email = ""
			}
			fake.SeedReaders(readers...)
			plan := planRename(t, client)
			require.NoError(t, second(fake.Client().DeleteJWTReaders(t.Context(), deleted...)))
			time.Sleep(time.Minute)

			before := fake.Stats().Reads
			applied, errs := collect(client.Apply(t.Context(), plan))
			assert.Equal(t, 100-tc.conflicts, len(applied))
			assert.Equal(t, tc.conflicts, len(errs))
			for _, err := range errs {
				assert.ErrorIs(t, err, document360.ErrConflict)
			}
			assert.LessOrEqual(t, fake.Stats().Reads-before, tc.reads)
		})
	}
}
