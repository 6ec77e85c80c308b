// Package batch works through many writes at once, and stops without cutting off
// the ones under way.
package batch

import (
	"context"
	"runtime"
	"sync"
	"time"
)

const (
	// concurrency fills a quota of 100 a minute while replies take a few seconds.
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
// waits for take. Once stop is closed, do should start no request.
//
// A panic in do ends the run, and is raised again on the calling goroutine, where
// the caller can recover from it.
func Run[T any](parent context.Context, jobs []T, do func(ctx context.Context, stop <-chan struct{}, job T), take func(T) Next) {
	ctx, cancel := context.WithCancel(parent)
	defer cancel()
	stop := make(chan struct{})
	p := &pool[T]{
		do:      func(job T) { do(ctx, stop, job) },
		stop:    sync.OnceFunc(func() { close(stop) }),
		cancel:  cancel,
		results: make(chan result[T], concurrency),
	}
	defer p.close()

	for len(jobs) > 0 || p.running > 0 {
		// Results come first, so that behind a slow take the jobs start in bunches and can share a read.
		if len(jobs) > 0 && p.running < concurrency && len(p.results) == 0 {
			p.start(jobs[0])
			jobs = jobs[1:]
			continue
		}
		r := p.next()
		r.repeatPanic()
		switch take(r.job) {
		case Drain:
			jobs = nil
			p.stop()
		case Quit:
			return
		}
	}
}

// pool runs each job on a goroutine of its own.
type pool[T any] struct {
	do      func(T)
	stop    func() // no job starts another request
	cancel  func() // the requests under way are cut off too
	results chan result[T]
	running int
}

func (p *pool[T]) start(job T) {
	p.running++
	go func() {
		r := result[T]{job: job}
		defer func() {
			r.panicValue = recover()
			p.results <- r
		}()
		p.do(job)
		r.returned = true
	}()
}

func (p *pool[T]) next() result[T] {
	p.running--
	return <-p.results
}

// close waits for the jobs under way.
func (p *pool[T]) close() {
	p.stop()
	timer := time.AfterFunc(grace, p.cancel)
	defer timer.Stop()
	var results []result[T]
	for p.running > 0 {
		results = append(results, p.next())
	}
	for _, r := range results {
		r.repeatPanic()
	}
}

type result[T any] struct {
	job        T
	returned   bool
	panicValue any
}

// repeatPanic ends the calling goroutine as the job's ended, unless that returned.
func (r result[T]) repeatPanic() {
	if r.returned {
		return
	}
	if r.panicValue == nil {
		runtime.Goexit() // as after t.Fatal in a test's RoundTripper
	}
	panic(r.panicValue)
}
