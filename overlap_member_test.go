package document360_test

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"net/http"
	"slices"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/document360/document360"
	"github.com/document360/document360/api"
	"github.com/document360/document360/document360test"
)

// inOrder starts each call once the one before it waits, and returns their errors.
func inOrder(calls ...func() error) []error {
	errs := make([]error, len(calls))
	var wg sync.WaitGroup
	for i, call := range calls {
		wg.Go(func() { errs[i] = call() })
		synctest.Wait()
	}
	wg.Wait()
	return errs
}

func adding(ctx context.Context, c *document360.Client, id string) func() error {
	return func() error { return c.AddGroupMembers(ctx, "g2", api.Reader{ReaderID: id}) }
}

func removing(ctx context.Context, c *document360.Client, id string) func() error {
	return func() error { return c.RemoveGroupMembers(ctx, "g2", api.Reader{ReaderID: id}) }
}

func TestSharedWritesKeepTheOrder(t *testing.T) {
	for seed := range uint64(20) {
		withCrowd(t, "of member calls", 10, func(t *testing.T, fake *document360test.Fake, client *document360.Client) {
			random := rand.New(rand.NewPCG(seed, 14))
			var calls []func() error
			var want []string
			for range 100 {
				id := fmt.Sprint("r", random.IntN(10))
				want = slices.DeleteFunc(want, func(other string) bool { return other == id })
				if random.IntN(2) == 0 {
					want, calls = append(want, id), append(calls, adding(t.Context(), client, id))
				} else {
					calls = append(calls, removing(t.Context(), client, id))
				}
			}
			require.NoError(t, errors.Join(inOrder(calls...)...))
			assert.ElementsMatch(t, want, membersOf(fake, "g2"))
			assert.LessOrEqual(t, requests(fake), 9)
		})
	}
	for name, between := range map[string]func(context.Context, *document360.Client) error{
		"an update of the group": func(ctx context.Context, c *document360.Client) error {
			return second(c.UpdateReaderGroup(ctx, "g2", groupWith("g2", document360.NoAccess(), "r0", "r1")))
		},
		"an update of the reader": func(ctx context.Context, c *document360.Client) error {
			return second(c.UpdateReader(ctx, "r2", validUpdate()))
		},
	} {
		withCrowd(t, "with "+name+" between", 3, func(t *testing.T, fake *document360test.Fake, client *document360.Client) {
			ctx, slow := t.Context(), true
			fake.SetFaults(func(r *http.Request) (none document360test.Fault) {
				if r.URL.Path == "/v2/Readers/r2" && slow {
					slow = false
					return document360test.Fault{Status: 503, Header: http.Header{"Retry-After": {"5"}}}
				}
				return none
			})
			errs := inOrder(adding(ctx, client, "r0"), adding(ctx, client, "r1"), func() error { return between(ctx, client) }, adding(ctx, client, "r2"))
			require.NoError(t, errors.Join(errs...))
			assert.Equal(t, []string{"r0", "r1", "r2"}, membersOf(fake, "g2"))
		})
	}
}

