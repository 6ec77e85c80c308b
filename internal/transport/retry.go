package transport

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"net/http"
	"time"

	"github.com/cenkalti/backoff/v7"
)

// shouldQueueAgain reports a 429 that the call can sit out. The request did not
// run, so that costs no retry.
func shouldQueueAgain(method string, reply Reply, err error) bool {
	if !isSafeToRepeat(method, reply) {
		return false // An earlier copy than the one that got the 429 may have run.
	}
	return reply.Status == http.StatusTooManyRequests && !is[*QuotaError](err)
}

// shouldRetry reports whether an attempt's failure may pass, and a repeat is safe.
func shouldRetry(method string, reply Reply, err error) bool {
	if !isSafeToRepeat(method, reply) || errors.Is(err, errTooLarge) || errors.Is(err, errRedirected) {
		return false
	}
	switch reply.Status {
	case http.StatusInternalServerError, http.StatusBadGateway, http.StatusServiceUnavailable:
		return true
	case http.StatusRequestTimeout, http.StatusGatewayTimeout:
		return true
	case 520, 521, 522, 523, 524: // a CDN's words for a passing fault at the origin
		return true
	}
	if err == nil || reply.Status >= 300 {
		return false
	}
	return !tlsRefused(err)
}

// isSafeToRepeat is false for an add that may have run, as it could run twice.
func isSafeToRepeat(method string, reply Reply) bool {
	return method != http.MethodPost || !reply.MayHaveRun
}

// Retries counts and spaces the retries of one request. The zero value is ready.
type Retries struct {
	count    int
	schedule *backoff.ExponentialBackOff
}

func newSchedule() *backoff.ExponentialBackOff {
	schedule := &backoff.ExponentialBackOff{
		InitialInterval:     500 * time.Millisecond,
		RandomizationFactor: 0.5,
		Multiplier:          2,
		MaxInterval:         30 * time.Second,
	}
	schedule.Reset()
	return schedule
}

// next returns the wait before another retry, or false if there is to be none.
func (r *Retries) next(limit int, last Reply) (time.Duration, bool) {
	if r.count == limit {
		return 0, false
	}
	if r.schedule == nil {
		r.schedule = newSchedule()
	}
	r.count++
	asked, _ := retryAfter(last.Header, time.Now())
	wait := max(r.schedule.NextBackOff(), asked)
	return wait, wait <= maxWait
}

// log leaves out the error's text, which holds the URL, with its IDs.
func (r *Retries) log(ctx context.Context, logger *slog.Logger, call Call, last Reply, err error, wait time.Duration) {
	logger.WarnContext(ctx, "document360: retrying",
		"operation", call.Name,
		"status", last.Status,
		"timeout", errors.Is(err, context.DeadlineExceeded),
		"retry", r.count,
		"wait", wait)
}

// sleep returns an error if it cannot sit the whole wait out.
func sleep(ctx context.Context, wait time.Duration, stop <-chan struct{}) error {
	if deadline, ok := ctx.Deadline(); ok && time.Until(deadline) <= wait {
		return fmt.Errorf("no time is left to try again: %w", context.DeadlineExceeded)
	}
	select {
	case <-time.After(wait):
		return nil
	case <-stop:
		return ErrStopped
	case <-ctx.Done():
		return ctx.Err()
	}
}

// interruptedRepeat reports the attempt before, which says why the call took so long. But
// a 429 or a failed dial says that nothing ran, so it gives way to a repeat that may have:
// the error leaves the 429 out, and keeps only the dial's text. A dial after an attempt that
// may have run, as after a 503, inherits MayHaveRun, and so errors.As still finds it.
// That does no harm, since a write's error then matches ErrOutcomeUnknown.
func interruptedRepeat(earlier Reply, earlierErr error, repeat Reply, interruption error) (Reply, error) {
	saysNothingRan := earlier.Status == http.StatusTooManyRequests || !earlier.MayHaveRun
	wouldMislead := saysNothingRan && repeat.MayHaveRun
	if !wouldMislead {
		return earlier, joinErrors(earlierErr, interruption)
	}
	if earlierErr != nil {
		earlierErr = errors.New(earlierErr.Error()) // Only its text is kept.
	}
	return repeat, joinErrors(earlierErr, interruption)
}

// joinErrors gives the failure, which may be nil, and then the interruption. It wraps
// them in the other order, so that errors.As finds a deadline before any other net.Error.
func joinErrors(failure, interruption error) error {
	if failure == nil {
		return interruption
	}
	return fmt.Errorf("%[2]w: %[1]w", interruption, failure)
}
