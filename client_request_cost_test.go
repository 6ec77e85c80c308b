package document360_test

import (
	"io"
	"net/http"
	"runtime"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/document360/document360"
	"github.com/document360/document360/document360test"
)

func list(entry string, n int) string { return "[" + strings.Repeat(entry+",", n-1) + entry + "]" }

// answering returns a client whose first request gets the reply. Later ones get
// an empty list.
func answering(status int, body string) *document360.Client {
	return document360test.New().Client(document360.WithMaxRetries(0), through(func(*http.Request) (*http.Response, error) {
		resp := &http.Response{StatusCode: status, Close: true, ContentLength: -1, Body: io.NopCloser(strings.NewReader(body))}
		status, body = 200, result("[]")
		return resp, nil
	}))
}

func TestCostlyRepliesAreRefused(t *testing.T) {
	for want, body := range map[string]string{
		"limit of 100000 entries in one list": list("{}", 100_001),
		"limit of 600000 lists and objects":   result(list(list("{}", 1000), 600)),
		"limit of 2500000 values":             result(list(list("0", 10_000), 251)),
		"warnings are larger than the 1 MiB":  `{"success":true,"result":[],"warnings":` + list(`{"description":"w"}`, 60_000) + "}",
	} {
		assert.ErrorContains(t, failure(answering(200, body).ListReaders(t.Context(), nil)), want)
		err := second(answering(200, body).DeleteReader(t.Context(), "id"))
		assert.ErrorContains(t, err, want)
		assert.ErrorIs(t, err, document360.ErrOutcomeUnknown)
	}
	commas := `[{"reader_id":"a","first_name":"\"` + strings.Repeat(",{", 700_000) + `"}]`
	assert.NoError(t, failure(answering(200, commas).ListReaders(t.Context(), nil)), "text is not structure")
}

// BenchmarkReplyCost reports the bytes allocated for each byte of a 30 MiB reply.
// The "within" shapes stay just inside every limit, so they are decoded in full.
func BenchmarkReplyCost(b *testing.B) {
	const size = 30 << 20
	long := func(entry string) string { return list(entry, size/(len(entry)+1)) }
	pad := func(payload string) string {
		return `{"success":true,"result":` + payload + `,"pad":"` + strings.Repeat("x", max(size-len(payload), 0)) + `"}`
	}
	wide := `{"reader_id":"a","access_scope":{"access_level":1,"categories":` + list("{}", 99_000) + `},"associated_reader_groups":` + list(`""`, 99_000) + `}`
	crowded := pad("[" + strings.Repeat(wide+",", 5) + strings.Repeat(`{"associated_reader_groups":`+list(`""`, 99_000)+`},`, 8) + list("{}", 99_000)[1:])
	for _, tc := range []struct {
		name, read string
		status     int
		body       string
	}{
		{"long/readers", "readers", 200, long("{}")},
		{"long/groups", "groups", 200, result(long("{}"))},
		{"long/members", "group", 200, result(`{"title":"T","associated_readers":` + long(`""`) + `}`)},
		{"long/grants", "readers", 200, `[{"reader_id":"a","access_scope":{"categories":` + long("{}") + `}}]`},
		{"long/errors", "readers", 400, `{"errors":` + long("{}") + `}`},
		{"long/page", "readers", 502, "<html>" + strings.Repeat(document360test.Token, size/len(document360test.Token))},
		{"long/unfinished", "readers", 200, strings.TrimSuffix(long("{}"), "]")},
		{"within/readers", "readers", 200, crowded},
		{"within/plan", "plan", 200, crowded},
		{"within/categories", "categories", 200, pad(list(`{"id":"c","child_categories":`+list("{}", 99_000)+`}`, 6))},
		{"within/errors", "readers", 400, `{"errors":{"a":` + list(`""`, 99_000) + `,"b":` + list(`""`, 99_000) + `,"c":` + list(`""`, 99_000) + "}," + pad("0")[1:]},
	} {
		b.Run(tc.name, func(b *testing.B) {
			var before, after runtime.MemStats
			runtime.ReadMemStats(&before)
			for b.Loop() {
				if err := reads(b.Context(), answering(tc.status, tc.body))[tc.read](); strings.HasPrefix(tc.name, "long") {
					require.Error(b, err)
				} else if err != nil {
					require.NotContains(b, err.Error(), "limit")
				}
			}
			runtime.ReadMemStats(&after)
			ratio := float64(after.TotalAlloc-before.TotalAlloc) / float64(b.N*len(tc.body))
			b.ReportMetric(ratio, "x-size")
			if tc.read != "plan" { // A plan also copies each reader, and here keeps 99,000 refusals.
				assert.LessOrEqual(b, ratio, 20.0)
			}
		})
	}
}
