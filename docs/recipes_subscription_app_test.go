package docs

// This file holds the records and the queue of a user's application that takes the steps of subscriptions.md.

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/document360/document360/api"
)

// tiersByRank holds the IDs of the tiers' groups, with the best last. "" is no tier.
var tiersByRank = []string{"", "basic", "pro", "team"}

// application holds what outlasts a worker.
type application struct {
	mistakes mistakes

	mu        sync.Mutex
	customers map[string]storedCustomer // by billing's ID
	jobs      map[string]job            // by the key of the address
}

// mistakes are for controls. Each breaks one rule of the page.
type mistakes struct {
	keysByLowerCase              bool
	passesTheKey                 bool
	storesOneTierForAnAddress    bool
	removesAJobAtItsStart        bool
	removesAJobOnSuccessAlone    bool
	runsAChangeRightAfterAnError bool
}

type storedCustomer struct {
	email, key string
	tier       string
}

type job struct {
	email     string
	due       time.Time
	retryWait time.Duration // after its next error
	isNew     bool          // no worker has started it since it was queued
}

func newApplication(m mistakes) *application {
	return &application{mistakes: m, customers: map[string]storedCustomer{}, jobs: map[string]job{}}
}

func (a *application) key(email string) string {
	if a.mistakes.keysByLowerCase {
		return strings.ToLower(email)
	}
	return caselessKey(email)
}

// fill stores a customer from before the start, and queues nothing.
func (a *application) fill(customerID, email, tier string) {
	a.record(customerID, email, tier)
	delete(a.jobs, a.key(email))
}

// record stores billing's latest state of a customer, and takes step 1. It is all that a webhook does.
func (a *application) record(customerID, email, tier string) {
	a.mu.Lock()
	defer a.mu.Unlock()
	now := storedCustomer{email: email, key: a.key(email), tier: tier}
	if a.mistakes.storesOneTierForAnAddress {
		customerID = now.key
	}
	was, isKnown := a.customers[customerID]
	if was == now {
		return
	}
	a.customers[customerID] = now
	if isKnown {
		a.queue(was.email) // The address may have changed.
	}
	a.queue(email)
}

// queue is called with the lock held.
func (a *application) queue(email string) {
	a.jobs[a.key(email)] = job{email: email, due: time.Now(), retryWait: time.Minute, isNew: true}
}

// tierOf returns the best tier among the customers who have the address now. One that is
// not mapped could be the best, so it is an error whatever the others have.
func (a *application) tierOf(email string) (string, error) {
	a.mu.Lock()
	defer a.mu.Unlock()
	key := a.key(email)
	best := 0
	for _, c := range a.customers {
		if c.key != key {
			continue
		}
		rank := slices.Index(tiersByRank, c.tier)
		if rank < 0 {
			return "", fmt.Errorf("the tier %q is not mapped: add its group to tiersByRank", c.tier)
		}
		best = max(best, rank)
	}
	return tiersByRank[best], nil
}

func (a *application) queuedAddresses() []string {
	a.mu.Lock()
	defer a.mu.Unlock()
	var emails []string
	for _, j := range a.jobs {
		emails = append(emails, j.email)
	}
	slices.Sort(emails)
	return emails
}

// queueWhatDiffers is the check that the page advises now and then.
func (a *application) queueWhatDiffers(ctx context.Context, plans tiers) error {
	hasReader := map[string]bool{}
	var differing []string
	for reader, err := range plans.client.ListReaders(ctx, nil) {
		if err != nil {
			return err
		}
		hasReader[a.key(reader.Email)] = true
		groupID, err := a.tierOf(reader.Email)
		if err != nil || !isOnlyInTier(plans, reader, groupID) { // The job meets the same error, and stays for a person to see.
			differing = append(differing, reader.Email)
		}
	}

	a.mu.Lock()
	defer a.mu.Unlock()
	for _, c := range a.customers {
		if c.tier != "" && !hasReader[c.key] {
			differing = append(differing, c.email)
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
