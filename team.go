package document360

import (
	"context"
	"iter"

	"github.com/document360/document360/api/lookup"
	"github.com/document360/document360/internal/paging"
	"github.com/document360/document360/internal/state"
)

// accountsPerPage is what we ask for. The service may give fewer.
const accountsPerPage = 100

// ListTeamAccounts yields each team account once. A UserID is what
// [Client.AddReader] needs as InvitedBy. An error is the last thing yielded, and
// means that the list is incomplete.
func (c *Client) ListTeamAccounts(ctx context.Context) iter.Seq2[lookup.TeamAccount, error] {
	const op = "list team accounts"
	return newListing(op, func(visit func(lookup.TeamAccount) bool) error {
		return c.walkTeamAccounts(ctx, op, visit)
	})
}

func (c *Client) walkTeamAccounts(ctx context.Context, op string, visit func(lookup.TeamAccount) bool) error {
	ctx = c.transport.HoldPlace(ctx)
	// This list has no page numbers. Each request skips what has come so far.
	var received int32
	fetch := func(int32) ([]lookup.TeamAccount, error) {
		accounts, err := c.getTeamAccounts(ctx, op, received)
		received += int32(len(accounts))
		return accounts, err
	}
	list := paging.List[lookup.TeamAccount]{Size: accountsPerPage, Key: accountKey, Fetch: fetch}
	return list.Each(visit)
}

func (c *Client) getTeamAccounts(ctx context.Context, op string, skip int32) ([]lookup.TeamAccount, error) {
	params := &lookup.ListTeamAccountsParams{Skip: &skip, Take: new(int32(accountsPerPage))}
	req, err := lookup.NewListTeamAccountsRequest(c.baseURL, params)
	if err != nil {
		return nil, err
	}
	return readList(ctx, c, op, req, accountKey)
}

func accountKey(a lookup.TeamAccount) string { return state.Key(a.UserID) }
