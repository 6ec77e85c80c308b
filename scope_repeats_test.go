package document360_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/document360/document360"
	"github.com/document360/document360/api"
)

func TestAnEditSendsEachGrantOnce(t *testing.T) {
	const guid = "46f48bc7-760f-4b07-b2d2-fce4aa8ba234"
	upper := strings.ToUpper(guid)
	lists := map[string]func(...string) *api.AccessScope{
		"categories": categoriesNamed, "versions": document360.VersionAccess, "languages": languagesOfVersions,
	}
	for method, edit := range scopeEdits {
		for list, grants := range lists {
			t.Run(method+" "+list, func(t *testing.T) {
				fake := readerAndGroupWith(grants("a"))
				assert.Equal(t, grants("a", "b"), edit.must(t, fake, appendGrants(grants("a", "b"))))
				assert.Equal(t, grants("a", "b", "c"), edit.must(t, fake, appendGrants(grants("a", "b", "c"))))

				fake = readerAndGroupWith(grants("b", upper, "a", "b"))
				got := edit.must(t, fake, appendGrants(grants(guid, "A")))
				assert.Equal(t, grants("b", upper, "a", "A"), got, "the first stays, and only a GUID matches in any letter case")
			})
		}
	}
}

func TestGrantsThatDifferInOnePartAreNoRepeats(t *testing.T) {
	want := &api.AccessScope{
		AccessLevel: api.AccessLevelCategory,
		Categories: []api.CategoryScope{
			{ProjectVersionID: "v", CategoryID: "a", LanguageCode: "en"},
			{ProjectVersionID: "w", CategoryID: "a", LanguageCode: "en"},
			{ProjectVersionID: "v", CategoryID: "a", LanguageCode: "de"},
		},
	}
	assert.Equal(t, want, scopeEdits["EditReader"].must(t, readerAndGroupWith(categoriesNamed("a")), appendGrants(want)))

	want = document360.LanguageAccess(api.LanguageScope{ProjectVersionID: "v", LanguageCode: "en"}, api.LanguageScope{ProjectVersionID: "v", LanguageCode: "de"})
	assert.Equal(t, want, scopeEdits["EditReader"].must(t, readerAndGroupWith(languagesOfVersions("v")), appendGrants(want)))
}

func TestAScopeThatDidNotChangeKeepsItsRepeats(t *testing.T) {
	repeated := document360.VersionAccess("a", "b", "a")
	fake := readerAndGroupWith(repeated)
	for method, edit := range scopeEdits {
		assert.Equal(t, repeated, edit.must(t, fake, appendGrants(document360.VersionAccess("b"))), method)
	}
	assert.Zero(t, fake.Stats().Writes)

	assertOtherWritesKeep(t, fake, repeated)
}

func TestPlainUpdatesAndAddsSendRepeats(t *testing.T) {
	scope := document360.VersionAccess("a", "a")
	client, got := script(t, result(`"id"`))
	ctx := t.Context()
	require.NoError(t, second(client.UpdateReader(ctx, "r", api.UpdateReaderRequest{AssociatedReaderGroups: []string{}, AccessScope: scope})))
	require.NoError(t, second(client.AddReader(ctx, api.AddReaderRequest{EmailID: "r@example.com", InvitedBy: "admin", AccessScope: scope})))
	require.NoError(t, second(client.UpdateReaderGroup(ctx, "g", groupWith("T", scope))))
	require.NoError(t, second(client.AddReaderGroup(ctx, api.AddReaderGroupRequest{Title: "T", AccessScope: scope})))
	require.Len(t, *got, 4)
	for _, request := range *got {
		assert.Contains(t, request.body, `"project_versions":["a","a"]`)
	}
}
