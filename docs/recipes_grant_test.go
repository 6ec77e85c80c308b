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

// makeTheBillingGroup gives the ID through keptID, since the guide's fragment returns only an error.
func makeTheBillingGroup(ctx context.Context, client *document360.Client, keptID *string) error {
	billing, err := client.FindCategory(ctx, "v2", "en", "Admin", "Billing")
	if err != nil {
		return err
	}
	newGroup := api.AddReaderGroupRequest{Title: "Billing category", AccessScope: document360.CategoryAccess(billing)}
	billingGroupID, err := client.AddReaderGroup(ctx, newGroup)
	*keptID = billingGroupID
	return err
}

func joinTheBillingGroup(ctx context.Context, client *document360.Client, billingGroupID string) error {
	_, err := client.EditReader(ctx, "ada@example.com", func(_ api.Reader, next *api.UpdateReaderRequest) error {
		next.AssociatedReaderGroups = append(next.AssociatedReaderGroups, billingGroupID)
		return nil
	})
	return err
}

// grantThroughAGroup takes both steps for Ada, and returns the group's ID.
func grantThroughAGroup(t *testing.T, fake *document360test.Fake) (groupID string) {
	require.NoError(t, makeTheBillingGroup(t.Context(), fake.Client(), &groupID))
	require.NoError(t, joinTheBillingGroup(t.Context(), fake.Client(), groupID))
	return groupID
}

// projectWithAda gives Ada a scope, and leaves her in Trial.
func projectWithAda(scope *api.AccessScope) *document360test.Fake {
	fake := smallProject()
	fake.SeedReaders(api.Reader{ReaderID: "ada", Email: ada, AssociatedReaderGroups: []string{"trial"}, AccessScope: scope})
	return fake
}

func TestGrantACategory(t *testing.T) {
	var groupID string
	fake, err := cook(t, 3, func(ctx context.Context, client *document360.Client) error {
		return makeTheBillingGroup(ctx, client, &groupID)
	})
	require.NoError(t, err)
	group, _ := fake.Group(groupID)
	assert.Equal(t, document360.CategoryAccess(billing), group.AccessScope)

	require.NoError(t, joinTheBillingGroup(t.Context(), fake.Client(), groupID))
	assert.Equal(t, 3+2, fake.Stats().Reads+fake.Stats().Writes)
	assert.Equal(t, []string{"trial", groupID}, findAda(t, fake).AssociatedReaderGroups)
	assert.Equal(t, document360.CategoryAccess(users), findAda(t, fake).AccessScope)
}

func TestAnOlderGroupWithTheTitleIsNotJoined(t *testing.T) {
	fake := smallProject()
	fake.SeedGroups(api.ReaderGroup{Title: "Billing category", AccessScope: document360.ProjectAccess()})
	var groupID string
	assert.ErrorContains(t, makeTheBillingGroup(t.Context(), fake.Client(), &groupID), "Title has to be unique")
	assert.Error(t, joinTheBillingGroup(t.Context(), fake.Client(), groupID))
	assert.Equal(t, []string{"trial"}, findAda(t, fake).AssociatedReaderGroups)
}

func findAda(t *testing.T, fake *document360test.Fake) api.Reader {
	reader, err := fake.Client().FindReader(t.Context(), ada)
	require.NoError(t, err)
	return reader
}

func TestAMemberGetsTheCategoryAndKeepsTheirGroups(t *testing.T) {
	for name, makeAMember := range map[string]recipe{
		"a sign-up": func(ctx context.Context, client *document360.Client) error { return signUp(ctx, client, ada) },
		"a subscription": func(ctx context.Context, client *document360.Client) error {
			return tiers{client: client, adminID: "admin", groupIDs: []string{"paid"}}.set(ctx, ada, "paid")
		},
	} {
		t.Run(name, func(t *testing.T) {
			fake := projectWithoutAda(t)
			require.NoError(t, makeAMember(t.Context(), fake.Client()))

			groupID := grantThroughAGroup(t, fake)
			require.NoError(t, makeAMember(t.Context(), fake.Client()))
			assert.Equal(t, []string{"paid", groupID}, findAda(t, fake).AssociatedReaderGroups)
			assert.Equal(t, document360.NoAccess(), findAda(t, fake).AccessScope)
		})
	}
}

func projectWithoutAda(t *testing.T) *document360test.Fake {
	fake := smallProject()
	fake.SeedTeamAccounts(lookup.TeamAccount{UserID: "admin"})
	require.NoError(t, offboardByDeleting(t.Context(), fake.Client(), ada))
	return fake
}

func TestTheGroupOutlastsChangesOfTierUnlessItIsATiers(t *testing.T) {
	fake := projectWithoutAda(t)
	plans := tiersOf(fake)
	require.NoError(t, plans.set(t.Context(), ada, "basic"))
	groupID := grantThroughAGroup(t, fake)

	require.NoError(t, plans.set(t.Context(), ada, ""))
	assert.Equal(t, []string{groupID}, findAda(t, fake).AssociatedReaderGroups)
	require.NoError(t, plans.set(t.Context(), ada, "pro"))
	assert.Equal(t, []string{groupID, "pro"}, findAda(t, fake).AssociatedReaderGroups)
	assert.Equal(t, document360.NoAccess(), findAda(t, fake).AccessScope)

	plans.groupIDs = append(plans.groupIDs, groupID)
	require.NoError(t, plans.set(t.Context(), ada, "pro"))
	assert.Equal(t, []string{"pro"}, findAda(t, fake).AssociatedReaderGroups)
}

