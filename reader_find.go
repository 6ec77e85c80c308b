package document360

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/document360/document360/api"
	"github.com/document360/document360/internal/check"
	"github.com/document360/document360/internal/state"
)

// searchFor returns the search that narrows a listing to the reader, if any does.
func searchFor(emailOrID string) string {
	if check.IsAddress(emailOrID) {
		return emailOrID
	}
	return ""
}

// FindReader returns one reader, or [ErrNotFound] or [ErrAmbiguous].
//
// Text with an @ is looked up as a whole email address in any letter case, and
// other text as an ID, which means listing readers until it turns up.
func (c *Client) FindReader(ctx context.Context, emailOrID string) (api.Reader, error) {
	const op = "find reader"
	emailOrID = strings.TrimSpace(emailOrID)
	var p check.Problems
	p.ID("emailOrID", emailOrID)
	if err := validationError(p); err != nil {
		return api.Reader{}, wrap(op, err)
	}
	reader, err := c.findReader(ctx, op, emailOrID)
	return reader.Value, wrap(op, err)
}

func (c *Client) findReader(ctx context.Context, op, emailOrID string) (none listedReader, err error) {
	var (
		reader listedReader
		ids    []string
		listed int
	)
	search := searchFor(emailOrID)
	err = c.scanReaders(ctx, op, search, func(r listedReader) bool {
		listed++
		switch id := r.Value.ReaderID; {
		case state.SameID(id, emailOrID):
			reader, ids = r, []string{id}
			return false
		case strings.EqualFold(strings.TrimSpace(r.Value.Email), emailOrID):
			reader, ids = r, append(ids, id)
			return search == "" || listed > 1 || !r.alone // No service caps a page at one.
		}
		return true
	})
	switch {
	case err != nil:
		return none, err
	case len(ids) == 0:
		return none, fmt.Errorf("%w: no reader has this ID or whole email address", ErrNotFound)
	case len(ids) > 1:
		return none, fmt.Errorf("%w: pass one of the readers' IDs %q instead", ErrAmbiguous, ids)
	case check.Blank(ids[0]):
		return none, errors.New("the service lists this reader without an ID")
	}
	return reader, nil
}
