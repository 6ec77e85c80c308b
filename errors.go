package document360

import (
	"errors"
	"fmt"
	"net/http"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/document360/document360/api"
	"github.com/document360/document360/internal/check"
	"github.com/document360/document360/internal/paging"
	"github.com/document360/document360/internal/reply"
)

// Errors to test for with [errors.Is].
var (
	// ErrUnauthorized matches a 401 that is no HTML page: the token is wrong, or
	// from another region.
	ErrUnauthorized = errors.New("the token was rejected")
	// ErrForbidden matches a 403 that is no HTML page: the token may not make this call.
	ErrForbidden = errors.New("the token may not do this")
	// ErrNotFound is the service's own word that a thing does not exist: its 400
	// for an unknown ID, a 404 with its envelope, or a whole listing without a match.
	ErrNotFound = errors.New("not found")
	// ErrAmbiguous means that several things have the address, title or name.
	ErrAmbiguous = errors.New("ambiguous")
	// ErrOpaqueScope means that an edit would write back a scope whose grants v2
	// does not show: level 5, level 6, an unknown level, none, or one with a
	// list or object that the SDK does not know.
	ErrOpaqueScope = errors.New("the access scope cannot be written back without risk of losing grants")
	// ErrConflict means that a reader or a group changed or vanished after it was
	// read, so its edit was not written.
	ErrConflict = errors.New("conflict")
	// ErrOutcomeUnknown marks a failed write that may have run all the same.
	ErrOutcomeUnknown = errors.New("the write may or may not have run")
)

// APIError is a reply that was not a success.
type APIError struct {
	// StatusCode can be 200, as the service reports some failures that way.
	StatusCode int
	// The entries of the reply's envelope, if it had one. A message in ASP.NET's
	// problem form is an entry of Errors, with its field in CustomData["field"].
	Errors      []api.ErrorDetail
	Warnings    []api.WarningDetail
	Information []api.InformationDetail
	// Body is the first 4 KiB of the reply, with any echo of the token removed.
	Body string

	cause        error  // what was wrong, where the status does not say
	hint         string // what to do, where the status does not say
	inconclusive bool   // the reply does not prove what its status or wording suggests
	maybeEnd     bool   // the service may answer so past the end of a list
}

const (
	maxErrorBody = 4 << 10
	// maxRedacted is enough to fill an excerpt however many echoes of the token it loses.
	maxRedacted = 1 << 20
)

// apiError decides how far to believe a reply. Gateways, proxies and firewalls
// use the service's statuses for their own pages.
func (c *Client) apiError(status int, body *reply.Body, cause error, uncertain bool) *APIError {
	said := body.Failure(c.transport.Redact)
	e := &APIError{
		StatusCode: status, Errors: said.Errors, Warnings: said.Warnings, Information: said.Information,
		Body:  clip(c.transport.Redact(string(body.Raw[:min(len(body.Raw), maxRedacted)])), maxErrorBody),
		cause: cause,
		maybeEnd: errors.Is(cause, reply.ErrNull) ||
			cause == nil && (status == http.StatusBadRequest || status == http.StatusNotFound) && body.EmptyOrJSON(),
	}
	switch {
	case body.IsPage() && status < 500 && status/100 != 3, status == http.StatusNotFound && !body.FromService():
		e.inconclusive, e.hint = true, "this is not the service's own reply: something in between, such as a proxy or a firewall, may have answered"
	case uncertain && e.unknownID():
		e.inconclusive, e.hint = true, "an earlier attempt got no clear answer, so the ID may well have been right"
	}
	if status == http.StatusUnauthorized && c.v3Key {
		e.hint = "the token looks like a v3 key, and this SDK needs a v2 token"
	}
	return e
}

// unproven keeps err from matching ErrNotFound, where the service did not find
// something other than what the caller would take it for.
func unproven(err error, hint string) error {
	if e, ok := errors.AsType[*APIError](err); ok && e.Is(ErrNotFound) {
		e.inconclusive, e.hint = true, hint
	}
	return err
}

// byID is unproven for a call that was given an address in place of an ID.
func byID(err error, readerIDs ...[]string) error {
	if err != nil && slices.ContainsFunc(slices.Concat(readerIDs...), check.Address) {
		return unproven(err, "that looks like an email address: pass the reader's ID, which FindReader gives")
	}
	return err
}

