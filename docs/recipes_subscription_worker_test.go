package docs

// This file holds the application's worker, which takes steps 2 and 3 of subscriptions.md.

import (
	"context"
	"slices"
	"time"
)

// worker holds what is lost when it is killed.
type worker struct {
	*application
	lastErrors map[string]time.Time // by the key of the address
}

// work starts a worker, and kills it after the given time, even during a job.
func (a *application) work(ctx context.Context, plans tiers, length time.Duration) {
	ctx, kill := context.WithCancel(ctx)
	defer kill()
	time.AfterFunc(length, kill)
	w := worker{application: a, lastErrors: map[string]time.Time{}}

	time.Sleep(time.Minute)
	for ctx.Err() == nil {
		next, isDue := w.startJob()
		if !isDue {
			time.Sleep(time.Second)
			continue
		}
		err := w.runJob(ctx, plans, next.email)
		if ctx.Err() != nil {
			return
		}
		w.finishJob(next, err)
	}
}

func (w worker) runJob(ctx context.Context, plans tiers, email string) error {
	groupID, err := w.tierOf(email)
	if err != nil {
		return err
	}
	if w.mistakes.passesTheKey {
		email = w.key(email)
	}
	return plans.set(ctx, email, groupID)
}

// startJob takes the job that has been due for longest, and leaves it in the queue.
func (w worker) startJob() (next job, isDue bool) {
	w.mu.Lock()
	defer w.mu.Unlock()
	due := w.dueJobs()
	if len(due) == 0 {
		return job{}, false
	}
	next = slices.MinFunc(due, func(a, b job) int { return a.due.Compare(b.due) })
	next.isNew = false
	key := w.key(next.email)
	w.jobs[key] = next
	if w.mistakes.removesAJobAtItsStart {
		delete(w.jobs, key)
	}
	return next, true
}

// dueJobs is called with the lock held.
func (w worker) dueJobs() []job {
	var due []job
	for key, j := range w.jobs {
		if j.due.After(time.Now()) || w.mustWaitAfterError(key) {
			continue
		}
		due = append(due, j)
	}
	return due
}

func (w worker) mustWaitAfterError(key string) bool {
	if w.mistakes.runsAChangeRightAfterAnError {
		return false
	}
	return time.Since(w.lastErrors[key]) < time.Minute
}

func (w worker) finishJob(done job, err error) {
	w.mu.Lock()
	defer w.mu.Unlock()
	key := w.key(done.email)
	isQueuedAgain := w.jobs[key].isNew
	if err == nil {
		if !isQueuedAgain || w.mistakes.removesAJobOnSuccessAlone {
			delete(w.jobs, key)
		}
		return
	}
	w.lastErrors[key] = time.Now()
	if isQueuedAgain {
		return
	}
	done.due = time.Now().Add(done.retryWait)
	done.retryWait = min(2*done.retryWait, time.Hour)
	w.jobs[key] = done
}
