package document360_test

import (
	"io"
	"net/http"
	"net/http/httptest"
	"runtime"
	"slices"
	"strconv"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/document360/document360"
	"github.com/document360/document360/api"
	"github.com/document360/document360/document360test"
)

// TestRequestFigures counts requests, which does not depend on the machine.
func TestRequestFigures(t *testing.T) {
	bubble(t, "edit", func(t *testing.T, fake *document360test.Fake) {
		readers := people(12000)
		for i := range readers {
			if i%120 != 0 {
				readers[i].FirstName = "Renamed"
			}
		}
		fake.SeedReaders(readers...)
		fake.SetQuota(document360test.Quota{PerMinute: 100})
		client := fake.Client()
		_, errs := collect(client.Apply(t.Context(), planRename(t, client)))
		require.Empty(t, errs)
		stats := fake.Stats()
		t.Logf("figure: edit 12,000 readers, of whom 100 differ: %d writes, %d reads", stats.Writes, stats.Reads)
		assert.Equal(t, 100, stats.Writes)
		assert.LessOrEqual(t, stats.Reads, 6+2, "the listing, and the pages of those who waited for the second window")
	})
	bubble(t, "group", func(t *testing.T, fake *document360test.Fake) {
		readers := people(5000)
		for i := range readers[:1000] {
			readers[i].AssociatedReaderGroups = nil
		}
		fake.SeedReaders(readers...)
		fake.SeedGroups(group("g1"))
		require.NoError(t, fake.Client().AddGroupMembers(t.Context(), "g1", readers[:1000]...))
		stats := fake.Stats()
		t.Logf("figure: put 1,000 readers into a group of 4,000: %d write, %d reads", stats.Writes, stats.Reads)
		assert.Equal(t, document360test.Stats{Writes: 1, Reads: 2}, stats)
		assert.Len(t, membersOf(fake, "g1"), 5000)
	})

	move := func(way string, requests int, run func(*testing.T, *document360.Client)) {
		withCrowd(t, way, 1000, func(t *testing.T, fake *document360test.Fake, client *document360.Client) {
			fake.SetQuota(document360test.Quota{PerMinute: 100})
			start := time.Now()
			run(t, client)
			stats := fake.Stats()
			t.Logf("figure: move 1,000 readers with %s: %d writes, %d reads, %v", way, stats.Writes, stats.Reads, time.Since(start))
			assert.Equal(t, requests, stats.Writes+stats.Reads)
			assert.Equal(t, []int{0, 1000}, []int{len(membersOf(fake, "g1")), len(membersOf(fake, "g2"))})
		})
	}
	move("the member calls", 7, func(t *testing.T, client *document360.Client) {
		readers, errs := collect(client.ListReaders(t.Context(), nil))
		require.Empty(t, errs)
		require.NoError(t, client.AddGroupMembers(t.Context(), "g2", readers...))
		require.NoError(t, client.RemoveGroupMembers(t.Context(), "g1", readers...))
	})
	move("a plan", 1012, func(t *testing.T, client *document360.Client) {
		plan, err := client.PlanEdits(t.Context(), func(_ api.Reader, next *api.UpdateReaderRequest) error {
			next.AssociatedReaderGroups = []string{"g2"}
			return nil
		})
		require.NoError(t, err)
		require.NoError(t, failure(client.Apply(t.Context(), plan)))
	})
}

// cannedServer does next to no work, so that it does not hide the client's.
func cannedServer(b *testing.B, reply func(*http.Request) string) (*document360.Client, string) {
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		_, _ = io.Copy(io.Discard, r.Body)
		w.Header().Set("Content-Type", "application/json")
		w.Header().Set("X-RateLimit-Remaining", "99")
		_, _ = io.WriteString(w, reply(r))
	}))
	b.Cleanup(server.Close)
	client, err := document360.NewClient(document360test.Token, document360.WithBaseURL(server.URL))
	require.NoError(b, err)
	return client, server.URL
}

