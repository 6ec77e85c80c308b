package contract

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/document360/document360"
)

// mutate returns the spec with the first from replaced.
func mutate(t *testing.T, from, to string) string {
	spec := string(document360.Spec())
	require.Contains(t, spec, from)
	return strings.Replace(spec, from, to, 1)
}

func run(t *testing.T, dir string, command ...string) (string, error) {
	cmd := exec.CommandContext(t.Context(), command[0], command[1:]...)
	cmd.Dir = dir
	out, err := cmd.CombinedOutput()
	return string(out), err
}

func TestABreakFailsInAFreshCloneOfMain(t *testing.T) {
	script, err := os.ReadFile("breaking.sh")
	require.NoError(t, err)
	origin := t.TempDir()
	write := func(name, text string) {
		require.NoError(t, os.WriteFile(filepath.Join(origin, name), []byte(text), 0o600))
	}
	git := func(args ...string) {
		out, err := run(t, origin, append([]string{"git", "-c", "user.name=test", "-c", "user.email=test@example.com"}, args...)...)
		require.NoError(t, err, out)
	}
	commit := func(spec string) {
		write("openapi.yaml", spec)
		git("add", ".")
		git("commit", "-m", "Change the spec")
	}
	check := func(cloneFlag string, args ...string) (string, error) {
		clone := t.TempDir()
		git("clone", cloneFlag, "file://"+origin, clone)
		return run(t, clone, append([]string{"bash", "breaking.sh"}, args...)...)
	}
	git("init")
	write("breaking.sh", string(script))
	write("accepted-breaks.txt", "")
	commit(string(document360.Spec()))

	const anchor = "        is_invitation_id:\n"
	commit(mutate(t, anchor, "        nickname: {type: string}\n"+anchor))
	out, err := check("--quiet", "HEAD~1")
	require.NoError(t, err, out)
	assert.Contains(t, out, "nickname", "a compatible change is printed")

	// The break lies under another commit.
	commit(string(document360.Spec()))
	commit(mutate(t, "summary: List readers", "summary: List all readers"))
	out, err = check("--quiet", "HEAD~2")
	require.Error(t, err, out)
	assert.Regexp(t, `(?s)Breaking changes since.*nickname.*accepted-breaks.txt`, out)
	assert.Equal(t, 1, strings.Count(out, "nickname"), "a break is printed once:\n%s", out)

	out, err = check("--quiet", "HEAD~3")
	require.NoError(t, err, out)
	assert.Equal(t, "No breaking change since HEAD~3.\n", out, "what was never released may go")
	_, err = check("--quiet", "no-such-revision")
	require.Error(t, err)
	out, err = check("--depth=1", "HEAD~1")
	require.Error(t, err)
	assert.Contains(t, out, "--unshallow")

	write("accepted-breaks.txt", "PUT /v2/Readers/{readerId} removed the request property `nickname`: the service never had it\n")
	commit(string(document360.Spec()))
	out, err = check("--quiet", "HEAD~3")
	require.NoError(t, err, out)
}

func TestOurLintRulesCanFail(t *testing.T) {
	for rule, spec := range map[string]string{
		"rule/operation-id":                   mutate(t, "      operationId: listReaders\n", ""),
		"rule/shared-error-responses":         mutate(t, "        '429': {$ref: '#/components/responses/TooManyRequests'}\n", ""),
		"rule/error-responses-are-references": mutate(t, "{$ref: '#/components/responses/NotFound'}", "{description: Gone.}"),
		"rule/property-description":           mutate(t, "          description: The category to open.\n", ""),
		"rule/schema-description":             mutate(t, "      description: Why the call failed.\n", ""),
	} {
		path := filepath.Join(t.TempDir(), "openapi.yaml")
		require.NoError(t, os.WriteFile(path, []byte(spec), 0o600))
		out, err := run(t, ".", "env", "REDOCLY_TELEMETRY=off", "REDOCLY_SUPPRESS_UPDATE_NOTICE=true", "node_modules/.bin/redocly", "lint", path)
		assert.Error(t, err, rule)
		assert.Contains(t, out, rule)
	}
}
