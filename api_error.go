package document360

import (
	"errors"
	"fmt"
	"net/http"
	"slices"
	"strings"

	"github.com/document360/document360/api"
	"github.com/document360/document360/internal/check"
	"github.com/document360/document360/internal/paging"
	"github.com/document360/document360/internal/reply"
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
