package document360_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/document360/document360"
	"github.com/document360/document360/api"
	"github.com/document360/document360/document360test"
)

// raman ends in a letter that is written with a joiner.
const raman = "\u0d30\u0d3e\u0d2e\u0d28\u0d4d\u200d"

// storedAs maps what people type to what the service should hold.
var storedAs = map[string]string{
	" Zoë":                       "Zoë",
	"José\u00a0":                 "José",
	"\uFEFF van  Dijk\u200B\r\n": "van  Dijk",
	"Ada\u200d":                  "Ada",
	raman:                        raman,
	"\u200d " + raman + "\u200d": raman,
	raman + "\u00a0":             raman,
	"\u0d28\u0d4d \u200d":        "\u0d28\u0d4d",
}

func setNames(name string) document360.Edit {
	return func(_ api.Reader, next *api.UpdateReaderRequest) error {
		next.FirstName = &name
		next.LastName = &name
		return nil
	}
}

func TestEveryMethodTrimsAReadersNamesAlike(t *testing.T) {
	for typed, want := range storedAs {
		fake := document360test.New()
		fake.SeedReaders(people(4)...)
		client, ctx := fake.Client(), t.Context()
		callersName := typed

		update := validUpdate()
		update.FirstName, update.LastName = &callersName, &callersName
		require.NoError(t, second(client.UpdateReader(ctx, "r0", update)))
		change, err := client.EditReader(ctx, "r1", setNames(typed))
		require.NoError(t, err)
		assert.Equal(t, want, *change.After.FirstName)
		require.NoError(t, ensure(ctx, client, "r2@example.com", setNames(typed)))

		add := signUp("added@example.com")
		add.FirstName, add.LastName = &callersName, &callersName
		require.NoError(t, second(client.AddReader(ctx, add)))
		add.EmailID = "ensured@example.com"
		_, _, err = client.EnsureReader(ctx, add, nil)
		require.NoError(t, err)

		plan, err := client.PlanEdits(ctx, setNames(typed))
		require.NoError(t, err)
		assert.Equal(t, 1, plan.Len(), "only r3 is left to name %q", typed)
		require.NoError(t, failure(client.Apply(ctx, plan)))

		for _, r := range fake.Readers() {
			assert.Equal(t, []string{want, want}, []string{r.FirstName, r.LastName}, r.Email)
			require.NoError(t, second(client.EditReader(ctx, r.ReaderID, setNames(typed))))
			require.NoError(t, ensure(ctx, client, r.Email, setNames(typed)))
		}
		assert.Equal(t, 6, fake.Stats().Writes, "setting %q again writes nothing", typed)
		assert.Equal(t, typed, callersName)
	}
}

func TestEveryMethodTrimsATitleAlike(t *testing.T) {
	for typed, want := range storedAs {
		fake := document360test.New()
		fake.SeedGroups(group("other"))
		client, ctx := fake.Client(), t.Context()
		update := groupWith(typed, document360.NoAccess())

		id, err := client.AddReaderGroup(ctx, api.AddReaderGroupRequest{Title: typed, AccessScope: document360.NoAccess()})
		require.NoError(t, err)
		require.NoError(t, client.EditReaderGroup(ctx, id, retitle(typed)))
		assert.Equal(t, 1, fake.Stats().Writes, "setting %q again writes nothing", typed)
		require.NoError(t, second(client.UpdateReaderGroup(ctx, id, update)))

		assert.ErrorContains(t, client.EditReaderGroup(ctx, "other", retitle(typed)), "already exists")
		assert.ErrorContains(t, second(client.UpdateReaderGroup(ctx, "other", update)), "already exists")
		found, err := client.FindReaderGroup(ctx, typed)
		require.NoError(t, err)
		assert.Equal(t, want, found.Title)
	}
}

func TestATitleOfOnlyPaddingIsBlank(t *testing.T) {
	const padding = "\u200B \u200d"
	fake := document360test.New()
	fake.SeedGroups(group("g"))
	client, ctx := fake.Client(), t.Context()
	for _, err := range []error{
		second(client.AddReaderGroup(ctx, api.AddReaderGroupRequest{Title: padding, AccessScope: document360.NoAccess()})),
		second(client.UpdateReaderGroup(ctx, "g", groupWith(padding, document360.NoAccess()))),
		client.EditReaderGroup(ctx, "g", retitle(padding)),
	} {
		assert.ErrorContains(t, err, "title is blank")
	}
	assert.Zero(t, fake.Stats().Writes)
}

func TestPaddingThatTheServiceHoldsGoesBackUntouched(t *testing.T) {
	const held = " Zoë\u00a0"
	fake := document360test.New()
	fake.SeedReaders(api.Reader{ReaderID: "r", FirstName: held, LastName: held, AccessScope: document360.NoAccess()})
	fake.SeedGroups(api.ReaderGroup{ReaderGroupID: "g", Title: held, AccessScope: document360.NoAccess()})
	client, ctx := fake.Client(), t.Context()

	require.NoError(t, second(client.EditReader(ctx, "r", setNames(held))))
	require.NoError(t, client.EditReaderGroup(ctx, "g", retitle(held)))
	assert.Zero(t, fake.Stats().Writes)

	require.NoError(t, second(client.EditReader(ctx, "r", rename)))
	require.NoError(t, client.AddGroupMembers(ctx, "g", fake.Readers()...))
	require.NoError(t, client.EditReaderGroup(ctx, "g", func(_ api.ReaderGroup, next *api.UpdateReaderGroupRequest) error {
		next.Description = new("New")
		return nil
	}))
	stored, _ := fake.Group("g")
	assert.Equal(t, 3, fake.Stats().Writes)
	assert.Equal(t, []string{held, held}, []string{fake.Readers()[0].LastName, stored.Title})

	require.NoError(t, second(client.EditReader(ctx, "r", setNames("Zoë"))))
	require.NoError(t, client.EditReaderGroup(ctx, "g", retitle("Zoë")))
	stored, _ = fake.Group("g")
	assert.Equal(t, []string{"Zoë", "Zoë"}, []string{fake.Readers()[0].LastName, stored.Title}, "the clean name mends it")
}

func TestTitlesThatDifferOnlyInPaddingAreAmbiguous(t *testing.T) {
	fake := document360test.New()
	fake.SeedGroups(api.ReaderGroup{Title: "Sales"}, api.ReaderGroup{Title: "Sales "})
	assert.ErrorIs(t, second(fake.Client().FindReaderGroup(t.Context(), "Sales")), document360.ErrAmbiguous)
}

func TestSearchesAndAddressesDropAFinalJoiner(t *testing.T) {
	const withoutJoiner = "\u0d30\u0d3e\u0d2e\u0d28\u0d4d"
	fake := document360test.New()
	fake.SeedGroups(api.ReaderGroup{Title: withoutJoiner})
	client, ctx := fake.Client(), t.Context()
	assert.NoError(t, second(client.FindReaderGroup(ctx, raman)))
	require.NoError(t, second(client.AddReader(ctx, signUp("a@"+raman))))
	assert.Equal(t, "a@"+withoutJoiner, fake.Readers()[0].Email)
}
