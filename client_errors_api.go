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
	"github.com/document360/document360/internal/transport"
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

	cause            error  // what was wrong, where the status does not say
	hint             string // what to do, where the status does not say
	misleading       bool   // the reply does not prove what its status or wording suggests
	fromIntermediary bool   // a gateway, proxy or firewall may have sent it
	maybeEnd         bool   // the service may answer so past the end of a list
}

// Error gives the status, what the service said, and what to do if that is known.
func (e *APIError) Error() string {
	text := strings.TrimSpace(fmt.Sprint(e.StatusCode, " ", http.StatusText(e.StatusCode)))
	if message := e.message(); message != "" {
		text += ": " + printable(clip(message, 2000))
	}
	if e.cause != nil {
		text += " (" + e.cause.Error() + ")"
	}
	if advice := e.advice(); advice != "" {
		text += " (" + advice + ")"
	}
	return text
}

// Is matches [ErrUnauthorized], [ErrForbidden] and [ErrNotFound].
func (e *APIError) Is(target error) bool {
	switch target {
	case ErrUnauthorized:
		return !e.misleading && e.StatusCode == http.StatusUnauthorized
	case ErrForbidden:
		return !e.misleading && e.StatusCode == http.StatusForbidden
	case ErrNotFound:
		return !e.misleading && e.saysUnknownID()
	case paging.ErrMaybeEnd:
		return e.maybeEnd
	}
	return false
}

// Unwrap returns what cut the reply or the retries short, if anything did.
func (e *APIError) Unwrap() error { return e.cause }

// message joins the error entries. Without any, it is the start of the body.
func (e *APIError) message() string {
	var messages []string
	for _, detail := range e.Errors {
		text := strings.TrimSpace(detail.ErrorCode + " " + detail.Description)
		if field, _ := detail.CustomData[reply.FieldKey].(string); field != "" {
			text = field + ": " + text
		}
		if text != "" {
			messages = append(messages, text)
		}
	}
	if len(messages) > 0 {
		return strings.Join(messages, "; ")
	}
	oneLine := strings.Join(strings.Fields(e.Body), " ")
	return clip(oneLine, 200)
}

func (e *APIError) advice() string {
	switch {
	case e.hint != "":
		return e.hint
	case e.cause != nil:
		return ""
	case e.StatusCode == http.StatusUnauthorized:
		return "check the token and its region"
	case e.StatusCode == http.StatusForbidden:
		return "check which HTTP methods the token allows"
	case e.StatusCode/100 == 2:
		return "the reply has success: false"
	case e.StatusCode/100 == 3:
		return "redirects are not followed: check the base URL"
	}
	return ""
}

// The service sends no error codes, so we have to go by its wording.
const (
	unknownReader = "The reader id is invalid."
	unknownGroup  = "The reader group Id does not exist."
)

func (e *APIError) saysUnknownID() bool {
	return e.StatusCode == http.StatusNotFound || e.says(unknownReader) || e.says(unknownGroup)
}

func (e *APIError) says(description string) bool {
	return slices.ContainsFunc(e.Errors, func(d api.ErrorDetail) bool { return d.Description == description })
}

// isRefusal reports a failure that may be due to what the request's body holds.
func isRefusal(err error) bool {
	if isUnknownIDRefusal(err) {
		return true
	}
	e, ok := errors.AsType[*APIError](err)
	if !ok || e.cause != nil || transport.IsUnclear(e.StatusCode) {
		return false
	}
	switch e.StatusCode {
	case http.StatusUnauthorized, http.StatusForbidden, http.StatusTooManyRequests:
		return false
	}
	return e.StatusCode/100 == 2 || e.StatusCode/100 == 4
}

// isUnknownIDRefusal reports whether the service refused a request for an ID in
// it. Unlike ErrNotFound, that does not say whose ID it was.
func isUnknownIDRefusal(err error) bool {
	e, ok := errors.AsType[*APIError](err)
	return ok && e.saysUnknownID() && !e.fromIntermediary
}

func isUnknownReaderRefusal(err error) bool {
	e, ok := errors.AsType[*APIError](err)
	return ok && e.says(unknownReader)
}

// refusesItsOwnID is the hint for a refused ID that came from our own read.
const refusesItsOwnID = "the service refuses an ID that it still lists itself: try again later, or use the portal"

