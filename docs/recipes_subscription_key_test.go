package docs

import (
	"strings"
	"testing"
	"unicode"
	"unicode/utf8"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestTheKeyIsTheSyncExamples(t *testing.T) {
	_, copied, found := strings.Cut(read(t, "recipes_subscription_key_test.go"), "\n// The rest is copied from sync.go, as subscriptions.md advises.\n")
	require.True(t, found)
	assert.Contains(t, read(t, "../examples/sync-readers/sync.go"), copied)
}

// The rest is copied from sync.go, as subscriptions.md advises.

func trim(text string) string { return strings.TrimFunc(text, isPadding) }

// isPadding reports a space or an invisible character, such as a byte-order mark.
func isPadding(r rune) bool {
	if r >= 0xE0020 && r <= 0xE007F {
		return false // These tags end the emoji of some flags.
	}
	return unicode.In(r, unicode.White_Space, unicode.Cc, unicode.Cf, unicode.Other_Default_Ignorable_Code_Point)
}

// caselessKey is the same for texts that differ only in padding and letter case.
func caselessKey(text string) string {
	text = trim(text)
	if !utf8.ValidString(text) {
		return text // Map would turn every bad byte into U+FFFD, and so make two texts one.
	}
	return strings.Map(foldCase, text)
}

// foldCase returns one form for all the cases of a letter. ToLower would not do, since
// it turns İ into i, and could give one person's groups to a look-alike address.
func foldCase(r rune) rune {
	lowest := r
	for other := unicode.SimpleFold(r); other != r; other = unicode.SimpleFold(other) {
		lowest = min(lowest, other)
	}
	return lowest
}
