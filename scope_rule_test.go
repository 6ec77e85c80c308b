package document360_test

import (
	"fmt"
	"reflect"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"go.yaml.in/yaml/v3"

	"github.com/document360/document360"
	"github.com/document360/document360/api"
)

// fitsItsLevel is the rule for a scope that the caller chose, written apart from the SDK's.
func fitsItsLevel(s *api.AccessScope) bool {
	if s.AccessLevel == 0 {
		return reflect.DeepEqual(s, document360.NoAccess())
	}
	has := [3]bool{len(s.Categories) > 0, len(s.ProjectVersions) > 0, len(s.Languages) > 0}
	return has == [3]bool{s.AccessLevel == 1, s.AccessLevel == 2, s.AccessLevel == 4}
}

// everyScope returns each level with each list nil, empty and filled.
func everyScope() (scopes []*api.AccessScope) {
	for level := range firstUnknownLevel() {
		for _, categories := range [][]api.CategoryScope{nil, {}, categoriesNamed("c").Categories} {
			for _, versions := range [][]string{nil, {}, {"v"}} {
				for _, languages := range [][]api.LanguageScope{nil, {}, languagesOfVersions("v").Languages} {
					scopes = append(scopes, &api.AccessScope{AccessLevel: level, Categories: categories, ProjectVersions: versions, Languages: languages})
				}
			}
		}
	}
	return scopes
}

func TestEveryLevelWithEveryListInEveryWrite(t *testing.T) {
	for name, call := range scopeCalls {
		for _, scope := range everyScope() {
			fake := readerAndGroupWith(document360.VersionAccess("v", "listed"))
			err := call.send(t.Context(), fake.Client(), scope)
			label := fmt.Sprintf("%s: %#v", name, scope)
			if fitsItsLevel(scope) {
				require.NoError(t, err, label)
				require.Equal(t, 1, fake.Stats().Writes, label)
				continue
			}
			require.ErrorAs(t, err, new(*document360.ValidationError), label)
			require.Zero(t, fake.Stats().Writes, label)
		}
	}
}

// withEveryList returns a scope as the service may list it.
func withEveryList(level api.AccessLevel) *api.AccessScope {
	return &api.AccessScope{
		AccessLevel: level, Categories: categoriesNamed("old").Categories,
		ProjectVersions: []string{"old"}, Languages: languagesOfVersions("old").Languages,
	}
}

func TestAnAppendWorksOnTheListThatTheLevelUsesAndOnNoOther(t *testing.T) {
	lists := map[string]func(...string) *api.AccessScope{
		"categories": categoriesNamed, "project_versions": document360.VersionAccess, "languages": languagesOfVersions,
	}
	for method, edit := range scopeEdits {
		for level := range api.AccessLevelLanguage + 1 {
			for list, grants := range lists {
				t.Run(fmt.Sprint(method, " ", list, " at level ", level), func(t *testing.T) {
					got, err := edit(t, readerAndGroupWith(withEveryList(level)), appendGrants(grants("new")))
					if grants().AccessLevel == level {
						require.NoError(t, err)
						assert.Equal(t, grants("old", "new"), got)
						return
					}
					assert.Equal(t, []string{"access_scope." + list}, badFields(t, err))
					assert.Equal(t, withEveryList(level), got)
				})
			}
		}
	}
}

func TestAnEditCannotSetOnlyTheLevelAndKeepOrReviveAList(t *testing.T) {
	for method, edit := range scopeEdits {
		fake := readerAndGroupWith(categoriesNamed("old"))
		_, err := edit(t, fake, func(s *api.AccessScope) { s.AccessLevel = api.AccessLevelProject })
		assert.ErrorContains(t, err, "to change the level, replace the whole scope", method)
		assert.Equal(t, document360.ProjectAccess(), edit.must(t, fake, func(s *api.AccessScope) { *s = *document360.ProjectAccess() }), method)

		_, err = edit(t, readerAndGroupWith(withEveryList(api.AccessLevelProject)), func(s *api.AccessScope) { s.AccessLevel = api.AccessLevelCategory })
		assert.ErrorContains(t, err, "access_scope.categories is empty", method)
	}
}

