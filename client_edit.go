package document360

import (
	"context"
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
	wastedReads wastedReads
}

// startEdit waits for an edit's turn. Unless it fails, the caller must leave that
// turn, and send its requests with the context that comes back.
func (c *Client) startEdit(ctx context.Context, op string, claim guard.Claim) (context.Context, editRun, error) {
	ctx = c.transport.HoldPlaceForEdit(ctx)
	turn := c.guard.Join(claim, nil)
	if err := turn.Wait(ctx); err != nil {
		turn.Leave()
		return nil, editRun{}, err
	}
	return ctx, editRun{client: c, op: op, turn: turn}, nil
}

// wastedReads counts the reads in a row that got no write done.
type wastedReads int

// add returns nil if the call may read again, and otherwise the error that ends
// it. reason is why the last read was of no use.
func (n *wastedReads) add(reason error) error {
	*n++
	if *n < maxWastedReads {
		return nil
	}
	if errors.Is(reason, transport.ErrStale) {
		return fmt.Errorf("%w: try again when the quota is less busy", reason)
	}
	return fmt.Errorf("%w: %w, %d times: try again", ErrConflict, guard.ErrOutdated, maxWastedReads)
}
