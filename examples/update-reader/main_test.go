package main

import (
	"context"
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/document360/document360"
	"github.com/document360/document360/api"
	"github.com/document360/document360/document360test"
)

func Example() {
	if err := run(context.Background(), nil); err != nil {
		fmt.Println(err)
	}
	// Output:
	// The vendor's six example updates go to an in-memory Document360, each with its own access level.
	// Each row shows the level, and then the name, groups and scope that the reader has afterwards.
	//
	// None      Peter Jone, 2 groups, {"access_level":0}
	// Article   Peter Jone, 2 groups, {"access_level":5}
	// Category  Peter Jone, 2 groups, {"access_level":1,"categories":[{"category_id":"fb57e-fcbe-47xz7-b1d4-1a7ca2508f3e","language_code":"en","project_version_id":"rfb5c7e-fcbe-4797-b144-1a7ca2508f3"}]}
	// Language  Peter Jone, 2 groups, {"access_level":4,"languages":[{"language_code":"en","project_version_id":"e3f5c7e-fcbe-4797-b144-1a7ca2508f5d"}]}
	// Project   Peter Jone, 2 groups, {"access_level":3}
	// Version   Peter Jone, 2 groups, {"access_level":2}
	//
	// The Version example lacks the list that the vendor's own page requires, so it may open every version.
	// The generated client sent it, because the safe client refuses it:
	//   document360: update reader: access_scope.project_versions is empty: the level needs an entry; to leave it to the reader's groups, set NoAccess(); to shut the reader out, also set their groups to an empty slice
	//
	// Two more updates are wrong on purpose, to show what the errors look like.
	//
	// One forgets the groups, so the SDK does not send it:
	//   document360: update reader: associated_reader_groups is nil: pass the groups to keep, or an empty slice to remove them all
	//
	// One names an unknown reader, so the server refuses it:
	//   document360: update reader: 400 Bad Request: The reader id is invalid.
	//
	// All went as intended: six updates were stored, and the two wrong ones were refused.
}

// startServer starts a fake, and points the program's environment at it.
func startServer(t *testing.T) *document360test.Server {
	server := document360test.NewServer()
	t.Cleanup(server.Close)
	t.Setenv("DOCUMENT360_API_TOKEN", document360test.Token)
	t.Setenv("DOCUMENT360_BASE_URL", server.URL)
	return server
}

func TestEachChoiceOfAccessReplacesTheScopeAsTheErrorSays(t *testing.T) {
	server := startServer(t)

	err := run(t.Context(), strings.Fields("-reader r -groups a -access version"))
	assert.ErrorContains(t, err, "none, project or article; each replaces the reader's own scope")
	assert.ErrorContains(t, err, "project opens the whole project")
	for choice, want := range map[string]*api.AccessScope{
		"none": document360.NoAccess(), "project": document360.ProjectAccess(), "article": document360.ArticleAccess(),
	} {
		server.SeedReaders(api.Reader{ReaderID: "r", AccessScope: document360.VersionAccess("v1")})
		require.NoError(t, run(t.Context(), strings.Fields("-reader r -groups a -access "+choice)))
		assert.Equal(t, []api.Reader{{ReaderID: "r", AssociatedReaderGroups: []string{"a"}, AccessScope: want}}, server.Readers())
	}
}

func TestOnlyAFullCommandReachesTheServer(t *testing.T) {
	server := startServer(t)
	server.SeedReaders(api.Reader{ReaderID: "r"})

	require.NoError(t, run(t.Context(), nil))
	for args, want := range map[string]string{
		"-groups a -access project":                      "-reader is missing",
		"-reader r -access project":                      "either -groups",
		"-reader r -groups= -access project":             "either -groups",
		"-reader r -groups a -no-groups -access project": "either -groups",
		"-reader r -groups a":                            "-access must be",
		"-reader r -access project -groups a, b":         "unexpected argument",
		"-reader r -groups a,,b -access project":         "associated_reader_groups[1] is blank",
	} {
		assert.ErrorContains(t, run(t.Context(), strings.Fields(args)), want)
	}
	assert.Zero(t, server.Stats())

	require.NoError(t, run(t.Context(), strings.Fields("-reader r -groups a,b -access project -first-name Ada")))
	assert.Equal(t, []api.Reader{
		{ReaderID: "r", FirstName: "Ada", AssociatedReaderGroups: []string{"a", "b"}, AccessScope: document360.ProjectAccess()},
	}, server.Readers())
}
