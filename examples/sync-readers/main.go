// Sync-readers syncs a list of people into an in-memory Document360, on three nights in
// a row. You can copy sync.go, remove.go and night.go, which docs/sync.md describes.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"log"
	"os"
	"time"

	"github.com/document360/document360"
	"github.com/document360/document360/api"
	"github.com/document360/document360/api/lookup"
	"github.com/document360/document360/document360test"
)

func main() {
	if err := run(context.Background(), os.Stdout); err != nil {
		log.Fatal(err)
	}
}

// Your program reads its list from its own file or database.
var (
	shiftedList = []person{
		{Email: "tomas@example.com", FirstName: "Tomas", LastName: "Eide", Groups: []string{"Finance"}},
		{Email: "noor@example.com", FirstName: "Noor", LastName: "Aziz", Groups: []string{"Garden"}},
		{Email: "ada@example.com", FirstName: "Ada", LastName: "Berg", Groups: []string{"Finance"}},
	}
	mendedList = []person{
		{Email: "tomas@example.com", FirstName: "Tomas", LastName: "Eide", Groups: []string{"Choir"}},
		{Email: "noor@example.com", FirstName: "Noor", LastName: "Aziz", Groups: []string{"Finance"}},
		{Email: "ada@example.com", FirstName: "Ada", LastName: "Berg", Groups: []string{"Garden"}},
	}
)

func run(ctx context.Context, out io.Writer) error {
	ctx, cancel := context.WithTimeout(ctx, time.Hour) // A sync can go on through an outage.
	defer cancel()
	server := document360test.NewServer()
	defer server.Close()
	seed(server)
	client := server.Client()
	admin, err := client.FindTeamAccount(ctx, "admin@example.com")
	if err != nil {
		return err
	}
	tonight := night{
		AdminID:      admin.UserID,
		OwnedTitles:  []string{"Choir", "Garden", "Finance"},
		MaxAdditions: 3,
		MaxRemovals:  3,
		Out:          out,
	}
	fmt.Fprintln(out, "The readers at first:")
	printReaders(out, server)

	announceNight(out, "Night 1 gets a list whose column of groups is off by one row:", shiftedList)
	err = tonight.run(ctx, client, shiftedList)
	if err == nil || server.Stats().Writes > 0 {
		return errors.Join(errors.New("the night did not refuse the list"), err)
	}
	fmt.Fprintf(out, "The expected error: %v\n", err)

	announceNight(out, "Night 2 gets the mended list. Tomas is new, Ada moves and has a new name, and Marén has left:", mendedList)
	if err := tonight.run(ctx, client, mendedList); err != nil {
		return err
	}
	fmt.Fprintln(out, "The readers now:")
	printReaders(out, server)

	fmt.Fprintln(out, "\nNight 3 gets the same list, so it has nothing to write.")
	before := server.Stats()
	if err := tonight.run(ctx, client, mendedList); err != nil {
		return err
	}
	after := server.Stats()
	fmt.Fprintf(out, "Requests: %d reads and %d writes\n", after.Reads-before.Reads, after.Writes-before.Writes)
	return nil
}

func seed(server *document360test.Server) {
	server.SeedTeamAccounts(lookup.TeamAccount{UserID: "t1", EmailID: "admin@example.com"})
	server.SeedReaders(
		api.Reader{ReaderID: "r1", Email: "maren@example.com", FirstName: "Marén", LastName: "Lund", AccessScope: document360.NoAccess()},
		api.Reader{ReaderID: "r2", Email: "ada@example.com", FirstName: "Ada", LastName: "King", AccessScope: document360.NoAccess()},
		api.Reader{ReaderID: "r3", Email: "noor@example.com", FirstName: "Noor", LastName: "Aziz", AccessScope: document360.NoAccess()},
	)
	server.SeedGroups(
		api.ReaderGroup{ReaderGroupID: "g1", Title: "Choir", AssociatedReaders: []string{"r1", "r2"}, AccessScope: document360.VersionAccess("v1")},
		api.ReaderGroup{ReaderGroupID: "g2", Title: "Garden", AccessScope: document360.VersionAccess("v2")},
		api.ReaderGroup{ReaderGroupID: "g3", Title: "Finance", AssociatedReaders: []string{"r3"}, AccessScope: document360.ProjectAccess()},
	)
}

func announceNight(out io.Writer, heading string, people []person) {
	fmt.Fprintf(out, "\n%s\n", heading)
	for _, p := range people {
		printRow(out, p)
	}
	fmt.Fprintln(out, "The night prints its preview:")
}

func printReaders(out io.Writer, server *document360test.Server) {
	for _, reader := range server.Readers() {
		row := person{Email: reader.Email, FirstName: reader.FirstName, LastName: reader.LastName}
		for _, id := range reader.AssociatedReaderGroups {
			group, _ := server.Group(id)
			row.Groups = append(row.Groups, group.Title)
		}
		printRow(out, row)
	}
}

func printRow(out io.Writer, p person) {
	fmt.Fprintf(out, "  %-21q %-8q %-7q in %q\n", p.Email, p.FirstName, p.LastName, p.Groups)
}
