package main

import (
	"context"
	"fmt"
	"io"
	"net/http"
	"strings"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/document360/document360"
	"github.com/document360/document360/document360test"
)

const crowd = 200

// passingOrPersonalFaults say nothing of the token, the quota or the context.
var passingOrPersonalFaults = []document360test.Fault{
	{Status: 400}, {Status: 500}, {Status: 401, Body: "<html>"}, {Status: 403, Body: "<html>"}, {Drop: true},
}

// withCrowd runs a test on a virtual clock, with a list in which everyone needs a write.
// The first known people on it are readers already.
func withCrowd(t *testing.T, name string, known int, test func(*testing.T, *document360test.Fake, []person)) {
	t.Run(fmt.Sprintf("%s, %d known", name, known), func(t *testing.T) {
		synctest.Test(t, func(t *testing.T) {
			fake := newProject()
			fake.SetLatency(100 * time.Millisecond)
			var people []person
			for i := range crowd {
				email := fmt.Sprintf("p%d@example.com", i)
				people = append(people, entry(email, "", "", "Choir"))
				if i < known {
					fake.SeedReaders(reader(email, "", ""))
				}
			}
			test(t, fake, people)
		})
	})
}

func failWhen(fake *document360test.Fake, fault document360test.Fault, matches func(*http.Request) bool) {
	fake.SetFaults(func(r *http.Request) document360test.Fault {
		if matches(r) {
			return fault
		}
		return document360test.Fault{}
	})
}

func isWrite(r *http.Request) bool { return r.Method != http.MethodGet }

// requireOneStop checks that the error is a single line, which says that the run stopped.
func requireOneStop(t *testing.T, err error) {
	require.Error(t, err)
	require.Regexp(t, `^the sync stopped: .*$`, err.Error())
}

func choirSize(fake *document360test.Fake) int {
	choir, _ := fake.Group("choir")
	return len(choir.AssociatedReaders)
}

func TestRefusedWritesStopTheRun(t *testing.T) {
	for known, writesInFlight := range map[int]int{0: 1, crowd / 2: 16} {
		for status, want := range map[int]error{401: document360.ErrUnauthorized, 403: document360.ErrForbidden} {
			withCrowd(t, fmt.Sprint(status), known, func(t *testing.T, fake *document360test.Fake, people []person) {
				failWhen(fake, document360test.Fault{Status: status}, isWrite)
				err := syncReaders(t.Context(), fake.Client(), "admin", people)
				requireOneStop(t, err)
				assert.ErrorIs(t, err, want)
				assert.LessOrEqual(t, fake.Stats().Writes, writesInFlight)
			})
		}
	}
}

func TestAFailedListingStopsTheRun(t *testing.T) {
	for listing, matches := range map[string]func(*http.Request) bool{
		"groups":  func(r *http.Request) bool { return strings.HasSuffix(r.URL.Path, "/groups") },
		"readers": func(r *http.Request) bool { return strings.HasSuffix(r.URL.Path, "/Readers") },
	} {
		for _, fault := range []document360test.Fault{{Status: 503}, {Drop: true}, {Delay: time.Hour}} {
			withCrowd(t, listing, 0, func(t *testing.T, fake *document360test.Fake, people []person) {
				failWhen(fake, fault, matches)
				requireOneStop(t, syncReaders(t.Context(), fake.Client(), "admin", people))
				assert.Zero(t, fake.Stats().Writes)
				assert.LessOrEqual(t, fake.Stats().Reads, 7, "the listings, and one request with its retries")
			})
		}
	}

	withCrowd(t, "the listing of a long Apply", crowd-1, func(t *testing.T, fake *document360test.Fake, people []person) {
		fake.SetQuota(document360test.Quota{PerMinute: 20})
		failWhen(fake, document360test.Fault{Status: 400}, func(r *http.Request) bool { return !isWrite(r) && fake.Stats().Writes > 0 })
		err := syncReaders(t.Context(), fake.Client(), "admin", people)
		requireOneStop(t, err)
		assert.ErrorContains(t, err, "listing the readers again")
	})
}

