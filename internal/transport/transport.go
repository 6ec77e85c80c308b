// Package transport sends HTTP requests with a token, within a shared quota,
// and tries again where that is safe. It knows nothing of readers.
package transport

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"log/slog"
	"net/http"
	"time"
)

// Errors that end a call between attempts.
var (
	ErrStale   = errors.New("what was read grew too old before the write could be sent")
	ErrStopped = errors.New("stopped before the request was done")
	// ErrStaleRetry is ErrStale for a request that has just used up a retry.
	ErrStaleRetry = fmt.Errorf("%w again", ErrStale)
)

const userAgent = "document360-go-sdk (unofficial)"

// Config holds the settings of a Transport. All but HTTPClient must be set.
type Config struct {
	HTTPClient *http.Client
	MaxRetries int
	Timeout    time.Duration // for one attempt, with the reading of the body
	Logger     *slog.Logger
}

// Transport is safe for concurrent use. It sits above the http.Client, because
// as a RoundTripper its waits would count against that client's Timeout.
type Transport struct {
	config Config
	token  secret
	pacer  pacer
}

// New returns a Transport that works on a copy of the HTTP client.
func New(token string, config Config) *Transport {
	if config.HTTPClient == nil {
		config.HTTPClient = defaultClient(config.Timeout)
	}
	client := *config.HTTPClient
	client.CheckRedirect = nil // send.Do then follows no redirect, whatever the caller's client would.
	config.HTTPClient = &client
	return &Transport{config: config, token: newSecret(token), pacer: pacer{budget: budget{kept: keptQuota{}}}}
}

func defaultClient(timeout time.Duration) *http.Client {
	standard, ok := http.DefaultTransport.(*http.Transport)
	if !ok {
		return &http.Client{}
	}
	pooled := standard.Clone()
	// The standard two idle connections would mean a handshake for most of a burst.
	pooled.MaxIdleConnsPerHost = 100
	// Every HTTP/2 request shares one connection, so one that has gone silent must
	// be found out within an attempt.
	if pooled.HTTP2 == nil {
		pooled.HTTP2 = &http.HTTP2Config{}
	}
	ping := min(timeout/3, 10*time.Second)
	pooled.HTTP2.SendPingTimeout = ping
	pooled.HTTP2.PingTimeout = ping
	return &http.Client{Transport: pooled}
}

// Call names a request and limits when it may be sent. Neither limit cuts off
// an attempt that is under way.
type Call struct {
	Name   string          // for the log, so free of personal data
	SendBy time.Time       // if set, no attempt starts from then on
	Stop   <-chan struct{} // once closed, no attempt starts

	// Retries, if set, lets the count go on from an earlier request for the same write.
	Retries *Retries
	// BeforeAttempt, if set, runs once the wait for quota is over.
	BeforeAttempt func()
}

// checkLimits says why no attempt may start now, if that is so.
func (c Call) checkLimits(ctx context.Context) error {
	select {
	case <-c.Stop:
		return ErrStopped
	default:
	}
	if !c.SendBy.IsZero() && !time.Now().Before(c.SendBy) {
		return ErrStale
	}
	return ctx.Err()
}

// Reply is what an attempt brought back.
type Reply struct {
	Status     int // 0 if there was no reply
	Header     http.Header
	Body       []byte
	MayHaveRun bool // some attempt may have run without the service saying so
}

// Do sends copies of req, with the token and our other headers, until it has a
// final reply. A nil error means that the reply is whole, whatever its status.
// With an error, Reply holds what is known.
func (t *Transport) Do(ctx context.Context, req *http.Request, call Call) (Reply, error) {
	isRead := req.Method == http.MethodGet
	want := t.newDemand(ctx, isRead)
	retries := cmp.Or(call.Retries, &Retries{})
	retriesBefore := retries.count

	var reply Reply
	var err error
	for isRepeat := false; ; isRepeat = true {
		permit, interruption := t.waitForQuota(ctx, want, call)
		if errors.Is(interruption, ErrStale) && retries.count > retriesBefore {
			interruption = ErrStaleRetry
		}
		if interruption != nil {
			return reply, joinErrors(err, interruption)
		}
		if call.BeforeAttempt != nil {
			call.BeforeAttempt()
		}
		earlier, earlierErr := reply, err
		reply, err = t.attempt(ctx, req, permit)
		if earlier.MayHaveRun {
			reply.MayHaveRun = true
		}
		if !isRead && (reply.MayHaveRun || reply.Status/100 == 2) {
			want.place.mayHaveWritten.Store(true)
		}

		endedByContext := ctx.Err() != nil && errors.Is(err, ctx.Err())
		if isRepeat && endedByContext {
			return interruptedRepeat(earlier, earlierErr, reply, err)
		}
		if shouldQueueAgain(req.Method, reply, err) {
			continue
		}
		if ctx.Err() != nil || !shouldRetry(req.Method, reply, err) {
			return reply, err
		}
		wait, ok := retries.next(t.config.MaxRetries, reply)
		if !ok {
			return reply, err
		}
		retries.log(ctx, t.config.Logger, call, reply, err, wait)
		if interruption := sleep(ctx, wait, call.Stop); interruption != nil {
			return reply, joinErrors(err, interruption)
		}
	}
}

// waitForQuota returns a permit, which must be spent on an attempt.
func (t *Transport) waitForQuota(ctx context.Context, want demand, call Call) (permit, error) {
	if want.isEditRead {
		t.pacer.letQuotaGather(ctx, want.place)
	}
	if err := call.checkLimits(ctx); err != nil {
		return permit{}, err
	}
	logWait := func(pause time.Duration) {
		if pause > 0 {
			t.config.Logger.InfoContext(ctx, "document360: waiting for quota", "operation", call.Name, "wait", pause)
		} else {
			t.config.Logger.DebugContext(ctx, "document360: queued", "operation", call.Name)
		}
	}
	granted, err := t.pacer.acquire(ctx, want, call, logWait)
	if err != nil {
		return permit{}, err
	}
	if err := call.checkLimits(ctx); err != nil {
		t.pacer.giveBack(granted)
		return permit{}, err
	}
	return granted, nil
}
