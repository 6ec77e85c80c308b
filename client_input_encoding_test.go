package document360_test

import (
	"maps"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/document360/document360"
	"github.com/document360/document360/api"
	"github.com/document360/document360/document360test"
)

// badText is a text that is refused, with the words of its fix.
type badText struct{ text, fix string }

const saveAsUTF8 = "save the file that it came from as UTF-8"

var badTexts = map[string]badText{
	"Windows-1252":             {"Ren\xe9e", saveAsUTF8},
	"a no-break space in it":   {"r0\xa0", saveAsUTF8},
	"a line of UTF-16":         {"\x00r\x000\x00", saveAsUTF8},
	"UTF-16 with its mark":     {"\xff\xfer\x000\x00", saveAsUTF8},
	"a letter that is cut off": {"Ren\xc3", saveAsUTF8},
	"one byte too long":        {strings.Repeat("a", 8193), "over the limit of 8,192 bytes"},
}

// assertNamed checks that err names exactly these fields, each with the text's fix.
func (b badText) assertNamed(t *testing.T, err error, fields ...string) {
	t.Helper()
	require.ElementsMatch(t, fields, badFields(t, err))
	var invalid *document360.ValidationError
	require.ErrorAs(t, err, &invalid)
	for _, field := range invalid.Fields {
		assert.Contains(t, field.Problem, b.fix)
	}
}

func TestABadTextIsRefusedAsAnArgument(t *testing.T) {
	for name, sample := range badTexts {
		bad := sample.text
		withCrowd(t, name, 1, func(t *testing.T, fake *document360test.Fake, c *document360.Client) {
			ctx, address := t.Context(), bad+"@example.com"
			validGroup := groupWith("T", document360.NoAccess())
			members := []api.Reader{{ReaderID: "r0"}, {ReaderID: bad}}

			sample.assertNamed(t, second(c.UpdateReader(ctx, bad, validUpdate())), "readerId")
			sample.assertNamed(t, second(c.DeleteReader(ctx, bad)), "readerId")
			sample.assertNamed(t, second(c.FindReader(ctx, address)), "emailOrID")
			sample.assertNamed(t, second(c.EditReader(ctx, bad, rename)), "emailOrID")
			sample.assertNamed(t, failure(c.ListReaders(ctx, &document360.ListReadersOptions{SearchEmail: bad})), "SearchEmail")
			sample.assertNamed(t, second(c.DeleteJWTReaders(ctx, "r0@example.com", address)), "emailIds[1]")
			sample.assertNamed(t, second(c.GetReaderGroup(ctx, bad)), "groupId")
			sample.assertNamed(t, second(c.FindReaderGroup(ctx, bad)), "title")
			sample.assertNamed(t, second(c.UpdateReaderGroup(ctx, bad, validGroup)), "groupId")
			sample.assertNamed(t, c.EditReaderGroup(ctx, bad, retitle("T")), "groupId")
			sample.assertNamed(t, second(c.DeleteReaderGroup(ctx, bad)), "groupId")
			sample.assertNamed(t, c.AddGroupMembers(ctx, bad, members...), "groupId", "readers[1].reader_id")
			sample.assertNamed(t, c.RemoveGroupMembers(ctx, bad, members...), "groupId", "readers[1].reader_id")
			sample.assertNamed(t, failure(c.ListCategories(ctx, bad, bad)), "versionID", "languageCode")
			sample.assertNamed(t, second(c.FindCategory(ctx, bad, bad, "Admin", bad)), "version", "languageCode", "path[1]")
			sample.assertNamed(t, second(c.FindTeamAccount(ctx, address)), "email")
			sample.assertNamed(t, ensure(ctx, c, address, nil), "email_id")
			sample.assertNamed(t, second(document360.NewClient(bad)), "token")
			assert.ErrorContains(t, second(document360.NewClient("t", document360.WithBaseURL("http://127.0.0.1/"+bad))), sample.fix)
			assert.Zero(t, requests(fake))
		})
	}
}

