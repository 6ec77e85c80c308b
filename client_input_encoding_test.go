package document360_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/document360/document360"
	"github.com/document360/document360/api"
	"github.com/document360/document360/document360test"
)

var otherEncodings = map[string]string{
	"Windows-1252":             "Ren\xe9e",
	"a no-break space in it":   "r0\xa0",
	"a line of UTF-16":         "\x00r\x000\x00",
	"UTF-16 with its mark":     "\xff\xfer\x000\x00",
	"a letter that is cut off": "Ren\xc3",
}

// assertNotUTF8 checks that err names exactly these fields, each for its encoding.
func assertNotUTF8(t *testing.T, err error, fields ...string) {
	t.Helper()
	require.Equal(t, fields, badFields(t, err))
	var invalid *document360.ValidationError
	require.ErrorAs(t, err, &invalid)
	for _, field := range invalid.Fields {
		assert.Contains(t, field.Problem, "save the file that it came from as UTF-8")
	}
}

func TestAnArgumentInAnotherEncodingIsRefused(t *testing.T) {
	for name, bad := range otherEncodings {
		withCrowd(t, name, 1, func(t *testing.T, fake *document360test.Fake, c *document360.Client) {
			ctx, address := t.Context(), bad+"@example.com"
			validGroup := api.UpdateReaderGroupRequest{Title: "T", AccessScope: document360.NoAccess()}
			members := []api.Reader{{ReaderID: "r0"}, {ReaderID: bad}}

			assertNotUTF8(t, second(c.UpdateReader(ctx, bad, validUpdate())), "readerId")
			assertNotUTF8(t, second(c.DeleteReader(ctx, bad)), "readerId")
			assertNotUTF8(t, second(c.FindReader(ctx, address)), "emailOrID")
			assertNotUTF8(t, second(c.EditReader(ctx, bad, rename)), "emailOrID")
			assertNotUTF8(t, failure(c.ListReaders(ctx, &document360.ListReadersOptions{SearchEmail: bad})), "SearchEmail")
			assertNotUTF8(t, second(c.DeleteJWTReaders(ctx, "r0@example.com", address)), "emailIds[1]")
			assertNotUTF8(t, second(c.GetReaderGroup(ctx, bad)), "groupId")
			assertNotUTF8(t, second(c.FindReaderGroup(ctx, bad)), "title")
			assertNotUTF8(t, second(c.UpdateReaderGroup(ctx, bad, validGroup)), "groupId")
			assertNotUTF8(t, c.EditReaderGroup(ctx, bad, retitle("T")), "groupId")
			assertNotUTF8(t, second(c.DeleteReaderGroup(ctx, bad)), "groupId")
			assertNotUTF8(t, c.AddGroupMembers(ctx, bad, members...), "groupId", "readers[1].reader_id")
			assertNotUTF8(t, c.RemoveGroupMembers(ctx, bad, members...), "groupId", "readers[1].reader_id")
			assertNotUTF8(t, failure(c.ListCategories(ctx, bad, bad)), "versionID", "languageCode")
			assertNotUTF8(t, second(c.FindCategory(ctx, bad, bad, "Admin", bad)), "version", "languageCode", "path[1]")
			assertNotUTF8(t, second(c.FindTeamAccount(ctx, address)), "email")
			assertNotUTF8(t, second(document360.NewClient(bad)), "token")
			assert.ErrorContains(t, second(document360.NewClient("t", document360.WithBaseURL("http://127.0.0.1/"+bad))), "base URL is not UTF-8")
			assert.Zero(t, requests(fake))
		})
	}
}

