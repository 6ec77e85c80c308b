package document360_test

import (
	"context"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/document360/document360"
	"github.com/document360/document360/api"
	"github.com/document360/document360/document360test"
)

const (
	forANewReader = "for a member of a group, pass NoAccess(), which leaves it to their groups; otherwise pass what the reader is to be granted"
	forAReader    = "to leave it to the reader's groups, set NoAccess(); to shut the reader out, also set their groups to an empty slice"
	forAGroup     = "to grant nothing, set NoAccess()"
	forAnEdit     = "to keep it, leave next.AccessScope as it was; "

	unusedInAnAdd       = "to grant only those, use HELPER; to keep the level, leave them out"
	unusedInAnEdit      = unusedInAnAdd + "; to change the level, replace the whole scope"
	unusedInAReaderEdit = `to add a grant, see "Grant a category" in docs/guide.md; ` + unusedInAnEdit +
		"; a scope above level 0 may replace what the reader's groups grant"
)

// scopeCalls has each call that takes a scope, for the fake of readerAndGroupWith, with the words of its errors.
var scopeCalls = map[string]struct {
	ifNil, ifEmpty, ifUnused string
	isAdd, isEdit            bool
	send                     func(context.Context, *document360.Client, *api.AccessScope) error
}{
	"AddReader": {
		ifNil: forANewReader, ifEmpty: forANewReader, ifUnused: unusedInAnAdd, isAdd: true,
		send: func(ctx context.Context, client *document360.Client, scope *api.AccessScope) error {
			return second(client.AddReader(ctx, signUpWith(scope)))
		},
	},
	"EnsureReader's request": {
		ifNil: forANewReader, ifEmpty: forANewReader, ifUnused: unusedInAnAdd, isAdd: true,
		send: func(ctx context.Context, client *document360.Client, scope *api.AccessScope) error {
			_, _, err := client.EnsureReader(ctx, signUpWith(scope), nil)
			return err
		},
	},
	"UpdateReader": {
		ifNil: "to keep it, use EditReader; " + forAReader, ifEmpty: forAReader, ifUnused: "to keep a listed scope, use EditReader; " + unusedInAnAdd,
		send: func(ctx context.Context, client *document360.Client, scope *api.AccessScope) error {
			return second(client.UpdateReader(ctx, "r", api.UpdateReaderRequest{AssociatedReaderGroups: []string{"g"}, AccessScope: scope}))
		},
	},
	"EditReader": {
		ifNil: forAnEdit + forAReader, ifEmpty: forAReader, ifUnused: unusedInAReaderEdit, isEdit: true,
		send: func(ctx context.Context, client *document360.Client, scope *api.AccessScope) error {
			return second(client.EditReader(ctx, "r", setScope(scope)))
		},
	},
	"EnsureReader's edit": {
		ifNil: forAnEdit + forAReader, ifEmpty: forAReader, ifUnused: unusedInAReaderEdit, isEdit: true,
		send: func(ctx context.Context, client *document360.Client, scope *api.AccessScope) error {
			return ensure(ctx, client, "r@example.com", setScope(scope))
		},
	},
	"a plan": {
		ifNil: forAnEdit + forAReader, ifEmpty: forAReader, ifUnused: unusedInAReaderEdit, isEdit: true,
		send: func(ctx context.Context, client *document360.Client, scope *api.AccessScope) error {
			return planAndApply(ctx, client, setScope(scope))
		},
	},
	"AddReaderGroup": {
		ifNil: "pass what the group is to grant its members", ifEmpty: forAGroup, ifUnused: unusedInAnAdd, isAdd: true,
		send: func(ctx context.Context, client *document360.Client, scope *api.AccessScope) error {
			return second(client.AddReaderGroup(ctx, api.AddReaderGroupRequest{Title: "New", AccessScope: scope}))
		},
	},
	"UpdateReaderGroup": {
		ifNil: "to keep it, use EditReaderGroup; " + forAGroup, ifEmpty: forAGroup, ifUnused: "to keep a listed scope, use EditReaderGroup; " + unusedInAnAdd,
		send: func(ctx context.Context, client *document360.Client, scope *api.AccessScope) error {
			return second(client.UpdateReaderGroup(ctx, "g", groupWith("T", scope)))
		},
	},
	"EditReaderGroup": {
		ifNil: forAnEdit + forAGroup, ifEmpty: forAGroup, isEdit: true,
		ifUnused: "to add a grant, give it to a second group with the same members; " + unusedInAnEdit,
		send: func(ctx context.Context, client *document360.Client, scope *api.AccessScope) error {
			return client.EditReaderGroup(ctx, "g", setGroupScope(scope))
		},
	},
}

func signUpWith(scope *api.AccessScope) api.AddReaderRequest {
	req := signUp("new@example.com")
	req.AccessScope = scope
	return req
}

// assertRefused checks a call's whole message, without the name of the operation, and that nothing was written.
func assertRefused(t *testing.T, call string, scope *api.AccessScope, want string) {
	t.Helper()
	fake := readerAndGroupWith(document360.VersionAccess("v1"))
	var invalid *document360.ValidationError
	require.ErrorAs(t, scopeCalls[call].send(t.Context(), fake.Client(), scope), &invalid, call)
	assert.EqualError(t, invalid, want, call)
	assert.Zero(t, fake.Stats().Writes, call)
	if !scopeCalls[call].isEdit {
		assert.Zero(t, fake.Stats(), "%s is no edit, so it reads nothing either", call)
	}
}

const noLevel = "access_scope has no level, as when a decoder has missed access_level: " +
	"build it with one of the Access functions, and use NoAccess() only to grant nothing"

