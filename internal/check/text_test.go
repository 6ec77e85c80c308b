package check

import (
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
)

func TestAnyShapeOfFieldThatTheSpecGainsIsSearched(t *testing.T) {
	type name string
	type request struct {
		Named  *name             `json:"named,omitempty"`
		Nested [][]string        `json:"nested"`
		Labels map[string]string `json:"labels"`
		Free   map[string]any    `json:"free"`
		Unset  *request          `json:"unset"`
		Bytes  []byte            `json:"bytes"`
		When   time.Time         `json:"when"`
	}
	var p Problems
	p.requestTexts(request{
		Named:  new(name("\xe9")),
		Nested: [][]string{{"é"}, {"é", "\xe9"}},
		Labels: map[string]string{"\xe9": "é"},
		Free:   map[string]any{"list": []any{nil, 1, "\xe9"}},
		Bytes:  []byte{0, 0xe9},
		When:   time.Unix(0, 0),
	})
	assert.Equal(t, Problems{
		{"named", notUTF8}, {"nested[1][1]", notUTF8}, {`labels["\xe9"]`, notUTF8}, {`free["list"][2]`, notUTF8},
	}, p)
}
