package document360_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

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

func TestAListedScopeWithNoVersionsCanBeReplacedButNotEmptied(t *testing.T) {
	for method, edit := range scopeEdits {
		fake := readerAndGroupWith(&api.AccessScope{AccessLevel: api.AccessLevelVersion})
		_, err := edit(t, fake, func(s *api.AccessScope) { *s = *document360.VersionAccess() })
		assert.Equal(t, []string{"access_scope.project_versions"}, badFields(t, err), method)
		assert.Equal(t, document360.NoAccess(), edit.must(t, fake, func(s *api.AccessScope) { *s = *document360.NoAccess() }), method)
	}
}
