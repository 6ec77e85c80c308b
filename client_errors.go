package document360

import (
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/document360/document360/internal/check"
)

// Errors to test for with [errors.Is].
var (
	// ErrUnauthorized matches a 401 that is no HTML page: the token is wrong, or
	// from another region.
	ErrUnauthorized = errors.New("the token was rejected")
	// ErrForbidden matches a 403 that is no HTML page: the token may not make this call.
	ErrForbidden = errors.New("the token may not do this")
	// ErrNotFound means that something which the caller named does not exist. It is
	// the service's own word: its 400 for an unknown ID, a 404 with its envelope, or
	// a whole listing without a match.
	ErrNotFound = errors.New("not found")
	// ErrAmbiguous means that several things have the address, title or name.
	ErrAmbiguous = errors.New("ambiguous")
	// ErrOpaqueScope means that an edit would write back a scope whose grants v2
	// does not show: one at a level other than 0 to 4, a missing one, or one with a
	// list or object that the SDK does not know.
	ErrOpaqueScope = errors.New("the access scope cannot be written back without risk of losing grants")
	// ErrConflict means that a reader or a group changed or vanished after it was
	// read, so its edit was not written.
	ErrConflict = errors.New("conflict")
	// ErrOutcomeUnknown marks a failed write that may have run all the same. It comes
	// together with other errors, such as an [*APIError] or a deadline, so test for it
	// first, and follow this advice in place of theirs. You can repeat an update or a member
	// call. A repeat of an edit or of [Client.EnsureReader] runs your function again, on a
	// reader or a group that it may already have changed. That is safe if running it twice
	// does no harm, as with the guide's recipes. After an add or a delete, look first.
	ErrOutcomeUnknown = errors.New("the write may or may not have run")
)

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

// maxNamedFields keeps the text of an error short enough for a log.
const maxNamedFields = 20

// Error names the first 20 fields with their problems, and counts the rest.
func (e *ValidationError) Error() string {
	var parts []string
	for _, f := range e.Fields[:min(len(e.Fields), maxNamedFields)] {
		parts = append(parts, f.Field+" "+f.Problem)
	}
	if more := len(e.Fields) - maxNamedFields; more > 0 {
		parts = append(parts, fmt.Sprintf("and %d more", more))
	}
	return strings.Join(parts, "; ")
}

// validationError returns nil if there is no problem.
func validationError(problems check.Problems) error {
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

// markOutcomeUnknown makes err match ErrOutcomeUnknown if a write may have run.
func markOutcomeUnknown(err error, mayHaveRun bool) error {
	if err == nil || !mayHaveRun || errors.Is(err, ErrOutcomeUnknown) {
		return err
	}
	return fmt.Errorf("%w: %w", ErrOutcomeUnknown, err)
}
