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

	"github.com/cenkalti/backoff/v5"
)

// Errors that end a call between attempts.
var (
	ErrStale   = errors.New("what was read grew too old before the write could be sent")
	ErrStopped = errors.New("stopped before the request was done")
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
	// Following a redirect would hand the token to another host and turn a
	// write into a GET.
	client.CheckRedirect = func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse }
	config.HTTPClient = &client
	return &Transport{config: config, token: newSecret(token)}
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
	ping := min(timeout/3, 10*time.Second)
	pooled.HTTP2 = cmp.Or(pooled.HTTP2, &http.HTTP2Config{})
	pooled.HTTP2.SendPingTimeout, pooled.HTTP2.PingTimeout = ping, ping
	return &http.Client{Transport: pooled}
}

// Call names a request and limits when it may be sent. Neither limit cuts off
// an attempt that is under way.
type Call struct {
	Name   string          // for the log, so free of personal data
	SendBy time.Time       // if set, no attempt starts later
	Stop   <-chan struct{} // once closed, no attempt starts
}

// Reply is what the last attempt brought back.
type Reply struct {
	Status    int // 0 if there was no reply
	Header    http.Header
	Body      []byte
	SentAt    time.Time
	Uncertain bool // some attempt may have run without the service saying so
}

// Do adds the token and our other headers to req, and sends it until it has a
// final reply. A nil error means that the reply is whole, whatever its status.
// With an error, Reply holds what is known.
func (t *Transport) Do(ctx context.Context, req *http.Request, call Call) (Reply, error) {
	values := []string{t.token.value(), "application/json", userAgent} // one allocation for all three
	req.Header["Api_token"], req.Header["Accept"], req.Header["User-Agent"] = values[0:1:1], values[1:2:2], values[2:]
	ticket := t.pacer.ticket(ctx)
	schedule := backoff.ExponentialBackOff{
		InitialInterval: 500 * time.Millisecond, RandomizationFactor: 0.5, Multiplier: 2, MaxInterval: 30 * time.Second,
	}
	var reply Reply
	for retries := 0; ; {
		probe, err := t.admit(ctx, ticket, call)
		if err != nil {
			return reply, err
		}
		earlier := reply.Uncertain
		reply, err = t.paced(ctx, req, probe)
		again := ctx.Err() == nil && retryable(req.Method, reply, err)
		reply.Uncertain = reply.Uncertain || earlier

		if reply.Status == http.StatusTooManyRequests {
			if _, gaveUp := errors.AsType[*QuotaError](err); !gaveUp {
				continue // The request did not run, so it queues again and costs no retry.
			}
		}
		if !again || retries == t.config.MaxRetries {
			return reply, err
		}
		retries++
		asked, _ := retryAfter(reply.Header, time.Now())
		wait := max(schedule.NextBackOff(), asked)
		if wait > maxWait {
			return reply, err
		}
		// The error's text stays out of the log: it holds the URL, with IDs and addresses.
		t.config.Logger.WarnContext(ctx, "document360: retrying", "operation", call.Name,
			"status", reply.Status, "timeout", errors.Is(err, context.DeadlineExceeded), "retry", retries, "wait", wait)
		if ended := sleep(ctx, wait, call.Stop); ended != nil {
			if err != nil {
				ended = fmt.Errorf("%w: %w", err, ended)
			}
			return reply, ended
		}
	}
}

// admit waits for the call's turn, and reports whether it goes as the probe.
func (t *Transport) admit(ctx context.Context, ticket uint64, call Call) (probe bool, err error) {
	if err := call.expired(ctx); err != nil {
		return false, err
	}
	probe, err = t.pacer.acquire(ctx, ticket, call.Stop, func(pause time.Duration) {
		if pause > 0 {
			t.config.Logger.InfoContext(ctx, "document360: waiting for quota", "operation", call.Name, "wait", pause)
		} else {
			t.config.Logger.DebugContext(ctx, "document360: queued", "operation", call.Name)
		}
	})
	if err != nil {
		return false, err
	}
	if err := call.expired(ctx); err != nil {
		t.pacer.refund(probe)
		return false, err
	}
	return probe, nil
}

// paced makes one attempt and tells the pacer. It does so even if the caller's
// RoundTripper panics, which would otherwise block every later call.
func (t *Transport) paced(ctx context.Context, req *http.Request, probe bool) (reply Reply, err error) {
	defer func() {
		if gaveUp := t.pacer.release(probe, reply.Status, reply.Header); gaveUp != nil {
			err = gaveUp
		}
	}()
	return t.attempt(ctx, req)
}

func (c Call) expired(ctx context.Context) error {
	select {
	case <-c.Stop:
		return ErrStopped
	default:
	}
	if !c.SendBy.IsZero() && time.Now().After(c.SendBy) {
		return ErrStale
	}
	return ctx.Err()
}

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
