package transport_test

import (
	"bufio"
	"compress/gzip"
	"context"
	"fmt"
	"io"
	"net"
	"net/http"
	"strings"
	"sync/atomic"
	"testing"
	"testing/synctest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/document360/document360"
	"github.com/document360/document360/document360test"
)

const (
	oneReader = `{"reader_id":"r","email":"a@example.com","first_name":"}\"é]","access_scope":{"access_level":2,"project_versions":["v"]},"last_login_at":null}`
	onePage   = `{"result":[` + oneReader + `],"success":true}`
)

// untilClose is a reply that nothing but the end of its connection ends.
func untilClose(status int, body string) string {
	return fmt.Sprintf("HTTP/1.1 %d Status\r\nConnection: close\r\n\r\n%s", status, body)
}

func withLength(status, length int, body string) string {
	return fmt.Sprintf("HTTP/1.1 %d Status\r\nConnection: close\r\nContent-Length: %d\r\n\r\n%s", status, length, body)
}

func inChunks(body string) string {
	return fmt.Sprintf("HTTP/1.1 200 OK\r\nConnection: close\r\nTransfer-Encoding: chunked\r\n\r\n%x\r\n%s\r\n0\r\n\r\n", len(body), body)
}

// callWithReplies makes a call that gets the replies in order, and then the last again.
func callWithReplies(t *testing.T, call func(context.Context, *document360.Client) error, replies ...string) (requests int, err error) {
	synctest.Test(t, func(t *testing.T) {
		var count atomic.Int32
		server := pipes(t, false, func(conn net.Conn) {
			defer func() { _ = conn.Close() }()
			req, err := http.ReadRequest(bufio.NewReader(conn))
			if err != nil {
				return
			}
			_, _ = io.Copy(io.Discard, req.Body)
			number := min(int(count.Add(1)), len(replies))
			_, _ = io.WriteString(conn, replies[number-1])
		})
		err = call(t.Context(), defaultOver(t, server))
		requests = int(count.Load())
	})
	return requests, err
}

func find(ctx context.Context, client *document360.Client) error {
	_, err := client.FindReader(ctx, "a@example.com")
	return err
}

func TestAListingIsRetriedWhereverItsConnectionCutsIt(t *testing.T) {
	for _, whole := range []string{onePage, "[" + oneReader + "]", oneReader} {
		for _, mark := range []string{"", "\uFEFF"} {
			for end := range len(whole) {
				requests, err := callWithReplies(t, find, untilClose(200, mark+whole[:end]), untilClose(200, mark+whole))
				require.NoError(t, err, whole[:end])
				require.Equal(t, 2, requests, whole[:end])
			}
		}
	}
}

func TestACutEndsAlikeWithALengthAndWithout(t *testing.T) {
	const half = `{"success":tr`
	calls := map[string]func(context.Context, *document360.Client) error{
		http.MethodGet: find, http.MethodPut: update, http.MethodPost: add, http.MethodDelete: writes[http.MethodDelete],
	}
	for method, call := range calls {
		for _, code := range []int{200, 400, 404, 503} {
			wantRequests, want := callWithReplies(t, call, withLength(code, 500, half))
			requests, err := callWithReplies(t, call, untilClose(code, half))
			require.ErrorContains(t, want, "cut short")
			assert.EqualError(t, err, want.Error(), method)
			assert.Equal(t, wantRequests, requests, method)
		}
	}

	requests, err := callWithReplies(t, add, untilClose(200, half))
	assert.ErrorIs(t, err, document360.ErrOutcomeUnknown)
	assert.Equal(t, 1, requests, "an add is never sent again")

	unknownID := untilClose(400, `{"errors":[{"description":"The reader id is invalid."}]}`)
	_, err = callWithReplies(t, writes[http.MethodDelete], untilClose(200, half), unknownID)
	assert.ErrorIs(t, err, document360.ErrOutcomeUnknown)
	assert.NotErrorIs(t, err, document360.ErrNotFound, "the delete whose reply was cut probably ran")
}

// net/http drops the length of a reply that it unzips, but still says that it came in chunks.
func TestUnfinishedJSONThatWasZippedIsRetriedUnlessItCameInChunks(t *testing.T) {
	var zipped strings.Builder
	zipper := gzip.NewWriter(&zipped)
	_, err := io.WriteString(zipper, "{")
	require.NoError(t, err)
	require.NoError(t, zipper.Close())
	reply := fmt.Sprintf("HTTP/1.1 200 OK\r\nConnection: close\r\nContent-Encoding: gzip\r\nContent-Length: %d\r\n\r\n%s", zipped.Len(), zipped.String())

	requests, err := callWithReplies(t, find, reply, untilClose(200, onePage))
	assert.NoError(t, err)
	assert.Equal(t, 2, requests)

	reply = strings.Replace(inChunks(zipped.String()), "\r\n", "\r\nContent-Encoding: gzip\r\n", 1)
	requests, err = callWithReplies(t, find, reply, untilClose(200, onePage))
	assert.ErrorContains(t, err, "200 OK: {")
	assert.Equal(t, 1, requests)
}

func TestAWholeReplyIsNotTakenForACutOne(t *testing.T) {
	requests, err := callWithReplies(t, find, untilClose(200, onePage+"\r\n"))
	assert.NoError(t, err)
	assert.Equal(t, 1, requests)

	for reply, want := range map[string]string{
		untilClose(200, "<html>Sign in</html>"): "something in between",
		untilClose(200, "Welcome"):              "check the base URL",
		untilClose(200, `{"status":"up"}`):      "check the base URL",
		untilClose(200, `{"success":false}`):    "success: false",
		untilClose(401, "Invalid API token"):    "check the token",
		untilClose(403, ""):                     "check which HTTP methods",
		withLength(200, 1, "{"):                 "check the base URL",
		inChunks("{"):                           "check the base URL",
	} {
		requests, err := callWithReplies(t, find, reply)
		assert.ErrorContains(t, err, want, reply)
		assert.NotContains(t, err.Error(), "cut short", reply)
		assert.Equal(t, 1, requests, reply)
	}

	bubble(t, "a broken reply from a stub", func(t *testing.T, fake *document360test.Fake) {
		fake.FailNext(document360test.Fault{Status: 200, Body: "{"})
		assert.ErrorIs(t, update(t.Context(), fake.Client()), document360.ErrOutcomeUnknown)
		assert.Equal(t, 1, fake.Stats().Writes)
	})
}
