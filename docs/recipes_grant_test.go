package docs

import (
	"context"
	"errors"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/document360/document360"
	"github.com/document360/document360/api"
	"github.com/document360/document360/api/lookup"
	"github.com/document360/document360/document360test"
)

func grantACategory(ctx context.Context, client *document360.Client) error {
	billing, err := client.FindCategory(ctx, "v2", "en", "Admin", "Billing")
	if err != nil {
		return err
	}
	_, err = client.EditReader(ctx, "ada@example.com", func(_ api.Reader, next *api.UpdateReaderRequest) error {
		next.AccessScope = document360.CategoryAccess(billing)
		return nil
	})
	return err
}

func TestGrantACategory(t *testing.T) {
	fake, err := cook(t, 4, grantACategory)
	require.NoError(t, err)
	assert.Equal(t, document360.CategoryAccess(billing), fake.Readers()[0].AccessScope)
	assert.Equal(t, []string{"trial"}, fake.Readers()[0].AssociatedReaderGroups)
}

func addACategory(ctx context.Context, client *document360.Client) error {
	_, err := client.EditReader(ctx, "ada@example.com", func(_ api.Reader, next *api.UpdateReaderRequest) error {
		scope := next.AccessScope
		if scope != nil && scope.AccessLevel == api.AccessLevelCategory {
			scope.Categories = append(scope.Categories, billing)
			return nil
		}
		if scope == nil || scope.AccessLevel != api.AccessLevelNone {
			return errors.New("a category would replace the grants that this reader has")
		}
		if len(next.AssociatedReaderGroups) > 0 {
			return errors.New("a scope of their own may replace what this reader's groups grant: " +
				"put the reader in a separate group that grants only this category")
		}
		next.AccessScope = document360.CategoryAccess(billing)
		return nil
	})
	return err
}

func TestAddACategory(t *testing.T) {
	fake, err := cook(t, 2, addACategory)
	require.NoError(t, err)
	assert.Equal(t, document360.CategoryAccess(users, billing), fake.Readers()[0].AccessScope)

	require.NoError(t, offboardAndKeepTheAccount(t.Context(), fake.Client(), ada))
	require.NoError(t, addACategory(t.Context(), fake.Client()), "a reader at level 0 who is in no group")
	assert.Equal(t, document360.CategoryAccess(billing), findAda(t, fake).AccessScope)
}

func findAda(t *testing.T, fake *document360test.Fake) api.Reader {
	reader, err := fake.Client().FindReader(t.Context(), ada)
	require.NoError(t, err)
	return reader
}

func TestAddingACategoryRefusesEveryOtherLevel(t *testing.T) {
	for _, scope := range []*api.AccessScope{nil, document360.VersionAccess(v1), document360.ProjectAccess(), document360.ArticleAccess()} {
		fake := document360test.New()
		fake.SeedReaders(api.Reader{Email: ada, AccessScope: scope})
		assert.ErrorContains(t, addACategory(t.Context(), fake.Client()), "would replace the grants that this reader has")
		assert.Zero(t, fake.Stats().Writes)
	}
}

func TestAddingACategoryRefusesAReaderWhoseGroupsAreNotListed(t *testing.T) {
	fake := document360test.New()
	fake.FailNext(document360test.Fault{Status: 200, Body: `{"reader_id":"ada","email":"ada@example.com","access_scope":{"access_level":0}}`})
	assert.ErrorContains(t, addACategory(t.Context(), fake.Client()), "associated_reader_groups")
	assert.Zero(t, fake.Stats().Writes)
}

// putAdaInASeparateGroup follows the advice of the refusal, and returns the group's ID.
func putAdaInASeparateGroup(t *testing.T, fake *document360test.Fake) string {
	client := fake.Client()
	groupID, err := client.AddReaderGroup(t.Context(), api.AddReaderGroupRequest{Title: "Billing", AccessScope: document360.CategoryAccess(billing)})
	require.NoError(t, err)
	require.NoError(t, client.AddGroupMembers(t.Context(), groupID, findAda(t, fake)))
	return groupID
}

func TestAMemberIsRefusedTheCategoryAndGetsItFromASeparateGroup(t *testing.T) {
	for name, makeAMember := range map[string]recipe{
		"a sign-up": func(ctx context.Context, client *document360.Client) error { return signUp(ctx, client, ada) },
		"a subscription": func(ctx context.Context, client *document360.Client) error {
			return tiers{client: client, adminID: "admin", groupIDs: []string{"paid"}}.set(ctx, ada, "paid")
		},
	} {
		t.Run(name, func(t *testing.T) {
			fake := document360test.New()
			fake.SeedTeamAccounts(lookup.TeamAccount{UserID: "admin", EmailID: "admin@example.com"})
			fake.SeedGroups(api.ReaderGroup{ReaderGroupID: "paid", Title: "Customers", AccessScope: document360.VersionAccess(v1)})
			require.NoError(t, makeAMember(t.Context(), fake.Client()))
			writes := fake.Stats().Writes

			assert.ErrorContains(t, addACategory(t.Context(), fake.Client()), "put the reader in a separate group that grants only this category")
			assert.Equal(t, writes, fake.Stats().Writes)

			separate := putAdaInASeparateGroup(t, fake)
			require.NoError(t, makeAMember(t.Context(), fake.Client()))
			assert.Equal(t, []string{"paid", separate}, findAda(t, fake).AssociatedReaderGroups)
			assert.Equal(t, document360.NoAccess(), findAda(t, fake).AccessScope)
		})
	}
}

func TestASeparateGroupOutlastsChangesOfTierUnlessItIsATiers(t *testing.T) {
	fake := document360test.New()
	plans := tiersOf(fake)
	require.NoError(t, plans.set(t.Context(), ada, "basic"))
	separate := putAdaInASeparateGroup(t, fake)

	require.NoError(t, plans.set(t.Context(), ada, ""))
	assert.Equal(t, []string{separate}, findAda(t, fake).AssociatedReaderGroups)
	require.NoError(t, plans.set(t.Context(), ada, "pro"))
	assert.Equal(t, []string{separate, "pro"}, findAda(t, fake).AssociatedReaderGroups)
	assert.Equal(t, document360.NoAccess(), findAda(t, fake).AccessScope)

	plans.groupIDs = append(plans.groupIDs, separate)
	require.NoError(t, plans.set(t.Context(), ada, "pro"))
	assert.Equal(t, []string{"pro"}, findAda(t, fake).AssociatedReaderGroups)
}

// This is why the guide advises a separate group for them too.
func TestACustomerWhoHasCancelledKeepsTheCategoryAsTheirOwnScope(t *testing.T) {
	fake := document360test.New()
	plans := tiersOf(fake)
	require.NoError(t, plans.set(t.Context(), ada, "pro"))
	require.NoError(t, plans.set(t.Context(), ada, ""))
	require.NoError(t, addACategory(t.Context(), fake.Client()))
	require.NoError(t, plans.set(t.Context(), ada, "pro"))
	assert.Equal(t, document360.CategoryAccess(billing), findAda(t, fake).AccessScope)
}
