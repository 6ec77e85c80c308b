package document360

import (
	"strings"

	"github.com/document360/document360/api"
	"github.com/document360/document360/internal/state"
)

// Change is an edit of one reader, planned or done.
type Change struct {
	// Before is the reader as it was read.
	Before api.Reader
	// After is the state that the edit asked for.
	After api.UpdateReaderRequest
	// Applied is true once the write is known to have worked. It is false in a
	// plan, with an error, and when there was nothing to change.
	Applied bool
	// What the service remarked on the write.
	Warnings    []api.WarningDetail
	Information []api.InformationDetail
}

// String names the reader, then gives an indented before-and-after line for each
// field that differs, with only the grants that count at each level. Control
// characters are escaped.
func (c Change) String() string {
	if c.After.FirstName == nil { // the zero Change, which comes with an error that is no one reader's
		return "no reader"
	}
	return showDifferences(label(c.Before), state.ReaderDifferences(state.Of(c.Before), c.After))
}

func showDifferences(label string, differences []string) string {
	if len(differences) == 0 {
		differences = []string{"no change"}
	}
	return label + "\n  " + strings.Join(differences, "\n  ")
}

func (c Change) clone() Change {
	c.Before = state.CopyReader(c.Before)
	c.After = state.CopyUpdate(c.After)
	return c
}

func label(r api.Reader) string {
	return printable(strings.TrimSpace(r.Email + " (" + r.ReaderID + ")"))
}