func TestEachMemberCallGetsItsOwnResult(t *testing.T) {
	for _, unknown := range []int{0, 1, 150, 298, 299} {
		withCrowd(t, "one unknown reader", 300, func(t *testing.T, fake *document360test.Fake, client *document360.Client) {
			var calls []func() error
			for i := range 300 {
				calls = append(calls, adding(t.Context(), client, fmt.Sprint("r", i)))
			}
			calls[unknown] = adding(t.Context(), client, "nobody")
			errs := inOrder(calls...)
			assert.ErrorIs(t, errs[unknown], document360.ErrNotFound)
			assert.Equal(t, 299, successes(errs))
			assert.Len(t, membersOf(fake, "g2"), 299)
			assert.LessOrEqual(t, requests(fake), 75)
			t.Log(requests(fake), "requests")
		})
	}
	for _, n := range []int{30, 300} {
		withCrowd(t, "all are unknown", 1, func(t *testing.T, fake *document360test.Fake, client *document360.Client) {
			fake.SeedGroups(group("g2", "r0"))
			for _, err := range atOnce(t, n, time.Hour, func(ctx context.Context, i int) error { return adding(ctx, client, fmt.Sprint("nobody", i))() }) {
				assert.ErrorIs(t, err, document360.ErrNotFound)
			}
			assert.LessOrEqual(t, requests(fake), 6*n+2)
		})
	}
	withCrowd(t, "an unknown reader twice, and a removal that would hide it", 3, func(t *testing.T, fake *document360test.Fake, client *document360.Client) {
		ctx := t.Context()
		errs := inOrder(adding(ctx, client, "r0"),
			adding(ctx, client, "nobody"), adding(ctx, client, "nobody"), removing(ctx, client, "nobody"),
			removing(ctx, client, "r0@example.com"), adding(ctx, client, "r0"), adding(ctx, client, "r1"))
		assert.ErrorIs(t, errs[1], document360.ErrNotFound)
		assert.ErrorIs(t, errs[2], document360.ErrNotFound)
		assert.Equal(t, []string{"readers[0].reader_id"}, badFields(t, errs[4]))
		assert.Equal(t, 4, successes(errs))
		assert.Equal(t, []string{"r0", "r1"}, membersOf(fake, "g2"))
	})
	withCrowd(t, "a sender that needs no write, and has to wait for one", 3, func(t *testing.T, fake *document360test.Fake, client *document360.Client) {
		fake.SeedReaders(api.Reader{ReaderID: "r2", Email: "r2@example.com", AccessScope: document360.NoAccess()})
		fake.SetFaults(func(r *http.Request) (fault document360test.Fault) {
			if r.URL.RawQuery != "offSet=1" && r.URL.Path == "/v2/Readers" {
				fault.Delay = 250 * time.Millisecond
			} else if r.URL.Path == "/v2/Readers/r2" {
				fault.Delay = time.Second
			}
			return fault
		})
		ctx := t.Context()
		edit := func() error { return second(client.EditReader(ctx, "r2@example.com", rename)) }
		require.NoError(t, errors.Join(inOrder(edit, adding(ctx, client, "r0"), removing(ctx, client, "r1"), adding(ctx, client, "r2"))...))
		assert.Equal(t, []string{"r0", "r2"}, membersOf(fake, "g2"))
	})
	withCrowd(t, "a group that cannot be written", 3, func(t *testing.T, fake *document360test.Fake, client *document360.Client) {
		fake.SeedGroups(api.ReaderGroup{ReaderGroupID: "g2", Title: "T", AssociatedReaders: []string{"r0"}, AccessScope: document360.ArticleAccess()})
		ctx := t.Context()
		errs := inOrder(adding(ctx, client, "r0"), removing(ctx, client, "r0"), adding(ctx, client, "r0"))
		assert.NoError(t, errs[0])
		assert.ErrorIs(t, errs[1], document360.ErrOpaqueScope)
		assert.NoError(t, errs[2])
	})
	for status, unknown := range map[int]bool{403: false, 501: true} {
		withCrowd(t, "a failure that is nobody's own", 50, func(t *testing.T, fake *document360test.Fake, client *document360.Client) {
			fake.SeedGroups(group("g2", "r0"))
			fake.SetFaults(func(r *http.Request) (fault document360test.Fault) {
				if r.Method == http.MethodPut {
					fault.Status = status
				}
				return fault
			})
			errs := atOnce(t, 50, time.Hour, func(ctx context.Context, i int) error { return adding(ctx, client, fmt.Sprint("r", i))() })
			assert.NoError(t, errs[0], "it needed no write")
			for _, err := range errs[1:] {
				assert.ErrorContains(t, err, fmt.Sprint(status))
				assert.Equal(t, unknown, errors.Is(err, document360.ErrOutcomeUnknown))
			}
			assert.LessOrEqual(t, requests(fake), 6)
		})
	}
}

func TestAMemberCallThatGivesUpFailsNobodyElse(t *testing.T) {
	// r0 goes alone until 200 ms. Then r1 reads for the rest, and writes from 400 to 500 ms.
	for _, quitter := range []int{0, 1, 2} {
		for after := 10 * time.Millisecond; after < 600*time.Millisecond; after += 30 * time.Millisecond {
			withCrowd(t, fmt.Sprint(quitter, " after ", after), 4, func(t *testing.T, fake *document360test.Fake, client *document360.Client) {
				ctx, cancel := context.WithTimeout(t.Context(), after)
				defer cancel()
				var calls []func() error
				for i := range 4 {
					calls = append(calls, adding(t.Context(), client, fmt.Sprint("r", i)))
				}
				start := time.Now()
				calls[quitter] = func() error {
					defer func() { assert.LessOrEqual(t, time.Since(start), after) }()
					return adding(ctx, client, fmt.Sprint("r", quitter))()
				}
				for i, err := range inOrder(calls...) {
					assert.True(t, err == nil || i == quitter, "%v", err)
					if !errors.Is(err, document360.ErrOutcomeUnknown) {
						assert.Equal(t, err == nil, slices.Contains(membersOf(fake, "g2"), fmt.Sprint("r", i)), "%v", err)
					}
				}
			})
		}
	}
	withCrowd(t, "at a quota wait past its deadline", 3, func(t *testing.T, fake *document360test.Fake, client *document360.Client) {
		fake.SetQuota(document360test.Quota{PerMinute: 4})
		hurried, cancel := context.WithTimeout(t.Context(), 10*time.Second)
		defer cancel()
		errs := inOrder(adding(t.Context(), client, "r0"), adding(hurried, client, "r1"), adding(t.Context(), client, "r2"))
		assert.ErrorAs(t, errs[1], new(*document360.RateLimitError))
		assert.NotErrorIs(t, errs[1], document360.ErrOutcomeUnknown)
		assert.Equal(t, 2, successes(errs))
		assert.Equal(t, []string{"r0", "r2"}, membersOf(fake, "g2"))
	})
}

func TestTheOldestMemberCallSendsTheRequests(t *testing.T) {
	type nameKey struct{}
	withCrowd(t, "", 3, func(t *testing.T, fake *document360test.Fake, client *document360.Client) {
		var senders []any
		fake.SetFaults(func(r *http.Request) (none document360test.Fault) {
			senders = append(senders, r.Context().Value(nameKey{}))
			return none
		})
		named := func(id string) func() error { return adding(context.WithValue(t.Context(), nameKey{}, id), client, id) }
		require.NoError(t, errors.Join(inOrder(named("r0"), named("r1"), named("r2"))...))
		assert.Equal(t, []any{"r0", "r0", "r1", "r1", "r1"}, senders)
	})
}