func TestAnErrorAboutAScopeGivesTheFixForItsCall(t *testing.T) {
	for name, call := range scopeCalls {
		isEmpty := " is empty: the level needs an entry; " + call.ifEmpty
		assertRefused(t, name, nil, "access_scope is nil: "+call.ifNil)
		assertRefused(t, name, &api.AccessScope{}, noLevel)
		assertRefused(t, name, document360.CategoryAccess(), "access_scope.categories"+isEmpty)
		assertRefused(t, name, document360.VersionAccess(), "access_scope.project_versions"+isEmpty)
		assertRefused(t, name, &api.AccessScope{AccessLevel: api.AccessLevelVersion}, "access_scope.project_versions"+isEmpty)
		assertRefused(t, name, document360.LanguageAccess(), "access_scope.languages"+isEmpty)

		unknownLevel := "access_scope.access_level is 99: to keep a level that the service listed, use the portal; to replace the scope, use CategoryAccess or its like"
		if call.isAdd {
			unknownLevel = "access_scope.access_level is 99: use CategoryAccess or its like"
		}
		assertRefused(t, name, &api.AccessScope{AccessLevel: 99}, unknownLevel)

		unused := func(helper string) string {
			return " does not use: " + strings.Replace(call.ifUnused, "HELPER", helper, 1)
		}
		categories, languages := categoriesNamed("c").Categories, languagesOfVersions("v").Languages
		assertRefused(t, name, &api.AccessScope{AccessLevel: api.AccessLevelProject, Categories: categories},
			"access_scope.categories has entries, which level 3 (project)"+unused("CategoryAccess"))
		assertRefused(t, name, &api.AccessScope{ProjectVersions: []string{"v2"}},
			"access_scope.project_versions has entries, which level 0 (none)"+unused("VersionAccess"))
		assertRefused(t, name, &api.AccessScope{AccessLevel: 99, Languages: languages},
			unknownLevel+"; access_scope.languages has entries, which level 99"+unused("LanguageAccess"))
	}
}

func TestAGrantForAReaderAtLevel0GoesThroughAGroup(t *testing.T) {
	fake := readerAndGroupWith(document360.NoAccess())
	_, err := fake.Client().EditReader(t.Context(), "r", rescope(appendGrants(categoriesNamed("c"))))
	assert.ErrorContains(t, err, "level 0 (none) does not use: to add a grant, put the reader in a group that has it; to grant only those")
	assert.NotContains(t, err.Error(), "guide")
}

// access is a scope, with a reader's groups or a group's members.
type access struct {
	scope *api.AccessScope
	ids   []string
}

// holder is a reader or a group whose scope an error is about.
type holder struct {
	t       *testing.T
	fake    *document360test.Fake
	id      string
	isGroup bool
}

func forEachHolder(t *testing.T, test func(*testing.T, holder)) {
	for name, id := range map[string]string{
		"a member at level 0":                "member",
		"a reader with a scope of their own": "own",
		"a reader in no group":               "alone",
		"a group":                            "g",
	} {
		t.Run(name, func(t *testing.T) {
			fake := document360test.New()
			fake.SeedReaders(
				api.Reader{ReaderID: "member", AccessScope: document360.NoAccess()},
				api.Reader{ReaderID: "own", AccessScope: document360.VersionAccess("v1")},
				api.Reader{ReaderID: "alone", AssociatedReaderGroups: []string{}, AccessScope: document360.NoAccess()},
			)
			fake.SeedGroups(api.ReaderGroup{ReaderGroupID: "g", Title: "T", AssociatedReaders: []string{"member", "own"}, AccessScope: document360.VersionAccess("v2")})
			test(t, holder{t: t, fake: fake, id: id, isGroup: id == "g"})
		})
	}
}

func (h holder) access() access {
	if h.isGroup {
		g, _ := h.fake.Group(h.id)
		return access{g.AccessScope, g.AssociatedReaders}
	}
	r, _ := h.fake.Reader(h.id)
	return access{r.AccessScope, r.AssociatedReaderGroups}
}

func (h holder) update(to access) error {
	client, ctx := h.fake.Client(), h.t.Context()
	if h.isGroup {
		return second(client.UpdateReaderGroup(ctx, h.id, groupWith("T", to.scope, to.ids...)))
	}
	return second(client.UpdateReader(ctx, h.id, api.UpdateReaderRequest{AssociatedReaderGroups: to.ids, AccessScope: to.scope}))
}

func (h holder) editScope(scope *api.AccessScope) error {
	client, ctx := h.fake.Client(), h.t.Context()
	if h.isGroup {
		return client.EditReaderGroup(ctx, h.id, setGroupScope(scope))
	}
	return second(client.EditReader(ctx, h.id, setScope(scope)))
}

// followTheAdviceOnAnUnreadList is a part of TestTheAdviceInAnErrorWorks.
func followTheAdviceOnAnUnreadList(t *testing.T) {
	forEachHolder(t, func(t *testing.T, h holder) {
		before := h.access()
		scope := `"access_scope":` + toJSON(t, before.scope)
		method, reply := "UpdateReader", `{"reader_id":"`+h.id+`",`+scope+`}`
		if h.isGroup {
			method, reply = "UpdateReaderGroup", result(`{"title":"T",`+scope+`}`)
		}
		h.fake.FailNext(document360test.Fault{Status: 200, Body: reply})
		assert.ErrorContains(t, h.editScope(before.scope),
			"use the portal, or set the whole list with "+method+", which replaces the scope too, and may clear whatever you leave out")
		assert.Zero(t, h.fake.Stats().Writes)

		require.NoError(t, h.update(before))
		assert.Equal(t, before, h.access(), "with the list and the scope passed, nothing is lost")

		require.NoError(t, h.update(access{categoriesNamed("c"), before.ids}))
		assert.Equal(t, categoriesNamed("c"), h.access().scope, "the update replaces the scope too")
	})
}
