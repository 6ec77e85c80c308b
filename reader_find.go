package document360

import (
	"context"
	"errors"
	"fmt"

	"github.com/document360/document360/api"
	"github.com/document360/document360/internal/check"
	"github.com/document360/document360/internal/guard"
	"github.com/document360/document360/internal/pasted"
	"github.com/document360/document360/internal/state"
)

// FindReader returns one reader, or [ErrNotFound] or [ErrAmbiguous].
//
// Text with an @ is looked up as a whole email address in any letter case, and
// other text as an ID, which means listing readers until it turns up. An address
// with both an SSO account and a password account is ambiguous.
func (c *Client) FindReader(ctx context.Context, emailOrID string) (api.Reader, error) {
	const op = "find reader"
	emailOrID = pasted.Trim(emailOrID)
	var p check.Problems
	p.ID("emailOrID", emailOrID)
	if err := validationError(p); err != nil {
		return api.Reader{}, wrap(op, err)
	}
	search, err := c.searchReader(ctx, op, emailOrID)
	if err != nil {
		return api.Reader{}, wrap(op, err)
	}
	if !search.found {
		return api.Reader{}, wrap(op, noSuchReader(emailOrID))
	}
	return search.reader.Value, nil
}

func noSuchReader(emailOrID string) error {
	if err := checkUnknownAddress("emailOrID", emailOrID); err != nil {
		return err
	}
	return fmt.Errorf("%w: no reader has this ID or whole email address", ErrNotFound)
}

// checkUnknownAddress is for an address that nobody is known to have. If it only looks like
// someone's, an add would make a second reader, and ErrNotFound would pass for "already gone".
func checkUnknownAddress(field, email string) error {
	var p check.Problems
	p.AddIfAny(field, check.MistakenAddress(email))
	return validationError(p)
}

// readerSearch is the result of a search that did not fail.
type readerSearch struct {
	found  bool
	reader listedReader
	mark   guard.Mark // of its first page
}

func (c *Client) searchReader(ctx context.Context, op, emailOrID string) (readerSearch, error) {
	matcher := readerMatcher{emailOrID: emailOrID}
	mark, err := c.walkReaders(ctx, op, searchText(emailOrID), matcher.visit)
	if err != nil {
		return readerSearch{}, err
	}
	if len(matcher.ids) == 0 {
		return readerSearch{mark: mark}, nil
	}
	if len(matcher.ids) > 1 {
		return readerSearch{}, fmt.Errorf("%w: several readers have this address: pass one of the IDs %q to FindReader or EditReader", ErrAmbiguous, matcher.ids)
	}
	if check.Blank(matcher.ids[0]) {
		return readerSearch{}, errors.New("the service lists this reader without an ID")
	}
	return readerSearch{found: true, reader: matcher.last, mark: mark}, nil
}

// searchText returns the search that narrows a listing to the reader, if any does.
func searchText(emailOrID string) string {
	if check.IsAddress(emailOrID) {
		return emailOrID
	}
	return ""
}

// readerMatcher collects the readers that have an address or an ID.
type readerMatcher struct {
	emailOrID string
	visited   int
	ids       []string     // of the matches
	last      listedReader // the last match
}

// visit reports whether the listing must go on.
func (m *readerMatcher) visit(r listedReader) bool {
	m.visited++
	if state.SameID(r.id(), m.emailOrID) {
		m.ids = []string{r.id()}
		m.last = r
		return false
	}
	if !r.hasAddress(m.emailOrID) {
		return true
	}
	m.ids = append(m.ids, r.id())
	m.last = r
	// A search by address reads on, in case a second account has the address. It can stop
	// if the first page holds this reader alone, since no service limits a page to one.
	isOnlyResult := check.IsAddress(m.emailOrID) && m.visited == 1 && r.aloneOnPage
	return !isOnlyResult
}
