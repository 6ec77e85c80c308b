package document360_test

import (
	"context"
	"errors"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/document360/document360"
	"github.com/document360/document360/api"
	"github.com/document360/document360/document360test"
)

func TestSuccesses(t *testing.T) {
	for _, reply := range []string{done, "\uFEFF" + done, "201 " + done, result("false"), result("{}"), `{"success": true, "new": 1, "warnings": "odd"}`} {
		client, _ := script(t, reply)
		envelope, err := client.UpdateReader(t.Context(), "id", validUpdate())
		require.NoError(t, err, reply)
		assert.True(t, envelope.Success)
	}

	client, _ := script(t, `{"success":true,"result":true,"warnings":[{"description":"w","warning_code":"W1"}],"information":[{"description":"i"}]}`)
	envelope, err := client.UpdateReader(t.Context(), "id", validUpdate())
	require.NoError(t, err)
	assert.Equal(t, &api.Envelope{
		Success: true, Result: true,
		Warnings: api.WarningList{{Description: "w", WarningCode: "W1"}}, Information: api.InformationList{{Description: "i"}},
	}, envelope)
}

func TestFailures(t *testing.T) {
	const unknown, noEnvelope = "the write may or may not have run: ", " (the reply is not a Document360 envelope: check the base URL)"
	for reply, want := range map[string]string{
		`200 {"success":false,"result":true,"errors":[{"description":"no"}]}`:                       "200 OK: no (the reply has success: false)",
		`400 {"success":true,"errors":[{"description":"a","error_code":"E1"},{"description":"b"}]}`: "400 Bad Request: E1 a; b",
		`400 {"errors":[{"error_code":7,"description":"a\u001b\nb"}]}`:                              `400 Bad Request: a\x1b\nb`,
		`400 {"errors":{"Title":["bad"]}}`:                                                          "400 Bad Request: Title: bad",
		"401 Invalid API token":                                                                     "401 Unauthorized: Invalid API token (check the token and its region)",
		"403 ":                                                                                      "403 Forbidden (check which HTTP methods the token allows)",
		"502 <html>\n  down\n</html>":                                                               unknown + "502 Bad Gateway: <html> down </html>",
		"204 ":                                                                                      unknown + "204 No Content" + noEnvelope,
		"200 null":                                                                                  unknown + "200 OK: null" + noEnvelope,
		"200 [true]":                                                                                unknown + "200 OK: [true]" + noEnvelope,
		`200 {"result":true}`:                                                                       unknown + `200 OK: {"result":true}` + noEnvelope,
		`200 {"success":"true"}`:                                                                    unknown + `200 OK: {"success":"true"}` + noEnvelope,
		`200 {"success":true,"err`:                                                                  unknown + `200 OK: {"success":true,"err` + noEnvelope,
		`200 {"success":true}x`:                                                                     unknown + `200 OK: {"success":true}x` + noEnvelope,
	} {
		client, _ := script(t, reply)
		envelope, err := client.UpdateReader(t.Context(), "id", validUpdate())
		assert.Nil(t, envelope)
		assert.EqualError(t, err, "document360: update reader: "+want)
		var apiErr *document360.APIError
		require.ErrorAs(t, err, &apiErr)
		assert.Equal(t, reply, toJSON(t, apiErr.StatusCode)+" "+apiErr.Body)
	}
}

func TestALongFailureKeepsEveryEntryAndLittleBody(t *testing.T) {
	client, _ := script(t, `400 {"errors":[`+strings.Repeat(`{"description":"ééé"},`, 999)+`{"description":"last"}]}`)
	var apiErr *document360.APIError
	require.ErrorAs(t, second(client.UpdateReader(t.Context(), "id", validUpdate())), &apiErr)
	assert.Len(t, apiErr.Errors, 1000)
	assert.InDelta(t, 4095, len(apiErr.Body), 1)
	assert.Less(t, len(apiErr.Error()), 2100)
}

func TestSentinels(t *testing.T) {
	for reply, want := range map[string]error{
		"401 ": document360.ErrUnauthorized, "403 ": document360.ErrForbidden, "400 ": nil,
		"401 <html>": nil, "403 <!DOCTYPE html>": nil, `404 {"success":false}`: document360.ErrNotFound,
		`400 {"errors":[{"description":"The reader id is invalid."}]}`:           document360.ErrNotFound,
		`400 {"errors":[{"description":"The reader group Id does not exist."}]}`: document360.ErrNotFound,
	} {
		client, _ := script(t, reply)
		_, err := client.DeleteReader(t.Context(), "id")
		for _, sentinel := range []error{document360.ErrUnauthorized, document360.ErrForbidden, document360.ErrNotFound} {
			assert.Equal(t, errors.Is(want, sentinel), errors.Is(err, sentinel), "%s: %v", reply, sentinel)
		}
	}
}

