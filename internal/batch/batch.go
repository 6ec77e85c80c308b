// Package batch works through many writes at once, and stops without cutting off
// the ones under way.
package batch

import (
	"context"
	"sync"
	"time"
)

const (
	// concurrency fills a quota of 100 a minute while replies take up to 9 seconds.
	concurrency = 16
	// grace is how long the writes under way may take once the caller has quit.
	// Cutting them off at once could let them land after the next listing.
	grace = 2 * time.Second
)

// Next says how to go on after a job.
type Next int

// The ways to go on.
const (
	Continue Next = iota
	Drain         // start nothing more, but take the jobs under way
	Quit          // take nothing more
)

// Run hands each job to do, and then to take on the calling goroutine. No job
// waits for take. Once stop is closed, do should start no request. Run reports
// false if take said Quit.
func Run[T any](parent context.Context, jobs []T, do func(ctx context.Context, stop <-chan struct{}, job T), take func(T) Next) bool {
	ctx, cancel := context.WithCancel(parent)
	waits, stop := context.WithCancel(context.Background())
	done := make(chan T, concurrency)
	var workers sync.WaitGroup
	defer func() {
		stop()
		timer := time.AfterFunc(grace, cancel)
		workers.Wait()
		timer.Stop()
		cancel()
	}()

	for running := 0; ; running-- {
		for ; running < concurrency && len(jobs) > 0; running++ {
			job := jobs[0]
			jobs = jobs[1:]
			workers.Go(func() {
				do(ctx, waits.Done(), job)
				done <- job
			})
		}
		if running == 0 {
			return true
		}
		switch take(<-done) {
		case Drain:
			jobs = nil
			stop()
		case Quit:
			return false
		}
	}
}
