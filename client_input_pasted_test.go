package document360_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/document360/document360"
	"github.com/document360/document360/api"
	"github.com/document360/document360/api/lookup"
	"github.com/document360/document360/document360test"
)

func TestPastedInput(t *testing.T) {
	for _, junk := range []string{"\uFEFF", "\u200B", " \uFEFF\t", "\u00A0", "\u202A\u200E", "\u2060\u00AD", "\r\n", "\x00", "\u3164"} {
		paste := func(text string) string { return junk + text + junk }
		fake := withCategories()
		fake.SeedProjectVersions(lookup.ProjectVersion{ID: "v1"})
		fake.SeedReaders(people(2)...)
		fake.SeedTeamAccounts(lookup.TeamAccount{UserID: "admin", EmailID: "admin@example.com"})
		client, ctx := fake.Client(), t.Context()

		assert.NoError(t, second(client.FindReader(ctx, paste("r0@example.com"))))
		assert.NoError(t, second(client.FindReader(ctx, paste("r0"))))
		assert.NoError(t, second(client.EditReader(ctx, paste("r0@example.com"), rename)))
		assert.NoError(t, ensure(ctx, client, paste("r0@example.com"), nil))
		assert.NoError(t, second(client.FindTeamAccount(ctx, paste("admin@example.com"))))
		assert.NoError(t, second(client.FindCategory(ctx, paste("v2"), paste("en"), paste("Admin"), paste("Users"))))
		assert.NoError(t, failure(client.ListCategories(ctx, versionID, paste("en"))))
		for search, want := range map[string]int{paste("r0@"): 1, junk: 0} {
			found, errs := collect(client.ListReaders(ctx, &document360.ListReadersOptions{SearchEmail: search}))
			assert.Empty(t, errs)
			assert.Len(t, found, want, "%q", search)
		}

		req, emails := signUp(paste("ada@example.com")), []string{paste("r1@example.com")}
		req.FirstName = new(paste("Ada"))
		require.NoError(t, second(client.AddReader(ctx, req)))
		require.NoError(t, ensure(ctx, client, paste("bo@example.com"), nil))
		require.NoError(t, second(client.DeleteJWTReaders(ctx, emails...)))
		var stored []string
		for _, r := range fake.Readers() {
			stored = append(stored, r.FirstName+" "+r.Email)
		}
		assert.Equal(t, []string{"Renamed r0@example.com", "Ada ada@example.com", " bo@example.com"}, stored)
		assert.Equal(t, []string{paste("Ada"), paste("r1@example.com")}, []string{*req.FirstName, emails[0]}, "the caller's values stay")

		require.NoError(t, second(client.AddReaderGroup(ctx, api.AddReaderGroupRequest{Title: paste("Team"), AccessScope: document360.NoAccess()})))
		team, err := client.FindReaderGroup(ctx, paste("team"))
		require.NoError(t, err)
		assert.Equal(t, "Team", team.Title)

		assert.Equal(t, []string{"emailOrID"}, badFields(t, second(client.FindReader(ctx, junk))))
		assert.Equal(t, []string{"emailIds[0]"}, badFields(t, second(client.DeleteJWTReaders(ctx, junk))))
		assert.NoError(t, second(document360.NewClient(paste("token"), document360.WithBaseURL(paste("http://127.0.0.1")))))
	}
}

func TestWhatWasStoredWithJunkIsStillFound(t *testing.T) {
	fake := document360test.New()
	fake.SeedReaders(api.Reader{Email: "\uFEFFada@example.com"})
	fake.SeedGroups(api.ReaderGroup{Title: "Team\u200B"})
	for _, email := range []string{"ada@example.com", "\uFEFFada@example.com"} {
		assert.NoError(t, second(fake.Client().FindReader(t.Context(), email)))
	}
	assert.NoError(t, second(fake.Client().FindReaderGroup(t.Context(), "Team\u200B")))
}

func TestInvisibleCharactersThatBelongToANameStay(t *testing.T) {
	fake := document360test.New()
	for _, title := range []string{"a\u200Cb", "Love \u2764\uFE0F", "Wales \U0001F3F4\U000E0067\U000E0062\U000E0077\U000E006C\U000E0073\U000E007F"} {
		id, err := fake.Client().AddReaderGroup(t.Context(), api.AddReaderGroupRequest{Title: title, AccessScope: document360.NoAccess()})
		require.NoError(t, err)
		stored, _ := fake.Group(id)
		assert.Equal(t, title, stored.Title)
	}
}

func TestAPastedIDIsNotNotFound(t *testing.T) {
	fake := document360test.New()
	fake.SeedGroups(group("g", "r"))
	client, ctx := fake.Client(), t.Context()
	for _, err := range []error{
		second(client.DeleteReader(ctx, "\uFEFFr")), second(client.UpdateReader(ctx, "r ", validUpdate())),
		second(client.DeleteReaderGroup(ctx, "\uFEFFg")), second(client.GetReaderGroup(ctx, "g\n")),
		client.RemoveGroupMembers(ctx, "g", api.Reader{ReaderID: "\uFEFFr"}), client.RemoveGroupMembers(ctx, " g", api.Reader{ReaderID: "r"}),
	} {
		assert.ErrorContains(t, err, "pass the ID without them")
		assert.NotErrorIs(t, err, document360.ErrNotFound)
	}
}

