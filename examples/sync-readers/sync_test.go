package main

import (
	"fmt"
	"io"
	"net/http"
	"os/exec"
	"strings"
	"testing"
	"unicode"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/document360/document360"
	"github.com/document360/document360/api"
	"github.com/document360/document360/document360test"
	"github.com/document360/document360/internal/pasted"
)

// newProject has the groups Choir and Garden, and the given readers.
func newProject(readers ...api.Reader) *document360test.Fake {
	fake := document360test.New()
	fake.SeedGroups(api.ReaderGroup{ReaderGroupID: "choir", Title: "Choir"}, api.ReaderGroup{ReaderGroupID: "garden", Title: "Garden"})
	fake.SeedReaders(readers...)
	return fake
}

func reader(email, firstName, lastName string, groupIDs ...string) api.Reader {
	return api.Reader{Email: email, FirstName: firstName, LastName: lastName, AssociatedReaderGroups: groupIDs, AccessScope: document360.NoAccess()}
}

func entry(email, firstName, lastName string, titles ...string) person {
	return person{Email: email, FirstName: firstName, LastName: lastName, Groups: titles}
}

func describeReaders(fake *document360test.Fake) []string {
	var lines []string
	for _, r := range fake.Readers() {
		lines = append(lines, fmt.Sprintf("%s|%s|%s|%v", r.Email, r.FirstName, r.LastName, r.AssociatedReaderGroups))
	}
	return lines
}

// syncTwice checks that a second night writes nothing and reports the same.
func syncTwice(t *testing.T, fake *document360test.Fake, people ...person) error {
	first := syncReaders(t.Context(), fake.Client(), "admin", people)
	writes := fake.Stats().Writes
	second := syncReaders(t.Context(), fake.Client(), "admin", people)
	assert.Equal(t, writes, fake.Stats().Writes, "the second night writes nothing")
	assert.Equal(t, fmt.Sprint(first), fmt.Sprint(second))
	return first
}

type roundTripper func(*http.Request) (*http.Response, error)

func (f roundTripper) RoundTrip(r *http.Request) (*http.Response, error) { return f(r) }

// clientWithFirstPage returns a client for which the first page of a listing holds the given JSON entries.
func clientWithFirstPage(fake *document360test.Fake, path, entries string) *document360.Client {
	stub := roundTripper(func(r *http.Request) (*http.Response, error) {
		query := r.URL.Query()
		if r.URL.Path != path || query.Get("offSet") != "1" || query.Has("searchEmail") {
			return fake.HTTPClient().Transport.RoundTrip(r)
		}
		page := `{"success":true,"result":[` + entries + `]}`
		return &http.Response{StatusCode: 200, Body: io.NopCloser(strings.NewReader(page))}, nil
	})
	return fake.Client(document360.WithHTTPClient(&http.Client{Transport: stub}))
}

func TestEntriesOfOneAddressMakeOneReader(t *testing.T) {
	for name, tc := range map[string]struct {
		people []person
		want   string
	}{
		"a second entry with no names": {
			[]person{entry("t@example.com", "Tomas", "Eide", "Choir"), entry("t@example.com", "", "", "Garden")},
			"t@example.com|Tomas|Eide|[choir garden]",
		},
		"the first spelling that is not blank": {
			[]person{entry("t@example.com", " \u200B", "Berg"), entry("t@example.com", "Marén", ""), entry("t@example.com", "Maren", "Lund")},
			"t@example.com|Marén|Berg|[]",
		},
		"padding and letter case": {
			[]person{entry("\uFEFFt@example.com ", " Tomas\u00a0", "Eide\t", " CHOIR\u200B"), entry("T@Example.com\u200B", "Tom", "", "choir", "garden ")},
			"t@example.com|Tomas|Eide|[choir garden]",
		},
		"blank titles": {
			[]person{entry("t@example.com", "Tomas", "Eide", "", " \u200B")},
			"t@example.com|Tomas|Eide|[]",
		},
		"a name that ends in a joiner": {
			[]person{entry("t@example.com", "\u0d28\u0d4d\u200d ", "Eide")},
			"t@example.com|\u0d28\u0d4d\u200d|Eide|[]",
		},
	} {
		for state, fake := range map[string]*document360test.Fake{"new": newProject(), "known": newProject(reader("t@example.com", "Old", "Name"))} {
			t.Run(name+"/"+state, func(t *testing.T) {
				require.NoError(t, syncTwice(t, fake, tc.people...))
				assert.Equal(t, []string{tc.want}, describeReaders(fake))
				assert.Equal(t, 1, fake.Stats().Writes)
				assert.Equal(t, document360.NoAccess(), fake.Readers()[0].AccessScope)
			})
		}
	}
}

