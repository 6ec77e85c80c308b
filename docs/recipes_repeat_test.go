package docs

// These tests follow the guide's advice on ErrOutcomeUnknown.

import (
	"context"
	"net/http"
	"testing"
	"testing/synctest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/document360/document360"
	"github.com/document360/document360/api"
	"github.com/document360/document360/document360test"
)

// failFromTheFirstWrite also fails the reads after that write, so that the client cannot find out whether it ran.
func failFromTheFirstWrite(fake *document360test.Fake, writeRuns bool) {
	hasWritten := false
	fake.SetFaults(func(r *http.Request) document360test.Fault {
		hasWritten = hasWritten || r.Method != http.MethodGet
		return document360test.Fault{Drop: hasWritten, AfterRun: writeRuns}
	})
}

// repeatAfterAnUnknownOutcome returns the error of the repeat.
func repeatAfterAnUnknownOutcome(t *testing.T, fake *document360test.Fake, run recipe, writeRuns bool) error {
	client := fake.Client(document360.WithMaxRetries(0))
	failFromTheFirstWrite(fake, writeRuns)
	require.ErrorIs(t, run(t.Context(), client), document360.ErrOutcomeUnknown)
	fake.SetFaults(nil)
	return run(t.Context(), client)
}

func TestARepeatedRecipeEndsAsOneRunDoes(t *testing.T) {
	project := func() *document360test.Fake {
		fake := smallProject()
		fake.SeedReaders(api.Reader{ReaderID: "invited", AccessScope: document360.NoAccess(), IsInviteSSOUser: true}) // in place of one whom a plan refuses
		return fake
	}
	for name, run := range map[string]recipe{
		"sign up a new reader": func(ctx context.Context, client *document360.Client) error {
			return signUp(ctx, client, "new@example.com")
		},
		"sign up a known reader": func(ctx context.Context, client *document360.Client) error { return signUp(ctx, client, ada) },
		"join a category's group": func(ctx context.Context, client *document360.Client) error {
			return joinTheBillingGroup(ctx, client, "paid")
		},
		"add a category": addACategory,
		"move one reader": func(ctx context.Context, client *document360.Client) error {
			_, err := moveOneReader(ctx, client, api.ReaderGroup{ReaderGroupID: "trial"}, api.ReaderGroup{ReaderGroupID: "paid"})
			return err
		},
		"change many readers": func(ctx context.Context, client *document360.Client) error {
			return changeManyReaders(ctx, client, v1, v2)
		},
		"offboard": func(ctx context.Context, client *document360.Client) error {
			return offboardAndKeepTheAccount(ctx, client, ada)
		},
	} {
		t.Run(name, func(t *testing.T) {
			once := project()
			require.NoError(t, run(t.Context(), once.Client()))
			for _, writeRuns := range []bool{true, false} {
				synctest.Test(t, func(t *testing.T) {
					fake := project()
					require.NoError(t, repeatAfterAnUnknownOutcome(t, fake, run, writeRuns))
					assert.Equal(t, once.Readers(), fake.Readers())
				})
			}
		})
	}
}

func TestARepeatedRenameOfAGroupDoesNoHarm(t *testing.T) {
	once := smallProject()
	require.NoError(t, renameAGroup(t.Context(), once.Client()))
	want, _ := once.Group("trial")

	// Once the write has run, no group has the old title.
	for writeRuns, wantErr := range map[bool]error{true: document360.ErrNotFound, false: nil} {
		fake := smallProject()
		assert.ErrorIs(t, repeatAfterAnUnknownOutcome(t, fake, renameAGroup, writeRuns), wantErr)
		group, _ := fake.Group("trial")
		assert.Equal(t, want, group)
	}
}

func TestARepeatRunsTheFunctionOnWhatItHasChanged(t *testing.T) {
	appendToTheName := func(ctx context.Context, client *document360.Client) error {
		_, err := client.EditReader(ctx, ada, func(current api.Reader, next *api.UpdateReaderRequest) error {
			next.LastName = new(current.LastName + "(old)")
			return nil
		})
		return err
	}
	fake := smallProject()
	require.NoError(t, repeatAfterAnUnknownOutcome(t, fake, appendToTheName, true))
	assert.Equal(t, "(old)(old)", fake.Readers()[0].LastName)
}
