package document360

import (
	"context"
	"fmt"
	"iter"

	"github.com/document360/document360/api"
	"github.com/document360/document360/api/lookup"
	"github.com/document360/document360/internal/check"
	"github.com/document360/document360/internal/pasted"
	"github.com/document360/document360/internal/state"
)

// ListProjectVersions yields each version with its languages, from one request.
// The portal calls a version a workspace.
func (c *Client) ListProjectVersions(ctx context.Context) iter.Seq2[lookup.ProjectVersion, error] {
	const op = "list project versions"
	return newListing(op, func(visit func(lookup.ProjectVersion) bool) error {
		versions, err := c.getVersions(ctx, op)
		if err != nil {
			return err
		}
		for _, version := range versions {
			if !visit(version) {
				break
			}
		}
		return nil
	})
}

// FindProjectVersion returns the version with an ID, a code name or a slug, from one
// request. A name is matched as [Client.FindReaderGroup] matches a title. The errors to
// expect are [ErrNotFound] and [ErrAmbiguous].
func (c *Client) FindProjectVersion(ctx context.Context, version string) (lookup.ProjectVersion, error) {
	const op = "find project version"
	version = pasted.Trim(version)
	var p check.Problems
	p.Required("version", version, "a version's ID, code name or slug")
	if err := validationError(p); err != nil {
		return lookup.ProjectVersion{}, wrap(op, err)
	}
	found, err := c.findVersion(ctx, op, version)
	return found, wrap(op, err)
}

// ListCategories yields every category of a version, each before those below it,
// from one request. An empty languageCode means the version's default language.
func (c *Client) ListCategories(ctx context.Context, versionID, languageCode string) iter.Seq2[lookup.Category, error] {
	const op = "list categories"
	return newListing(op, func(visit func(lookup.Category) bool) error {
		top, err := c.getCategories(ctx, op, versionID, pasted.Trim(languageCode))
		if err != nil {
			return err
		}
		state.WalkCategories(top, visit)
		return nil
	})
}

// FindCategory returns the entry for [CategoryAccess] that opens one category,
// from two requests. version is an ID, a code name or a slug, and path holds the
// names from the top category down. A category's ID may stand for its name, and
// then needs no names above it.
//
// Each name is matched as [Client.FindReaderGroup] matches a title. The
// errors to expect are [ErrNotFound] and [ErrAmbiguous].
func (c *Client) FindCategory(ctx context.Context, version, languageCode string, path ...string) (api.CategoryScope, error) {
	const op = "find category"
	version = pasted.Trim(version)
	languageCode = pasted.Trim(languageCode)
	path = pasted.TrimAll(path)
	var p check.Problems
	p.Required("version", version, "a version's ID, code name or slug")
	p.Required("languageCode", languageCode, "a code such as en")
	if len(path) == 0 {
		p.Add("path", "is empty: pass the category's name, after those of the categories above it")
	}
	p.Texts("path", path)
	if err := validationError(p); err != nil {
		return api.CategoryScope{}, wrap(op, err)
	}
	ctx = c.transport.HoldPlace(ctx)
	scope, err := c.findCategory(ctx, op, version, languageCode, path)
	return scope, wrap(op, err)
}

func (c *Client) findCategory(ctx context.Context, op, versionName, languageCode string, path []string) (api.CategoryScope, error) {
	version, err := c.findVersion(ctx, op, versionName)
	if err != nil {
		return api.CategoryScope{}, err
	}
	owner := fmt.Sprintf("version %q", versionKind.label(version))
	language, err := languageKind.findByName(version.LanguageVersions, owner, languageCode)
	if err != nil {
		return api.CategoryScope{}, err
	}
	choices, err := c.getCategories(ctx, op, version.ID, language.Code)
	if err != nil {
		return api.CategoryScope{}, clearNotFoundInPlace(err, "")
	}

	var category lookup.Category
	for _, name := range path {
		category, err = findCategoryIn(choices, owner, name)
		if err != nil {
			return api.CategoryScope{}, err
		}
		choices = category.ChildCategories
		owner = fmt.Sprintf("%q", category.Name)
	}
	return api.CategoryScope{ProjectVersionID: version.ID, CategoryID: category.ID, LanguageCode: language.Code}, nil
}

// findCategoryIn takes the name of one of the choices, or an ID at any depth below.
func findCategoryIn(choices []lookup.Category, owner, nameOrID string) (lookup.Category, error) {
	category, err := categoryKind.findByName(choices, owner, nameOrID)
	if err == nil {
		return category, nil
	}
	var all []lookup.Category
	state.WalkCategories(choices, func(c lookup.Category) bool {
		all = append(all, c)
		return true
	})
	if category, ok := categoryKind.findByID(all, nameOrID); ok {
		return category, nil
	}
	return lookup.Category{}, err
}

func (c *Client) findVersion(ctx context.Context, op, nameOrID string) (lookup.ProjectVersion, error) {
	versions, err := c.getVersions(ctx, op)
	if err != nil {
		return lookup.ProjectVersion{}, clearNotFoundInPlace(err, "")
	}
	if version, ok := versionKind.findByID(versions, nameOrID); ok {
		return version, nil
	}
	return versionKind.findByName(versions, "the project", nameOrID)
}

func (c *Client) getVersions(ctx context.Context, op string) ([]lookup.ProjectVersion, error) {
	req, err := lookup.NewListProjectVersionsRequest(c.baseURL)
	if err != nil {
		return nil, err
	}
	return readList(ctx, c, op, req, versionKind.id)
}

func (c *Client) getCategories(ctx context.Context, op, versionID, languageCode string) ([]lookup.Category, error) {
	var p check.Problems
	p.ID("versionID", versionID)
	p.Text("languageCode", languageCode)
	if err := validationError(p); err != nil {
		return nil, err
	}
	params := &lookup.ListCategoriesParams{ExcludeArticles: new(true)}
	if languageCode != "" {
		params.LangCode = &languageCode
	}
	req, err := lookup.NewListCategoriesRequest(c.baseURL, versionID, params)
	if err != nil {
		return nil, err
	}
	return readList(ctx, c, op, req, categoryKind.id)
}
