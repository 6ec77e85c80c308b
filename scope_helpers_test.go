package document360_test

import (
	"context"
	"errors"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/document360/document360"
	"github.com/document360/document360/api"
	"github.com/document360/document360/document360test"
)

// scopeEdit changes the scope of the fake's only reader, or of its group g, and returns what the fake then holds.
type scopeEdit func(*testing.T, *document360test.Fake, func(*api.AccessScope)) (*api.AccessScope, error)

func (e scopeEdit) must(t *testing.T, fake *document360test.Fake, change func(*api.AccessScope)) *api.AccessScope {
	scope, err := e(t, fake, change)
	require.NoError(t, err)
	return scope
}

var scopeEdits = map[string]scopeEdit{
	"EditReader": func(t *testing.T, fake *document360test.Fake, change func(*api.AccessScope)) (*api.AccessScope, error) {
		done, err := fake.Client().EditReader(t.Context(), "r", rescope(change))
		if err == nil {
			assert.Equal(t, fake.Readers()[0].AccessScope, done.After.AccessScope)
		}
		return fake.Readers()[0].AccessScope, err
	},
	"EnsureReader": func(t *testing.T, fake *document360test.Fake, change func(*api.AccessScope)) (*api.AccessScope, error) {
		_, _, err := fake.Client().EnsureReader(t.Context(), signUp("r@example.com"), rescope(change))
		return fake.Readers()[0].AccessScope, err
	},
	"Apply": func(t *testing.T, fake *document360test.Fake, change func(*api.AccessScope)) (*api.AccessScope, error) {
		err := planAndApply(t.Context(), fake.Client(), rescope(change))
		return fake.Readers()[0].AccessScope, err
	},
	"EditReaderGroup": func(t *testing.T, fake *document360test.Fake, change func(*api.AccessScope)) (*api.AccessScope, error) {
		err := fake.Client().EditReaderGroup(t.Context(), "g", func(_ api.ReaderGroup, next *api.UpdateReaderGroupRequest) error {
			change(next.AccessScope)
			return nil
		})
		g, _ := fake.Group("g")
		return g.AccessScope, err
	},
}

// planAndApply returns the errors of the writes together with the plan's refusals.
func planAndApply(ctx context.Context, client *document360.Client, edit document360.Edit) error {
	plan, err := client.PlanEdits(ctx, edit)
	if err != nil {
		return errors.New("planning failed: " + err.Error()) // Not wrapped, so that it cannot pass for a refusal.
	}
	_, errs := collect(client.Apply(ctx, plan))
	return errors.Join(errs...)
}

func setScope(scope *api.AccessScope) document360.Edit {
	return func(_ api.Reader, next *api.UpdateReaderRequest) error {
		next.AccessScope = scope
		return nil
	}
}

func setGroupScope(scope *api.AccessScope) document360.GroupEdit {
	return func(_ api.ReaderGroup, next *api.UpdateReaderGroupRequest) error {
		next.AccessScope = scope
		return nil
	}
}

func readerAndGroupWith(scope *api.AccessScope) *document360test.Fake {
	fake := document360test.New()
	fake.SeedReaders(api.Reader{ReaderID: "r", Email: "r@example.com", AccessScope: scope})
	fake.SeedGroups(api.ReaderGroup{ReaderGroupID: "g", Title: "T", AccessScope: scope})
	return fake
}

// assertOtherWritesKeep makes three writes that leave the scopes of readerAndGroupWith alone, and checks both.
func assertOtherWritesKeep(t *testing.T, fake *document360test.Fake, scope *api.AccessScope) {
	client := fake.Client()
	require.NoError(t, second(client.EditReader(t.Context(), "r", rename)))
	require.NoError(t, client.EditReaderGroup(t.Context(), "g", retitle("New")))
	require.NoError(t, client.AddGroupMembers(t.Context(), "g", fake.Readers()...))
	g, _ := fake.Group("g")
	assert.Equal(t, scope, g.AccessScope)
	assert.Equal(t, scope, fake.Readers()[0].AccessScope)
	assert.Equal(t, 3, fake.Stats().Writes)
}

func categoriesNamed(ids ...string) *api.AccessScope {
	scope := document360.CategoryAccess()
	for _, id := range ids {
		scope.Categories = append(scope.Categories, api.CategoryScope{ProjectVersionID: "v", CategoryID: id, LanguageCode: "en"})
	}
	return scope
}

func languagesOfVersions(ids ...string) *api.AccessScope {
	scope := document360.LanguageAccess()
	for _, id := range ids {
		scope.Languages = append(scope.Languages, api.LanguageScope{ProjectVersionID: id, LanguageCode: "en"})
	}
	return scope
}

func appendGrants(more *api.AccessScope) func(*api.AccessScope) {
	return func(s *api.AccessScope) {
		s.Categories = append(s.Categories, more.Categories...)
		s.ProjectVersions = append(s.ProjectVersions, more.ProjectVersions...)
		s.Languages = append(s.Languages, more.Languages...)
	}
}
