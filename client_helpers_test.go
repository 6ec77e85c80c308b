package document360_test

import (
	"cmp"
	"context"
	"flag"
	"fmt"
	"io"
	"iter"
	"net/http"
	"net/http/httptest"
	"os"
	"strconv"
	"testing"
	"testing/synctest"

	"github.com/stretchr/testify/require"

	"github.com/document360/document360"
	"github.com/document360/document360/api"
	"github.com/document360/document360/document360test"
)

// TestMain seeds the property tests. -rapid.seed on the command line overrides it.
func TestMain(m *testing.M) {
	if err := cmp.Or(flag.Set("rapid.seed", "360"), flag.Set("rapid.nofailfile", "true")); err != nil {
		panic(err)
	}
	os.Exit(m.Run())
}

// bubble runs a subtest on a virtual clock. It fails if a goroutine outlives it.
func bubble(t *testing.T, name string, test func(*testing.T, *document360test.Fake)) {
	t.Run(name, func(t *testing.T) {
		synctest.Test(t, func(t *testing.T) { test(t, document360test.New()) })
	})
}

type received struct {
	*http.Request
	body string
}

// script serves the replies in order over loopback, under a base path, and
// repeats the last. A reply is a body, or a status and a body such as "404 gone".
func script(t testing.TB, replies ...string) (*document360.Client, *[]received) {
	var got []received
	server := httptest.NewServer(http.StripPrefix("/base", http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		body, _ := io.ReadAll(r.Body)
		reply := replies[min(len(got), len(replies)-1)]
		got = append(got, received{r, string(body)})
		w.Header().Set("Content-Type", "application/json")
		status, text := splitReply(reply)
		w.WriteHeader(status)
		_, _ = io.WriteString(w, text)
	})))
	t.Cleanup(server.Close)
	client, err := document360.NewClient(" t\n", document360.WithBaseURL(server.URL+"/base"), document360.WithMaxRetries(0))
	require.NoError(t, err)
	return client, &got
}

func splitReply(reply string) (status int, body string) {
	if code, err := strconv.Atoi(reply[:min(3, len(reply))]); err == nil {
		return code, reply[4:]
	}
	return http.StatusOK, reply
}

const done = `{"success":true}`

func result(json string) string { return `{"success":true,"result":` + json + `}` }

func validUpdate() api.UpdateReaderRequest {
	return api.UpdateReaderRequest{AssociatedReaderGroups: []string{"g1"}, AccessScope: document360.ProjectAccess()}
}

// people returns the readers r0, r1 and so on.
func people(n int) []api.Reader {
	readers := make([]api.Reader, n)
	for i := range readers {
		id := fmt.Sprint("r", i)
		readers[i] = api.Reader{
			ReaderID: id, Email: id + "@example.com", FirstName: "First", LastName: "Last",
			AssociatedReaderGroups: []string{"g1"}, AccessScope: document360.VersionAccess("v1"),
		}
	}
	return readers
}

func signUp(email string) api.AddReaderRequest {
	return api.AddReaderRequest{EmailID: email, InvitedBy: "admin", AssociatedReaderGroups: []string{"g2"}, AccessScope: document360.NoAccess()}
}

func rename(_ api.Reader, next *api.UpdateReaderRequest) error {
	next.FirstName = new("Renamed")
	return nil
}

func collect[T any](seq iter.Seq2[T, error]) (items []T, errs []error) {
	for item, err := range seq {
		if err != nil {
			errs = append(errs, err)
		} else {
			items = append(items, item)
		}
	}
	return items, errs
}

func second[T any](_ T, err error) error { return err }

func bareClient(t testing.TB, url string, httpClient *http.Client) *api.ClientWithResponses {
	bare, err := api.NewClientWithResponses(url, api.WithHTTPClient(httpClient),
		api.WithRequestEditorFn(func(_ context.Context, r *http.Request) error {
			r.Header.Set("api_token", document360test.Token)
			return nil
		}))
	require.NoError(t, err)
	return bare
}

// badFields returns the fields that a *ValidationError names.
func badFields(t require.TestingT, err error) (fields []string) {
	var invalid *document360.ValidationError
	require.ErrorAs(t, err, &invalid)
	for _, f := range invalid.Fields {
		fields = append(fields, f.Field)
	}
	return fields
}

type roundTripper func(*http.Request) (*http.Response, error)

func (f roundTripper) RoundTrip(r *http.Request) (*http.Response, error) { return f(r) }

func through(f roundTripper) document360.Option {
	return document360.WithHTTPClient(&http.Client{Transport: f})
}

func group(id string, members ...string) api.ReaderGroup {
	return api.ReaderGroup{ReaderGroupID: id, Title: id, AssociatedReaders: members, AccessScope: document360.ProjectAccess()}
}

// groupWith returns an update that leaves a group with these members and no invited ones.
func groupWith(title string, scope *api.AccessScope, members ...string) api.UpdateReaderGroupRequest {
	return api.UpdateReaderGroupRequest{
		Title: title, AccessScope: scope,
		AssociatedReaders: append([]string{}, members...), AssociatedInvitedSSOUsers: []string{},
	}
}

func membersOf(fake *document360test.Fake, groupID string) []string {
	g, _ := fake.Group(groupID)
	return append(g.AssociatedReaders, g.AssociatedInvitedSSOUsers...)
}

func rescope(change func(*api.AccessScope)) document360.Edit {
	return func(_ api.Reader, next *api.UpdateReaderRequest) error {
		change(next.AccessScope)
		return nil
	}
}

// failure runs a listing to its end, and returns its error.
func failure[T any](seq iter.Seq2[T, error]) error {
	for _, err := range seq {
		if err != nil {
			return err
		}
	}
	return nil
}
