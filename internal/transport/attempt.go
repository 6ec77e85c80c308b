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
	"strings"
	"time"
)

const maxBody = 64 << 20

var errTooLarge = errors.New("the reply is larger than the 64 MiB limit")

// attempt sends req once and reads the whole reply.
func (t *Transport) attempt(parent context.Context, req *http.Request) (Reply, error) {
	ctx, cancel := context.WithTimeout(parent, t.config.Timeout)
	defer cancel()

	reply := Reply{SentAt: time.Now()}
	resp, unanswered, err := t.deliver(ctx, req)
	if err == nil {
		defer func() { _ = resp.Body.Close() }()
		reply.Status, reply.Header = resp.StatusCode, resp.Header
		reply.Body, err = readBody(resp)
	}
	reply.Uncertain = unanswered || reply.Status >= 500 || reply.Status/100 == 2 && err != nil
	if parent.Err() == nil && errors.Is(err, context.DeadlineExceeded) {
		// What silenced one connection has probably silenced the idle ones too.
		t.config.HTTPClient.CloseIdleConnections()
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
	case http.StatusInternalServerError, http.StatusBadGateway, http.StatusServiceUnavailable, http.StatusGatewayTimeout,
		520, 521, 522, 523, 524: // a CDN's words for a passing fault at the origin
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
