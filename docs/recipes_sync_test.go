package docs

import (
	"bytes"
	"context"
	"encoding/csv"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/document360/document360"
	"github.com/document360/document360/api"
	"github.com/document360/document360/api/lookup"
	"github.com/document360/document360/document360test"
)

func syncSheet(ctx context.Context, client *document360.Client, adminID string, sheet []byte) error {
	rows, err := readSheet(sheet)
	if err != nil {
		return err
	}
	groupIDs, err := findOrAddGroups(ctx, client, rows)
	if err != nil {
		return err
	}
	var failed []error
	for _, row := range rows {
		email, firstName, lastName := row[0], row[1], row[2]
		groupID := groupIDs[groupTitle(row)]
		newReader := api.AddReaderRequest{
			EmailID:                email,
			FirstName:              &firstName,
			LastName:               &lastName,
			InvitedBy:              adminID,
			AssociatedReaderGroups: []string{groupID},
			AccessScope:            document360.NoAccess(),
		}
		_, _, err := client.EnsureReader(ctx, newReader, func(_ api.Reader, next *api.UpdateReaderRequest) error {
			next.FirstName, next.LastName = &firstName, &lastName
			next.AssociatedReaderGroups = append(next.AssociatedReaderGroups, groupID)
			return nil
		})
		if err != nil {
			failed = append(failed, fmt.Errorf("%s: %w", email, err))
		}
	}
	return errors.Join(failed...)
}

func findOrAddGroups(ctx context.Context, client *document360.Client, rows [][]string) (map[string]string, error) {
	ids := map[string]string{} // by title
	for group, err := range client.ListReaderGroups(ctx, &document360.ListReaderGroupsOptions{ExcludeReaders: true}) {
		if err != nil {
			return nil, err
		}
		ids[group.Title] = group.ReaderGroupID
	}
	for _, row := range rows {
		title := groupTitle(row)
		if ids[title] != "" {
			continue
		}
		group, err := client.FindReaderGroup(ctx, title) // It may exist in another spelling.
		if errors.Is(err, document360.ErrNotFound) {
			newGroup := api.AddReaderGroupRequest{Title: title, AccessScope: document360.NoAccess()}
			group.ReaderGroupID, err = client.AddReaderGroup(ctx, newGroup)
		}
		if err != nil {
			return nil, fmt.Errorf("the group of %s: %w", row[0], err)
		}
		ids[title] = group.ReaderGroupID
	}
	return ids, nil
}

func groupTitle(row []string) string { return strings.Join(strings.Fields(row[3]), " ") }

func readSheet(sheet []byte) ([][]string, error) {
	if !utf8.Valid(sheet) {
		return nil, errors.New(`the sheet is not UTF-8: save it as "CSV UTF-8"`)
	}
	sheet = bytes.TrimPrefix(sheet, []byte("\uFEFF"))
	file := csv.NewReader(bytes.NewReader(sheet))
	file.TrimLeadingSpace = true
	rows, err := file.ReadAll()
	if err != nil {
		return nil, err
	}
	const heading = "email,first_name,last_name,group"
	firstRow := ""
	if len(rows) > 0 {
		firstRow = strings.Join(rows[0], ",")
	}
	if strings.ReplaceAll(firstRow, " ", "") != heading {
		return nil, errors.New("the sheet's first row must be " + heading)
	}
	isBlank := func(row []string) bool { return strings.Join(row, "") == "" }
	return slices.DeleteFunc(rows[1:], isBlank), nil
}

const (
	sheetHeading = "email,first_name,last_name,group\n"

	cleanSheet = sheetHeading +
		"zoe@example.com,Zoë,van Dijk,Key Customers\n" +
		"jose@example.com,José,Ruiz,Key Customers\n" +
		"ada@example.com,Ada,\"King, Countess\",New Partners\n" +
		"zoe@example.com,Zoë,van Dijk,New Partners\n"

	paddedSheet = "\uFEFFemail, first_name, last_name, group \r\n" +
		"zoe@example.com, Zoë, van Dijk, Key  Customers\r\n" +
		"jose@example.com\u200B,José\u00a0,Ruiz\t,Key\u00a0Customers \r\n" +
		" , , ,\r\n" +
		" ada@example.com , Ada , \"King, Countess\",New  Partners\r\n" +
		"zoe@example.com,\u200BZoë,van Dijk ,New\u00a0Partners\r\n" +
		",,,\r\n"
)

