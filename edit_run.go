package document360

import (
	"errors"
	"fmt"

	"github.com/document360/document360/internal/guard"
	"github.com/document360/document360/internal/transport"
)

// maxWastedReads is how many reads in a row may pass without getting a write done.
const maxWastedReads = 4

// editRun is one call that reads a reader or a group, edits it and writes it back.
// Each such call has the same steps: wait for the turn, read, edit, write, and
// read again for as long as the write needs that.
type editRun struct {
	client      *Client
	op          string
	turn        *guard.Turn
	wastedReads int
}

// countWastedRead returns nil if the call may read again, and otherwise the error
// that ends it. reason is why the last read was of no use.
func (r *editRun) countWastedRead(reason error) error {
	r.wastedReads++
	if r.wastedReads < maxWastedReads {
		return nil
	}
	return tooManyReads(reason)
}

func tooManyReads(lastReason error) error {
	if errors.Is(lastReason, transport.ErrStale) {
		return fmt.Errorf("%w: try again when the quota is less busy", lastReason)
	}
	return fmt.Errorf("%w: %w, %d times: try again", ErrConflict, guard.ErrOutdated, maxWastedReads)
}