func TestNothingIsTakenAway(t *testing.T) {
	known := reader("Maren@example.com", "Marén", "Lund", "choir")
	known.AccessScope = document360.VersionAccess("v1")
	known.IsInviteSSOUser = true
	fake := newProject(known, reader("other@example.com", "Ada", "King", "choir"))

	require.NoError(t, syncTwice(t, fake, entry("maren@example.com", "\u3164", "Berg", "Garden")))
	assert.Equal(t, []string{"Maren@example.com|Marén|Berg|[choir garden]", "other@example.com|Ada|King|[choir]"}, describeReaders(fake))
	assert.Equal(t, known.AccessScope, fake.Readers()[0].AccessScope)
	assert.Equal(t, 1, fake.Stats().Writes)
}

func TestBothAccountsOfOneAddressAreSynced(t *testing.T) {
	fake := newProject(reader("a@example.com", "", ""), reader("A@example.com", "", ""))
	require.NoError(t, syncTwice(t, fake, entry("a@example.com", "Ada", "", "Choir")))
	assert.Equal(t, []string{"a@example.com|Ada||[choir]", "A@example.com|Ada||[choir]"}, describeReaders(fake))
}

func TestALookAlikeAddressGetsNothing(t *testing.T) {
	fake := newProject(reader("ıda@example.com", "", ""), reader("İda@example.com", "", ""), reader("ida@example.com", "", ""))
	require.NoError(t, syncTwice(t, fake, entry("IDA@example.com", "", "", "Choir")))
	assert.Equal(t, []string{"ıda@example.com|||[]", "İda@example.com|||[]", "ida@example.com|||[choir]"}, describeReaders(fake))
}

func TestSomeoneWhoSignsUpDuringTheRunIsEdited(t *testing.T) {
	fake := newProject()
	fake.SetFaults(func(r *http.Request) document360test.Fault {
		if r.URL.Query().Has("searchEmail") {
			fake.SeedReaders(reader("a@example.com", "Ada", "", "garden"))
		}
		return document360test.Fault{}
	})
	require.NoError(t, syncTwice(t, fake, entry("a@example.com", "", "King", "Choir")))
	assert.Equal(t, []string{"a@example.com|Ada|King|[garden choir]"}, describeReaders(fake))
}

func TestAWrongTitleIsNamedOnceAndAllElseIsSynced(t *testing.T) {
	fake := newProject(reader("a@example.com", "", ""))
	err := syncTwice(t, fake, entry("a@example.com", "Ada", "", "Chior", "Garden"), entry("b@example.com", "Bo", "", "R&D", " Chior", "Choir"))
	assert.ErrorIs(t, err, document360.ErrNotFound)
	assert.EqualError(t, err, `group "Chior": not found: `+noGroupAdvice+`
group "R&D": not found: `+noGroupAdvice)
	assert.Equal(t, []string{"a@example.com|Ada||[garden]", "b@example.com|Bo||[choir]"}, describeReaders(fake))
	assert.Equal(t, 2, fake.Stats().Writes, "no group is created")
}

func TestNobodyJoinsAGroupWhoseTitleIsShared(t *testing.T) {
	fake := newProject(reader("a@example.com", "", ""))
	fake.SeedGroups(api.ReaderGroup{Title: "Choir"})
	err := syncTwice(t, fake, entry("a@example.com", "", "", "Choir", "Garden"), entry("b@example.com", "", "", "choir"))
	assert.ErrorIs(t, err, document360.ErrAmbiguous)
	assert.Equal(t, []string{"a@example.com|||[garden]", "b@example.com|||[]"}, describeReaders(fake))
}

func TestATitleFindsWhatFindReaderGroupFinds(t *testing.T) {
	var groups []api.ReaderGroup
	for i, title := range []string{"Staff", "STAFF", "Key Users", "Key  Users", "Sales", "Sales ", "New Partners", "Οδος", "Caf\uFFFD"} {
		groups = append(groups, api.ReaderGroup{ReaderGroupID: fmt.Sprint("g", i), Title: title})
	}
	fake := document360test.New()
	fake.SeedGroups(groups...)
	for _, title := range []string{"Staff", "STAFF", "staff", "key users", "KEY  USERS", "Key\tUsers", "Sales", "new\u00a0 \u200Bpartners", "NewPartners", "ΟΔΟΣ", "Caf\xe9"} {
		want, wantErr := fake.Client().FindReaderGroup(t.Context(), title)
		id, err := matchTitle(groups, title)
		assert.Equal(t, want.ReaderGroupID, id, title)
		assert.Equal(t, wantErr == nil, err == nil, title)
	}
}

func TestWhereATitleDiffersFromFindReaderGroup(t *testing.T) {
	groups := []api.ReaderGroup{{ReaderGroupID: "g1", Title: "Key Users"}}
	_, err := matchTitle(groups, "g1")
	assert.ErrorIs(t, err, document360.ErrNotFound, "an ID is no title")
	id, err := matchTitle(groups, "Key\u200BUsers")
	require.NoError(t, err)
	assert.Equal(t, "g1", id)
}

func TestPaddingIsWhatTheClientTrims(t *testing.T) {
	for r := range rune(unicode.MaxRune + 1) {
		if text := string(r); trim(text) != pasted.Trim(text) {
			t.Fatalf("%U is trimmed by only one of them", r)
		}
	}
}