// Error gives the status, what the service said, and what to do if that is known.
func (e *APIError) Error() string {
	var said []string
	for _, detail := range e.Errors {
		text := strings.TrimSpace(detail.ErrorCode + " " + detail.Description)
		if field, _ := detail.CustomData[reply.FieldKey].(string); field != "" {
			text = field + ": " + text
		}
		if text != "" {
			said = append(said, text)
		}
	}
	if body := strings.Join(strings.Fields(e.Body), " "); len(said) == 0 && body != "" {
		said = append(said, clip(body, 200))
	}

	text := strings.TrimSpace(fmt.Sprint(e.StatusCode, " ", http.StatusText(e.StatusCode)))
	if len(said) > 0 {
		text += ": " + printable(clip(strings.Join(said, "; "), 2000))
	}
	if e.cause != nil {
		text += " (" + e.cause.Error() + ")"
	}
	switch {
	case e.hint != "":
		text += " (" + e.hint + ")"
	case e.cause != nil:
	case e.StatusCode == http.StatusUnauthorized:
		text += " (check the token and its region)"
	case e.StatusCode == http.StatusForbidden:
		text += " (check which HTTP methods the token allows)"
	case e.StatusCode/100 == 2:
		text += " (the reply has success: false)"
	case e.StatusCode/100 == 3:
		text += " (redirects are not followed: check the base URL)"
	}
	return text
}

// Is matches [ErrUnauthorized], [ErrForbidden] and [ErrNotFound].
func (e *APIError) Is(target error) bool {
	return target == paging.ErrMaybeEnd && e.maybeEnd || !e.inconclusive &&
		(target == ErrUnauthorized && e.StatusCode == http.StatusUnauthorized ||
			target == ErrForbidden && e.StatusCode == http.StatusForbidden ||
			target == ErrNotFound && e.unknownID())
}

// Unwrap returns what cut the reply or the retries short, if anything did.
func (e *APIError) Unwrap() error { return e.cause }

// unknownID has to go by the wording, since the service sends no error codes.
func (e *APIError) unknownID() bool {
	return e.StatusCode == http.StatusNotFound || slices.ContainsFunc(e.Errors, func(d api.ErrorDetail) bool {
		return d.Description == "The reader id is invalid." || d.Description == "The reader group Id does not exist."
	})
}

// RateLimitError ends a call that could not wait for the quota: the wait is over
// two minutes or past the context's deadline, or the service has sent nothing
// but 429 for 15 minutes. It wraps the call's last [*APIError], if there was one.
type RateLimitError struct {
	// RetryAfter is how long the quota was expected to stay spent. However long
	// it is, the client lets a call go ahead after two minutes to find out.
	RetryAfter time.Duration

	last error
}

// Error gives the wait.
func (e *RateLimitError) Error() string {
	text := fmt.Sprintf("rate limited: try again in %v", e.RetryAfter.Round(time.Millisecond))
	if e.last != nil {
		text += ": " + e.last.Error()
	}
	return text
}

// Unwrap returns the call's last [*APIError], or nil.
func (e *RateLimitError) Unwrap() error { return e.last }

// ValidationError lists what is wrong with an input. Nothing was written.
type ValidationError struct {
	Fields []FieldError
}

// FieldError is one bad field.
type FieldError struct {
	// Field is the argument or the JSON path, such as access_scope.categories[0].category_id.
	Field string
	// Problem says what is wrong and how to mend it.
	Problem string
}

// Error names each field with its problem.
func (e *ValidationError) Error() string {
	parts := make([]string, len(e.Fields))
	for i, f := range e.Fields {
		parts[i] = f.Field + " " + f.Problem
	}
	return strings.Join(parts, "; ")
}

// invalid returns nil if there is no problem.
func invalid(problems check.Problems) error {
	if len(problems) == 0 {
		return nil
	}
	fields := make([]FieldError, len(problems))
	for i, p := range problems {
		fields[i] = FieldError(p)
	}
	return &ValidationError{Fields: fields}
}

// wrap names the operation, once, on the way out of an exported method.
func wrap(op string, err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("document360: %s: %w", op, err)
}

// doubt marks an error with ErrOutcomeUnknown if a write may have run.
func doubt(err error, uncertain bool) error {
	if err == nil || !uncertain || errors.Is(err, ErrOutcomeUnknown) {
		return err
	}
	return fmt.Errorf("%w: %w", ErrOutcomeUnknown, err)
}

// clip copies, so that a short excerpt does not keep a large reply alive.
func clip(text string, limit int) string {
	return strings.Clone(strings.ToValidUTF8(text[:min(len(text), limit)], ""))
}

// printable escapes whatever could forge a line or steer a terminal.
func printable(text string) string {
	var out strings.Builder
	for _, r := range text {
		if strconv.IsPrint(r) {
			out.WriteRune(r)
		} else {
			out.WriteString(strings.Trim(strconv.QuoteRune(r), "'"))
		}
	}
	return out.String()
}