func TestTheEndOfTheContextStopsTheRun(t *testing.T) {
	for _, known := range []int{0, crowd} {
		withCrowd(t, "a deadline", known, func(t *testing.T, fake *document360test.Fake, people []person) {
			ctx, cancel := context.WithTimeout(t.Context(), 930*time.Millisecond)
			defer cancel()
			err := syncReaders(ctx, fake.Client(), "admin", people)
			requireOneStop(t, err)
			assert.ErrorIs(t, err, context.DeadlineExceeded)
		})
		withCrowd(t, "cancelled, and run again", known, func(t *testing.T, fake *document360test.Fake, people []person) {
			ctx, cancel := context.WithCancel(t.Context())
			time.AfterFunc(930*time.Millisecond, cancel)
			err := syncReaders(ctx, fake.Client(), "admin", people)
			requireOneStop(t, err)
			assert.ErrorIs(t, err, context.Canceled)
			assert.Less(t, choirSize(fake), crowd)

			require.NoError(t, syncTwice(t, fake, people...))
			assert.Equal(t, crowd, choirSize(fake))
			assert.Len(t, fake.Readers(), crowd)
		})
		withCrowd(t, "a deadline before the quota returns", known, func(t *testing.T, fake *document360test.Fake, people []person) {
			fake.SetQuota(document360test.Quota{PerMinute: 60})
			ctx, cancel := context.WithTimeout(t.Context(), 30*time.Second)
			defer cancel()
			err := syncReaders(ctx, fake.Client(), "admin", people)
			requireOneStop(t, err)
			assert.ErrorAs(t, err, new(*document360.RateLimitError))
		})
	}
}

func TestAWaitForQuotaStopsNothing(t *testing.T) {
	withCrowd(t, "60 a minute", crowd/2, func(t *testing.T, fake *document360test.Fake, people []person) {
		fake.SetQuota(document360test.Quota{PerMinute: 60})
		require.NoError(t, syncTwice(t, fake, people...))
		assert.Equal(t, crowd, choirSize(fake))
	})
}

func TestOneFailedWriteStopsNothing(t *testing.T) {
	for _, known := range []int{0, crowd / 2} {
		for _, fault := range passingOrPersonalFaults {
			withCrowd(t, fmt.Sprint(fault.Status), known, func(t *testing.T, fake *document360test.Fake, people []person) {
				writes := 0
				failWhen(fake, fault, func(r *http.Request) bool {
					if isWrite(r) {
						writes++
					}
					return isWrite(r) && writes == 1
				})
				err := syncReaders(t.Context(), fake.Client(document360.WithMaxRetries(0)), "admin", people)
				require.Error(t, err)
				assert.Regexp(t, `^reader "p\d+@example.com": .*$`, err.Error())
				assert.Equal(t, crowd-1, choirSize(fake))
			})
		}
	}
}

func TestOneSearchThatAlwaysFailsStopsNothing(t *testing.T) {
	for _, fault := range append(passingOrPersonalFaults, document360test.Fault{Delay: time.Hour}) {
		withCrowd(t, fmt.Sprint(fault.Status), 0, func(t *testing.T, fake *document360test.Fake, people []person) {
			failWhen(fake, fault, func(r *http.Request) bool { return r.URL.Query().Get("searchEmail") == "p1@example.com" })
			err := syncTwice(t, fake, people[:4]...)
			require.Error(t, err)
			assert.Regexp(t, `^reader "p1@example.com": .*$`, err.Error())
			assert.Equal(t, []string{"p0@example.com|||[choir]", "p2@example.com|||[choir]", "p3@example.com|||[choir]"}, describeReaders(fake))
		})
	}
}

// startOutage answers 503 for a while, from the search for the eleventh person on.
// The result comes to hold the address of each search that it failed.
func startOutage(fake *document360test.Fake, length time.Duration) map[string]bool {
	met := map[string]bool{}
	var end time.Time
	failWhen(fake, document360test.Fault{Status: 503}, func(r *http.Request) bool {
		email := r.URL.Query().Get("searchEmail")
		if email == "p10@example.com" && end.IsZero() {
			end = time.Now().Add(length)
		}
		isDown := time.Now().Before(end)
		if isDown {
			met[email] = true
		}
		return isDown
	})
	return met
}

func TestOnlyThoseInAnOutageFail(t *testing.T) {
	withCrowd(t, "ten seconds", 0, func(t *testing.T, fake *document360test.Fake, people []person) {
		met := startOutage(fake, 10*time.Second)
		err := syncReaders(t.Context(), fake.Client(), "admin", people)
		require.Error(t, err)
		lines := strings.Split(err.Error(), "\n")
		for i, line := range lines {
			email := people[10+i].Email
			assert.Contains(t, line, fmt.Sprintf("reader %q: ", email))
			assert.True(t, met[email], email)
		}
		assert.LessOrEqual(t, len(lines), 5, "each takes over two seconds with its retries")
		assert.Equal(t, crowd-len(lines), choirSize(fake))

		require.NoError(t, syncTwice(t, fake, people...))
		assert.Len(t, fake.Readers(), crowd)
	})
}

func TestADeadlineEndsARunInALongOutage(t *testing.T) {
	withCrowd(t, "a day", 0, func(t *testing.T, fake *document360test.Fake, people []person) {
		startOutage(fake, 24*time.Hour)
		ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
		defer cancel()
		err := syncReaders(ctx, fake.Client(), "admin", people)
		require.ErrorIs(t, err, context.DeadlineExceeded)
		assert.Regexp(t, `\nthe sync stopped: .*$`, err.Error())
		assert.Equal(t, 10, choirSize(fake))
	})
}

