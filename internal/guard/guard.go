// Package guard decides whether a read is still good for a write. The service
// has no conditional write, so this is what keeps one client from undoing itself.
//
// Every write states the [Fact] that it sets. Calls whose facts clash take turns,
// and a read is outdated by any clashing write that finished after it began.
package guard

import (
	"context"
	"errors"
	"sync"
	"time"

	"github.com/document360/document360/internal/transport"
)

// MaxReads is how many reads in a row may pass without getting a write out.
const MaxReads = 4

// patience is how long the caller's own code may hold up other calls. It may be
// waiting for one of them.
const patience = time.Second

// ErrOutdated means that a write was held back, as its read no longer holds.
var ErrOutdated = errors.New("what was read changed before the write could be sent")

// NeedsRead reports whether a write failed only for want of a fresher read.
func NeedsRead(err error) bool {
	return errors.Is(err, ErrOutdated) || errors.Is(err, transport.ErrStale)
}

// GaveUp ends an edit after [MaxReads].
type GaveUp struct{ Last error }

func (e GaveUp) Error() string { return e.Last.Error() }

// Guard belongs to one client. It is safe for concurrent use, and the zero value is ready.
type Guard struct {
	mu      sync.Mutex
	queue   []*turn // the calls under way, oldest first
	journal journal
}

// Read is what a write rests on.
type Read struct {
	Mark Mark
	Saw  Fact
	Torn bool // its pages do not belong together
}

// Write sends a write that rests on no read.
func (g *Guard) Write(ctx context.Context, sets Fact, send func() error) error {
	t := &turn{plain: true}
	defer g.leave(t)
	if err := g.wait(ctx, nil, t, sets, nil, true); err != nil {
		return err
	}
	return send()
}

// WriteBack sends a write that rests on a read, unless it [NeedsRead].
func (g *Guard) WriteBack(ctx context.Context, call transport.Call, read Read, sets Fact, send func(transport.Call) error) error {
	t := &turn{}
	defer g.leave(t)
	return g.writeBack(ctx, call, t, read, sets, send)
}

// writeBack keeps t in the queue unless it sends.
func (g *Guard) writeBack(ctx context.Context, call transport.Call, t *turn, read Read, sets Fact, send func(transport.Call) error) error {
	if call.SendBy = read.Mark.sendBy(); time.Now().After(call.SendBy) {
		return transport.ErrStale
	}
	if err := g.wait(ctx, call.Stop, t, sets, &read, true); err != nil {
		return err
	}
	defer g.leave(t)
	return send(call)
}

// Steps are the parts of an edit. Each may run several times.
type Steps struct {
	Read func() (Read, error)
	// Edit works on the latest read. It may run code that calls the client.
	Edit  func() (sets Fact, differs bool, err error)
	Write func(transport.Call) error
}

// Edit reads, edits and writes one reader or group, and starts over while the
// write [NeedsRead]. It keeps its turn meanwhile, so later calls cannot starve it.
func (g *Guard) Edit(ctx context.Context, call transport.Call, subject Fact, steps Steps) error {
	t := &turn{}
	defer g.leave(t)
	if err := g.wait(ctx, call.Stop, t, subject, nil, false); err != nil {
		return err
	}
	var err error
	for range MaxReads {
		var read Read
		if read, err = steps.Read(); err != nil {
			return err
		}
		// An edit that may run only once should not be spent on an outdated read.
		if err = g.wait(ctx, call.Stop, t, read.Saw, &read, false); err == nil {
			sets, differs, editErr := g.edit(t, steps)
			if editErr != nil || !differs {
				return editErr
			}
			err = g.writeBack(ctx, call, t, read, sets, steps.Write)
		}
		if !NeedsRead(err) {
			return err
		}
	}
	return GaveUp{err}
}

// edit gives up t's place if the edit is slow. That is safe, because the write
// checks its read again.
func (g *Guard) edit(t *turn, steps Steps) (Fact, bool, error) {
	gaveUp := make(chan struct{})
	timer := time.AfterFunc(patience, func() {
		g.leave(t)
		close(gaveUp)
	})
	defer func() {
		if !timer.Stop() {
			<-gaveUp
		}
	}()
	return steps.Edit()
}
