// Package guard decides whether a read is still good for a write.
package guard

import (
	"context"
	"sync"
	"sync/atomic"
	"time"
)

// The service has no conditional write, so a read followed by a write can undo
// what happened in between. These are the two ways in which edits narrow that.

// MaxRereads is how often in a row an edit reads again without getting a write out.
const MaxRereads = 3

// SendBy returns the last moment to send a write that rests on a read: five
// minutes on, less time for the write to arrive. It drops the monotonic clock,
// which stands still while a machine sleeps.
func SendBy(readAt time.Time) time.Time {
	return readAt.Round(0).Add(5*time.Minute - 30*time.Second)
}

// Guard belongs to one client.
type Guard struct {
	Writes  atomic.Uint64 // counts finished writes, any of which may outdate a plan
	editing sync.Map
}

// Lock makes this client's edits of one thing take turns.
func (g *Guard) Lock(ctx context.Context, key string) (unlock func(), err error) {
	mine := make(chan struct{})
	for {
		other, busy := g.editing.LoadOrStore(key, mine)
		if !busy {
			return func() {
				g.editing.Delete(key)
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
