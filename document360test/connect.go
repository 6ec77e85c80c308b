package document360test

import (
	"io"
	"net/http"
	"net/http/httptest"

	"github.com/document360/document360"
)

// Server is a [Fake] that listens on loopback.
type Server struct {
	*Fake
	// URL is the base URL, such as http://127.0.0.1:41234.
	URL string

	server *httptest.Server
}

// NewServer starts an empty fake. Close it when done.
func NewServer() *Server {
	fake := New()
	server := httptest.NewServer(fake)
	return &Server{Fake: fake, URL: server.URL, server: server}
}

// Close stops the server once the requests under way are answered.
func (s *Server) Close() { s.server.Close() }

// Client returns an SDK client that reaches the server over loopback. It panics
// if an option is invalid.
func (s *Server) Client(opts ...document360.Option) *document360.Client {
	return newClient(opts, document360.WithBaseURL(s.URL))
}

// Client returns an SDK client that reaches the fake without a socket. It panics
// if an option is invalid.
func (f *Fake) Client(opts ...document360.Option) *document360.Client {
	return newClient(opts, document360.WithBaseURL("http://127.0.0.1"), document360.WithHTTPClient(f.HTTPClient()))
}

func newClient(opts []document360.Option, first ...document360.Option) *document360.Client {
	client, err := document360.NewClient(Token, append(first, opts...)...)
	if err != nil {
		panic(err)
	}
	return client
}

// HTTPClient returns a client that hands every request to the fake without a
// socket, whatever the host.
func (f *Fake) HTTPClient() *http.Client { return &http.Client{Transport: inMemory{f}} }

type inMemory struct{ http.Handler }

func (m inMemory) RoundTrip(original *http.Request) (resp *http.Response, err error) {
	req := original.Clone(original.Context())
	if req.Body == nil {
		req.Body = http.NoBody
	}
	defer func(body io.Closer) { _ = body.Close() }(req.Body)
	if err := req.Context().Err(); err != nil {
		return nil, err
	}
	defer func() {
		if p := recover(); p == http.ErrAbortHandler { //nolint:errorlint // net/http compares it this way too.
			err = io.ErrUnexpectedEOF
		} else if p != nil {
			panic(p)
		}
	}()
	recorder := httptest.NewRecorder()
	m.ServeHTTP(recorder, req)
	if err := req.Context().Err(); err != nil {
		return nil, err
	}
	resp = recorder.Result()
	resp.Request = original
	return resp, nil
}
