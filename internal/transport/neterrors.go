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
	return ourCertificateRefused(err) ||
		is[*tls.CertificateVerificationError](err) ||
		is[x509.UnknownAuthorityError](err) ||
		is[x509.HostnameError](err) ||
		is[x509.CertificateInvalidError](err) ||
		errors.Is(err, http.ErrSchemeMismatch)
}

// ourCertificateRefused goes by the text, as the server's alert has no exported type.
func ourCertificateRefused(err error) bool {
	op, ok := errors.AsType[*net.OpError](err)
	return ok && op.Op == "remote error" && strings.Contains(op.Error(), "certificate")
}

// refusedUnread reports the ways in which a server that took the connection
// promises that it did not run the request.
func refusedUnread(err error) bool {
	if ourCertificateRefused(err) {
		return true // TLS 1.3 says so only after the handshake.
	}
	// net/http has no exported type for HTTP/2's two ways.
	_, reason, _ := strings.Cut(err.Error(), "cannot retry err [")
	return strings.Contains(reason, "REFUSED_STREAM") || strings.Contains(reason, "graceful shutdown GOAWAY")
}

func is[E error](err error) bool {
	_, ok := errors.AsType[E](err)
	return ok
}
