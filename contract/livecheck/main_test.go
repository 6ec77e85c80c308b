package main

import (
	"fmt"
	"net/http"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/document360/document360"
	"github.com/document360/document360/api"
	"github.com/document360/document360/api/lookup"
	"github.com/document360/document360/document360test"
)

func check(t *testing.T, token string, spoil func(*document360test.Server)) (string, error) {
	server := document360test.NewServer()
	defer server.Close()
	server.SetQuota(document360test.Quota{PerMinute: 60})
	server.SeedReaders(api.Reader{
		ReaderID: "private-id", FirstName: "private", Email: "private@example.com",
		AssociatedReaderGroups: []string{"private-0"}, AccessScope: document360.ProjectAccess(),
	})
	for i := range 7 {
		server.SeedGroups(api.ReaderGroup{ReaderGroupID: fmt.Sprint("private-", i), Title: "private", AccessScope: document360.NoAccess()})
	}
	server.SeedProjectVersions(lookup.ProjectVersion{ID: "private-v", LanguageVersions: []lookup.Language{{Code: "en"}}})
	server.SeedCategories("private-v", "en", lookup.Category{Name: "private"})
	server.SeedTeamAccounts(lookup.TeamAccount{EmailID: "private@example.com"})
	spoil(server)
	var out strings.Builder
	err := run(t.Context(), &out, token, server.URL)
	assert.Zero(t, server.Stats().Writes)
	assert.NotContains(t, strings.ToLower(fmt.Sprint(out.String(), err)), "rivate")
	return out.String(), err
}

func TestEverythingHoldsForTheFake(t *testing.T) {
	out, err := check(t, document360test.Token, func(*document360test.Server) {})
	require.NoError(t, err, out)
	assert.Equal(t, 11, strings.Count(out, "holds     "), out)
}

func TestARejectedToken(t *testing.T) {
	out, err := check(t, "wrong", func(*document360test.Server) {})
	assert.ErrorContains(t, err, "the token was rejected")
	assert.Empty(t, out)
}

func TestWrongAssumptionsAreReported(t *testing.T) {
	answer := func(when string, status int, body string) func(*document360test.Server) {
		return func(s *document360test.Server) {
			s.SetFaults(func(r *http.Request) (fault document360test.Fault) {
				if strings.Contains(r.RequestURI, when) {
					fault = document360test.Fault{Status: status, Body: body, Header: http.Header{"Content-Type": {"application/json"}}}
				}
				return fault
			})
		}
	}
	for want, spoil := range map[string]func(*document360test.Server){
		"FAILS     Successful replies carry": func(s *document360test.Server) { s.SetQuota(document360test.Quota{}) },
		`/result/*/access_scope/access_level breaks the rule "enum"`: func(s *document360test.Server) {
			s.SeedReaders(api.Reader{Email: "private", AccessScope: &api.AccessScope{AccessLevel: 99}})
		},
		"FAILS     Every reader has a scope": func(s *document360test.Server) { s.SeedReaders(api.Reader{}) },
		"- not the readers":                  answer("Readers?offSet=1", 200, `[{"reader_id":"private"}]`),
		"- groups: the SDK refused":          answer("groups?", 200, `{"success":false,"result":[],"errors":[{"description":"private"}]}`),
		"- not for readers":                  answer("Readers?offSet=2", 400, "private"),
		"- 1 groups on a page":               answer("groups?offSet=1", 200, `{"success":true,"result":[{"reader_group_id":"private-0"}]}`),
		"FAILS     searchEmail":              answer("searchEmail", 200, `{"success":true,"result":[]}`),
		"FAILS     A group's two":            answer("groups/private", 200, `{"success":true,"result":{"reader_group_id":"private-0"}}`),
		"- not the categories":               answer("categories", 200, `{"success":true,"result":[]}`),
		"- not for team accounts":            answer("skip=1", 400, ""),
		"- a version does not":               func(s *document360test.Server) { s.SeedProjectVersions(lookup.ProjectVersion{}) },
		"FAILS     An unknown group":         answer("groups/0000", 400, `{"success":false}`),
	} {
		out, err := check(t, document360test.Token, spoil)
		assert.Error(t, err, want)
		assert.Contains(t, out, want)
	}
}
