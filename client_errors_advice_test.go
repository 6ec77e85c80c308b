package document360_test

import (
	"io"
	"net/http"
	"regexp"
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

// offered returns the first choice that an error lists after the words.
func offered(t *testing.T, err error, after string) string {
	require.Error(t, err)
	match := regexp.MustCompile(after + ` \[?"([^"]*)"`).FindStringSubmatch(err.Error())
	require.NotNil(t, match, "%v", err)
	return match[1]
}

func TestTheChoicesInAnErrorAreAccepted(t *testing.T) {
	fake := withCategories()
	fake.SeedReaders(api.Reader{ReaderID: "twin", Email: "a@example.com", AccessScope: document360.NoAccess()}, api.Reader{Email: "A@example.com"})
	fake.SeedGroups(api.ReaderGroup{ReaderGroupID: "g1", Title: "team"}, api.ReaderGroup{Title: "TEAM"})
	fake.SeedTeamAccounts(lookup.TeamAccount{UserID: "u1", EmailID: "a@example.com"}, lookup.TeamAccount{EmailID: "a@example.com"})
	client, ctx := fake.Client(), t.Context()

	id := offered(t, second(client.FindCategory(ctx, "v2", "en", "Admin", "Billing", "Faq")), "IDs")
	for _, path := range [][]string{{"Admin", "Billing", id}, {id}, {"Admin", id}} {
		scope, err := client.FindCategory(ctx, "v2", "en", path...)
		require.NoError(t, err)
		assert.Equal(t, "faq1", scope.CategoryID)
	}
	assert.ErrorIs(t, second(client.FindCategory(ctx, "v2", "en", "Billing", id)), document360.ErrNotFound, "it is not below that one")

	version := offered(t, second(client.FindCategory(ctx, "beta", "en", "Admin")), "IDs")
	assert.ErrorContains(t, second(client.FindCategory(ctx, version, "en", "Admin")), `version "Beta" has no category`)
	language := offered(t, second(client.FindCategory(ctx, "v2", "pt", "Conta")), "it has")
	category := offered(t, second(client.FindCategory(ctx, "v2", language, "Konta")), "it has")
	assert.NoError(t, second(client.FindCategory(ctx, "v2", language, category)))

	team, err := client.FindReaderGroup(ctx, offered(t, second(client.FindReaderGroup(ctx, "Team")), "IDs"))
	require.NoError(t, err)
	assert.Equal(t, "g1", team.ReaderGroupID)

	reader := offered(t, ensure(ctx, client, "a@example.com", nil), "IDs")
	assert.NoError(t, second(client.FindReader(ctx, reader)))
	assert.NoError(t, second(client.EditReader(ctx, reader, rename)))

	req := signUp("new@example.com")
	req.InvitedBy = offered(t, second(client.FindTeamAccount(ctx, "a@example.com")), "IDs")
	assert.NoError(t, second(client.AddReader(ctx, req)))
}

func TestTheAdviceInAnErrorWorks(t *testing.T) {
	ctx := t.Context()
	t.Run("an opaque reader", func(t *testing.T) {
		fake := document360test.New()
		fake.SeedReaders(api.Reader{ReaderID: "r", AccessScope: document360.ArticleAccess()})
		fake.SeedGroups(group("g"))
		assert.ErrorContains(t, second(fake.Client().EditReader(ctx, "r", join("g"))), "level 5: make the change in the portal; "+
			"AddGroupMembers and RemoveGroupMembers can still change this reader's groups; set next.AccessScope to another level only to give up those grants")
		require.NoError(t, fake.Client().AddGroupMembers(ctx, "g", fake.Readers()...))
		assert.Equal(t, api.Reader{ReaderID: "r", AssociatedReaderGroups: []string{"g"}, AccessScope: document360.ArticleAccess()}, fake.Readers()[0])
	})
	t.Run("an opaque group without a title", func(t *testing.T) {
		fake := document360test.New()
		fake.SeedGroups(api.ReaderGroup{ReaderGroupID: "g", AccessScope: document360.ArticleAccess()})
		fake.SeedReaders(people(2)...)
		client := fake.Client()
		assert.ErrorContains(t, client.AddGroupMembers(ctx, "g", people(1)...), "level 5: make the change in the portal, "+
			"or edit each reader's groups; give the group another level only to give up those grants")
		require.NoError(t, second(client.EditReader(ctx, "r1", join("g"))))
		relevel := setGroupScope(document360.ProjectAccess())
		assert.ErrorContains(t, client.EditReaderGroup(ctx, "g", relevel), "give the group one")
		require.NoError(t, client.EditReaderGroup(ctx, "g", func(current api.ReaderGroup, next *api.UpdateReaderGroupRequest) error {
			next.Title = "T"
			return relevel(current, next)
		}))
		assert.NoError(t, client.AddGroupMembers(ctx, "g", people(1)...))
	})
	t.Run("a list that the reply lacks", followTheAdviceOnAnUnreadList)
	t.Run("a blank entry from the service", func(t *testing.T) {
		fake := document360test.New()
		fake.SeedReaders(api.Reader{ReaderID: "r", AccessScope: document360.VersionAccess("v", "")})
		assert.ErrorContains(t, second(fake.Client().EditReader(ctx, "r", rename)), "remove the entry")
		assert.NoError(t, second(fake.Client().EditReader(ctx, "r", rescope(func(s *api.AccessScope) { s.ProjectVersions = s.ProjectVersions[:1] }))))
	})
	t.Run("one deleted reader among many", func(t *testing.T) {
		fake := document360test.New()
		fake.SeedReaders(people(39)...)
		fake.SeedGroups(group("g", "r0"))
		client, stale := fake.Client(), []string{"r1", "r39"}
		for _, err := range []error{
			client.AddGroupMembers(ctx, "g", people(40)...),
			second(client.AddReaderGroup(ctx, api.AddReaderGroupRequest{Title: "T", AssociatedReaders: stale, AccessScope: document360.NoAccess()})),
			second(client.UpdateReaderGroup(ctx, "g", groupWith("T", document360.NoAccess(), stale...))),
			client.EditReaderGroup(ctx, "g", func(_ api.ReaderGroup, next *api.UpdateReaderGroupRequest) error {
				next.AssociatedReaders = stale
				return nil
			}),
		} {
			assert.ErrorIs(t, err, document360.ErrNotFound)
			assert.Regexp(t, "nobody was added.*list the readers again", err)
		}
		assert.Equal(t, []string{"r0"}, membersOf(fake, "g"))
		listed, _ := collect(client.ListReaders(ctx, nil))
		require.NoError(t, client.AddGroupMembers(ctx, "g", listed...))
		assert.Len(t, membersOf(fake, "g"), 39)
	})
	t.Run("a blank token", func(t *testing.T) {
		assert.ErrorContains(t, second(document360.NewClient("")), "a v2 token, not a v3 key, under Settings > Knowledge base portal > API keys")
	})
}

// listingDeletedMembers returns a client for whom the group g has two members that
// are no readers, until a write to it succeeds.
func listingDeletedMembers(t *testing.T, fake *document360test.Fake) *document360.Client {
	isMended := false
	return fake.Client(through(func(r *http.Request) (*http.Response, error) {
		isFirstPage := r.URL.Query().Get("offSet") == "1" && strings.HasSuffix(r.URL.Path, "/g")
		if isFirstPage && !isMended {
			stale := group("g", "r0", "deleted")
			stale.AssociatedInvitedSSOUsers = []string{"withdrawn"}
			return &http.Response{StatusCode: 200, Body: io.NopCloser(strings.NewReader(result(toJSON(t, stale))))}, nil
		}
		resp, err := fake.HTTPClient().Transport.RoundTrip(r)
		if err == nil && r.Method == http.MethodPut && resp.StatusCode == 200 {
			isMended = true
		}
		return resp, err
	}))
}

func TestTheAdviceAboutADeletedMemberWorks(t *testing.T) {
	fake := document360test.New()
	fake.SeedReaders(people(2)...)
	fake.SeedGroups(group("g", "r0"))
	client, ctx, newcomer := listingDeletedMembers(t, fake), t.Context(), people(2)[1]

	stale, err := client.GetReaderGroup(ctx, "g")
	require.NoError(t, err)
	members := slices.Concat(stale.AssociatedReaders, []string{"r1"})
	for _, err := range []error{
		client.AddGroupMembers(ctx, "g", newcomer),
		second(client.UpdateReaderGroup(ctx, "g", groupWith("g", stale.AccessScope, members...))),
		client.EditReaderGroup(ctx, "g", func(_ api.ReaderGroup, next *api.UpdateReaderGroupRequest) error {
			next.AssociatedReaders = members
			return nil
		}),
	} {
		assert.ErrorIs(t, err, document360.ErrNotFound)
		assert.Regexp(t, "a member whom the group still lists.*RemoveGroupMembers", err)
	}
	_, err = client.AddReaderGroup(ctx, api.AddReaderGroupRequest{Title: "New", AssociatedReaders: members, AccessScope: stale.AccessScope})
	require.ErrorIs(t, err, document360.ErrNotFound)
	assert.NotContains(t, err.Error(), "still lists", "a new group lists nobody")

	deleted := []api.Reader{{ReaderID: "deleted"}, {ReaderID: "withdrawn"}}
	require.Error(t, client.RemoveGroupMembers(ctx, "g", deleted[0]), "they must go in one call")
	require.NoError(t, client.RemoveGroupMembers(ctx, "g", deleted...))
	require.NoError(t, client.AddGroupMembers(ctx, "g", newcomer))
	assert.Equal(t, []string{"r0", "r1"}, membersOf(fake, "g"))
}

func TestAListedReaderCanBeSentBack(t *testing.T) {
	for groups, accepted := range map[string]bool{`"associated_reader_groups":null,`: true, "": false} {
		client, got := script(t, `{"reader_id":"r",`+groups+`"access_scope":{"access_level":3},"last_login_at":"0001-01-01T00:00:00-05:00"}`, done)
		reader, err := client.FindReader(t.Context(), "r")
		require.NoError(t, err)
		assert.True(t, reader.LastLoginAt.IsZero())
		_, err = client.UpdateReader(t.Context(), "r", api.UpdateReaderRequest{AssociatedReaderGroups: reader.AssociatedReaderGroups, AccessScope: reader.AccessScope})
		if accepted {
			require.NoError(t, err)
			assert.Contains(t, (*got)[1].body, `"associated_reader_groups":[]`)
		} else {
			assert.Equal(t, []string{"associated_reader_groups"}, badFields(t, err))
		}
	}
}

func TestTheAdviceAboutAMemberInTheWrongListWorks(t *testing.T) {
	const advice = "an invited SSO reader belongs in associated_invited_sso_users"
	fake := document360test.New()
	fake.SeedReaders(api.Reader{ReaderID: "i", IsInviteSSOUser: true})
	fake.SeedGroups(group("g"))
	client, ctx := fake.Client(), t.Context()
	update := groupWith("g", document360.NoAccess(), "i")
	replace := func(_ api.ReaderGroup, next *api.UpdateReaderGroupRequest) error {
		*next = groupWith("g", document360.NoAccess(), "i")
		return nil
	}
	assert.ErrorContains(t, second(client.UpdateReaderGroup(ctx, "g", update)), advice)
	assert.ErrorContains(t, second(client.AddReaderGroup(ctx, api.AddReaderGroupRequest{Title: "T", AssociatedReaders: []string{"i"}, AccessScope: update.AccessScope})), advice)
	assert.ErrorContains(t, client.EditReaderGroup(ctx, "g", replace), advice)
	assert.ErrorContains(t, client.AddGroupMembers(ctx, "g", api.Reader{ReaderID: "i"}), advice)

	update.AssociatedReaders, update.AssociatedInvitedSSOUsers = []string{}, []string{"i"}
	require.NoError(t, second(client.UpdateReaderGroup(ctx, "g", update)))
	assert.Equal(t, []string{"i"}, membersOf(fake, "g"))
	assert.ErrorContains(t, client.EditReaderGroup(ctx, "g", replace), advice, "an edit that moves them to the wrong list")
}