func projectToSync() *document360test.Fake {
	fake := document360test.New()
	fake.SeedTeamAccounts(lookup.TeamAccount{UserID: "admin"})
	fake.SeedReaders(
		api.Reader{ReaderID: "jose", Email: "jose@example.com", FirstName: "José", LastName: "Ruiz", AccessScope: document360.NoAccess()},
		api.Reader{ReaderID: "ada", Email: "ada@example.com", FirstName: "Ada", LastName: "Byron", AccessScope: document360.ProjectAccess()},
	)
	fake.SeedGroups(
		api.ReaderGroup{ReaderGroupID: "key", Title: "Key Customers", AssociatedReaders: []string{"jose"}, AccessScope: document360.ProjectAccess()},
		api.ReaderGroup{ReaderGroupID: "trial", Title: "Trial", AssociatedReaders: []string{"ada"}, AccessScope: document360.NoAccess()},
	)
	return fake
}

// syncOneNight syncs with a new client, and returns what that cost.
func syncOneNight(t *testing.T, fake *document360test.Fake, sheet string) (document360test.Stats, error) {
	before := fake.Stats()
	err := syncSheet(t.Context(), fake.Client(), "admin", []byte(sheet))
	after := fake.Stats()
	return document360test.Stats{Reads: after.Reads - before.Reads, Writes: after.Writes - before.Writes}, err
}

// describeReaders names groups by their titles, since a new group's ID is not known.
func describeReaders(fake *document360test.Fake) []string {
	var lines []string
	for _, r := range fake.Readers() {
		var titles []string
		for _, id := range r.AssociatedReaderGroups {
			group, _ := fake.Group(id)
			titles = append(titles, group.Title)
		}
		lines = append(lines, fmt.Sprintf("%s|%s|%s|level %d|%q", r.Email, r.FirstName, r.LastName, r.AccessScope.AccessLevel, titles))
	}
	return lines
}

func TestSyncFromAFile(t *testing.T) {
	for name, sheet := range map[string]string{"clean": cleanSheet, "padded": paddedSheet} {
		t.Run(name, func(t *testing.T) {
			const listing, search, rows = 2, 2, 4
			fake := projectToSync()

			cost, err := syncOneNight(t, fake, sheet)
			require.NoError(t, err)
			assert.Equal(t, document360test.Stats{Reads: listing + search + rows, Writes: 1 + 3}, cost, "one group is new, and three rows change something")

			cost, err = syncOneNight(t, fake, sheet)
			require.NoError(t, err)
			assert.Equal(t, document360test.Stats{Reads: listing + rows}, cost, "the second night writes nothing")

			assert.Equal(t, []string{
				`jose@example.com|José|Ruiz|level 0|["Key Customers"]`,
				`ada@example.com|Ada|King, Countess|level 3|["Trial" "New Partners"]`,
				`zoe@example.com|Zoë|van Dijk|level 0|["Key Customers" "New Partners"]`,
			}, describeReaders(fake))
		})
	}
}

func TestSyncFindsAGroupInAnotherSpelling(t *testing.T) {
	const listing, find, rows = 2, 4, 2
	row := "jose@example.com,José,Ruiz,key customers\u200B\n"
	cost, err := syncOneNight(t, projectToSync(), sheetHeading+row+row)
	require.NoError(t, err)
	assert.Equal(t, document360test.Stats{Reads: listing + find + rows}, cost)
}

func TestSyncWritesNothingFromABadSheet(t *testing.T) {
	for sheet, want := range map[string]string{
		cleanSheet + "rene@example.com,Ren\xe9,Roy,Trial\n": "is not UTF-8",
		cleanSheet + "rene@example.com,René,Trial\n":        "line 6: wrong number of fields",
		strings.TrimPrefix(cleanSheet, sheetHeading):        "first row must be",
		"email,last_name,first_name,group\n":                "first row must be",
		"":                                                  "first row must be",
		sheetHeading + "rene@example.com,René,Roy, \n":      "the group of rene@example.com",
	} {
		cost, err := syncOneNight(t, projectToSync(), sheet)
		assert.ErrorContains(t, err, want)
		assert.Zero(t, cost.Writes, want)
	}
}

func TestSyncGoesOnAfterABadRow(t *testing.T) {
	fake := projectToSync()
	_, err := syncOneNight(t, fake, sheetHeading+"zoe,Zoë,van Dijk,Trial\nada@example.com,Ada,,Trial\n")
	assert.ErrorContains(t, err, "zoe: document360: ensure reader: email_id")
	assert.Equal(t, []string{
		`jose@example.com|José|Ruiz|level 0|["Key Customers"]`,
		`ada@example.com|Ada||level 3|["Trial"]`,
	}, describeReaders(fake))
}