func TestAnAddWithoutAnIDIsNoSuccess(t *testing.T) {
	for _, reply := range []string{done, result("null"), result(`""`), result("true")} {
		client, _ := script(t, reply)
		_, err := client.AddReaderGroup(t.Context(), api.AddReaderGroupRequest{Title: "T", AccessScope: document360.NoAccess()})
		assert.ErrorIs(t, err, document360.ErrOutcomeUnknown, reply)
	}
}

func TestADeleteAfterALostReply(t *testing.T) {
	for _, lost := range []document360test.Fault{{Drop: true, AfterRun: true}, {Status: 504, AfterRun: true}} {
		bubble(t, "", func(t *testing.T, fake *document360test.Fake) {
			fake.SeedReaders(people(2)...)
			fake.SeedGroups(api.ReaderGroup{ReaderGroupID: "g1"})
			client, ctx := fake.Client(), t.Context()
			fake.FailNext(lost, document360test.Fault{}, lost, document360test.Fault{}, lost)
			for _, err := range []error{
				second(client.DeleteReader(ctx, "r0")), second(client.DeleteReaderGroup(ctx, "g1")), second(client.DeleteJWTReaders(ctx, "r1@example.com")),
			} {
				assert.ErrorIs(t, err, document360.ErrOutcomeUnknown)
				assert.NotErrorIs(t, err, document360.ErrNotFound)
			}
			assert.Empty(t, fake.Readers())
			assert.ErrorIs(t, second(client.DeleteReader(ctx, "r0")), document360.ErrNotFound)
		})
	}
}

// reads returns each way of reading, as a function that returns its error.
func reads(ctx context.Context, c *document360.Client) map[string]func() error {
	return map[string]func() error{
		"readers":       func() error { return failure(c.ListReaders(ctx, nil)) },
		"groups":        func() error { return failure(c.ListReaderGroups(ctx, nil)) },
		"group":         func() error { return second(c.GetReaderGroup(ctx, "g")) },
		"versions":      func() error { return failure(c.ListProjectVersions(ctx)) },
		"categories":    func() error { return failure(c.ListCategories(ctx, "v", "en")) },
		"accounts":      func() error { return failure(c.ListTeamAccounts(ctx)) },
		"find reader":   func() error { return second(c.FindReader(ctx, "id")) },
		"find group":    func() error { return second(c.FindReaderGroup(ctx, "T")) },
		"find category": func() error { return second(c.FindCategory(ctx, "v", "en", "C")) },
		"find account":  func() error { return second(c.FindTeamAccount(ctx, "a@example.com")) },
		"ensure":        func() error { return ensure(ctx, c, "a@example.com", nil) },
		"edit":          func() error { return second(c.EditReader(ctx, "a@example.com", rename)) },
		"plan":          func() error { return second(c.PlanEdits(ctx, rename)) },
		"find version":  func() error { return second(c.FindProjectVersion(ctx, "v")) },
		"plan groups":   func() error { return second(c.PlanGroupEdits(ctx, describe)) },
		"members":       func() error { return c.RemoveGroupMembers(ctx, "g", people(1)...) },
	}
}

func TestAPageFromSomethingElseIsNoVerdict(t *testing.T) {
	for _, reply := range []string{
		"404 <html>Not Found</html>", "404 ", "404 page not found", `404 {"statusCode":404,"message":"Resource not found"}`,
		`404 {"title":"Not Found","status":404}`, "400 <h2>Bad Request</h2>", "401 <html>", "403 <html>Blocked</html>", "200 <html>Sign in</html>",
	} {
		client, _ := script(t, reply)
		calls := reads(t.Context(), client)
		calls["delete"] = func() error { return second(client.DeleteReader(t.Context(), "id")) }
		for name, call := range calls {
			err := call()
			assert.ErrorContains(t, err, "something in between", "%s: %s", name, reply)
			for _, sentinel := range []error{document360.ErrNotFound, document360.ErrUnauthorized, document360.ErrForbidden} {
				assert.NotErrorIs(t, err, sentinel, "%s: %s", name, reply)
			}
		}
	}
	withPlan(t, "a firewall's 403 does not stop a plan", 50, func(t *testing.T, fake *document360test.Fake, client *document360.Client, plan *document360.Plan) {
		fake.FailNext(document360test.Fault{Status: 403, Body: "<html>Blocked</html>"})
		changes, _ := collect(client.Apply(t.Context(), plan))
		assert.Len(t, changes, 49)
	})

	client := pagedScript(result(toJSON(t, people(5000))), `404 {"success":false}`)
	err := second(client.EditReader(t.Context(), "further-on", rename))
	assert.ErrorContains(t, err, "page 2: 404")
	assert.NotErrorIs(t, err, document360.ErrNotFound, "a broken listing proves nothing")
	client, _ = script(t, `404 {"success":false}`)
	for _, name := range []string{"find reader", "find group", "find category", "find account", "ensure"} {
		assert.NotErrorIs(t, reads(t.Context(), client)[name](), document360.ErrNotFound, name)
	}
}