// BenchmarkUpdate alternates the two clients, so that noise falls on both, and
// compares their median times.
func BenchmarkUpdate(b *testing.B) {
	client, url := cannedServer(b, func(*http.Request) string {
		return `{"extension_data":null,"success":true,"errors":null,"warnings":null,"information":null}`
	})
	bare, req := bareClient(b, url, &http.Client{}), validUpdate()
	calls := [2]func(){
		func() { require.NoError(b, second(bare.UpdateReaderWithResponse(b.Context(), "id", req))) },
		func() { require.NoError(b, second(client.UpdateReader(b.Context(), "id", req))) },
	}
	var spent [2][]time.Duration
	for b.Loop() {
		for i, call := range calls {
			start := time.Now()
			call()
			spent[i] = append(spent[i], time.Since(start))
		}
	}
	b.ReportMetric(0, "ns/op")
	median := func(times []time.Duration) float64 {
		slices.Sort(times)
		return float64(times[len(times)/2]) / float64(time.Microsecond)
	}
	b.ReportMetric(median(spent[0]), "bare-µs")
	b.ReportMetric(median(spent[1]), "sdk-µs")
	b.ReportMetric(median(spent[1])/median(spent[0]), "x-bare")
	b.ReportMetric(testing.AllocsPerRun(1000, calls[1])-testing.AllocsPerRun(1000, calls[0]), "more-allocs")
}

// BenchmarkList reports the time for each reader, and the heap that the SDK
// holds while it yields the first reader of the last page.
func BenchmarkList(b *testing.B) {
	pages := readerPages(b, 500_000)
	heap := func() float64 {
		var stats runtime.MemStats
		runtime.GC()
		runtime.GC() // The second empties the pools.
		runtime.ReadMemStats(&stats)
		return float64(stats.HeapAlloc)
	}
	for _, n := range []int{50_000, 500_000} {
		b.Run(strconv.Itoa(n), func(b *testing.B) {
			client, _ := cannedServer(b, func(r *http.Request) string { return pageFor(r, pages[:n/5000]) })
			list := func(onLastPage func()) {
				count := 0
				for _, err := range client.ListReaders(b.Context(), nil) {
					if err != nil {
						b.Fatal(err)
					}
					if count++; count == n-4999 {
						onLastPage()
					}
				}
				require.Equal(b, n, count)
			}
			before, held := heap(), 0.0
			list(func() { held = heap() - before })
			for b.Loop() {
				list(func() {})
			}
			b.ReportMetric(0, "ns/op")
			b.ReportMetric(float64(b.Elapsed().Microseconds())/float64(b.N*n), "µs/reader")
			b.ReportMetric(held/(1<<20), "MiB-held")
		})
	}
}

// BenchmarkApply reports the time for each reader of a plan, with no quota.
func BenchmarkApply(b *testing.B) {
	perReader := map[int]float64{}
	for b.Loop() {
		for _, n := range []int{10_000, 100_000} {
			pages := readerPages(b, n)
			client, _ := cannedServer(b, func(r *http.Request) string {
				if r.Method == http.MethodGet {
					return pageFor(r, pages)
				}
				return done
			})
			plan, err := client.PlanEdits(b.Context(), rename)
			require.NoError(b, err)
			require.Equal(b, n, plan.Len())
			start := time.Now()
			require.NoError(b, failure(client.Apply(b.Context(), plan)))
			perReader[n] += float64(time.Since(start).Microseconds()) / float64(n)
		}
	}
	ratio := perReader[100_000] / perReader[10_000]
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(perReader[10_000]/float64(b.N), "µs/reader-of-10000")
	b.ReportMetric(perReader[100_000]/float64(b.N), "µs/reader-of-100000")
	b.ReportMetric(ratio, "x-smaller-plan")
	assert.LessOrEqual(b, ratio, 2.0)
}

// readerPages returns the replies that list n readers.
func readerPages(b *testing.B, n int) (pages []string) {
	for page := range slices.Chunk(people(n), 5000) {
		pages = append(pages, result(toJSON(b, page)))
	}
	return pages
}

func pageFor(r *http.Request, pages []string) string {
	if page, _ := strconv.Atoi(r.URL.Query().Get("offSet")); page <= len(pages) {
		return pages[page-1]
	}
	return result("[]")
}
