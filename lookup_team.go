package document360

import (
	"context"
	"errors"
	"fmt"
	"iter"

	"github.com/document360/document360/api/lookup"
	"github.com/document360/document360/internal/check"
	"github.com/document360/document360/internal/paging"
	"github.com/document360/document360/internal/pasted"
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

// FindTeamAccount returns the team account with an address, which must match
// whole, in any letter case. It takes 1 request for each 100 accounts, and one
// more. The errors to expect are [ErrNotFound] and [ErrAmbiguous].
//
// The list includes people who never accepted their invitation, and the service
// may refuse such an account as InvitedBy.
func (c *Client) FindTeamAccount(ctx context.Context, email string) (lookup.TeamAccount, error) {
	const op = "find team account"
	email = pasted.Trim(email)
	var p check.Problems
	p.Required("email", email, "the address of a team account")
	if err := validationError(p); err != nil {
		return lookup.TeamAccount{}, wrap(op, err)
	}
	account, err := c.findTeamAccount(ctx, op, email)
	return account, wrap(op, err)
}

func (c *Client) findTeamAccount(ctx context.Context, op, email string) (lookup.TeamAccount, error) {
	var found lookup.TeamAccount
	var ids []string
	err := c.walkTeamAccounts(ctx, op, func(account lookup.TeamAccount) bool {
		if state.SameAddress(account.EmailID, email) {
			found = account
			ids = append(ids, account.UserID)
		}
		return true
	})
	switch {
	case err != nil:
		return lookup.TeamAccount{}, clearNotFoundInPlace(err, "")
	case len(ids) == 0:
		if err := checkUnknownAddress("email", email); err != nil {
			return lookup.TeamAccount{}, err
		}
		return lookup.TeamAccount{}, fmt.Errorf("%w: no team account has this whole email address; ListTeamAccounts gives them all", ErrNotFound)
	case len(ids) > 1:
		return lookup.TeamAccount{}, fmt.Errorf("%w: several team accounts have this address: use one of the IDs %q as InvitedBy", ErrAmbiguous, ids)
	case check.Blank(found.UserID):
		return lookup.TeamAccount{}, errors.New("the service lists this team account without an ID")
	}
	return found, nil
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
