package transport

import (
	"crypto/tls"
	"crypto/x509"
	"errors"
	"net"
	"net/http"
	"strings"
)

// dialFailed reports that no connection could be made.
func dialFailed(err error) bool {
	if is[*net.DNSError](err) {
		return true
	}
	op, ok := errors.AsType[*net.OpError](err)
	if !ok {
		return false
	}
	return op.Op == "dial" || op.Op == "proxyconnect"
}

// tlsRefused reports a handshake that will fail the same way every time.
func tlsRefused(err error) bool {
	if op, ok := errors.AsType[*net.OpError](err); ok && op.Op == "remote error" {
		// The server may have refused our certificate. Its alert has no exported type.
		return strings.Contains(op.Error(), "certificate")
	}
	return is[*tls.CertificateVerificationError](err) ||
		is[x509.UnknownAuthorityError](err) ||
		is[x509.HostnameError](err) ||
		is[x509.CertificateInvalidError](err) ||
		errors.Is(err, http.ErrSchemeMismatch)
}

// streamRefused reports the two ways in which an HTTP/2 server promises that it
// did not run a request. net/http gives them no exported type.
func streamRefused(err error) bool {
	_, reason, _ := strings.Cut(err.Error(), "cannot retry err [")
	return strings.Contains(reason, "REFUSED_STREAM") || strings.Contains(reason, "graceful shutdown GOAWAY")
}

func is[E error](err error) bool {
	_, ok := errors.AsType[E](err)
	return ok
}
