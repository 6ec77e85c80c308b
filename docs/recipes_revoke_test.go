package docs

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/document360/document360"
	"github.com/document360/document360/api"
	"github.com/document360/document360/document360test"
)

func dropBillingFromAdasScope(t *testing.T, fake *document360test.Fake) error {
	isBilling := func(c api.CategoryScope) bool { return c == billing }
	_, err := fake.Client().EditReader(t.Context(), ada, func(_ api.Reader, next *api.UpdateReaderRequest) error {
		next.AccessScope.Categories = slices.DeleteFunc(next.AccessScope.Categories, isBilling)
		return nil
	})
	return err
}

func TestTakeTheCategoryFromAReaderWhoGotItBothWays(t *testing.T) {
	fake := smallProject()
	groupID := grantThroughAGroup(t, fake)
	require.NoError(t, addACategory(t.Context(), fake.Client()))

	require.NoError(t, fake.Client().RemoveGroupMembers(t.Context(), groupID, findAda(t, fake)))
	assert.Contains(t, findAda(t, fake).AccessScope.Categories, billing, "leaving the group is not enough")

	require.NoError(t, dropBillingFromAdasScope(t, fake))
	assert.Equal(t, document360.CategoryAccess(users), findAda(t, fake).AccessScope)
	assert.Equal(t, []string{"trial"}, findAda(t, fake).AssociatedReaderGroups)
}

func TestTakeAwayAScopesLastCategory(t *testing.T) {
	fake := projectWithAda(document360.CategoryAccess(billing))
	assert.ErrorContains(t, dropBillingFromAdasScope(t, fake), "to leave it to the reader's groups, set NoAccess()")
	assert.Zero(t, fake.Stats().Writes)

	setAdasScope(t, fake, document360.NoAccess())
	assert.Equal(t, []string{"trial"}, findAda(t, fake).AssociatedReaderGroups, "her groups stay, and may now count")
}

func TestTakeTheCategoryFromACustomer(t *testing.T) {
	fake := projectWithoutAda(t)
	fake.SeedGroups(api.ReaderGroup{ReaderGroupID: "pro", Title: "Pro", AccessScope: document360.CategoryAccess(billing)})
	plans, client := tiersOf(fake), fake.Client()
	require.NoError(t, plans.set(t.Context(), ada, "pro"))
	groupID := grantThroughAGroup(t, fake)

	require.NoError(t, client.RemoveGroupMembers(t.Context(), groupID, findAda(t, fake)))
	require.NoError(t, dropBillingFromAdasScope(t, fake))
	assert.Equal(t, []string{"pro"}, findAda(t, fake).AssociatedReaderGroups)
	assert.Equal(t, document360.NoAccess(), findAda(t, fake).AccessScope)

	require.NoError(t, client.RemoveGroupMembers(t.Context(), "pro", findAda(t, fake)))
	require.NoError(t, plans.set(t.Context(), ada, "pro"))
	assert.Equal(t, []string{"pro"}, findAda(t, fake).AssociatedReaderGroups, "the next job brings back a tier's group, and no other")
}
