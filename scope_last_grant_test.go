package document360_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/document360/document360"
	"github.com/document360/document360/api"
)

func TestAnEditCannotDropTheLastGrant(t *testing.T) {
	scopes := map[string]*api.AccessScope{
		"categories": categoriesNamed("a"), "project_versions": document360.VersionAccess("a"), "languages": languagesOfVersions("a"),
	}
	revocations := map[string]func(*api.AccessScope){
		"nil": func(s *api.AccessScope) { *s = api.AccessScope{AccessLevel: s.AccessLevel} },
		"empty": func(s *api.AccessScope) {
			s.Categories = s.Categories[:0]
			s.ProjectVersions = s.ProjectVersions[:0]
			s.Languages = s.Languages[:0]
		},
	}
	for method, edit := range scopeEdits {
		for list, scope := range scopes {
			for form, revoke := range revocations {
				t.Run(method+" leaves "+list+" "+form, func(t *testing.T) {
					fake := readerAndGroupWith(scope)
					_, err := edit(t, fake, revoke)
					assert.Equal(t, []string{"access_scope." + list}, badFields(t, err))
					assert.ErrorContains(t, err, "is empty: the level needs an entry; ")
					assert.ErrorContains(t, err, "set NoAccess()")
					assert.Zero(t, fake.Stats().Writes)

					followTheAdvice := func(s *api.AccessScope) { *s = *document360.NoAccess() }
					assert.Equal(t, document360.NoAccess(), edit.must(t, fake, followTheAdvice))
				})
			}
		}
	}
}

func TestAnEditCannotDropSeveralVersionsAtOnce(t *testing.T) {
	for method, edit := range scopeEdits {
		fake := readerAndGroupWith(document360.VersionAccess("a", "b", "c"))
		_, err := edit(t, fake, func(s *api.AccessScope) { s.ProjectVersions = nil })
		assert.Equal(t, []string{"access_scope.project_versions"}, badFields(t, err), method)
		assert.Zero(t, fake.Stats().Writes, method)
	}
}

func TestAnEditMayLeaveNoVersionsIfItDropsNone(t *testing.T) {
	noVersions := &api.AccessScope{AccessLevel: api.AccessLevelVersion}
	for method, edit := range scopeEdits {
		for name, was := range map[string]*api.AccessScope{
			"level 0":                       document360.NoAccess(),
			"level 1":                       categoriesNamed("a"),
			"level 3 with unused versions":  {AccessLevel: api.AccessLevelProject, ProjectVersions: []string{"a"}},
			"level 2 with unused languages": {AccessLevel: api.AccessLevelVersion, Languages: languagesOfVersions("a").Languages},
		} {
			t.Run(method+" from "+name, func(t *testing.T) {
				got := edit.must(t, readerAndGroupWith(was), func(s *api.AccessScope) { *s = *noVersions })
				assert.Equal(t, noVersions, got)
			})
		}
	}
}

func TestAnEditMayDropAVersionIfAnotherStays(t *testing.T) {
	for method, edit := range scopeEdits {
		fake := readerAndGroupWith(document360.VersionAccess("a", "b"))
		got := edit.must(t, fake, func(s *api.AccessScope) { s.ProjectVersions = []string{"b"} })
		assert.Equal(t, document360.VersionAccess("b"), got, method)
	}
}

func TestAListedScopeWithNoVersionsGoesBackAsItCame(t *testing.T) {
	for _, listed := range []*api.AccessScope{{AccessLevel: api.AccessLevelVersion}, document360.VersionAccess()} {
		assertOtherWritesKeep(t, readerAndGroupWith(listed), listed)
	}
}

// The vendor's example does this.
func TestAPlainUpdateMaySendLevel2WithANilList(t *testing.T) {
	noVersions := &api.AccessScope{AccessLevel: api.AccessLevelVersion}
	fake := readerAndGroupWith(document360.VersionAccess("a"))
	_, err := fake.Client().UpdateReader(t.Context(), "r", api.UpdateReaderRequest{AssociatedReaderGroups: []string{}, AccessScope: noVersions})
	require.NoError(t, err)
	assert.Equal(t, noVersions, fake.Readers()[0].AccessScope)
}
