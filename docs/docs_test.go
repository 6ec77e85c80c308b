package docs

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func read(t *testing.T, path string) string {
	text, err := os.ReadFile(path)
	require.NoError(t, err)
	return string(text)
}

func squeeze(code string) string { return strings.Join(strings.Fields(code), " ") }

func readRecipes(t *testing.T) string {
	files, err := filepath.Glob("recipes*_test.go")
	require.NoError(t, err)
	files = append(files, "../examples/sync-readers/recipes_test.go")
	var recipes strings.Builder
	for _, file := range files {
		recipes.WriteString(read(t, file))
	}
	return recipes.String()
}

// A whole program must compile. A fragment must stand in a recipes file, which runs it.
func TestGoBlocksAreTested(t *testing.T) {
	pages, err := filepath.Glob("*.md")
	require.NoError(t, err)
	recipes, blocks := squeeze(readRecipes(t)), 0
	for _, page := range append(pages, "../README.md") {
		for _, match := range regexp.MustCompile("(?s)```go\n(.*?)```").FindAllStringSubmatch(read(t, page), -1) {
			blocks++
			source := match[1]
			if !strings.HasPrefix(source, "package ") {
				assert.True(t, strings.Contains(recipes, squeeze(source)), "%s has a block that no recipes*_test.go has:\n%s", page, source)
				continue
			}
			file := filepath.Join(t.TempDir(), "main.go")
			require.NoError(t, os.WriteFile(file, []byte(source), 0o600))
			out, err := exec.CommandContext(t.Context(), "go", "vet", file).CombinedOutput()
			assert.NoError(t, err, "%s:\n%s\n%s", page, source, out)
		}
	}
	assert.Positive(t, blocks)
}