const (
	maxErrorBody = 4 << 10
	// maxRedacted is enough to fill an excerpt however many echoes of the token it loses.
	maxRedacted = 1 << 20
)

// newAPIError decides how far to believe a reply.
func (c *Client) newAPIError(status int, body *reply.Body, cause error, writeMayHaveRun bool) *APIError {
	envelope := body.Failure(c.transport.Redact)
	start := body.Raw[:min(len(body.Raw), maxRedacted)]
	e := &APIError{
		StatusCode:  status,
		Errors:      envelope.Errors,
		Warnings:    envelope.Warnings,
		Information: envelope.Information,
		Body:        clip(c.transport.Redact(string(start)), maxErrorBody),
		cause:       cause,
		maybeEnd:    mayBeEndOfList(status, body, cause),
	}
	switch {
	case isFromIntermediary(status, body):
		e.fromIntermediary = true
		e.misleading = true
		e.hint = "this is not the service's own reply: something in between, such as a proxy or a firewall, may have answered"
	case writeMayHaveRun && e.saysUnknownID():
		e.misleading = true
		e.hint = "an attempt got no clear answer, so the ID may well have been right"
	}
	if status == http.StatusUnauthorized && c.hasV3Key {
		e.hint = "the token looks like a v3 key, and this SDK needs a v2 token"
	}
	return e
}

// isFromIntermediary reports a page from a gateway, proxy or firewall that has one
// of the service's statuses. A redirect, a 408 or a 5xx says enough whoever sent it.
func isFromIntermediary(status int, body *reply.Body) bool {
	if status == http.StatusNotFound {
		return !body.FromService()
	}
	if status/100 == 3 || transport.IsUnclear(status) {
		return false
	}
	return body.IsPage()
}

func mayBeEndOfList(status int, body *reply.Body, cause error) bool {
	if cause != nil {
		return errors.Is(cause, reply.ErrNull)
	}
	if status != http.StatusBadRequest && status != http.StatusNotFound {
		return false
	}
	return body.EmptyOrJSON()
}

// The functions below change the *APIError within err, and return err itself.

// clearNotFoundInPlace keeps err from matching ErrNotFound, where what the service
// did not find is not what the caller named. hint may be empty.
func clearNotFoundInPlace(err error, hint string) error {
	if e, ok := errors.AsType[*APIError](err); ok && e.Is(ErrNotFound) {
		e.misleading = true
		e.hint = hint
	}
	return err
}

// setReaderIDHint is clearNotFoundInPlace for a call that was probably not given
// the ID that the caller meant, so that the reader may well exist.
func setReaderIDHint(err error, readerIDs ...string) error {
	if err == nil {
		return nil
	}
	for _, id := range readerIDs {
		if mistake := check.MistakenReaderID(id); mistake != "" {
			return clearNotFoundInPlace(err, "the reader's ID "+mistake)
		}
	}
	return err
}

// setGroupIDHint is the same for a group.
func setGroupIDHint(err error, groupID string) error {
	if mistake := check.MistakenID(groupID); mistake != "" {
		return clearNotFoundInPlace(err, "the group's ID "+mistake)
	}
	return err
}

// The hints for a refused member. The second is for a group that exists, since a write
// to it may keep a deleted member whom the group still lists.
const (
	deletedNewMember = "nobody was added, and one of the readers may have been deleted: list the readers again; " +
		"or one may be in the wrong list, since an invited SSO reader belongs in associated_invited_sso_users, and any other in associated_readers"
	deletedNewOrOldMember = deletedNewMember + "; if that does not help, the deleted one may be a member whom the group still lists: take that one out with RemoveGroupMembers"
)

// setRefusedMemberHint says what to do about a group's write that the service refused
// for some reader's ID, without saying whose. A more exact hint stays.
func setRefusedMemberHint(err error, newMemberIDs []string, hint string) error {
	err = setReaderIDHint(err, newMemberIDs...)
	if len(newMemberIDs) == 0 || !isUnknownReaderRefusal(err) {
		return err
	}
	if e, ok := errors.AsType[*APIError](err); ok && e.hint == "" {
		e.hint = hint
	}
	return err
}