func addACategory(ctx context.Context, client *document360.Client) error {
	_, err := client.EditReader(ctx, "ada@example.com", func(_ api.Reader, next *api.UpdateReaderRequest) error {
		scope := next.AccessScope
		if scope == nil || scope.AccessLevel != api.AccessLevelCategory {
			return errors.New("this reader's own scope is not a list of categories")
		}
		scope.Categories = append(scope.Categories, billing)
		return nil
	})
	return err
}

func TestAddACategory(t *testing.T) {
	fake, err := cook(t, 2, addACategory)
	require.NoError(t, err)
	assert.Equal(t, document360.CategoryAccess(users, billing), findAda(t, fake).AccessScope)
	assert.Equal(t, []string{"trial"}, findAda(t, fake).AssociatedReaderGroups)
}

var english = api.LanguageScope{ProjectVersionID: v2, LanguageCode: "en"}

func TestAddingACategoryRefusesEveryOtherLevel(t *testing.T) {
	for _, scope := range []*api.AccessScope{
		nil, document360.NoAccess(), document360.VersionAccess(v1), document360.ProjectAccess(),
		document360.LanguageAccess(english), document360.ArticleAccess(), {AccessLevel: api.AccessLevelWorkspace},
	} {
		fake := document360test.New()
		fake.SeedReaders(api.Reader{Email: ada, AccessScope: scope})
		assert.ErrorContains(t, addACategory(t.Context(), fake.Client()), "is not a list of categories")
		assert.Zero(t, fake.Stats().Writes)
	}
}

func TestAddingACategoryRefusesAReaderWhoseGroupsAreNotListed(t *testing.T) {
	fake := document360test.New()
	fake.FailNext(document360test.Fault{Status: 200, Body: `{"reader_id":"ada","email":"ada@example.com","access_scope":{"access_level":1}}`})
	assert.ErrorContains(t, addACategory(t.Context(), fake.Client()), "associated_reader_groups")
	assert.Zero(t, fake.Stats().Writes)
}

func setAdasScope(t *testing.T, fake *document360test.Fake, scope *api.AccessScope) {
	_, err := fake.Client().EditReader(t.Context(), ada, func(_ api.Reader, next *api.UpdateReaderRequest) error {
		next.AccessScope = scope
		return nil
	})
	require.NoError(t, err)
}

func scopesOfAdasGroups(t *testing.T, fake *document360test.Fake) []*api.AccessScope {
	var scopes []*api.AccessScope
	for _, id := range findAda(t, fake).AssociatedReaderGroups {
		group, _ := fake.Group(id)
		scopes = append(scopes, group.AccessScope)
	}
	return scopes
}

func TestOwnVersionsOrLanguagesMoveToAGroup(t *testing.T) {
	for _, own := range []*api.AccessScope{document360.VersionAccess(v1), document360.LanguageAccess(english)} {
		fake := projectWithAda(own)
		require.NoError(t, signUp(t.Context(), fake.Client(), ada))
		addAGroupOf(t, fake, "Own", own, "ada")
		grantThroughAGroup(t, fake)
		assert.Equal(t, own, findAda(t, fake).AccessScope, "a stop before the last step loses nothing")

		setAdasScope(t, fake, document360.NoAccess())
		assert.Equal(t, document360.NoAccess(), findAda(t, fake).AccessScope)
		trial, customers := document360.NoAccess(), document360.ProjectAccess()
		assert.Equal(t, []*api.AccessScope{trial, customers, own, document360.CategoryAccess(billing)}, scopesOfAdasGroups(t, fake),
			"she keeps a wider group too, which is why the guide says that this can open grants")
	}
}

func TestOwnCategoriesMoveToAGroupToMakeRoomForAVersion(t *testing.T) {
	own := document360.CategoryAccess(users)
	fake := projectWithAda(own)
	addAGroupOf(t, fake, "Version 1", document360.VersionAccess(v1), "ada")
	addAGroupOf(t, fake, "Own", own, "ada")
	setAdasScope(t, fake, document360.NoAccess())
	trial := document360.NoAccess()
	assert.Equal(t, []*api.AccessScope{trial, document360.VersionAccess(v1), own}, scopesOfAdasGroups(t, fake))
}

func addAGroupOf(t *testing.T, fake *document360test.Fake, title string, scope *api.AccessScope, members ...string) {
	_, err := fake.Client().AddReaderGroup(t.Context(), api.AddReaderGroupRequest{Title: title, AssociatedReaders: members, AccessScope: scope})
	require.NoError(t, err)
}

func TestAReaderAtLevel5OrAboveIsLeftForThePortal(t *testing.T) {
	fake := projectWithAda(document360.ArticleAccess())
	assert.ErrorIs(t, joinTheBillingGroup(t.Context(), fake.Client(), "paid"), document360.ErrOpaqueScope)
	assert.Zero(t, fake.Stats().Writes)
}

func TestCategoryAccessReplacesAScopeAndStaysWhenACustomerPaysAgain(t *testing.T) {
	fake := projectWithAda(document360.VersionAccess(v1))
	plans := tiersOf(fake)
	require.NoError(t, plans.set(t.Context(), ada, "pro"))
	require.NoError(t, plans.set(t.Context(), ada, ""))
	setAdasScope(t, fake, document360.CategoryAccess(billing))
	require.NoError(t, plans.set(t.Context(), ada, "pro"))
	assert.Equal(t, document360.CategoryAccess(billing), findAda(t, fake).AccessScope)
}
