package document360_test

import (
	"errors"
	"net/url"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/document360/document360"
	"github.com/document360/document360/api"
)

func TestBadInputIsNamedAndNotSent(t *testing.T) {
	c, got := script(t, done)
	ctx := t.Context()
	refused := func(err error, fields ...string) {
		t.Helper()
		assert.Equal(t, fields, badFields(t, err))
	}
	withScope := func(scope *api.AccessScope) error {
		return second(c.UpdateReader(ctx, "id", api.UpdateReaderRequest{AssociatedReaderGroups: []string{}, AccessScope: scope}))
	}

	refused(second(c.UpdateReader(ctx, "", api.UpdateReaderRequest{SSOUserType: new(api.SSOUserType(99))})),
		"readerId", "associated_reader_groups", "sso_user_type", "access_scope")
	refused(withScope(&api.AccessScope{AccessLevel: 99}), "access_scope.access_level")
	refused(withScope(document360.CategoryAccess()), "access_scope.categories")
	refused(withScope(document360.LanguageAccess()), "access_scope.languages")
	refused(withScope(document360.VersionAccess()), "access_scope.project_versions")
	refused(withScope(document360.VersionAccess("v", " ")), "access_scope.project_versions[1]")
	refused(withScope(document360.CategoryAccess(api.CategoryScope{LanguageCode: "en"})),
		"access_scope.categories[0].project_version_id", "access_scope.categories[0].category_id")
	refused(second(c.AddReader(ctx, api.AddReaderRequest{EmailID: "ada@", AssociatedReaderGroups: []string{""}})),
		"email_id", "invited_by", "associated_reader_groups[0]", "access_scope")
	_, _, err := c.EnsureReader(ctx, api.AddReaderRequest{EmailID: "ada@", AssociatedReaderGroups: []string{""}}, nil)
	refused(err, "email_id", "invited_by", "associated_reader_groups[0]", "access_scope")
	refused(second(c.FindTeamAccount(ctx, " ")), "email")
	refused(second(c.AddReaderGroup(ctx, api.AddReaderGroupRequest{Title: "R&D", AssociatedReaders: []string{""}})),
		"title", "associated_readers[0]", "access_scope")
	refused(second(c.DeleteJWTReaders(ctx)), "emailIds")
	refused(second(c.DeleteJWTReaders(ctx, "a@example.com", "")), "emailIds[1]")
	refused(second(c.FindReaderGroup(ctx, " ")), "title")
	refused(second(c.FindCategory(ctx, "", " ")), "version", "languageCode", "path")
	refused(second(c.FindCategory(ctx, "v", "en", "A", "")), "path[1]")
	refused(second(c.PlanEdits(ctx, nil)), "edit")
	_, errs := collect(c.Apply(ctx, nil))
	refused(errors.Join(errs...), "plan")

	for _, id := range []string{"", " ", ".", "..", "groups", "Groups", "JWT", "jwt"} {
		refused(second(c.UpdateReader(ctx, id, validUpdate())), "readerId")
		refused(second(c.DeleteReader(ctx, id)), "readerId")
		refused(second(c.EditReader(ctx, id, nil)), "emailOrID", "edit")
		refused(second(c.FindReader(ctx, id)), "emailOrID")
		refused(c.EditReaderGroup(ctx, id, nil), "groupId", "edit")
		refused(failure(c.ListCategories(ctx, id, "en")), "versionID")
		refused(second(c.GetReaderGroup(ctx, id)), "groupId")
		refused(second(c.DeleteReaderGroup(ctx, id)), "groupId")
		refused(second(c.UpdateReaderGroup(ctx, id, api.UpdateReaderGroupRequest{})), "groupId", "title", "associated_readers", "access_scope")
		refused(c.AddGroupMembers(ctx, id, api.Reader{}), "groupId", "readers[0].reader_id")
	}
	assert.Empty(t, *got)
}

func TestAnyOtherIDStaysOneSegment(t *testing.T) {
	client, got := script(t, done)
	for _, id := range []string{"a/b", "../groups", "groups/g1", "%2e%2e", "a?b=c", "a#b", "a b", `a\b`, "...", "a:b", "//h", "é", "a;b,c+d\n"} {
		require.NoError(t, second(client.UpdateReader(t.Context(), id, validUpdate())))
		segment, ok := strings.CutPrefix((*got)[len(*got)-1].RequestURI, "/base/v2/Readers/")
		require.True(t, ok, id)
		assert.False(t, strings.ContainsAny(segment, "/?#"), segment)
		unescaped, err := url.PathUnescape(segment)
		require.NoError(t, err)
		assert.Equal(t, id, unescaped)
	}
}

func TestAnEmptyListIsSent(t *testing.T) {
	client, got := script(t, done)
	require.NoError(t, second(client.UpdateReader(t.Context(), "id",
		api.UpdateReaderRequest{AssociatedReaderGroups: []string{}, AccessScope: document360.NoAccess()})))
	assert.JSONEq(t, `{"associated_reader_groups":[],"access_scope":{"access_level":0}}`, (*got)[0].body)
	require.NoError(t, second(client.UpdateReaderGroup(t.Context(), "id", groupWith("T", document360.ArticleAccess()))))
	assert.JSONEq(t, `{"title":"T","associated_readers":[],"associated_invited_sso_users":[],"access_scope":{"access_level":5}}`, (*got)[1].body)
}

