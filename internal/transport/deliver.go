package transport

import (
	"context"
	"errors"
	"io"
	"net/http"
	"net/http/httptrace"
	"sync/atomic"
)

// net/http sends some requests again by itself, even after an HTTP/2 stream
// error that leaves open whether the first one ran. This file keeps it from doing
// that to a POST, and notices when it does so to another write.

// maxTurnedAway is how often a POST goes straight out again after a connection
// would not take it.
const maxTurnedAway = 3

// deliver hands req to the HTTP client. With an error, unanswered says whether
// the request may have run; with a response, whether an earlier copy of it may have.
func (t *Transport) deliver(ctx context.Context, req *http.Request) (resp *http.Response, unanswered bool, err error) {
	if req.Method == http.MethodPost {
		return t.post(ctx, req)
	}
	watch := &struct {
		httptrace.ClientTrace
		copies atomic.Int32
	}{}
	// The hooks for writing can run after the reply is in, so count connections.
	watch.GotConn = func(httptrace.GotConnInfo) { watch.copies.Add(1) }
	if req, err = t.prepare(httptrace.WithClientTrace(ctx, &watch.ClientTrace), req); err != nil {
		return nil, false, err
	}
	if resp, err = t.config.HTTPClient.Do(req); err != nil {
		return nil, watch.copies.Load() > 0 && !tlsRefused(err) || !unconnected(err), err
	}
	return resp, watch.copies.Load() > 1, nil
}

func (t *Transport) post(ctx context.Context, template *http.Request) (*http.Response, bool, error) {
	for turnedAway := 0; ; turnedAway++ {
		// A timeout alone does not tell whether there was a connection.
		var asked, connected atomic.Bool
		req, err := t.prepare(httptrace.WithClientTrace(ctx, &httptrace.ClientTrace{
			GetConn: func(string) { asked.Store(true) },
			GotConn: func(httptrace.GotConnInfo) { connected.Store(true) },
		}), template)
		if err != nil {
			return nil, false, err
		}
		body := &sealable{ReadCloser: req.Body}
		req.Body, req.GetBody = body, nil

		resp, err := t.config.HTTPClient.Do(req)
		switch {
		case err == nil:
			return resp, false, nil
		case unconnected(err) || asked.Load() && !connected.Load():
			return nil, false, err
		case !streamRefused(err) && (!connected.Load() || !body.seal()):
			return nil, true, err
		case turnedAway == maxTurnedAway || ctx.Err() != nil:
			return nil, false, err
		}
	}
}

// prepare returns a copy of template that can be sent. The first takes its body.
func (t *Transport) prepare(ctx context.Context, template *http.Request) (req *http.Request, err error) {
	req = template.WithContext(ctx)
	template.Body = nil
	if t.config.HTTPClient.Jar != nil {
		req.Header = req.Header.Clone() // net/http adds the cookies in place, on every attempt.
	}
	if req.Body == nil && req.GetBody != nil {
		req.Body, err = req.GetBody()
	}
	return req, err
}

func unconnected(err error) bool { return dialFailed(err) || tlsRefused(err) }

// sealable is a body that can prove that none of it was sent. net/http flushes
// the headers before it reads a body of an unknown type, so a dead connection
// leaves this one unread.
type sealable struct {
	io.ReadCloser
	state atomic.Int32
}

const (
	unread int32 = iota
	read
	sealed
)

func (s *sealable) Read(p []byte) (int, error) {
	if s.state.CompareAndSwap(unread, read); s.state.Load() == sealed {
		return 0, errors.New("the request was abandoned")
	}
	return s.ReadCloser.Read(p)
}

// seal reports whether the body is unread, and then keeps it so.
func (s *sealable) seal() bool { return s.state.CompareAndSwap(unread, sealed) }
