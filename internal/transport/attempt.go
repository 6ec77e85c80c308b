package transport

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"time"
)

const (
	maxBody = 64 << 20
	// streamReleaseTime is ample for net/http to end a stream that timed out, and
	// less than the shortest wait before a retry.
	streamReleaseTime = 100 * time.Millisecond
)

var (
	errTooLarge   = errors.New("the reply is larger than the 64 MiB limit")
	errRedirected = errors.New("the HTTP client turned the write into a GET, as it does after a redirect: check the base URL, and pass a transport that follows no redirects")
)

// attempt spends a permit on sending req once, within the timeout.
func (t *Transport) attempt(ctx context.Context, req *http.Request, p permit) (reply Reply, err error) {
	// This is deferred since the caller's RoundTripper may panic, and a permit
	// that never came back would block every later call.
	defer func() {
		if quotaErr := t.pacer.release(p, reply.Status, reply.Header); quotaErr != nil {
			err = quotaErr
		}
	}()

	timed, cancel := context.WithTimeout(ctx, t.config.Timeout)
	defer cancel()
	reply, err = t.fetch(timed, req)
	if err == nil {
		return reply, nil
	}
	if ctx.Err() != nil {
		return reply, ctx.Err()
	}
	if errors.Is(err, context.DeadlineExceeded) {
		t.closeSilentConnections()
	}
	if timed.Err() != nil {
		return reply, fmt.Errorf("timed out after %v: %w", t.config.Timeout, timed.Err())
	}
	return reply, t.token.hide(err)
}

// closeSilentConnections follows a timeout. What silenced one connection has
// probably silenced the idle ones too. The connection itself, if it is HTTP/2, only
// counts as idle once net/http has let go of the stream, hence the second close.
func (t *Transport) closeSilentConnections() {
	client := *t.config.HTTPClient
	if client.Transport == nil {
		// Look it up now. The timer outlives the call, and mocks swap it as a test ends.
		client.Transport = http.DefaultTransport
	}
	client.CloseIdleConnections()
	time.AfterFunc(streamReleaseTime, client.CloseIdleConnections)
}

// fetch sends req and reads the whole reply.
func (t *Transport) fetch(ctx context.Context, req *http.Request) (Reply, error) {
	resp, mayHaveRun, err := t.deliver(ctx, req)
	reply := Reply{MayHaveRun: mayHaveRun}
	if err != nil {
		return reply, err
	}
	defer func() { _ = resp.Body.Close() }()
	if isWriteTurnedIntoGet(req, resp) {
		return Reply{MayHaveRun: true}, errRedirected // The reply says nothing about our request.
	}

	reply.Status = resp.StatusCode
	reply.Header = resp.Header
	reply.Body, err = readBody(resp)
	// Neither a server's error nor half a success says whether the request ran.
	cutSuccess := reply.Status/100 == 2 && err != nil
	if IsUnclear(reply.Status) || cutSuccess {
		reply.MayHaveRun = true
	}
	return reply, err
}

// IsUnclear reports a status that leaves open whether the request ran. A 408 is one,
// since some gateways send it in place of a 504.
func IsUnclear(status int) bool { return status >= 500 || status == http.StatusRequestTimeout }

// isWriteTurnedIntoGet reports the one change of method that a redirect makes. Any
// other is the work of a stub, or of middleware that tunnels through POST.
func isWriteTurnedIntoGet(req *http.Request, resp *http.Response) bool {
	if req.Method == http.MethodGet || resp.Request == nil {
		return false
	}
	return resp.Request.Method == http.MethodGet
}

// readBody returns what arrived, even with an error. net/http has already
// undone any compression, so the limit is on the expanded size.
func readBody(resp *http.Response) ([]byte, error) {
	if resp.ContentLength > maxBody {
		return nil, errTooLarge
	}
	body, err := io.ReadAll(io.LimitReader(resp.Body, maxBody+1))
	if len(body) > maxBody {
		return nil, errTooLarge
	}
	if err == nil && isCut(resp, body) {
		err = io.ErrUnexpectedEOF // as net/http says of a reply with a length
	}
	if err != nil {
		return body, fmt.Errorf("the reply was cut short: %w", err)
	}
	return body, nil
}
