package document360_test

import (
	"net/http"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/document360/document360"
	"github.com/document360/document360/api"
	"github.com/document360/document360/api/lookup"
	"github.com/document360/document360/document360test"
)

const versionID = "46f48bc7-760f-4b07-b2d2-fce4aa8ba234"

func withCategories() *document360test.Fake {
	fake := document360test.New()
	languages := []lookup.Language{{Code: "pt-BR"}, {Code: "en", SetAsDefault: true}}
	fake.SeedProjectVersions(
		lookup.ProjectVersion{ID: "old", VersionCodeName: "Beta", LanguageVersions: languages},
		lookup.ProjectVersion{ID: "older", Slug: "BETA"},
		lookup.ProjectVersion{ID: versionID, VersionCodeName: "v2", Slug: "current", LanguageVersions: languages},
	)
	node := func(id, name string, below ...lookup.Category) lookup.Category {
		return lookup.Category{ID: id, Name: name, ChildCategories: below}
	}
	fake.SeedCategories(versionID, "pt-BR", node("pt", "Conta"))
	fake.SeedCategories(versionID, "en",
		node("admin", "Admin", node("billing", "Billing", node("faq1", "FAQ"), node("faq2", "faq ")), node("users", "Users")),
		node("top", "Billing"))
	return fake
}

func TestFindCategory(t *testing.T) {
	client := withCategories().Client()
	find := func(query string) (api.CategoryScope, error) {
		parts := strings.Split(query, "/")
		return client.FindCategory(t.Context(), parts[0], parts[1], parts[2:]...)
	}
	for query, want := range map[string][2]string{
		"v2/en/Admin/Billing": {"en", "billing"}, "V2 / EN / billing": {"en", "top"}, "Current/PT-br/conta": {"pt-BR", "pt"},
		strings.ToUpper(versionID) + "/en/admin/BILLING/faq": {"en", "faq2"},
	} {
		got, err := find(query)
		require.NoError(t, err)
		assert.Equal(t, api.CategoryScope{ProjectVersionID: versionID, LanguageCode: want[0], CategoryID: want[1]}, got)
	}
	for query, want := range map[string]string{
		"v2/en/Admin/Biling":      `not found: "Admin" has no category "Biling"; it has "Billing", "Users"`,
		"v2/en/Users":             `not found: version "v2" has no category "Users"; it has "Admin", "Billing"`,
		"Beta/en/Admin":           `not found: version "Beta" has no category "Admin"; it has none`,
		"v2/pt/Conta":             `not found: version "v2" has no language "pt"; it has "pt-BR", "en"`,
		"v/en/Admin":              `not found: the project has no version "v"; it has "Beta", "BETA", "v2"`,
		"beta/en/Admin":           `ambiguous: the project has more than one version "beta"; use one of the IDs "old", "older"`,
		"v2/en/Admin/Billing/Faq": `ambiguous: "Billing" has more than one category "Faq"; use one of the IDs "faq1", "faq2"`,
	} {
		got, err := find(query)
		assert.EqualError(t, err, "document360: find category: "+want)
		assert.ErrorIs(t, err, map[byte]error{'n': document360.ErrNotFound, 'a': document360.ErrAmbiguous}[want[0]])
		assert.Zero(t, got)
	}
}

func TestAVersionsIDWinsOverAnothersName(t *testing.T) {
	fake := withCategories()
	fake.SeedProjectVersions(lookup.ProjectVersion{ID: "copy", VersionCodeName: versionID})
	scope, err := fake.Client().FindCategory(t.Context(), versionID, "en", "Admin")
	require.NoError(t, err)
	assert.Equal(t, versionID, scope.ProjectVersionID)
}

func TestAMatchWithoutAnIDIsAnError(t *testing.T) {
	client, _ := script(t, result(`[{"id":"v","language_versions":[{"code":"en"}]},{"name":"C"},{"reader_id":"r"},{"email":"a@example.com"}]`),
		result(`[{"id":"c"},{"name":"C"}]`), result(`[{"reader_id":"r"},{"email":"a@example.com"}]`), result("[]"))
	assert.ErrorContains(t, second(client.FindCategory(t.Context(), "v", "en", "C")), "without an ID")
	assert.ErrorContains(t, second(client.FindReader(t.Context(), "a@example.com")), "without an ID")
}

func TestCategoriesComeParentsFirst(t *testing.T) {
	fake := withCategories()
	fake.SetFaults(func(r *http.Request) (none document360test.Fault) {
		assert.Equal(t, "true", r.URL.Query().Get("excludeArticles"))
		return none
	})
	var got []string
	for c, err := range fake.Client().ListCategories(t.Context(), versionID, "") {
		require.NoError(t, err)
		if got = append(got, c.ParentCategoryID+">"+c.ID); c.ID == "users" {
			break
		}
	}
	assert.Equal(t, []string{">admin", "admin>billing", "billing>faq1", "billing>faq2", "admin>users"}, got)
	assert.Equal(t, 1, fake.Stats().Reads)
	assert.ErrorContains(t, failure(fake.Client().ListCategories(t.Context(), "v2", "en")), "No project version has the ID")
}

func TestFindProjectVersion(t *testing.T) {
	fake := document360test.New()
	want := lookup.ProjectVersion{ID: "id-1", VersionCodeName: "Spring release", Slug: "v1"}
	fake.SeedProjectVersions(want, lookup.ProjectVersion{ID: "id-2", Slug: "twin"}, lookup.ProjectVersion{ID: "id-3", Slug: "twin"})
	client := fake.Client()
	for _, name := range []string{"id-1", "v1", " spring  RELEASE\n"} {
		got, err := client.FindProjectVersion(t.Context(), name)
		require.NoError(t, err)
		assert.Equal(t, want, got)
	}
	assert.Equal(t, 3, fake.Stats().Reads)

	_, err := client.FindProjectVersion(t.Context(), "Sprign")
	assert.ErrorIs(t, err, document360.ErrNotFound)
	assert.ErrorContains(t, err, `no version "Sprign"; it has "Spring release"`)
	assert.ErrorIs(t, second(client.FindProjectVersion(t.Context(), "twin")), document360.ErrAmbiguous)
	assert.Equal(t, []string{"version"}, badFields(t, second(client.FindProjectVersion(t.Context(), " "))))
}