func TestAPaddedIDIsRefusedInAnyListOrGrant(t *testing.T) {
	for _, id := range []string{"g1 ", "\uFEFFg1", "g1\r\n", "\u200B"} {
		withCrowd(t, "", 1, func(t *testing.T, fake *document360test.Fake, client *document360.Client) {
			ctx, padded := t.Context(), badText{fix: "pass the ID without them"}
			add := signUp("new@example.com")
			add.InvitedBy, add.AssociatedReaderGroups = id, []string{id}
			padded.assertNamed(t, second(client.AddReader(ctx, add)), "invited_by", "associated_reader_groups[0]")
			padded.assertNamed(t, second(client.UpdateReaderGroup(ctx, "g1", groupWith("T", document360.NoAccess(), id))), "associated_readers[0]")
			padded.assertNamed(t, client.AddGroupMembers(ctx, "g1", api.Reader{ReaderID: id}), "readers[0].reader_id")
			assert.Zero(t, requests(fake))
			padded.assertNamed(t, second(client.EditReader(ctx, "r0", join(id))), "associated_reader_groups[1]")
			padded.assertNamed(t, client.RemoveGroupMembers(ctx, "g1", api.Reader{ReaderID: id, Email: "r0@example.com"}), "readers[0].reader_id")
			assert.Zero(t, fake.Stats().Writes)

			for _, call := range scopeCalls {
				for field, scope := range map[string]*api.AccessScope{
					"project_versions[0]":        document360.VersionAccess(id),
					"categories[0].category_id":  categoriesNamed(id),
					"languages[0].language_code": document360.LanguageAccess(api.LanguageScope{ProjectVersionID: "v", LanguageCode: id}),
				} {
					padded.assertNamed(t, call.send(ctx, readerAndGroupWith(document360.NoAccess()).Client(), scope), "access_scope."+field)
				}
			}
		})
	}
}

func TestAnEditMayKeepOrDropAPaddedIDThatTheServiceHolds(t *testing.T) {
	fake := document360test.New()
	fake.SeedReaders(api.Reader{ReaderID: "r", AssociatedReaderGroups: []string{"old "}, AccessScope: document360.VersionAccess("v1 ")})
	fake.SeedGroups(group("g", "member "))
	client, ctx := fake.Client(), t.Context()
	require.NoError(t, second(client.EditReader(ctx, "r", setScope(document360.VersionAccess("v2", "v1 ")))))
	require.NoError(t, client.AddGroupMembers(ctx, "g", api.Reader{ReaderID: "r"}))
	require.NoError(t, client.RemoveGroupMembers(ctx, "g", api.Reader{ReaderID: "member "}))
	assert.Equal(t, api.Reader{ReaderID: "r", AssociatedReaderGroups: []string{"old ", "g"}, AccessScope: document360.VersionAccess("v2", "v1 ")}, fake.Readers()[0])
	assert.Equal(t, []string{"r"}, membersOf(fake, "g"))
}

func TestAnAddressThatOnlyLooksLikeSomeonesIsRefusedUnlessAReaderHasIt(t *testing.T) {
	for inside, words := range map[string]string{
		"\u200B": "U+200B", " ": "U+0020", "\u00A0": "U+00A0", "\u00AD": "U+00AD", "\uFE0F": "U+FE0F", "\U000E0061": "U+E0061", "\uFFFD": "holds U+FFFD",
	} {
		withCrowd(t, words, 2, func(t *testing.T, fake *document360test.Fake, client *document360.Client) {
			ctx, odd := t.Context(), "r0"+inside+"@example.com"
			for _, err := range []error{
				second(client.FindReader(ctx, odd)), second(client.EditReader(ctx, odd, rename)), second(client.FindTeamAccount(ctx, odd)),
				second(client.AddReader(ctx, signUp(odd))), ensure(ctx, client, odd, nil), second(client.DeleteJWTReaders(ctx, "r1@example.com", odd)),
			} {
				assert.Len(t, badFields(t, err), 1)
				assert.ErrorContains(t, err, words)
				assert.NotErrorIs(t, err, document360.ErrNotFound)
			}
			assert.Zero(t, fake.Stats().Writes)

			fake.SeedReaders(api.Reader{ReaderID: "odd", Email: odd, AccessScope: document360.NoAccess()})
			require.NoError(t, second(client.FindReader(ctx, odd)))
			require.NoError(t, second(client.EditReader(ctx, odd, rename)))
			require.NoError(t, ensure(ctx, client, odd, join("g2")))
			require.NoError(t, second(client.DeleteJWTReaders(ctx, odd)))
			assert.Equal(t, people(2), fake.Readers())
		})
	}
}