func TestABadTextIsRefusedInABody(t *testing.T) {
	unstorable := maps.Clone(badTexts)
	unstorable["U+FFFD"] = badText{"Ren\uFFFDe", "holds U+FFFD"}
	for name, sample := range unstorable {
		bad := sample.text
		withCrowd(t, name, 1, func(t *testing.T, fake *document360test.Fake, c *document360.Client) {
			ctx, ids := t.Context(), []string{"good", bad}

			scope := document360.CategoryAccess(api.CategoryScope{ProjectVersionID: "v1", CategoryID: bad, LanguageCode: "en"})
			update := api.UpdateReaderRequest{FirstName: &bad, LastName: &bad, AssociatedReaderGroups: ids, AccessScope: scope}
			updateFields := []string{"access_scope.categories[0].category_id", "associated_reader_groups[1]", "first_name", "last_name"}
			sample.assertNamed(t, second(c.UpdateReader(ctx, "r0", update)), updateFields...)

			add := api.AddReaderRequest{EmailID: "new@example.com", InvitedBy: bad, LastName: &bad, SchemeName: &bad, AccessScope: document360.VersionAccess(bad)}
			addFields := []string{"access_scope.project_versions[0]", "invited_by", "last_name", "scheme_name"}
			sample.assertNamed(t, second(c.AddReader(ctx, add)), addFields...)
			_, _, err := c.EnsureReader(ctx, add, nil)
			sample.assertNamed(t, err, addFields...)
			sample.assertNamed(t, second(c.AddReader(ctx, signUp(bad+"@example.com"))), "email_id")

			newGroup := api.AddReaderGroupRequest{Title: bad, Description: &bad, AssociatedReaders: ids, AssociatedInvitedSSOUsers: ids, AccessScope: document360.NoAccess()}
			groupUpdate := api.UpdateReaderGroupRequest{Title: bad, Description: &bad, AssociatedReaders: ids, AssociatedInvitedSSOUsers: ids, AccessScope: document360.NoAccess()}
			groupFields := []string{"associated_invited_sso_users[1]", "associated_readers[1]", "description", "title"}
			sample.assertNamed(t, second(c.AddReaderGroup(ctx, newGroup)), groupFields...)
			sample.assertNamed(t, second(c.UpdateReaderGroup(ctx, "g1", groupUpdate)), groupFields...)
			assert.Zero(t, requests(fake))

			edit := func(_ api.Reader, next *api.UpdateReaderRequest) error {
				*next = update
				return nil
			}
			sample.assertNamed(t, second(c.EditReader(ctx, "r0", edit)), updateFields...)
			sample.assertNamed(t, ensure(ctx, c, "r0@example.com", edit), updateFields...)
			sample.assertNamed(t, c.EditReaderGroup(ctx, "g1", func(_ api.ReaderGroup, next *api.UpdateReaderGroupRequest) error {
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
		badText{fix: saveAsUTF8}.assertNamed(t, plan.Refused()[0].Err, "first_name")
		assert.ErrorIs(t, failure(client.Apply(t.Context(), plan)), plan.Refused()[0].Err)
		assert.Equal(t, "First", fake.Readers()[0].FirstName)
		assert.Equal(t, "Renée", fake.Readers()[1].FirstName)
	})
}

func TestUTF8InAnyScriptArrivesWhole(t *testing.T) {
	for _, text := range []string{"Renée", "Дарья", "李小龍", "مريم", "अनन्या", "𠮷田", strings.Repeat("a", 8192-len("@example.com"))} {
		withCrowd(t, "", 0, func(t *testing.T, fake *document360test.Fake, client *document360.Client) {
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

func TestABadTextThatTheServiceHoldsStopsNoEdit(t *testing.T) {
	for _, damaged := range []string{"A\x00d\x00a", "Ren\uFFFDe", strings.Repeat("a", 8193)} {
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

			_, err := client.EditReader(ctx, "r0", func(_ api.Reader, next *api.UpdateReaderRequest) error {
				next.FirstName = next.LastName
				return nil
			})
			assert.Equal(t, []string{"first_name"}, badFields(t, err), "it may not overwrite a good name")
		})
	}
}
