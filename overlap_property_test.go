package document360_test

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"math/rand/v2"
	"net/http"
	"path"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/assert"

	"github.com/document360/document360"
	"github.com/document360/document360/api"
	"github.com/document360/document360/document360test"
)

// facts is the fake's state, as in "r0 name": "Ada" and "r0 in g1": "yes".
type facts map[string]string

func factsOf(fake *document360test.Fake) facts {
	f := facts{}
	for _, r := range fake.Readers() {
		f[r.ReaderID+" name"] = r.FirstName
		for _, g := range r.AssociatedReaderGroups {
			f[r.ReaderID+" in "+g] = "yes"
		}
	}
	for i := range 4 {
		if g, ok := fake.Group(fmt.Sprint("g", i)); ok {
			f[g.ReaderGroupID+" title"] = g.Title
		}
	}
	return f
}

// intent travels in a call's context. It says what a write that rests on a read
// is meant to change, given the ID in its path.
type intent struct {
	change func(f facts, id string)
	landed int
}

type intentKey struct{}

// The model takes a plain write as it comes, and of any other only its intent.
// So the fake ends like the model only if no such write changed anything else.
func TestOneClientNeverUndoesItself(t *testing.T) {
	var edits, conflicts int
	for seed := range uint64(300) {
		synctest.Test(t, func(t *testing.T) {
			fake := document360test.New()
			fake.SeedReaders(people(4)...)
			fake.SeedGroups(group("g0", "r0", "r1"), group("g1"), group("g2", "r2"), group("g3"))
			model, random := factsOf(fake), rand.New(rand.NewPCG(seed, 8))
			var mu sync.Mutex
			lag := func() {
				mu.Lock()
				d := 50 * time.Millisecond
				if seed%2 == 1 { // Requests overtake each other.
					d = time.Duration(random.IntN(100)) * time.Millisecond
				}
				mu.Unlock()
				time.Sleep(d)
			}
			client := fake.Client(through(func(r *http.Request) (*http.Response, error) {
				lag()
				defer lag()
				mu.Lock()
				defer mu.Unlock()
				before := factsOf(fake)
				resp, err := fake.HTTPClient().Transport.RoundTrip(r)
				if meant, ok := r.Context().Value(intentKey{}).(*intent); !ok {
					after := factsOf(fake)
					assert.Equal(t, model, before, "seed %d", seed)
					model = after
				} else if r.Method == http.MethodPut && resp.StatusCode == http.StatusOK {
					meant.change(model, path.Base(r.URL.Path))
					meant.landed++
				}
				return resp, err
			}))

			calls := make([]func(), 8)
			for i := range calls {
				delay, name := time.Duration(random.IntN(6))*50*time.Millisecond, fmt.Sprint("name", i)
				run, change := randomCall(random, client, name)
				calls[i] = func() {
					time.Sleep(delay)
					if change == nil {
						_, _ = run(t.Context())
						return
					}
					meant := &intent{change: change}
					applied, err := run(context.WithValue(t.Context(), intentKey{}, meant))
					mu.Lock()
					defer mu.Unlock()
					if edits++; errors.Is(err, document360.ErrConflict) {
						conflicts++
					} else if err != nil {
						assert.ErrorIs(t, err, document360.ErrNotFound, "seed %d", seed)
					}
					if applied >= 0 {
						assert.Equal(t, meant.landed, applied, "seed %d: writes made and writes reported", seed)
					}
				}
			}
			var wg sync.WaitGroup
			for _, call := range calls {
				wg.Go(call)
			}
			wg.Wait()
			assert.True(t, maps.Equal(model, factsOf(fake)), "seed %d:\nwant %v\ngot  %v", seed, model, factsOf(fake))
		})
	}
	t.Logf("%d of %d edits and plans met a conflict", conflicts, edits)
	assert.Less(t, conflicts, edits/5, "most calls wait or read again")
}

// randomCall returns a call and its intent, which is nil for a plain write. The
// call returns how many writes it reported, or -1 if the method does not say.
func randomCall(random *rand.Rand, c *document360.Client, name string) (func(context.Context) (int, error), func(facts, string)) {
	r, g := people(4)[random.IntN(4)], fmt.Sprint("g", random.IntN(4))
	who := []string{r.ReaderID, r.Email}[random.IntN(2)]
	member := r.ReaderID + " in " + g
	enters, leaves := func(f facts, _ string) { f[member] = "yes" }, func(f facts, _ string) { delete(f, member) }
	renames := func(f facts, id string) { f[id+" name"] = name }
	var setName document360.Edit = func(_ api.Reader, next *api.UpdateReaderRequest) error {
		next.FirstName = &name
		return nil
	}
	edit := func(edit document360.Edit) func(context.Context) (int, error) {
		return func(ctx context.Context) (int, error) {
			if change, err := c.EditReader(ctx, who, edit); !change.Applied {
				return 0, err
			}
			return 1, nil
		}
	}
	scope := document360.ProjectAccess()
	plain := func(call func(context.Context) (any, error)) (func(context.Context) (int, error), func(facts, string)) {
		return func(ctx context.Context) (int, error) { return -1, second(call(ctx)) }, nil
	}

	switch random.IntN(22) {
	case 0, 1:
		return edit(join(g)), enters
	case 2, 3:
		return edit(setName), renames
	case 4, 5, 6:
		return func(ctx context.Context) (int, error) { return -1, c.AddGroupMembers(ctx, g, r) }, enters
	case 7, 8:
		return func(ctx context.Context) (int, error) { return -1, c.RemoveGroupMembers(ctx, g, r) }, leaves
	case 9, 10:
		return func(ctx context.Context) (int, error) {
			plan, err := c.PlanEdits(ctx, setName)
			if err != nil {
				return 0, err
			}
			changes, errs := collect(c.Apply(ctx, plan))
			return len(changes), errors.Join(errs...)
		}, renames
	case 18, 19:
		return func(ctx context.Context) (int, error) { return -1, c.EditReaderGroup(ctx, g, retitle(name)) },
			func(f facts, id string) { f[id+" title"] = name }
	case 11:
		return plain(func(ctx context.Context) (any, error) {
			return c.AddReader(ctx, api.AddReaderRequest{EmailID: name + "@new.example", InvitedBy: "a", AssociatedReaderGroups: []string{g}, AccessScope: scope})
		})
	case 12:
		return plain(func(ctx context.Context) (any, error) {
			return c.AddReaderGroup(ctx, api.AddReaderGroupRequest{Title: name, AssociatedReaders: []string{r.ReaderID}, AccessScope: scope})
		})
	case 13:
		return plain(func(ctx context.Context) (any, error) { return c.DeleteReader(ctx, r.ReaderID) })
	case 14:
		return plain(func(ctx context.Context) (any, error) { return c.DeleteJWTReaders(ctx, r.Email) })
	case 15:
		return plain(func(ctx context.Context) (any, error) { return c.DeleteReaderGroup(ctx, g) })
	case 16, 17:
		members := [][]string{nil, {}, {r.ReaderID}}[random.IntN(3)]
		return plain(func(ctx context.Context) (any, error) {
			return c.UpdateReaderGroup(ctx, g, api.UpdateReaderGroupRequest{Title: name, AssociatedReaders: members, AccessScope: scope})
		})
	}
	return plain(func(ctx context.Context) (any, error) {
		return c.UpdateReader(ctx, r.ReaderID, api.UpdateReaderRequest{FirstName: &name, AssociatedReaderGroups: []string{g}, AccessScope: scope})
	})
}
