package document360_test

// These parts of TestTheAdviceInAnErrorWorks follow each error that proposes a scope or an update.
// The fake models no inheritance, so they check which scope and groups everyone holds.

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/document360/document360"
	"github.com/document360/document360/api"
	"github.com/document360/document360/document360test"
)

const (
	replacesGrants = "pass every grant to have, since an update drops the rest, and a reader's own grants may replace those of their groups"
	shutsOut       = "NoAccess() grants nothing, but a reader's groups still may, so to shut a reader out, clear those in the same update"
)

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
		return second(client.UpdateReaderGroup(ctx, h.id, api.UpdateReaderGroupRequest{Title: "T", AssociatedReaders: to.ids, AccessScope: to.scope}))
	}
	return second(client.UpdateReader(ctx, h.id, api.UpdateReaderRequest{AssociatedReaderGroups: to.ids, AccessScope: to.scope}))
}

func (h holder) editScope(scope *api.AccessScope) error {
	client, ctx := h.fake.Client(), h.t.Context()
	if h.isGroup {
		return client.EditReaderGroup(ctx, h.id, func(_ api.ReaderGroup, next *api.UpdateReaderGroupRequest) error {
			next.AccessScope = scope
			return nil
		})
	}
	return second(client.EditReader(ctx, h.id, func(_ api.Reader, next *api.UpdateReaderRequest) error {
		next.AccessScope = scope
		return nil
	}))
}

// addAnother adds a reader or a group, whichever h is.
func (h holder) addAnother(with access) (holder, error) {
	client, ctx := h.fake.Client(), h.t.Context()
	var err error
	if h.isGroup {
		h.id, err = client.AddReaderGroup(ctx, api.AddReaderGroupRequest{Title: "New", AssociatedReaders: with.ids, AccessScope: with.scope})
		return h, err
	}
	h.id, err = client.AddReader(ctx, api.AddReaderRequest{EmailID: "new@example.com", InvitedBy: "admin", AssociatedReaderGroups: with.ids, AccessScope: with.scope})
	return h, err
}

func followTheAdviceToASignUp(t *testing.T) {
	fake := document360test.New()
	req := signUp("new@example.com")
	req.AccessScope = nil
	_, _, err := fake.Client().EnsureReader(t.Context(), req, nil)
	assert.EqualError(t, err, "document360: ensure reader: access_scope is nil: "+replacesGrants+"; "+shutsOut)
	assert.Zero(t, fake.Stats())

	req.AccessScope = document360.NoAccess() // It is the only scope that the error names.
	_, _, err = fake.Client().EnsureReader(t.Context(), req, nil)
	require.NoError(t, err)
	assert.Equal(t, document360.NoAccess(), fake.Readers()[0].AccessScope)
	assert.Equal(t, []string{"g2"}, fake.Readers()[0].AssociatedReaderGroups)
}

func followTheAdviceOnAScopeWithoutGrants(t *testing.T) {
	forEachHolder(t, func(t *testing.T, h holder) {
		before := h.access()
		for _, tc := range []struct {
			scope  *api.AccessScope
			advice string
		}{
			{nil, replacesGrants + "; " + shutsOut},
			{&api.AccessScope{AccessLevel: 99}, replacesGrants},
			{document360.VersionAccess(), shutsOut},
			{document360.CategoryAccess(), shutsOut},
			{document360.LanguageAccess(), shutsOut},
		} {
			bad := access{tc.scope, before.ids}
			for _, err := range []error{h.update(bad), h.editScope(bad.scope), second(h.addAnother(bad))} {
				require.ErrorContains(t, err, tc.advice)
				assert.NotContains(t, err.Error(), "ProjectAccess")
			}
		}
		assert.Zero(t, h.fake.Stats().Writes)

		require.NoError(t, h.update(before))
		assert.Equal(t, before, h.access(), "with every grant passed, nothing is lost or opened")
		added, err := h.addAnother(before)
		require.NoError(t, err)
		assert.Equal(t, before, added.access())

		require.NoError(t, h.update(access{document360.VersionAccess("v3"), before.ids}))
		assert.Equal(t, access{document360.VersionAccess("v3"), before.ids}, h.access(), "an update drops the rest")

		require.NoError(t, h.editScope(document360.NoAccess()))
		assert.Equal(t, access{document360.NoAccess(), before.ids}, h.access(), "NoAccess() alone leaves a reader in their groups")

		shutOut := access{document360.NoAccess(), []string{}}
		require.NoError(t, h.update(shutOut))
		assert.Equal(t, shutOut, h.access())
	})
}

func followTheAdviceOnUnusedEntries(t *testing.T) {
	t.Run("the error", func(t *testing.T) {
		forEachHolder(t, func(t *testing.T, h holder) {
			for helper, more := range map[string]*api.AccessScope{
				"CategoryAccess": categoriesNamed("c"), "VersionAccess": document360.VersionAccess("v3"), "LanguageAccess": languagesOfVersions("v3"),
			} {
				scope := h.access().scope
				if scope.AccessLevel == more.AccessLevel {
					continue
				}
				appendGrants(more)(scope)
				assert.ErrorContains(t, h.editScope(scope), helper+" grants them, but replaces this scope's grants, and may replace those of a reader's groups; "+
					"a separate group keeps both, but may give nothing to a reader above level 0, and keeps members who leave their other groups")
			}
			assert.Zero(t, h.fake.Stats().Writes)
		})
	})
	t.Run("CategoryAccess replaces the grants", func(t *testing.T) {
		forEachHolder(t, func(t *testing.T, h holder) {
			before := h.access()
			require.NoError(t, h.editScope(categoriesNamed("c")))
			assert.Equal(t, access{categoriesNamed("c"), before.ids}, h.access())
		})
	})
	t.Run("a separate group keeps both", func(t *testing.T) {
		forEachHolder(t, func(t *testing.T, h holder) {
			client, before := h.fake.Client(), h.access()
			members := []string{h.id}
			if h.isGroup {
				members = before.ids
			}
			separate, err := client.AddReaderGroup(t.Context(), api.AddReaderGroupRequest{Title: "More", AssociatedReaders: members, AccessScope: categoriesNamed("c")})
			require.NoError(t, err)
			want := before
			if !h.isGroup {
				want.ids = slices.Concat(before.ids, []string{separate})
			}
			assert.Equal(t, want, h.access())

			require.NoError(t, client.RemoveGroupMembers(t.Context(), "g", h.fake.Readers()...))
			assert.Equal(t, members, membersOf(h.fake, separate), "it keeps those who leave their other groups")
		})
	})
}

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
