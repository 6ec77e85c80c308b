package transport_test

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"sync"
	"sync/atomic"
	"testing"
	"testing/synctest"

	"github.com/document360/document360"
	"github.com/document360/document360/api"
	"github.com/document360/document360/document360test"
)

// bubble runs a subtest on a virtual clock. It fails if a goroutine outlives it.
func bubble(t *testing.T, name string, test func(*testing.T, *document360test.Fake)) {
	t.Run(name, func(t *testing.T) {
		synctest.Test(t, func(t *testing.T) {
			fake := document360test.New()
			fake.SeedReaders(api.Reader{ReaderID: "reader-1"})
			test(t, fake)
		})
	})
}

var request = api.UpdateReaderRequest{FirstName: new("Ada"), AssociatedReaderGroups: []string{"group-1"}, AccessScope: document360.ProjectAccess()}

func update(ctx context.Context, client *document360.Client) error {
	_, err := client.UpdateReader(ctx, "reader-1", request)
	return err
}

// updateNth updates a reader of the job's own, since writes to one reader take turns.
func updateNth(ctx context.Context, fake *document360test.Fake, client *document360.Client, job int) error {
	id := fmt.Sprint("job-", job)
	fake.SeedReaders(api.Reader{ReaderID: id})
	_, err := client.UpdateReader(ctx, id, request)
	return err
}

var newReader = api.AddReaderRequest{EmailID: "ada@example.com", InvitedBy: "admin", AccessScope: document360.NoAccess()}

func add(ctx context.Context, client *document360.Client) error {
	_, err := client.AddReader(ctx, newReader)
	return err
}

// failures spreads jobs over workers, and counts the errors.
func failures(jobs, workers int, run func(worker, job int) error) int {
	var next, failed atomic.Int64
	var wg sync.WaitGroup
	for worker := range workers {
		wg.Go(func() {
			for job := int(next.Add(1)); job <= jobs; job = int(next.Add(1)) {
				if run(worker, job) != nil {
					failed.Add(1)
				}
			}
		})
	}
	wg.Wait()
	return int(failed.Load())
}

func always(fault document360test.Fault) func(*http.Request) document360test.Fault {
	return func(*http.Request) document360test.Fault { return fault }
}

func header(pairs ...string) http.Header {
	h := http.Header{}
	for i := 0; i < len(pairs); i += 2 {
		h.Set(pairs[i], pairs[i+1])
	}
	return h
}

func status(err error) int {
	if e, ok := errors.AsType[*document360.APIError](err); ok {
		return e.StatusCode
	}
	return 0
}

type roundTripper func(*http.Request) (*http.Response, error)

func (f roundTripper) RoundTrip(r *http.Request) (*http.Response, error) { return f(r) }

// stallInBody answers 200, with a body that sends nothing until the request ends.
func stallInBody(r *http.Request) (*http.Response, error) {
	body, stall := io.Pipe()
	context.AfterFunc(r.Context(), func() { stall.CloseWithError(r.Context().Err()) })
	return &http.Response{StatusCode: 200, Body: body}, nil
}

func through(f roundTripper) document360.Option {
	return document360.WithHTTPClient(&http.Client{Transport: f})
}
