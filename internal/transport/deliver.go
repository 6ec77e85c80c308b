package transport

import (
	"context"
	"errors"
	"io"
	"net/http"
	"net/http/httptrace"
	"sync/atomic"

	"github.com/document360/document360/internal/send"
)

// One attempt can put several copies of a request on the wire: net/http resends
// some by itself, and the caller's RoundTripper may too. So there is one rule for
// every method. A request may have run if some copy of it got a real connection
// and no clear answer.

// maxResends is how often a POST goes straight out again after a connection
// provably refused it. net/http does the same for other methods.
const maxResends = 3

// deliver hands req to the HTTP client. mayHaveRun is about the copies that resp
// does not answer.
func (t *Transport) deliver(ctx context.Context, req *http.Request) (resp *http.Response, mayHaveRun bool, err error) {
	for resends := 0; ; resends++ {
		d := &delivery{}
		watched, err := d.prepare(ctx, req)
		if err != nil {
			return nil, false, err
		}
		watched.Header["Api_token"] = []string{t.token.value()}
		watched.Header["Accept"] = []string{"application/json"}
		watched.Header["User-Agent"] = []string{userAgent}
		resp, err := send.Do(t.config.HTTPClient, watched)
		if err == nil {
			return resp, d.connections.Load() > 1, nil
		}
		lostConnection := ctx.Err() == nil && !d.isConnecting.Load()
		if lostConnection {
			// What ended this connection has probably ended the idle ones too, as after
			// a process was frozen. Each would use up an attempt.
			t.config.HTTPClient.CloseIdleConnections()
		}
		if d.mayHaveRun(err) {
			return nil, true, err
		}
		if !d.isRefusedPost(err) || resends == maxResends || ctx.Err() != nil {
			return nil, false, err
		}
	}
}

// delivery watches what the HTTP client does with one request.
type delivery struct {
	trace        httptrace.ClientTrace
	connections  atomic.Int32  // one for each copy that got a real one
	isConnecting atomic.Bool   // the latest copy has asked for one, and has none
	postBody     *sealableBody // nil for other methods
}

// prepare returns a deep copy of template, since middleware and cookie jars change
// a request in place.
func (d *delivery) prepare(ctx context.Context, template *http.Request) (*http.Request, error) {
	// The hooks for writing can run after the reply is in, so watch connections.
	d.trace.GetConn = d.askedForConnection
	d.trace.GotConn = d.gotConnection
	req := template.Clone(httptrace.WithClientTrace(ctx, &d.trace))
	if req.GetBody == nil {
		return req, nil
	}
	body, err := req.GetBody()
	if err != nil {
		return nil, err
	}
	req.Body = body
	if req.Method == http.MethodPost {
		d.postBody = &sealableBody{ReadCloser: body}
		req.Body = d.postBody
		// With GetBody, net/http resends even after errors that leave the outcome open.
		req.GetBody = nil
	}
	return req, nil
}

func (d *delivery) askedForConnection(string) { d.isConnecting.Store(true) }

func (d *delivery) gotConnection(info httptrace.GotConnInfo) {
	d.isConnecting.Store(false)
	// httputil.DumpRequestOut sends a copy over a pretended connection, with no address.
	if info.Conn != nil && info.Conn.RemoteAddr() != nil {
		d.connections.Add(1)
	}
}

// mayHaveRun applies the rule once the HTTP client has failed with err.
func (d *delivery) mayHaveRun(err error) bool {
	connections := d.connections.Load()
	if connections == 0 && d.isConnecting.Load() {
		return false
	}
	if connections == 0 {
		return d.mayHaveRunUnseen(err)
	}
	if d.postBody != nil && d.postBody.sealIfUnread() {
		return false
	}
	if !d.isConnecting.Load() && refusedUnread(err) {
		return connections > 1 // The latest copy has its clear answer.
	}
	return true
}

// isRefusedPost reports, of a request that did not run, that it is a POST which one
// connection would not take and another may.
func (d *delivery) isRefusedPost(err error) bool {
	if d.postBody == nil || d.connections.Load() == 0 {
		return false
	}
	return !tlsRefused(err)
}

// mayHaveRunUnseen is for a RoundTripper that reports no connections. Its error
// speaks for the last copy alone, so a POST must also have kept its body.
func (d *delivery) mayHaveRunUnseen(err error) bool {
	if !dialFailed(err) && !tlsRefused(err) {
		return true
	}
	return d.postBody != nil && !d.postBody.sealIfUnread()
}

// sealableBody can prove that none of it was sent. net/http flushes the headers
// before it reads a body of an unknown type, so a dead connection leaves this one
// unread.
type sealableBody struct {
	io.ReadCloser
	state atomic.Int32
}

const (
	bodyUnread int32 = iota
	bodyRead
	bodySealed
)

func (s *sealableBody) Read(p []byte) (int, error) {
	s.state.CompareAndSwap(bodyUnread, bodyRead)
	if s.state.Load() == bodySealed {
		return 0, errors.New("the request was abandoned")
	}
	return s.ReadCloser.Read(p)
}

// sealIfUnread reports whether the body is unread, and then keeps it so.
func (s *sealableBody) sealIfUnread() bool { return s.state.CompareAndSwap(bodyUnread, bodySealed) }
