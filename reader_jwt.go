package document360

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/document360/document360/api"
	"github.com/document360/document360/internal/check"
	"github.com/document360/document360/internal/guard"
	"github.com/document360/document360/internal/pasted"
	"github.com/document360/document360/internal/transport"
)

// maxQuery is the longest query string that IIS takes by default.
const maxQuery = 2048

// DeleteJWTReaders removes readers who sign in with a JSON Web Token. It needs
// at least one address. They travel in the URL, so a long list goes in parts of
// about 50, in order. If a part fails, the error says how many were deleted.
func (c *Client) DeleteJWTReaders(ctx context.Context, emails ...string) (*api.Envelope, error) {
	const op = "delete JWT readers"
	emails = pasted.TrimAll(emails)
	parts, err := c.splitAddresses(emails)
	if err != nil {
		return nil, wrap(op, err)
	}
	ctx = c.transport.HoldPlace(ctx)
	if err := c.checkOddAddresses(ctx, op, emails); err != nil {
		return nil, wrap(op, err)
	}
	turn, err := c.guard.StartWrite(ctx, guard.DeleteAddresses(emails))
	if err != nil {
		return nil, wrap(op, err)
	}
	defer turn.Leave()

	all := &api.Envelope{}
	deleted := 0
	for _, part := range parts {
		envelope, err := c.deleteAddresses(ctx, op, part)
		if err != nil && len(parts) == 1 {
			return nil, wrap(op, err)
		}
		if err != nil {
			return nil, wrap(op, partlyDeleted(err, deleted, len(part), len(emails)))
		}
		if deleted > 0 {
			envelope.Warnings = slices.Concat(all.Warnings, envelope.Warnings)
			envelope.Information = slices.Concat(all.Information, envelope.Information)
		}
		all = envelope
		deleted += len(part)
	}
	return all, nil
}

// checkOddAddresses searches for each address that looks mistaken. Among good ones,
// the delete of one that nobody has could pass for done.
func (c *Client) checkOddAddresses(ctx context.Context, op string, emails []string) error {
	for i, email := range emails {
		mistake := checkUnknownAddress(fmt.Sprintf("emailIds[%d]", i), email)
		if mistake == nil {
			continue
		}
		search, err := c.searchReader(ctx, op, email)
		if errors.Is(err, ErrAmbiguous) {
			continue // Several readers have it.
		}
		if err != nil {
			return err
		}
		if !search.found {
			return mistake
		}
	}
	return nil
}

func (c *Client) deleteAddresses(ctx context.Context, op string, emails []string) (*api.Envelope, error) {
	req, err := api.NewDeleteJWTReadersRequest(c.baseURL, &api.DeleteJWTReadersParams{EmailIDs: emails})
	if err != nil {
		return nil, err
	}
	return c.write(ctx, transport.Call{Name: op}, req)
}

func partlyDeleted(err error, deleted, failed, total int) error {
	unsent := total - deleted - failed
	return fmt.Errorf("the first %d of %d addresses were deleted, then the request for the next %d failed, and %d were not sent: %w",
		deleted, total, failed, unsent, clearNotFoundInPlace(err, ""))
}

// splitAddresses checks them all, and cuts the list into parts that fit a query.
func (c *Client) splitAddresses(emails []string) ([][]string, error) {
	var p check.Problems
	if len(emails) == 0 {
		p.Add("emailIds", "is empty: pass the addresses to delete")
	}
	p.Texts("emailIds", emails)
	if err := validationError(p); err != nil {
		return nil, err
	}

	var parts [][]string
	room := 0 // in the last part
	for i, email := range emails {
		size, err := c.querySize(email)
		if err != nil {
			return nil, err
		}
		if size > maxQuery {
			p.Add(fmt.Sprintf("emailIds[%d]", i), "is too long for a URL: pass one address in each entry")
		}
		if parts == nil || size > room {
			parts = append(parts, nil)
			room = maxQuery
		}
		last := len(parts) - 1
		parts[last] = append(parts[last], email)
		room -= size + len("&")
	}
	return parts, validationError(p)
}

// querySize returns the bytes that one address takes in the query.
func (c *Client) querySize(email string) (int, error) {
	req, err := api.NewDeleteJWTReadersRequest(c.baseURL, &api.DeleteJWTReadersParams{EmailIDs: []string{email}})
	if err != nil {
		return 0, err
	}
	return len(req.URL.RawQuery), nil
}
