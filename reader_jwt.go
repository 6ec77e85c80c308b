package document360

import (
	"context"
	"fmt"
	"slices"

	"github.com/document360/document360/api"
	"github.com/document360/document360/internal/check"
	"github.com/document360/document360/internal/guard"
)

// maxQuery is the longest query string that IIS takes by default.
const maxQuery = 2048

// DeleteJWTReaders removes readers who sign in with a JSON Web Token. It needs
// at least one address. They travel in the URL, so a long list goes in parts of
// about 50, in order. If a part fails, the error says how many were deleted.
func (c *Client) DeleteJWTReaders(ctx context.Context, emails ...string) (*api.Envelope, error) {
	const op = "delete JWT readers"
	parts, err := c.splitAddresses(emails)
	if err != nil {
		return nil, wrap(op, err)
	}
	ctx = c.transport.HoldPlace(ctx)
	all, deleted := &api.Envelope{}, 0
	for _, part := range parts {
		var envelope *api.Envelope
		req, err := api.NewDeleteJWTReadersRequest(c.baseURL, &api.DeleteJWTReadersParams{EmailIDs: part})
		if err == nil {
			envelope, err = c.write(ctx, op, guard.AddressesGone(part), req)
		}
		if err != nil && len(parts) > 1 {
			err = fmt.Errorf("the first %d of %d addresses were deleted, then the request for the next %d failed, and %d were not sent: %w",
				deleted, len(emails), len(part), len(emails)-deleted-len(part), unproven(err, ""))
		}
		if err != nil {
			return nil, wrap(op, err)
		}
		if deleted > 0 {
			envelope.Errors, envelope.Warnings = slices.Concat(all.Errors, envelope.Errors), slices.Concat(all.Warnings, envelope.Warnings)
			envelope.Information = slices.Concat(all.Information, envelope.Information)
		}
		all, deleted = envelope, deleted+len(part)
	}
	return all, nil
}

// splitAddresses checks them all, and cuts the list into parts that fit a query.
func (c *Client) splitAddresses(emails []string) (parts [][]string, err error) {
	var p check.Problems
	if len(emails) == 0 {
		p.Add("emailIds", "is empty: pass the addresses to delete")
	}
	p.Entries("emailIds", emails)
	room := 0
	for i, email := range emails {
		alone, err := api.NewDeleteJWTReadersRequest(c.baseURL, &api.DeleteJWTReadersParams{EmailIDs: []string{email}})
		if err != nil {
			return nil, err
		}
		size := len(alone.URL.RawQuery)
		if size > maxQuery {
			p.Add(fmt.Sprintf("emailIds[%d]", i), "is too long for a URL: pass one address in each entry")
		}
		if size > room || parts == nil {
			parts, room = append(parts, nil), maxQuery
		}
		parts[len(parts)-1], room = append(parts[len(parts)-1], email), room-size-len("&")
	}
	return parts, invalid(p)
}
