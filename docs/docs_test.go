package docs

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// frame turns a fragment into a file, with the names that the docs take as given.
const frame = `package main

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"testing"
	"testing/synctest"

	"github.com/document360/document360"
	"github.com/document360/document360/api"
	"github.com/document360/document360/document360test"
)

var _ = []any{errors.Is, fmt.Sprint, strings.Cut, synctest.Test, document360test.New}

func _(ctx context.Context, t *testing.T, token string, client *document360.Client, readers []api.Reader) error {
%s
	_ = client
	return nil
}
`

func TestGoBlocksCompile(t *testing.T) {
	pages, err := filepath.Glob("*.md")
	require.NoError(t, err)
	blocks := 0
	for _, page := range append(pages, "../README.md") {
		text, err := os.ReadFile(page)
		require.NoError(t, err)
		for _, match := range regexp.MustCompile("(?s)```go\n(.*?)```").FindAllStringSubmatch(string(text), -1) {
			source := match[1]
			if !strings.HasPrefix(source, "package ") {
				source = fmt.Sprintf(frame, source)
			}
			file := filepath.Join(t.TempDir(), "main.go")
			require.NoError(t, os.WriteFile(file, []byte(source), 0o600))
			out, err := exec.CommandContext(t.Context(), "go", "vet", file).CombinedOutput()
			assert.NoError(t, err, "%s:\n%s\n%s", page, match[1], out)
			blocks++
		}
	}
	assert.Positive(t, blocks)
}
