package main

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"

	"github.com/getkin/kin-openapi/openapi3"
	"github.com/getkin/kin-openapi/openapi3filter"
	"github.com/getkin/kin-openapi/routers"

	"github.com/document360/document360"
	"github.com/document360/document360/internal/state"
)

type finding struct {
	claim   string
	tested  bool
	against []string
}

// expect records one test of the claim.
func (f *finding) expect(ok bool, otherwise string) {
	f.tested = true
	if !ok && !slices.Contains(f.against, otherwise) {
		f.against = append(f.against, otherwise)
	}
}

func (s *survey) findings(ctx context.Context) []finding {
	var (
		sdk      = finding{claim: "The SDK reads each listing to its end.", tested: true, against: s.failures}
		spec     = finding{claim: "Every reply fits openapi.yaml."}
		quota    = finding{claim: "Successful replies carry X-RateLimit-Remaining."}
		envelope = finding{claim: "Versions and categories come under data and other lists under result, with success true."}
		size     = finding{claim: "A page that is not the last holds 5,000 readers, 5 groups or 5,000 members."}
		end      = finding{claim: "The page past the end is empty."}
		search   = finding{claim: "searchEmail matches part of an address, in any letter case."}
		scopes   = finding{claim: "Every reader has a scope with a level that openapi.yaml lists."}
		members  = finding{claim: "A group's two member lists agree with its readers' groups."}
		unknown  = finding{claim: "An unknown group ID gets the documented refusal."}
		lookups  = finding{claim: "Every version has an ID and a language code, and every category and team account an ID."}
	)

	pages := map[string][]int{} // entries on each page, or -1 for no list
	for _, r := range s.replies {
		if r.StatusCode == 429 || r.StatusCode >= 500 {
			continue // These were tried again, and their bodies are not documented.
		}
		problems := s.violations(ctx, r)
		spec.tested = true
		for _, problem := range problems {
			spec.expect(false, fmt.Sprintf("%d from %s: %s", r.StatusCode, r.path, problem))
		}
		n := entries(r)
		if r.StatusCode == 200 {
			quota.expect(r.Header.Get("X-RateLimit-Remaining") != "", "not from "+r.path)
			if r.listing != "" {
				envelope.expect(n >= 0, "not the "+r.listing)
			}
		}
		pages[r.listing] = append(pages[r.listing], n)
	}
	for _, listing := range []string{"readers", "groups", "members", "team accounts"} {
		full := map[string]int{"readers": 5000, "groups": 5, "members": 5000}[listing]
		for i, n := range pages[listing] {
			if i == len(pages[listing])-1 && (i > 0 || n == 0) {
				end.expect(n == 0, "not for "+listing)
			} else if full > 0 && i < len(pages[listing])-2 && n >= 0 {
				size.expect(n == full, fmt.Sprintf("%d %s on a page", n, listing))
			}
		}
	}

	if s.searched {
		search.expect(s.found, "a reader was not found")
	}
	for _, r := range s.readers {
		scopes.expect(r.AccessScope != nil && r.AccessScope.AccessLevel.Valid(), "some do not, so edits refuse them")
		if g := s.group; g != nil {
			list := g.AssociatedReaders
			if r.IsInviteSSOUser {
				list = g.AssociatedInvitedSSOUsers
			}
			if listed, named := has(list, r.ReaderID), has(r.AssociatedReaderGroups, g.ReaderGroupID); listed || named {
				members.expect(listed == named, "they differ for the first group, so edits could drop memberships")
			}
		}
	}
	unknown.expect(errors.Is(s.unknownErr, document360.ErrNotFound), "ErrNotFound would not match it")
	for _, v := range s.versions {
		lookups.expect(v.ID != "" && len(v.LanguageVersions) > 0 && v.LanguageVersions[0].Code != "", "a version does not, so FindCategory fails for it")
	}
	for _, c := range s.categories {
		lookups.expect(c.ID != "", "a category does not")
	}
	for _, a := range s.accounts {
		lookups.expect(a.UserID != "", "a team account does not")
	}
	return []finding{sdk, spec, quota, envelope, size, end, search, scopes, members, unknown, lookups}
}

func has(ids []string, id string) bool {
	return slices.ContainsFunc(ids, func(other string) bool { return state.SameID(id, other) })
}

// entries counts the items on a page, or returns -1 if it is not as the spec has it.
func entries(r *reply) int {
	var page struct {
		Success      bool
		Result, Data any
	}
	if json.Unmarshal(r.json(), &page) != nil || !page.Success {
		return -1
	}
	if strings.HasPrefix(r.path, "/v2/ProjectVersions") {
		page.Result = page.Data
	}
	switch result := page.Result.(type) {
	case []any:
		return len(result)
	case map[string]any:
		readers, _ := result["associated_readers"].([]any)
		return len(readers)
	}
	return -1
}

func (r *reply) json() []byte { return bytes.TrimPrefix(r.body.Bytes(), []byte("\uFEFF")) }

var index = regexp.MustCompile(`/\d+`)

// violations names the field and the rule, never the value.
func (s *survey) violations(ctx context.Context, r *reply) []string {
	return flatten(openapi3filter.ValidateResponse(ctx, &openapi3filter.ResponseValidationInput{
		RequestValidationInput: &openapi3filter.RequestValidationInput{
			Request: r.Request, Route: &routers.Route{Spec: s.spec, Operation: s.spec.Paths.Value(r.path).Get},
		},
		Status: r.StatusCode, Header: r.Header, Body: io.NopCloser(bytes.NewReader(r.json())),
		Options: &openapi3filter.Options{MultiError: true, IncludeResponseStatus: true},
	}))
}

func flatten(err error) (problems []string) {
	if many, ok := errors.AsType[openapi3.MultiError](err); ok {
		for _, err := range many {
			problems = append(problems, flatten(err)...)
		}
	} else if e, ok := errors.AsType[*openapi3.SchemaError](err); ok {
		field := index.ReplaceAllString("/"+strings.Join(e.JSONPointer(), "/"), "/*")
		problems = append(problems, fmt.Sprintf("%s breaks the rule %q", field, e.SchemaField))
	} else if err != nil {
		problems = append(problems, "the status, a header or the media type is not as declared")
	}
	return problems
}
