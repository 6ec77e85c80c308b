package main

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestRun(t *testing.T) {
	var out strings.Builder
	require.NoError(t, run(t.Context(), &out))
	for _, want := range []string{"2 to change, 1 refused", `groups: ["news"] -> ["news" "partners"]`, "[2/2] updated"} {
		assert.Contains(t, out.String(), want)
	}
}
