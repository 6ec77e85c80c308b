package document360

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/document360/document360/internal/guard"
	"github.com/document360/document360/internal/transport"
)

const (
	// maxWastedReads is how many reads in a row may pass without getting a write done.
	maxWastedReads = 4
	// staleReadPatience is how long a call also goes on if its reads only grow too old. Under
	// a busy quota that happens about once a minute, so a count alone would give up too soon.
	staleReadPatience = 15 * time.Minute
)

// editRun is one call that reads a reader or a group, edits it and writes it back.
// Each such call has the same steps: wait for the turn, read, edit, write, and
// read again for as long as the write needs that.
type editRun struct {
	client      *Client
	op          string
	turn        *guard.Turn
	leavePlace  func()
	wastedReads wastedReads
	retries     transport.Retries // of its write, across all its reads
}

// startEdit waits for an edit's turn. Unless it fails, the caller must end the
// run, and send its requests with the context that comes back.
func (c *Client) startEdit(ctx context.Context, op string, claim guard.Claim) (context.Context, editRun, error) {
	ctx, leavePlace := c.transport.HoldPlaceForWrites(ctx, 1)
	run := editRun{client: c, op: op, turn: c.guard.Join(claim, nil), leavePlace: leavePlace}
	if err := run.turn.Wait(ctx); err != nil {
		run.end()
		return nil, editRun{}, err
	}
	return ctx, run, nil
}

func (r *editRun) end() {
	r.turn.Leave()
	r.leavePlace()
}

func (r *editRun) writeCall() transport.Call { return transport.Call{Name: r.op, Retries: &r.retries} }

// wastedReads counts the reads in a row that got no write done.
type wastedReads struct {
	outdated   int
	stale      int
	firstStale time.Time
}

// add returns nil if the call may read again, and otherwise the error that ends
// it. reason is why the last read was of no use.
func (w *wastedReads) add(reason error) error {
	if errors.Is(reason, transport.ErrStaleRetry) {
		return nil // The limit on retries ends these, with the service's own error.
	}
	if errors.Is(reason, transport.ErrStale) {
		return w.addStale(reason)
	}
	w.outdated++
	if w.outdated < maxWastedReads {
		return nil
	}
	return fmt.Errorf("%w: %w, %d times: try again", ErrConflict, guard.ErrOutdated, maxWastedReads)
}

func (w *wastedReads) addStale(reason error) error {
	if w.stale == 0 {
		w.firstStale = time.Now()
	}
	w.stale++
	if w.stale < maxWastedReads || time.Since(w.firstStale) < staleReadPatience {
		return nil
	}
	return fmt.Errorf("%w: try again when the quota is less busy", reason)
}
