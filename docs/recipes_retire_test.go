package docs

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/document360/document360"
	"github.com/document360/document360/api"
	"github.com/document360/document360/api/lookup"
	"github.com/document360/document360/document360test"
)

// withoutVersion leaves alone each scope that does not name the version.
func withoutVersion(s *api.AccessScope, versionID string) *api.AccessScope {
	if s == nil {
		return nil
	}
	isRetired := func(id string) bool { return strings.EqualFold(id, versionID) }
	grants := func() int { return len(s.ProjectVersions) + len(s.Languages) + len(s.Categories) }
	hadGrants := grants() > 0
	s.ProjectVersions = slices.DeleteFunc(s.ProjectVersions, isRetired)
	s.Languages = slices.DeleteFunc(s.Languages, func(l api.LanguageScope) bool { return isRetired(l.ProjectVersionID) })
	s.Categories = slices.DeleteFunc(s.Categories, func(c api.CategoryScope) bool { return isRetired(c.ProjectVersionID) })
	if hadGrants && grants() == 0 {
		return document360.NoAccess()
	}
	return s
}

func retireVersion(ctx context.Context, client *document360.Client, name string, approve func(preview string) bool) error {
	version, err := client.FindProjectVersion(ctx, name)
	if err != nil {
		return err
	}
	groups, err := client.PlanGroupEdits(ctx, func(_ api.ReaderGroup, next *api.UpdateReaderGroupRequest) error {
		next.AccessScope = withoutVersion(next.AccessScope, version.ID)
		return nil
	})
	if err != nil {
		return err
	}
	readers, err := client.PlanEdits(ctx, func(_ api.Reader, next *api.UpdateReaderRequest) error {
		next.AccessScope = withoutVersion(next.AccessScope, version.ID)
		return nil
	})
	if err != nil {
		return err
	}
	if !approve(fmt.Sprintf("Groups: %v\nReaders: %v", groups, readers)) {
		return errors.New("not approved")
	}

	var failed []error
	for change, err := range client.ApplyGroupEdits(ctx, groups) {
		if err != nil {
			failed = append(failed, fmt.Errorf("%q: %w", change.Before.Title, err))
		}
	}
	for change, err := range client.Apply(ctx, readers) {
		if err != nil {
			failed = append(failed, fmt.Errorf("%q: %w", change.Before.Email, err))
		}
	}
	return errors.Join(failed...)
}

func TestRetireAVersion(t *testing.T) {
	old := strings.ToUpper(guid)
	oldCategory := api.CategoryScope{ProjectVersionID: old, CategoryID: "c", LanguageCode: "en"}
	oldLanguage, newLanguage := api.LanguageScope{ProjectVersionID: old, LanguageCode: "en"}, api.LanguageScope{ProjectVersionID: v2, LanguageCode: "en"}
	changing := map[*api.AccessScope]*api.AccessScope{
		document360.VersionAccess(old, v2):                   document360.VersionAccess(v2),
		document360.VersionAccess(old):                       document360.NoAccess(),
		document360.CategoryAccess(oldCategory, billing):     document360.CategoryAccess(billing),
		document360.CategoryAccess(oldCategory):              document360.NoAccess(),
		document360.LanguageAccess(oldLanguage, newLanguage): document360.LanguageAccess(newLanguage),
		document360.LanguageAccess(oldLanguage):              document360.NoAccess(),
	}
	scopes := maps.Clone(changing)
	for _, stays := range []*api.AccessScope{
		nil, document360.NoAccess(), document360.ProjectAccess(), document360.ArticleAccess(), document360.VersionAccess(v2), document360.VersionAccess(),
		{AccessLevel: api.AccessLevelVersion}, {AccessLevel: api.AccessLevelProject, ProjectVersions: []string{old}},
		{AccessLevel: api.AccessLevelWorkspace, ProjectVersions: []string{old}},
	} {
		scopes[stays] = stays
	}

	for before, after := range scopes {
		fake := smallProject()
		fake.SeedProjectVersions(lookup.ProjectVersion{ID: guid, Slug: "old"})
		fake.SeedReaders(api.Reader{ReaderID: "r", AccessScope: before})
		fake.SeedGroups(api.ReaderGroup{ReaderGroupID: "g", Title: "T", AssociatedReaders: []string{"r"}, AccessScope: before})
		require.NoError(t, retireVersion(t.Context(), fake.Client(), "Old", func(string) bool { return true }))

		reader, _ := fake.Reader("r")
		group, _ := fake.Group("g")
		assert.Equal(t, after, reader.AccessScope)
		assert.Equal(t, after, group.AccessScope)
		assert.Equal(t, []string{"r"}, group.AssociatedReaders)
		assert.Equal(t, changing[before] != nil, fake.Stats().Writes > 0)
	}
}

func TestRetiringAVersionShowsBothPreviewsFirst(t *testing.T) {
	fake := document360test.New()
	fake.SeedProjectVersions(lookup.ProjectVersion{ID: v1, Slug: "v1"})
	fake.SeedReaders(api.Reader{ReaderID: "r", Email: "r@example.com", AccessScope: document360.VersionAccess(v1)})
	fake.SeedGroups(api.ReaderGroup{ReaderGroupID: "g", Title: "T", AssociatedReaders: []string{"r"}, AccessScope: document360.VersionAccess(v1, v2)})
	err := retireVersion(t.Context(), fake.Client(), "v1", func(preview string) bool {
		assert.Equal(t, `Groups: 1 to change, 0 refused
T (g), members: 1
  access: version ["id-1" "id-2"] -> version ["id-2"]
Readers: 1 to change, 0 refused
r@example.com (r)
  access: version ["id-1"] -> none`, preview)
		return false
	})
	assert.EqualError(t, err, "not approved")
	assert.Zero(t, fake.Stats().Writes)
}
