package main

import (
	"bytes"
	"context"
	"errors"
	"io"
	"net/http"
	"slices"
	"strings"

	"github.com/getkin/kin-openapi/openapi3"

	"github.com/document360/document360"
	"github.com/document360/document360/api"
	"github.com/document360/document360/api/lookup"
)

// survey reads through the SDK, for its guards and pacing, and keeps the raw replies.
type survey struct {
	client  *document360.Client
	spec    *openapi3.T
	replies []*reply

	readers    []api.Reader
	group      *api.ReaderGroup // the first one
	failures   []string         // reads that the SDK could not finish
	searched   bool
	found      bool
	unknownErr error // from asking for a group that cannot exist

	versions   []lookup.ProjectVersion
	categories []lookup.Category // of the first version, in its first language
	accounts   []lookup.TeamAccount
}

type reply struct {
	path    string // as in the spec, without IDs
	listing string // the listing that it is a page of, if any
	*http.Response
	body bytes.Buffer
}

type listingKey struct{}

func newSurvey(token, baseURL string) (s *survey, err error) {
	s = &survey{}
	if s.spec, err = openapi3.NewLoader().LoadFromData(document360.Spec()); err != nil {
		return nil, err
	}
	opts := []document360.Option{document360.WithHTTPClient(&http.Client{Transport: s})}
	if baseURL != "" {
		opts = append(opts, document360.WithBaseURL(baseURL))
	}
	s.client, err = document360.NewClient(token, opts...)
	return s, err
}

// RoundTrip lets only GET through, and records what the SDK reads of the reply.
func (s *survey) RoundTrip(req *http.Request) (*http.Response, error) {
	if req.Method != http.MethodGet {
		return nil, errors.New("only GET is allowed")
	}
	resp, err := http.DefaultTransport.RoundTrip(req)
	if err != nil {
		return nil, err
	}
	r := &reply{path: "/v2/Readers/groups/{groupId}", Response: resp}
	for _, path := range []string{"/v2/Readers", "/v2/Readers/groups", "/v2/ProjectVersions", "/v2/ProjectVersions/{projectVersionId}/categories", "/v2/Teams"} {
		if strings.HasSuffix(req.URL.Path, path[strings.Index(path, "}")+1:]) {
			r.path = path
		}
	}
	r.listing, _ = req.Context().Value(listingKey{}).(string)
	s.replies = append(s.replies, r)
	resp.Body = struct {
		io.Reader
		io.Closer
	}{io.TeeReader(resp.Body, &r.body), resp.Body}
	return resp, nil
}

// read fails only when there is nothing to judge.
func (s *survey) read(ctx context.Context) error {
	listing := func(name string) context.Context { return context.WithValue(ctx, listingKey{}, name) }
	ok := func(what string, err error) bool {
		if err != nil {
			s.failures = append(s.failures, what+": "+describe(err))
		}
		return err == nil
	}

	for r, err := range s.client.ListReaders(listing("readers"), nil) {
		switch {
		case errors.Is(err, document360.ErrUnauthorized), errors.Is(err, document360.ErrForbidden):
			return errors.New("the token was rejected: check its region, and that it allows GET")
		case err != nil && len(s.replies) == 0:
			return errors.New(describe(err))
		case ok("readers", err):
			s.readers = append(s.readers, r)
		}
	}

	if at := slices.IndexFunc(s.readers, func(r api.Reader) bool { return strings.Index(r.Email, "@") > 1 }); at >= 0 {
		want := s.readers[at]
		s.searched = true
		part := strings.ToUpper(string([]rune(want.Email)[1:]))
		for r, err := range s.client.ListReaders(ctx, &document360.ListReadersOptions{SearchEmail: part}) {
			if s.found = ok("search", err) && r.ReaderID == want.ReaderID; s.found {
				break
			}
		}
	}

	var groups []api.ReaderGroup
	for g, err := range s.client.ListReaderGroups(listing("groups"), &document360.ListReaderGroupsOptions{ExcludeReaders: true}) {
		if ok("groups", err) {
			groups = append(groups, g)
		}
	}
	if len(groups) > 0 {
		if g, err := s.client.GetReaderGroup(listing("members"), groups[0].ReaderGroupID); ok("members", err) {
			s.group = &g
		}
	}
	_, s.unknownErr = s.client.GetReaderGroup(ctx, "00000000-0000-0000-0000-000000000360")

	for v, err := range s.client.ListProjectVersions(listing("versions")) {
		if ok("versions", err) {
			s.versions = append(s.versions, v)
		}
	}
	if len(s.versions) > 0 && len(s.versions[0].LanguageVersions) > 0 {
		for c, err := range s.client.ListCategories(listing("categories"), s.versions[0].ID, s.versions[0].LanguageVersions[0].Code) {
			if ok("categories", err) {
				s.categories = append(s.categories, c)
			}
		}
	}
	for a, err := range s.client.ListTeamAccounts(listing("team accounts")) {
		if ok("team accounts", err) {
			s.accounts = append(s.accounts, a)
		}
	}
	return ctx.Err()
}
