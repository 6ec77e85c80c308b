package document360_test

import (
	"context"
	"net/http"
	"slices"
	"sync"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/document360/document360"
	"github.com/document360/document360/api"
	"github.com/document360/document360/document360test"
)

// onFirstWrite spoils the first request that is not a GET, and runs then as it arrives.
func onFirstWrite(fake *document360test.Fake, fault document360test.Fault, then func()) {
	spoiled := false
	fake.SetFaults(func(r *http.Request) document360test.Fault {
		if spoiled || r.Method == http.MethodGet {
			return document360test.Fault{}
		}
		spoiled = true
		then()
		return fault
	})
}

// membershipWrites returns every way to put r0 into g1, or to take r0 out.
func membershipWrites(in bool) map[string]func(context.Context, *document360.Client) error {
	r0 := people(1)[0]
	groups, members := []string{}, []string{}
	if in {
		groups, members = []string{"g1"}, []string{"r0"}
	}
	var setGroups document360.Edit = func(_ api.Reader, next *api.UpdateReaderRequest) error {
		next.AssociatedReaderGroups = groups
		return nil
	}
	return map[string]func(context.Context, *document360.Client) error{
		"UpdateReader": func(ctx context.Context, c *document360.Client) error {
			return second(c.UpdateReader(ctx, "r0", api.UpdateReaderRequest{AssociatedReaderGroups: groups, AccessScope: r0.AccessScope}))
		},
		"UpdateReaderGroup": func(ctx context.Context, c *document360.Client) error {
			return second(c.UpdateReaderGroup(ctx, "g1", groupWith("g1", r0.AccessScope, members...)))
		},
		"EditReader by ID": func(ctx context.Context, c *document360.Client) error {
			return second(c.EditReader(ctx, "r0", setGroups))
		},
		"EditReader by address": func(ctx context.Context, c *document360.Client) error {
			return second(c.EditReader(ctx, r0.Email, setGroups))
		},
		"EditReaderGroup": func(ctx context.Context, c *document360.Client) error {
			return c.EditReaderGroup(ctx, "g1", func(_ api.ReaderGroup, next *api.UpdateReaderGroupRequest) error {
				next.AssociatedReaders = members
				return nil
			})
		},
		"a member call": func(ctx context.Context, c *document360.Client) error {
			if in {
				return c.AddGroupMembers(ctx, "g1", r0)
			}
			return c.RemoveGroupMembers(ctx, "g1", r0)
		},
		"Apply": func(ctx context.Context, c *document360.Client) error {
			plan, err := c.PlanEdits(ctx, setGroups)
			if err != nil {
				return err
			}
			return failure(c.Apply(ctx, plan))
		},
	}
}

func TestARetryNeverUndoesALaterWrite(t *testing.T) {
	for _, endsIn := range []bool{false, true} {
		for firstName, first := range membershipWrites(!endsIn) {
			for laterName, later := range membershipWrites(endsIn) {
				for _, ran := range []bool{false, true} {
					if !ran && laterName == "Apply" {
						continue // Its listing would show nothing to change.
					}
					withCrowd(t, firstName+" then "+laterName, 1, func(t *testing.T, fake *document360test.Fake, client *document360.Client) {
						if !endsIn {
							require.NoError(t, fake.Client().RemoveGroupMembers(t.Context(), "g1", people(1)...))
						}
						var wg sync.WaitGroup
						onFirstWrite(fake, document360test.Fault{Drop: true, AfterRun: ran}, func() {
							wg.Go(func() {
								time.Sleep(60 * time.Millisecond)
								err := later(t.Context(), client)
								assert.NoError(t, err)
							})
						})
						require.NoError(t, first(t.Context(), client))
						wg.Wait()
						assert.Equal(t, endsIn, slices.Contains(membersOf(fake, "g1"), "r0"), "the lost write ran: %v", ran)
					})
				}
			}
		}
	}

	withCrowd(t, "a delete by address, then an add", 1, func(t *testing.T, fake *document360test.Fake, client *document360.Client) {
		var wg sync.WaitGroup
		onFirstWrite(fake, document360test.Fault{Drop: true, AfterRun: true}, func() {
			wg.Go(func() { assert.NoError(t, second(client.AddReader(t.Context(), signUp("R0@example.com")))) })
		})
		assert.ErrorIs(t, second(client.DeleteJWTReaders(t.Context(), "r0@example.com")), document360.ErrOutcomeUnknown)
		wg.Wait()
		assert.Len(t, fake.Readers(), 1)
	})

	withCrowd(t, "a plan's lost write that has gone stale", 2, func(t *testing.T, fake *document360test.Fake, client *document360.Client) {
		plan := planRename(t, client)
		// The plan keeps r0's turn while it reads again, so the later write comes last.
		faults := map[string]document360test.Fault{
			"/v2/Readers/r0": {Drop: true, AfterRun: true, Delay: 15 * time.Second}, "/v2/Readers/r1": {Delay: 25 * time.Second},
		}
		fake.SetFaults(func(r *http.Request) document360test.Fault {
			defer delete(faults, r.URL.Path)
			return faults[r.URL.Path]
		})
		before := people(1)[0]
		undo := api.UpdateReaderRequest{FirstName: &before.FirstName, AssociatedReaderGroups: []string{"g1"}, AccessScope: before.AccessScope}
		errs := inOrder(
			func() error { return failure(client.Apply(t.Context(), plan)) },
			func() error { return second(client.UpdateReader(t.Context(), "r0", undo)) })
		assert.NoError(t, errs[0])
		assert.NoError(t, errs[1])
		assert.Equal(t, before, fake.Readers()[0])
	})
}