func TestAListedScopeThatDoesNotFitItsLevelGoesBackAsItWasRead(t *testing.T) {
	for level := range api.AccessLevelLanguage + 1 {
		assertOtherWritesKeep(t, readerAndGroupWith(withEveryList(level)), withEveryList(level))

		for name, call := range scopeCalls {
			if call.isEdit {
				fake := readerAndGroupWith(withEveryList(level))
				assert.NoError(t, call.send(t.Context(), fake.Client(), withEveryList(level)), name)
				assert.Zero(t, fake.Stats().Writes, name)
			}
		}
	}
}

func TestAnAssignedScopeCountsEvenIfTheEditStartedWithItsLike(t *testing.T) {
	for name, call := range scopeCalls {
		if !call.isEdit {
			continue
		}
		for _, listed := range []*api.AccessScope{document360.NoAccess(), withEveryList(api.AccessLevelNone)} {
			fake := readerAndGroupWith(listed)
			assert.ErrorContains(t, call.send(t.Context(), fake.Client(), &api.AccessScope{}), noLevel, name)
		}
		fake := readerAndGroupWith(withEveryList(api.AccessLevelNone))
		require.NoError(t, call.send(t.Context(), fake.Client(), document360.NoAccess()), name)
		assert.Equal(t, 1, fake.Stats().Writes, name)
	}
	for method, edit := range scopeEdits {
		_, err := edit(t, readerAndGroupWith(document360.NoAccess()), func(s *api.AccessScope) { *s = api.AccessScope{} })
		assert.ErrorContains(t, err, noLevel, method)
	}

	fake := readerAndGroupWith(withEveryList(api.AccessLevelNone))
	change, err := fake.Client().EditReader(t.Context(), "r", setScope(document360.NoAccess()))
	require.NoError(t, err)
	assert.Equal(t, document360.NoAccess(), fake.Readers()[0].AccessScope)
	assert.Equal(t, "r@example.com (r)\n  access: none -> none (only entries that this level does not use differ)", change.String())
}

func TestEveryFormOfNoAccessIsAlike(t *testing.T) {
	for _, text := range []string{
		`{"access_level":0}`,
		`{"access_level":0,"categories":null,"project_versions":null,"languages":null}`,
		`{"access_level":0,"categories":[],"project_versions":[],"languages":[]}`,
	} {
		client, got := script(t, `{"reader_id":"r","access_scope":`+text+`}`, done)
		listed, err := client.FindReader(t.Context(), "r")
		require.NoError(t, err)
		for _, scope := range []*api.AccessScope{listed.AccessScope, fromJSON[*api.AccessScope](t, text)} {
			assert.Equal(t, document360.NoAccess(), scope, text)
			require.NoError(t, second(client.UpdateReader(t.Context(), "r", api.UpdateReaderRequest{AssociatedReaderGroups: []string{}, AccessScope: scope})))
			assert.JSONEq(t, `{"associated_reader_groups":[],"access_scope":{"access_level":0}}`, (*got)[len(*got)-1].body)
		}
	}
}

func TestAScopeWhoseLevelADecoderMissedIsRefused(t *testing.T) {
	for _, file := range []string{
		`access_level: 3`,
		`{access_level: 2, project_versions: [v1], categories: null, languages: null}`,
		`{access_level: 3, categories: [], project_versions: [], languages: []}`,
	} {
		var scope api.AccessScope
		require.NoError(t, yaml.Unmarshal([]byte(file), &scope))
		assertRefused(t, "UpdateReader", &scope, noLevel)
	}
}

// The guide advises this.
func TestYAMLGivesTheRightScopeByWayOfJSON(t *testing.T) {
	var settings map[string]any
	require.NoError(t, yaml.Unmarshal([]byte(`{access_level: 2, project_versions: [v1]}`), &settings))
	assert.Equal(t, document360.VersionAccess("v1"), fromJSON[*api.AccessScope](t, toJSON(t, settings)))
}
