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
	for _, want := range []string{
		"4 readers are in Partners", "2 to change, 1 refused", `access: version ["v1"] -> version ["v1" "v2"]`,
		"[2/2] updated", `left for the portal: "legal@partner.example"`,
	} {
		assert.Contains(t, out.String(), want)
	}
}