func TestABadAddressFailsAlone(t *testing.T) {
	for _, address := range []string{"zoe", "ren\xe9@example.com", "a\x00@\x00b"} {
		fake := newProject(reader("", "No", "Address"), reader("ren\uFFFD@example.com", "Damaged", ""))
		err := syncTwice(t, fake, entry(address, "Bad", "", "Choir"), entry("b@example.com", "Bo", ""))
		assert.ErrorContains(t, err, fmt.Sprintf("reader %q: ", address))
		assert.ErrorAs(t, err, new(*document360.ValidationError))
		assert.Equal(t, []string{"|No|Address|[]", "ren\uFFFD@example.com|Damaged||[]", "b@example.com|Bo||[]"}, describeReaders(fake))
	}
}

func TestEachEntryWithoutAnAddressIsNamed(t *testing.T) {
	fake := newProject(reader("", "No", "Address"))
	err := syncTwice(t, fake, entry("", "Ada", "King", "Choir"), entry("b@example.com", "Bo", ""), entry(" ", "Cy", ""), entry("\u200B", "", "Lund"))
	assert.EqualError(t, err, `entry 1 of the list, "Ada King": Email is blank: add the address
entry 3 of the list, "Cy": Email is blank: add the address
entry 4 of the list, "Lund": Email is blank: add the address`)
	assert.ErrorAs(t, err, new(*document360.ValidationError))
	assert.Equal(t, []string{"|No|Address|[]", "b@example.com|Bo||[]"}, describeReaders(fake))
}

func TestAnAddressThatTheServiceRefusesFailsAlone(t *testing.T) {
	const pastedLine = "a@example.com,Ada,King,Choir"
	fake := newProject()
	err := syncReaders(t.Context(), fake.Client(), "admin", []person{{Email: pastedLine}, {Email: "b@example.com"}})
	assert.ErrorContains(t, err, pastedLine)
	assert.ErrorAs(t, err, new(*document360.APIError))
	assert.Equal(t, []string{"b@example.com|||[]"}, describeReaders(fake))
}

func TestAReaderWhomThePlanRefusesFailsAlone(t *testing.T) {
	opaque := reader("a@example.com", "", "")
	opaque.AccessScope = document360.ArticleAccess()
	fake := newProject(opaque, reader("b@example.com", "", ""), reader("c@example.com", "Cy", ""))
	err := syncTwice(t, fake, entry("a@example.com", "Ada", ""), entry("b@example.com", "Bo", ""), entry("c@example.com", "Ren\xe9", ""))
	assert.ErrorIs(t, err, document360.ErrOpaqueScope)
	assert.ErrorAs(t, err, new(*document360.ValidationError))
	assert.Regexp(t, `^reader "a@example.com": .*\nreader "c@example.com": document360: apply: first_name is not UTF-8.*$`, err.Error())
	assert.Equal(t, []string{"a@example.com|||[]", "b@example.com|Bo||[]", "c@example.com|Cy||[]"}, describeReaders(fake))
}

// A plan refuses a reader whose groups the listing lacks, even if the edit changes nothing.
func TestARefusalOfSomeoneElseIsNoFailure(t *testing.T) {
	client := clientWithFirstPage(newProject(), "/v2/Readers", `{"reader_id":"r","email":"other@example.com"}`)
	assert.NoError(t, syncReaders(t.Context(), client, "admin", nil))
	assert.ErrorContains(t, syncReaders(t.Context(), client, "admin", []person{{Email: "other@example.com"}}), "associated_reader_groups is missing")
}

// docs/sync.md gives this figure.
func TestANightWithNoChangeTakesSevenRequests(t *testing.T) {
	fake := document360test.New()
	for i := range 20 {
		fake.SeedGroups(api.ReaderGroup{ReaderGroupID: fmt.Sprint("g", i), Title: fmt.Sprint("Group ", i)})
	}
	var people []person
	for i := range 2000 {
		fake.SeedReaders(reader(fmt.Sprintf("p%d@example.com", i), "First", "Last", fmt.Sprint("g", i%20)))
		people = append(people, entry(fmt.Sprintf(" P%d@example.com\u200B", i), "First ", "", fmt.Sprint("group  ", i%20), "Typo"))
	}
	err := syncReaders(t.Context(), fake.Client(), "admin", people)
	assert.EqualError(t, err, `group "Typo": not found: `+noGroupAdvice)
	assert.Equal(t, document360test.Stats{Reads: 7}, fake.Stats())
}

func TestSyncGoCompilesAloneOnThePublicAPI(t *testing.T) {
	assertCompilesOnThePublicAPI(t, "sync.go")
}

func assertCompilesOnThePublicAPI(t *testing.T, files ...string) {
	out, err := exec.CommandContext(t.Context(), "go", append([]string{"vet"}, files...)...).CombinedOutput()
	require.NoError(t, err, "%s", out)
	imports, err := exec.CommandContext(t.Context(), "go", append([]string{"list", "-f", "{{.Imports}}"}, files...)...).Output()
	require.NoError(t, err)
	assert.NotContains(t, string(imports), "internal")
}
