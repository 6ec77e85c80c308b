package transport

import (
	"context"
	"crypto/tls"
	"crypto/x509"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/http/httptrace"
	"strings"
	"sync/atomic"
	"time"
)

const maxBody = 64 << 20

var errTooLarge = errors.New("the reply is larger than the 64 MiB limit")

// attempt sends req once and reads the whole reply.
func (t *Transport) attempt(parent context.Context, req *http.Request) (Reply, error) {
	ctx, cancel := context.WithTimeout(parent, t.config.Timeout)
	defer cancel()

	// A timeout alone does not tell whether there was a connection, and a POST
	// may be resent only if there was none.
	var connecting atomic.Bool
	if req.Method == http.MethodPost {
		ctx = httptrace.WithClientTrace(ctx, &httptrace.ClientTrace{
			GetConn: func(string) { connecting.Store(true) },
			GotConn: func(httptrace.GotConnInfo) { connecting.Store(false) },
		})
	}

	req = req.WithContext(ctx)
	if t.config.HTTPClient.Jar != nil {
		req.Header = req.Header.Clone() // net/http adds the cookies in place, on every attempt.
	}
	var err error
	if req.GetBody != nil {
		if req.Body, err = req.GetBody(); err != nil {
			return Reply{}, err
		}
	}

	reply := Reply{SentAt: time.Now()}
	resp, err := t.config.HTTPClient.Do(req)
	if err != nil {
		reply.Uncertain = !connecting.Load() && !dialFailed(err) && !tlsRefused(err)
	} else {
		defer func() { _ = resp.Body.Close() }()
		reply.Status, reply.Header = resp.StatusCode, resp.Header
		reply.Body, err = readBody(resp)
		reply.Uncertain = reply.Status >= 500 || reply.Status < 300 && err != nil
	}

	switch {
	case err == nil:
	case parent.Err() != nil:
		err = parent.Err()
	case ctx.Err() != nil:
		err = fmt.Errorf("timed out after %v: %w", t.config.Timeout, ctx.Err())
	default:
		err = t.token.hide(err)
	}
	return reply, err
}

// readBody returns what arrived, even with an error. net/http has already
// undone any compression, so the limit is on the expanded size.
func readBody(resp *http.Response) ([]byte, error) {
	if resp.ContentLength > maxBody {
		return nil, errTooLarge
	}
	body, err := io.ReadAll(io.LimitReader(resp.Body, maxBody+1))
	switch {
	case len(body) > maxBody:
		return nil, errTooLarge
	case err != nil:
		return body, fmt.Errorf("the reply was cut short: %w", err)
	}
	return body, nil
}

// retryable reports whether one attempt's failure may pass, and a repeat is safe.
func retryable(method string, reply Reply, err error) bool {
	if method == http.MethodPost && reply.Uncertain || errors.Is(err, errTooLarge) {
		return false
	}
	switch reply.Status {
	case http.StatusInternalServerError, http.StatusBadGateway, http.StatusServiceUnavailable, http.StatusGatewayTimeout:
		return true
	}
	return err != nil && reply.Status < 300 && !tlsRefused(err)
}

func dialFailed(err error) bool {
	op, ok := errors.AsType[*net.OpError](err)
	return ok && (op.Op == "dial" || op.Op == "proxyconnect") || is[*net.DNSError](err)
}

// tlsRefused reports a handshake that will fail the same way every time.
func tlsRefused(err error) bool {
	if op, ok := errors.AsType[*net.OpError](err); ok && op.Op == "remote error" {
		return strings.Contains(op.Error(), "certificate") // The server refused ours; the alert has no exported type.
	}
	return is[*tls.CertificateVerificationError](err) || is[x509.UnknownAuthorityError](err) ||
		is[x509.HostnameError](err) || is[x509.CertificateInvalidError](err) || errors.Is(err, http.ErrSchemeMismatch)
}

func is[E error](err error) bool {
	_, ok := errors.AsType[E](err)
	return ok
}
