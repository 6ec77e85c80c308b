package reply

import (
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/document360/document360/api"
	"github.com/document360/document360/internal/check"
)

// ErrNull is the error for a payload that is null.
var ErrNull = errors.New("the result is null")

var errCarriesErrors = errors.New("the reply has success: true, but its errors mean that it may be incomplete")

// payload returns the result under either of the names that v2 uses for it.
func (b *Body) payload() span {
	if b.top.Result == nil || b.top.Data != nil && b.top.Result.is("null") {
		return b.top.Data
	}
	return b.top.Result
}

// carriesErrors counts them in any form, where the envelope has a list.
func (b *Body) carriesErrors() bool {
	return b.top.Errors.hasEntries() || len(b.top.Errors) > 2 && b.top.Errors[0] == '"'
}

// read decodes the payload of a read. Unlike a write, that is no success if it
// carries errors, since a caller would act on what it lacks.
func (b *Body) read(into any) error {
	switch {
	case !b.Succeeded():
		return ErrNoEnvelope
	case b.carriesErrors():
		return errCarriesErrors
	}
	return decode(b.payload(), into)
}

// decode makes a missing payload an error, never an empty list.
func decode(payload span, into any) error {
	switch {
	case payload == nil:
		return errors.New("the reply holds no result")
	case payload.is("null"):
		return ErrNull
	}
	if err := json.Unmarshal(payload, into); err != nil {
		return fmt.Errorf("the result has an unknown shape: %w", err)
	}
	return nil
}

// NewID returns the ID in the reply to an add.
func (b *Body) NewID() (id string, err error) {
	if !b.Succeeded() {
		return "", ErrNoEnvelope
	}
	if decode(b.payload(), &id) != nil || check.Blank(id) {
		return "", errors.New("the reply holds no ID: look in the listing before adding again")
	}
	return id, nil
}

// Group returns a group with one page of its members. Only the first page has to
// say which group it is.
func (b *Body) Group(first bool) (group Entry[api.ReaderGroup], err error) {
	err = b.read(&group)
	switch g := group.Value; {
	case err != nil:
	case g.ReaderGroupID == "" && g.Title == "" && (first || g.AssociatedReaders == nil):
		err = errors.New("the result is not a group")
	case !first && g.AssociatedReaders == nil && !group.Has("associated_readers"):
		err = fmt.Errorf("associated_readers is missing, as if %w", ErrNull)
	default:
		_, err = identified(slices.Concat(g.AssociatedReaders, g.AssociatedInvitedSSOUsers), strings.TrimSpace)
	}
	return group, err
}

// List returns the items of a list, of which at least one must have an ID.
func List[T any](b *Body, id func(T) string) (items []T, err error) {
	if err := b.read(&items); err != nil {
		return nil, err
	}
	return identified(items, id)
}

// Readers is [List] for each shape that the vendor's documents leave possible.
func Readers[T any](b *Body, id func(T) string) (items []T, err error) {
	switch {
	case b.starts('['):
		err = decode(b.Raw, &items)
	case b.top.Success == nil && b.top.ReaderID != nil && !b.carriesErrors():
		items = make([]T, 1)
		err = decode(b.Raw, &items[0])
	default:
		return List(b, id)
	}
	if err != nil {
		return nil, err
	}
	return identified(items, id)
}

// identified bears with odd entries among good ones.
func identified[T any](items []T, id func(T) string) ([]T, error) {
	if len(items) > 0 && !slices.ContainsFunc(items, func(item T) bool { return !check.Blank(id(item)) }) {
		return nil, errors.New("no entry of the list has an ID")
	}
	return items, nil
}
