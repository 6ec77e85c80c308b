package docs

// This file is a user's application that takes the steps of subscriptions.md.

import (
	"context"
	"strings"
	"sync"
	"time"

	"github.com/document360/document360/api"
)

// application has the records and the queue. Both go by the address in lower case.
type application struct {
	dropsChangesDuringAJob bool // a mistake, for a control

	mu      sync.Mutex
	records map[string]string // the ID of the tier's group, or "" for none
	waiting map[string]job
	running string
}

type job struct {
	email     string
	due       time.Time
	retryWait time.Duration // after its next error
}

func newApplication() *application {
	return &application{records: map[string]string{}, waiting: map[string]job{}}
}

// record is step 1. It is all that a webhook does.
func (a *application) record(email, groupID string) {
	a.mu.Lock()
	defer a.mu.Unlock()
	email = strings.ToLower(email)
	if a.records[email] == groupID {
		return
	}
	a.records[email] = groupID
	if a.dropsChangesDuringAJob && a.running == email {
		return
	}
	a.queue(email)
}

// queue is called with the lock held.
func (a *application) queue(email string) {
	a.waiting[email] = job{email: email, due: time.Now(), retryWait: time.Minute}
}

// work is steps 2 and 3. It stops after the given time.
func (a *application) work(ctx context.Context, plans tiers, length time.Duration) {
	ctx, cancel := context.WithTimeout(ctx, length)
	defer cancel()
	time.Sleep(time.Minute)
	for ctx.Err() == nil {
		next, isDue := a.startJob()
		if !isDue {
			time.Sleep(time.Second)
			continue
		}
		err := plans.set(ctx, next.email, a.tierOf(next.email))
		a.finishJob(next, err)
	}
}

// startJob takes the job that has been due for longest.
func (a *application) startJob() (next job, isDue bool) {
	a.mu.Lock()
	defer a.mu.Unlock()
	for _, j := range a.waiting {
		if next.email == "" || j.due.Before(next.due) {
			next = j
		}
	}
	if next.email == "" || next.due.After(time.Now()) {
		return job{}, false
	}
	delete(a.waiting, next.email)
	a.running = next.email
	return next, true
}

func (a *application) tierOf(email string) string {
	a.mu.Lock()
	defer a.mu.Unlock()
	return a.records[email]
}

func (a *application) finishJob(done job, err error) {
	a.mu.Lock()
	defer a.mu.Unlock()
	a.running = ""
	_, isQueuedAgain := a.waiting[done.email]
	if err == nil || isQueuedAgain {
		return
	}
	done.due = time.Now().Add(done.retryWait)
	done.retryWait = min(2*done.retryWait, time.Hour)
	a.waiting[done.email] = done
}

// queueWhatDiffers is the check that the page advises now and then.
func (a *application) queueWhatDiffers(ctx context.Context, plans tiers) error {
	hasReader := map[string]bool{}
	var differing []string
	for reader, err := range plans.client.ListReaders(ctx, nil) {
		if err != nil {
			return err
		}
		email := strings.ToLower(reader.Email)
		hasReader[email] = true
		if !isOnlyInTier(plans, reader, a.tierOf(email)) {
			differing = append(differing, email)
		}
	}

	a.mu.Lock()
	defer a.mu.Unlock()
	for email, groupID := range a.records {
		if groupID != "" && !hasReader[email] {
			differing = append(differing, email)
		}
	}
	for _, email := range differing {
		a.queue(email)
	}
	return nil
}

// isOnlyInTier overlooks the groups that are no tier's. With a groupID of "", the reader must be in no tier's group.
func isOnlyInTier(plans tiers, reader api.Reader, groupID string) bool {
	var held []string
	for _, id := range reader.AssociatedReaderGroups {
		if plans.isTier(id) {
			held = append(held, id)
		}
	}
	if groupID == "" {
		return len(held) == 0
	}
	return len(held) == 1 && strings.EqualFold(held[0], groupID)
}
