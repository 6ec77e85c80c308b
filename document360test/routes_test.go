package document360test

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestAnOperationThatIsNotServedIsNamed(t *testing.T) {
	delete(operations, "deleteReader")
	defer func() { operations["deleteReader"] = deleteReader }()

	_, err := New().Client().DeleteReader(t.Context(), "r")
	assert.ErrorContains(t, err, "501 Not Implemented: The fake does not serve deleteReader")
}
