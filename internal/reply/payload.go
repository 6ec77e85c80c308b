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

// NewID returns the ID in the reply to an add.
func (b *Body) NewID() (string, error) {
	if err := b.CheckSuccess(); err != nil {
		return "", err
	}
	var id string
	err := decode(b.payload(), &id)
	if err != nil || check.Blank(id) {
		return "", errors.New("the reply holds no ID: look in the listing before adding again")
	}
	return id, nil
}

// Group returns a group with one page of its members.
func (b *Body) Group(isFirstPage bool) (Entry[api.ReaderGroup], error) {
	var group Entry[api.ReaderGroup]
	if err := b.DecodeRead(&group); err != nil {
		return group, err
	}
	return group, checkGroup(group, isFirstPage)
}

// checkGroup asks the first page to say which group it is, and later ones only
// for their members.
func checkGroup(group Entry[api.ReaderGroup], isFirstPage bool) error {
	isNamed := group.Value.ReaderGroupID != "" || group.Value.Title != ""
	readers := group.Value.AssociatedReaders
	if !isNamed && (isFirstPage || readers == nil) {
		return errors.New("the result is not a group")
	}
	if !isFirstPage && readers == nil && !group.Has("associated_readers") {
		return fmt.Errorf("associated_readers is missing, as if %w", ErrNull)
	}
	members := slices.Concat(readers, group.Value.AssociatedInvitedSSOUsers)
	return checkSomeID(members, strings.TrimSpace)
}

// List returns the items of a list, of which at least one must have an ID.
func List[T any](b *Body, id func(T) string) ([]T, error) {
	var items []T
	if err := b.DecodeRead(&items); err != nil {
		return nil, err
	}
	if err := checkSomeID(items, id); err != nil {
		return nil, err
	}
	return items, nil
}

// Readers is [List] for each shape that the vendor's documents leave possible.
func Readers[T any](b *Body, id func(T) string) ([]T, error) {
	var items []T
	var err error
	switch {
	case b.startsWith('['):
		err = decode(b.Raw, &items)
	case b.isBareReader():
		items = make([]T, 1)
		err = decode(b.Raw, &items[0])
	default:
		err = b.DecodeRead(&items)
	}
	if err != nil {
		return nil, err
	}
	if err := checkSomeID(items, id); err != nil {
		return nil, err
	}
	return items, nil
}

func (b *Body) isBareReader() bool {
	return b.top.Success == nil && b.top.ReaderID != nil && !b.carriesErrors()
}

// carriesErrors counts them in any form, where the envelope has a list.
func (b *Body) carriesErrors() bool {
	return b.top.Errors.hasEntries() || b.top.Errors.hasText()
}

// CheckSuccess refuses a reply that does not say success: true, or that has errors all the same.
func (b *Body) CheckSuccess() error {
	if !b.Succeeded() {
		return ErrNoEnvelope
	}
	if b.carriesErrors() {
		return errCarriesErrors
	}
	return nil
}

// DecodeRead decodes the payload of a read.
func (b *Body) DecodeRead(into any) error {
	if err := b.CheckSuccess(); err != nil {
		return err
	}
	return decode(b.payload(), into)
}

// payload returns the result under either of the names that v2 uses for it.
func (b *Body) payload() span {
	if b.top.Result == nil {
		return b.top.Data
	}
	if b.top.Result.is("null") && b.top.Data != nil {
		return b.top.Data
	}
	return b.top.Result
}

// decode makes a missing payload an error, never an empty list.
func decode(payload span, into any) error {
	if payload == nil {
		return errors.New("the reply holds no result")
	}
	if payload.is("null") {
		return ErrNull
	}
	if err := json.Unmarshal(payload, into); err != nil {
		return fmt.Errorf("the result has an unknown shape: %w", err)
	}
	return nil
}

// checkSomeID bears with odd entries among good ones.
func checkSomeID[T any](items []T, id func(T) string) error {
	hasID := func(item T) bool { return !check.Blank(id(item)) }
	if len(items) > 0 && !slices.ContainsFunc(items, hasID) {
		return errors.New("no entry of the list has an ID")
	}
	return nil
}
