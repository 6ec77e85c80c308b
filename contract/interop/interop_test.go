// Package interop runs the clients that make interop has built. Each sends the
// six published updates to reader-1 through reader-6, and lists the readers. It
// prints each one's ID and level, and renames the reader or prints that it refuses.
// Last, it prints the 400 for an unknown reader.
package interop

import (
	"bufio"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"testing"

	"github.com/getkin/kin-openapi/openapi3"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/document360/document360"
	"github.com/document360/document360/api"
	"github.com/document360/document360/document360test"
)

var clients = map[string][]string{
	"TypeScript": {"node", "../build/js/interop/typescript/main.js"},
	"Python":     {"env", "PYTHONPATH=../build/python", "../build/venv/bin/python", "-B", "python/main.py"},
	"Java":       {"java", "-cp", "../build/java/target/classes:../build/java/target/dependency/*", "Main"},
	"ogen":       {"../build/ogen"},
}

// unknownLevelAs says how a client prints level 9. The other two generators have no
// option that lets a client read an unknown level.
var unknownLevelAs = map[string]string{"TypeScript": "9", "Java": "unknown"}

func run(t *testing.T, command []string, url string) string {
	cmd := exec.CommandContext(t.Context(), command[0], append(command[1:], url, document360test.Token)...)
	cmd.Stderr = os.Stderr
	out, err := cmd.Output()
	require.NoError(t, err)
	return string(out)
}

func TestGeneratedClients(t *testing.T) {
	serve := filepath.Join(t.TempDir(), "serve")
	out, err := exec.CommandContext(t.Context(), "go", "build", "-o", serve, "github.com/document360/document360/document360test/serve").CombinedOutput()
	require.NoError(t, err, string(out))
	wantState, wantOutput := expected(t)

	for name, command := range clients {
		t.Run(name, func(t *testing.T) {
			unknown, tolerant := unknownLevelAs[name]
			url, wantState, wantOutput := start(t, serve, tolerant), wantState, wantOutput
			if tolerant {
				wantOutput += "unknown-level " + unknown + "\nrefused unknown-level\n"
				wantState = append(slices.Clip(wantState), api.Reader{
					ReaderID: "unknown-level", Email: "unknown-level@example.com",
					AssociatedReaderGroups: []string{}, AccessScope: &api.AccessScope{AccessLevel: 9},
				})
			}
			assert.Equal(t, wantOutput+"400 The reader id is invalid.\n", run(t, command, url))

			client, err := document360.NewClient(document360test.Token, document360.WithBaseURL(url))
			require.NoError(t, err)
			var state []api.Reader
			for reader, err := range client.ListReaders(t.Context(), nil) {
				require.NoError(t, err)
				state = append(state, reader)
			}
			assert.Equal(t, wantState, state)
		})
	}
}

func TestARenameKeepsTheRestOrIsRefused(t *testing.T) {
	groups := []string{"g1", "g2"}
	billing := api.CategoryScope{ProjectVersionID: "v1", CategoryID: "billing", LanguageCode: "en"}
	users := api.CategoryScope{ProjectVersionID: "v2", CategoryID: "users", LanguageCode: "de"}
	renamed := []api.Reader{
		{ReaderID: "categories", LastName: "Last", AssociatedReaderGroups: groups, AccessScope: document360.CategoryAccess(billing, users)},
		{ReaderID: "versions", AssociatedReaderGroups: []string{}, AccessScope: document360.VersionAccess("v1", "v2")},
		{ReaderID: "invited", AssociatedReaderGroups: groups, AccessScope: document360.NoAccess(), IsInviteSSOUser: true},
	}
	refused := []api.Reader{
		{ReaderID: "no-groups", AccessScope: document360.ProjectAccess()},
		{ReaderID: "no-scope", AssociatedReaderGroups: groups},
		{ReaderID: "workspace", AssociatedReaderGroups: groups, AccessScope: &api.AccessScope{AccessLevel: api.AccessLevelWorkspace}},
		{ReaderID: "blank-category", AssociatedReaderGroups: groups, AccessScope: document360.CategoryAccess(billing, api.CategoryScope{CategoryID: "c"})},
		{ReaderID: "blank-version", AssociatedReaderGroups: groups, AccessScope: document360.VersionAccess("v1", "")},
		{ReaderID: "blank-language", AssociatedReaderGroups: groups, AccessScope: document360.LanguageAccess(api.LanguageScope{LanguageCode: "en"})},
	}
	unknownLevel := api.Reader{ReaderID: "unknown-level", AssociatedReaderGroups: groups, AccessScope: &api.AccessScope{AccessLevel: 9}}

	for name, command := range clients {
		t.Run(name, func(t *testing.T) {
			refused := slices.Clone(refused)
			if unknownLevelAs[name] != "" {
				refused = append(refused, unknownLevel)
			}
			server := document360test.NewServer()
			defer server.Close()
			for i := range 6 {
				server.SeedReaders(api.Reader{ReaderID: fmt.Sprint("reader-", i+1)})
			}
			server.SeedReaders(slices.Concat(renamed, refused)...)

			out := run(t, command, server.URL)
			for _, want := range renamed {
				want.FirstName = "Renamed"
				got, _ := server.Reader(want.ReaderID)
				assert.Equal(t, want, got)
			}
			for _, want := range refused {
				got, _ := server.Reader(want.ReaderID)
				assert.Equal(t, want, got)
				assert.Contains(t, out, "refused "+want.ReaderID+"\n")
			}
		})
	}
}

// expected works out from the spec's examples what every client must bring about.
func expected(t *testing.T) (state []api.Reader, output string) {
	doc, err := openapi3.NewLoader().LoadFromData(document360.Spec())
	require.NoError(t, err)
	for i, name := range []string{"None", "Article", "Category", "Language", "Project", "Version"} {
		example, err := json.Marshal(doc.Components.Examples["Update"+name].Value.Value)
		require.NoError(t, err)
		id := fmt.Sprint("reader-", i+1)
		reader := api.Reader{ReaderID: id, Email: id + "@example.com"}
		require.NoError(t, json.Unmarshal(example, &reader))
		output += fmt.Sprintln(id, reader.AccessScope.AccessLevel)
		if name == "Article" {
			output += fmt.Sprintln("refused", id)
		} else {
			reader.FirstName = "Renamed"
		}
		state = append(state, reader)
	}
	return state, output
}

func start(t *testing.T, serve string, unknownLevel bool) (url string) {
	cmd := exec.CommandContext(t.Context(), serve, "-port", "0", "-quota", "100", fmt.Sprint("-unknown-level=", unknownLevel))
	stdout, err := cmd.StdoutPipe()
	require.NoError(t, err)
	require.NoError(t, cmd.Start())
	t.Cleanup(func() { _ = cmd.Wait() })
	lines := bufio.NewScanner(stdout)
	require.True(t, lines.Scan())
	require.Regexp(t, `^http://127\.0\.0\.1:\d+$`, lines.Text())
	return lines.Text()
}