func TestABodyInAnotherEncodingIsRefused(t *testing.T) {
	for name, bad := range otherEncodings {
		withCrowd(t, name, 1, func(t *testing.T, fake *document360test.Fake, c *document360.Client) {
			ctx, ids := t.Context(), []string{"good", bad}

			scope := document360.CategoryAccess(api.CategoryScope{ProjectVersionID: "v1", CategoryID: bad, LanguageCode: "en"})
			update := api.UpdateReaderRequest{FirstName: &bad, LastName: &bad, AssociatedReaderGroups: ids, AccessScope: scope}
			updateFields := []string{"access_scope.categories[0].category_id", "associated_reader_groups[1]", "first_name", "last_name"}
			assertNotUTF8(t, second(c.UpdateReader(ctx, "r0", update)), updateFields...)

			add := api.AddReaderRequest{EmailID: bad + "@example.com", InvitedBy: bad, LastName: &bad, SchemeName: &bad, AccessScope: document360.VersionAccess(bad)}
			addFields := []string{"access_scope.project_versions[0]", "email_id", "invited_by", "last_name", "scheme_name"}
			assertNotUTF8(t, second(c.AddReader(ctx, add)), addFields...)
			_, _, err := c.EnsureReader(ctx, add, nil)
			assertNotUTF8(t, err, addFields...)
			assertNotUTF8(t, ensure(ctx, c, "r0@example.com"+bad, nil), "email_id")

			newGroup := api.AddReaderGroupRequest{Title: bad, Description: &bad, AssociatedReaders: ids, AssociatedInvitedSSOUsers: ids, AccessScope: document360.NoAccess()}
			groupUpdate := api.UpdateReaderGroupRequest{Title: bad, Description: &bad, AssociatedReaders: ids, AssociatedInvitedSSOUsers: ids, AccessScope: document360.NoAccess()}
			groupFields := []string{"associated_invited_sso_users[1]", "associated_readers[1]", "description", "title"}
			assertNotUTF8(t, second(c.AddReaderGroup(ctx, newGroup)), groupFields...)
			assertNotUTF8(t, second(c.UpdateReaderGroup(ctx, "g1", groupUpdate)), groupFields...)
			assert.Zero(t, requests(fake))

			edit := func(_ api.Reader, next *api.UpdateReaderRequest) error {
				*next = update
				return nil
			}
			assertNotUTF8(t, second(c.EditReader(ctx, "r0", edit)), updateFields...)
			assertNotUTF8(t, ensure(ctx, c, "r0@example.com", edit), updateFields...)
			assertNotUTF8(t, c.EditReaderGroup(ctx, "g1", func(_ api.ReaderGroup, next *api.UpdateReaderGroupRequest) error {
				*next = groupUpdate
				return nil
			}), groupFields...)
			assert.Zero(t, fake.Stats().Writes)
		})
	}
}

func TestAPlanRefusesOnlyTheReaderWithTextInAnotherEncoding(t *testing.T) {
	withCrowd(t, "", 2, func(t *testing.T, fake *document360test.Fake, client *document360.Client) {
		names := map[string]string{"r0": "Ren\xe9e", "r1": "Renée"}
		plan, err := client.PlanEdits(t.Context(), func(r api.Reader, next *api.UpdateReaderRequest) error {
			next.FirstName = new(names[r.ReaderID])
			return nil
		})
		require.NoError(t, err)
		require.Len(t, plan.Refused(), 1)
		assertNotUTF8(t, plan.Refused()[0].Err, "first_name")
		require.NoError(t, failure(client.Apply(t.Context(), plan)))
		assert.Equal(t, "First", fake.Readers()[0].FirstName)
		assert.Equal(t, "Renée", fake.Readers()[1].FirstName)
	})
}

func TestUTF8InAnyScriptArrivesWhole(t *testing.T) {
	for _, text := range []string{"Renée", "Дарья", "李小龍", "مريم", "अनन्या", "𠮷田", "Ren\uFFFDe"} {
		withCrowd(t, text, 0, func(t *testing.T, fake *document360test.Fake, client *document360.Client) {
			req := signUp(text + "@example.com")
			req.FirstName = &text
			require.NoError(t, second(client.AddReader(t.Context(), req)))
			require.NoError(t, second(client.EditReader(t.Context(), req.EmailID, func(_ api.Reader, next *api.UpdateReaderRequest) error {
				next.LastName = &text
				return nil
			})))
			stored := fake.Readers()[0]
			assert.Equal(t, []string{req.EmailID, text, text}, []string{stored.Email, stored.FirstName, stored.LastName})
		})
	}
}

func TestAZeroByteThatTheServiceHoldsStopsNoEdit(t *testing.T) {
	const damaged = "A\x00d\x00a"
	withCrowd(t, "", 0, func(t *testing.T, fake *document360test.Fake, client *document360.Client) {
		ctx := t.Context()
		reader := api.Reader{ReaderID: "r0", Email: damaged + "@example.com", LastName: damaged, AccessScope: document360.ProjectAccess()}
		fake.SeedReaders(reader)
		fake.SeedGroups(api.ReaderGroup{ReaderGroupID: "g3", Title: damaged, Description: damaged, AccessScope: document360.NoAccess()})

		require.NoError(t, client.AddGroupMembers(ctx, "g3", reader))
		require.NoError(t, client.EditReaderGroup(ctx, "g3", retitle("Mended")))
		require.NoError(t, second(client.EditReader(ctx, "r0", rename)))
		assert.Equal(t, 3, fake.Stats().Writes)
		assert.Equal(t, damaged, fake.Readers()[0].LastName)

		assertNotUTF8(t, second(client.EditReader(ctx, "r0", func(_ api.Reader, next *api.UpdateReaderRequest) error {
			next.LastName = new("B\x00o")
			return nil
		})), "last_name")
	})
}
