package document360

import (
	"context"
	"time"
)

// The service has no conditional write, so a read followed by a write can undo
// what happened in between. These are the two ways in which edits narrow that.

// maxRereads is how often in a row an edit reads again without getting a write out.
const maxRereads = 3

// sendBy returns the last moment to send a write that rests on a read: five
// minutes on, less time for the write to arrive. It drops the monotonic clock,
// which stands still while a machine sleeps.
func sendBy(readAt time.Time) time.Time {
	return readAt.Round(0).Add(5*time.Minute - 30*time.Second)
}

// lock makes this client's edits of one thing take turns.
func (c *Client) lock(ctx context.Context, key string) (unlock func(), err error) {
	mine := make(chan struct{})
	for {
		other, busy := c.editing.LoadOrStore(key, mine)
		if !busy {
			return func() {
				c.editing.Delete(key)
				close(mine)
			}, nil
		}
		select {
		case <-other.(chan struct{}):
		case <-ctx.Done():
			return nil, ctx.Err()
		}
	}
}