func TestAnOutageThatApplyMeetsInAReadStopsTheRun(t *testing.T) {
	for _, fault := range []document360test.Fault{{Status: 503}, {Delay: time.Hour}} {
		withCrowd(t, "from the first write on", crowd, func(t *testing.T, fake *document360test.Fake, people []person) {
			people = append(people, entry("newcomer@example.com", "", "", "Choir"))
			failWhen(fake, fault, func(*http.Request) bool { return fake.Stats().Writes > 0 })
			err := syncReaders(t.Context(), fake.Client(), "admin", people)
			require.Error(t, err)
			assert.Regexp(t, `the sync stopped: .*listing the readers again.*$`, err.Error())
			assert.NotContains(t, err.Error(), "newcomer")

			fake.SetFaults(nil)
			require.NoError(t, syncTwice(t, fake, people...))
			assert.Equal(t, crowd+1, choirSize(fake))
		})
	}
}

func TestOneWriteThatKeepsFailingSlowlyStopsNothing(t *testing.T) {
	for _, fault := range []document360test.Fault{
		{Status: 500, Delay: time.Hour}, {Status: 500, Delay: 4 * time.Second}, {Status: 503, Header: http.Header{"Retry-After": {"15"}}},
	} {
		withCrowd(t, fmt.Sprint(fault.Status), crowd/2, func(t *testing.T, fake *document360test.Fake, people []person) {
			fake.SetQuota(document360test.Quota{PerMinute: 60})
			failing := fake.Readers()[7].ReaderID
			failWhen(fake, fault, func(r *http.Request) bool { return strings.HasSuffix(r.URL.Path, failing) })
			err := syncReaders(t.Context(), fake.Client(), "admin", people)
			require.Error(t, err)
			assert.Regexp(t, `^reader "p7@example.com": .*$`, err.Error())
			assert.NotContains(t, err.Error(), "quota")
			assert.Equal(t, crowd-1, choirSize(fake))
		})
	}
}

// docs/quota.md states this limit.
func TestAFirewallsRefusalsAreNotPaced(t *testing.T) {
	withCrowd(t, "60 a minute", crowd, func(t *testing.T, fake *document360test.Fake, people []person) {
		fake.SetQuota(document360test.Quota{PerMinute: 60})
		var refused atomic.Int32
		firewall := roundTripper(func(r *http.Request) (*http.Response, error) {
			if !isWrite(r) {
				return fake.HTTPClient().Transport.RoundTrip(r)
			}
			refused.Add(1)
			return &http.Response{StatusCode: 403, Body: io.NopCloser(strings.NewReader("<html>"))}, nil
		})
		client := fake.Client(document360.WithHTTPClient(&http.Client{Transport: firewall}))
		start := time.Now()
		require.Error(t, syncReaders(t.Context(), client, "admin", people))
		assert.EqualValues(t, crowd, refused.Load())
		assert.Less(t, time.Since(start), time.Minute)
	})
}

func TestASlowServiceStopsNothing(t *testing.T) {
	withCrowd(t, "one slow reply", crowd/2, func(t *testing.T, fake *document360test.Fake, people []person) {
		failWhen(fake, document360test.Fault{Delay: 20 * time.Second}, func(r *http.Request) bool { return r.URL.Query().Get("searchEmail") == "p150@example.com" })
		require.NoError(t, syncTwice(t, fake, people...))
		assert.Equal(t, crowd, choirSize(fake))
	})
	withCrowd(t, "every reply is slow", crowd/2, func(t *testing.T, fake *document360test.Fake, people []person) {
		fake.SetLatency(5 * time.Second)
		require.NoError(t, syncTwice(t, fake, people...))
		assert.Equal(t, crowd, choirSize(fake))
	})
}

func TestARefusedEntryWithoutAnIDDoesNotStopTheSync(t *testing.T) {
	fake := newProject()
	listing := `[{"reader_id":"other","email":"other@example.com"},{},{"email":"ida@example.com","associated_reader_groups":[],"access_scope":{"access_level":0}}]`
	fake.SetFaults(func(r *http.Request) document360test.Fault {
		if r.URL.Path == "/v2/Readers" && r.URL.RawQuery == "offSet=1" {
			return document360test.Fault{Status: 200, Body: listing}
		}
		return document360test.Fault{}
	})
	err := syncReaders(t.Context(), fake.Client(), "admin", []person{entry("ida@example.com", "Ida", ""), entry("liv@example.com", "Liv", "")})
	assert.EqualError(t, err, `reader "ida@example.com": document360: apply: readerId is blank: pass an ID from the listing`)
	_, err = fake.Client().FindReader(t.Context(), "liv@example.com")
	assert.NoError(t, err)
}