func TestAnAddressInPlaceOfAnIDIsNotNotFound(t *testing.T) {
	fake := document360test.New()
	fake.SeedReaders(people(1)...)
	fake.SeedGroups(group("g1"), group("g2"))
	client, ctx, ann := fake.Client(), t.Context(), api.Reader{ReaderID: "r0@example.com"}
	team := groupWith("T", document360.NoAccess(), ann.ReaderID)
	for _, err := range []error{
		second(client.DeleteReader(ctx, ann.ReaderID)), second(client.UpdateReader(ctx, ann.ReaderID, validUpdate())),
		client.AddGroupMembers(ctx, "g2", ann), client.RemoveGroupMembers(ctx, "g1", ann),
		second(client.UpdateReaderGroup(ctx, "g2", team)),
		second(client.AddReaderGroup(ctx, api.AddReaderGroupRequest{Title: "T", AssociatedReaders: team.AssociatedReaders, AccessScope: team.AccessScope})),
	} {
		assert.ErrorContains(t, err, "looks like an email address: pass the reader")
		assert.NotErrorIs(t, err, document360.ErrNotFound)
	}
	assert.Equal(t, people(1), fake.Readers())

	fake.SeedReaders(ann)
	assert.NoError(t, second(client.DeleteReader(ctx, ann.ReaderID)), "an ID may have any form")
}

func TestAReadThatCarriesErrorsFails(t *testing.T) {
	const errs = `,"errors":[{"description":"The store did not answer."}]}`
	for _, payload := range []string{"[]", toJSON(t, group("g"))} {
		client, _ := script(t, `{"success":true,"result":`+payload+errs)
		for name, read := range reads(t.Context(), client) {
			assert.ErrorContains(t, read(), "The store did not answer.", name)
		}
	}
}

func TestAPageWithoutIDsFails(t *testing.T) {
	client, _ := script(t, result(`[{"title":"T"}]`))
	for _, name := range []string{"readers", "groups", "versions", "categories", "accounts"} {
		assert.ErrorContains(t, reads(t.Context(), client)[name](), "no entry of the list has an ID", name)
	}
	client, _ = script(t, result(`{"title":"T","associated_readers":[null,""]}`))
	assert.ErrorContains(t, reads(t.Context(), client)["group"](), "no entry of the list has an ID")
}

func TestTheProblemFormShowsTheReason(t *testing.T) {
	head := `400 {"type":"` + strings.Repeat("x", 200) + `","title":"One or more validation errors occurred.","status":400,"traceId":"00-1"`
	for tail, want := range map[string]string{
		`,"errors":{"LastName":["Too long.","Not t."],"FirstName":["The FirstName field is too long."]}}`: "FirstName: The FirstName field is too long.; LastName: Too long.; LastName: Not [redacted].",
		`,"detail":"No body."}`: "No body.",
		`}`:                     "One or more validation errors occurred.",
	} {
		client, _ := script(t, head+tail)
		var apiErr *document360.APIError
		require.ErrorAs(t, second(client.UpdateReader(t.Context(), "id", validUpdate())), &apiErr)
		assert.EqualError(t, apiErr, "400 Bad Request: "+want)
		assert.Len(t, apiErr.Errors, strings.Count(want, ";")+1)
	}
}

func TestAV3KeyIsNamed(t *testing.T) {
	client, err := document360.NewClient("d360_sk_abc", document360.WithBaseURL("http://127.0.0.1"), document360.WithHTTPClient(document360test.New().HTTPClient()))
	require.NoError(t, err)
	_, err = client.DeleteReader(t.Context(), "id")
	assert.EqualError(t, err, "document360: delete reader: 401 Unauthorized: Invalid API token (the token looks like a v3 key, and this SDK needs a v2 token)")
	assert.ErrorIs(t, err, document360.ErrUnauthorized)
}
