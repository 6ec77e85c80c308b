package document360

import (
	"cmp"
	"context"
	"fmt"
	"iter"
	"slices"
	"strings"

	"github.com/document360/document360/api"
	"github.com/document360/document360/api/lookup"
	"github.com/document360/document360/internal/check"
	"github.com/document360/document360/internal/paging"
	"github.com/document360/document360/internal/state"
)

// accountsPerPage is what we ask for. The service may give fewer.
const accountsPerPage = 100

// ListProjectVersions yields each version with its languages, from one request.
// The portal calls a version a workspace.
func (c *Client) ListProjectVersions(ctx context.Context) iter.Seq2[lookup.ProjectVersion, error] {
	const op = "list project versions"
	return listing(op, func(visit func(lookup.ProjectVersion) bool) error {
		versions, err := c.versions(ctx, op)
		slices.Values(versions)(visit)
		return err
	})
}

// ListCategories yields every category of a version, each before those below it,
// from one request. An empty languageCode means the version's default language.
func (c *Client) ListCategories(ctx context.Context, versionID, languageCode string) iter.Seq2[lookup.Category, error] {
	const op = "list categories"
	return listing(op, func(visit func(lookup.Category) bool) error {
		top, err := c.categories(ctx, op, versionID, strings.TrimSpace(languageCode))
		state.WalkCategories(top, visit)
		return err
	})
}

// ListTeamAccounts yields each team account once. A UserID is what
// [Client.AddReader] needs as InvitedBy. An error is the last thing yielded, and
// means that the list is incomplete.
func (c *Client) ListTeamAccounts(ctx context.Context) iter.Seq2[lookup.TeamAccount, error] {
	const op = "list team accounts"
	return listing(op, func(visit func(lookup.TeamAccount) bool) error {
		ctx := c.transport.HoldPlace(ctx)
		id := func(a lookup.TeamAccount) string { return state.Key(a.UserID) }
		var received int32
		return paging.List[lookup.TeamAccount]{Size: accountsPerPage, Key: id, Fetch: func(int32) ([]lookup.TeamAccount, error) {
			req, err := lookup.NewListTeamAccountsRequest(c.baseURL, &lookup.ListTeamAccountsParams{Skip: &received, Take: new(int32(accountsPerPage))})
			if err != nil {
				return nil, err
			}
			accounts, err := getList(ctx, c, op, req, id)
			received += int32(len(accounts))
			return accounts, err
		}}.Each(visit)
	})
}

// FindCategory returns the entry for [CategoryAccess] that opens one category,
// from two requests. version is an ID, a code name or a slug, and path holds the
// names from the top category down.
//
// Each name must match whole, in any letter case, and an exact one wins. The
// errors to expect are [ErrNotFound] and [ErrAmbiguous].
func (c *Client) FindCategory(ctx context.Context, version, languageCode string, path ...string) (api.CategoryScope, error) {
	const op = "find category"
	var p check.Problems
	p.Required("version", version, "a version's ID, code name or slug")
	p.Required("languageCode", languageCode, "a code such as en")
	if len(path) == 0 {
		p.Add("path", "is empty: pass the category's name, after those of the categories above it")
	}
	p.Entries("path", path)
	if err := invalid(p); err != nil {
		return api.CategoryScope{}, wrap(op, err)
	}
	scope, err := c.findCategory(c.transport.HoldPlace(ctx), op, version, languageCode, path)
	return scope, wrap(op, err)
}

func (c *Client) findCategory(ctx context.Context, op, versionName, languageCode string, path []string) (none api.CategoryScope, err error) {
	versions, err := c.versions(ctx, op)
	if err != nil {
		return none, unproven(err, "")
	}
	var version lookup.ProjectVersion
	if at := slices.IndexFunc(versions, func(v lookup.ProjectVersion) bool { return state.SameID(v.ID, strings.TrimSpace(versionName)) }); at >= 0 {
		version = versions[at]
	} else if version, err = theOne(versions, "the project", "version", versionName, func(v lookup.ProjectVersion) (string, []string) {
		return v.ID, []string{v.VersionCodeName, v.Slug}
	}); err != nil {
		return none, err
	}

	owner := fmt.Sprintf("version %q", cmp.Or(version.VersionCodeName, version.Slug, version.ID))
	language, err := theOne(version.LanguageVersions, owner, "language", languageCode, func(l lookup.Language) (string, []string) {
		return l.Code, []string{l.Code}
	})
	if err != nil {
		return none, err
	}

	var category lookup.Category
	if category.ChildCategories, err = c.categories(ctx, op, version.ID, language.Code); err != nil {
		return none, unproven(err, "")
	}
	for _, name := range path {
		if category, err = theOne(category.ChildCategories, owner, "category", name, func(c lookup.Category) (string, []string) {
			return c.ID, []string{c.Name}
		}); err != nil {
			return none, err
		}
		owner = fmt.Sprintf("%q", category.Name)
	}
	return api.CategoryScope{ProjectVersionID: version.ID, CategoryID: category.ID, LanguageCode: language.Code}, nil
}

func (c *Client) versions(ctx context.Context, op string) ([]lookup.ProjectVersion, error) {
	req, err := lookup.NewListProjectVersionsRequest(c.baseURL)
	if err != nil {
		return nil, err
	}
	return getList(ctx, c, op, req, func(v lookup.ProjectVersion) string { return v.ID })
}

func (c *Client) categories(ctx context.Context, op, versionID, languageCode string) ([]lookup.Category, error) {
	var p check.Problems
	p.ID("versionID", versionID)
	params := &lookup.ListCategoriesParams{ExcludeArticles: new(true)}
	if languageCode != "" {
		params.LangCode = &languageCode
	}
	req, err := lookup.NewListCategoriesRequest(c.baseURL, versionID, params)
	if err := cmp.Or(invalid(p), err); err != nil {
		return nil, err
	}
	return getList(ctx, c, op, req, func(c lookup.Category) string { return c.ID })
}
