package document360

import (
	"context"
	"fmt"
	"maps"
	"sync"
	"time"

	"github.com/document360/document360/internal/state"
)

// lateAddTime is how long after its failure an add is still expected to land.
const lateAddTime = time.Minute

// lateAdds holds the addresses whose add got no clear answer. Until such an add
// has had time to land, a search without a match proves nothing. The zero value
// is ready.
type lateAdds struct {
	mu    sync.Mutex
	until map[string]time.Time
}

func (l *lateAdds) note(email string) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.until == nil {
		l.until = map[string]time.Time{}
	}
	now := time.Now()
	maps.DeleteFunc(l.until, func(_ string, until time.Time) bool { return until.Before(now) })
	l.until[state.AddressKey(email)] = now.Add(lateAddTime)
}

func (l *lateAdds) forget(email string) {
	l.mu.Lock()
	defer l.mu.Unlock()
	delete(l.until, state.AddressKey(email))
}

// timeLeft returns zero if no add of the address is still expected.
func (l *lateAdds) timeLeft(email string) time.Duration {
	l.mu.Lock()
	defer l.mu.Unlock()
	return max(time.Until(l.until[state.AddressKey(email)]), 0)
}

func waitForLateAdd(ctx context.Context, wait time.Duration) error {
	if deadline, ok := ctx.Deadline(); ok && time.Until(deadline) <= wait {
		return fmt.Errorf("%w: an earlier add of this address may still land: try again in %v", ErrOutcomeUnknown, wait.Round(time.Millisecond))
	}
	select {
	case <-time.After(wait):
		return nil
	case <-ctx.Done():
		return ctx.Err()
	}
}
