package document360_test

import (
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
		`400 {"errors":{"Title":["bad"]}}`:                                                          `400 Bad Request: {"errors":{"Title":["bad"]}}`,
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
		"401 ": document360.ErrUnauthorized, "403 ": document360.ErrForbidden, "404 ": document360.ErrNotFound, "400 ": nil,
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