func TestAGroupsUpdateNeedsBothListsOfMembers(t *testing.T) {
	const fix = ": to keep the members, use EditReaderGroup; to remove them all, pass an empty slice"
	client, got := script(t, done)
	for want, lists := range map[string][2][]string{
		"associated_readers is nil, and so is associated_invited_sso_users": {nil, nil},
		"associated_readers is nil":                                         {nil, {"r"}},
		"associated_invited_sso_users is nil":                               {{"r"}, nil},
	} {
		req := api.UpdateReaderGroupRequest{Title: "T", AssociatedReaders: lists[0], AssociatedInvitedSSOUsers: lists[1], AccessScope: document360.NoAccess()}
		assert.EqualError(t, second(client.UpdateReaderGroup(t.Context(), "g", req)), "document360: update reader group: "+want+fix)
	}
	assert.Empty(t, *got)
}

func TestAnErrorNamesTwentyFieldsAndCountsTheRest(t *testing.T) {
	client, _ := script(t, done)
	for blanks, ending := range map[int]string{20: "remove the entry", 21: "remove the entry; and 1 more", 10_000: "remove the entry; and 9980 more"} {
		req := validUpdate()
		req.AssociatedReaderGroups = make([]string, blanks)
		_, err := client.UpdateReader(t.Context(), "r", req)
		assert.Len(t, badFields(t, err), blanks)
		assert.Equal(t, 20, strings.Count(err.Error(), "is blank"))
		assert.True(t, strings.HasSuffix(err.Error(), ending), "%v", err)
	}
}

func listOf[T any](item *rapid.Generator[T]) *rapid.Generator[[]T] {
	return rapid.OneOf(rapid.Just[[]T](nil), rapid.SliceOfN(item, 0, 2))
}

func firstUnknownLevel() api.AccessLevel {
	level := api.AccessLevelNone
	for level.Valid() {
		level++
	}
	return level
}

func anyScope(word *rapid.Generator[string]) *rapid.Generator[*api.AccessScope] {
	return rapid.Ptr(rapid.Custom(func(t *rapid.T) api.AccessScope {
		return api.AccessScope{
			AccessLevel:     api.AccessLevel(rapid.Int32Range(-1, int32(firstUnknownLevel())).Draw(t, "level")),
			ProjectVersions: listOf(word).Draw(t, "versions"),
			Categories: listOf(rapid.Custom(func(t *rapid.T) api.CategoryScope {
				return api.CategoryScope{ProjectVersionID: word.Draw(t, "v"), CategoryID: word.Draw(t, "c"), LanguageCode: word.Draw(t, "l")}
			})).Draw(t, "categories"),
			Languages: listOf(rapid.Custom(func(t *rapid.T) api.LanguageScope {
				return api.LanguageScope{ProjectVersionID: word.Draw(t, "v"), LanguageCode: word.Draw(t, "l")}
			})).Draw(t, "languages"),
		}
	}), true)
}

// The SDK sends exactly what the spec allows, less a scope whose lists do not fit its level,
// which OpenAPI 3.0 cannot say without harming generated code.
func TestTheRulesAgreeWithTheSpec(t *testing.T) {
	schemas := loadSpec(t).Components.Schemas
	client, _ := script(t, done)
	word := rapid.SampledFrom([]string{"a", "b", "c", "d", "e", "f", "g", "h", "i", ""})
	verdicts := map[bool]int{}
	rapid.Check(t, func(rt *rapid.T) {
		for range 60 {
			req := api.UpdateReaderRequest{
				FirstName:              rapid.Ptr(word, true).Draw(rt, "name"),
				AssociatedReaderGroups: listOf(word).Draw(rt, "groups"),
				AccessScope:            anyScope(word).Draw(rt, "scope"),
				SSOUserType:            (*api.SSOUserType)(rapid.Ptr(rapid.Int32Range(-1, 3), true).Draw(rt, "sso")),
			}
			allowed := schemas["UpdateReaderRequest"].Value.VisitJSON(fromJSON[any](rt, toJSON(rt, req))) == nil
			allowed = allowed && fitsItsLevel(req.AccessScope)
			_, err := client.UpdateReader(t.Context(), "id", req)
			require.Equal(rt, allowed, err == nil, "%s: %v", toJSON(rt, req), err)
			verdicts[allowed]++
		}
	})
	tried := verdicts[true] + verdicts[false] // 6,000, or fewer with -short
	assert.Greater(t, min(verdicts[true], verdicts[false]), tried/120)

	for r := rune(' '); r < 256; r++ {
		title := "a" + string(r)
		_, err := client.UpdateReaderGroup(t.Context(), "id", groupWith(title, document360.NoAccess()))
		assert.Equal(t, schemas["GroupTitle"].Value.VisitJSON(title) == nil, err == nil, title)
	}
}
