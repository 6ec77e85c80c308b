package check

import (
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
)

func TestATextIsFoundAtAnyDepth(t *testing.T) {
	type name string
	type request struct {
		Named  *name      `json:"named,omitempty"`
		Nested [][]string `json:"nested"`
		Unset  *request   `json:"unset"`
		Bytes  []byte     `json:"bytes"`
		When   time.Time  `json:"when"`
	}
	var p Problems
	p.requestTexts(request{
		Named:  new(name("\xe9")),
		Nested: [][]string{{"é"}, {"é", "\xe9"}},
		Bytes:  []byte{0, 0xe9},
		When:   time.Unix(0, 0),
	})
	assert.Equal(t, Problems{
		{"named", notUTF8}, {"nested[1][1]", notUTF8},
	}, p)
}
