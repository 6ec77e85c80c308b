// Sync-readers syncs a list of people into an in-memory Document360, on three nights in
// a row. You can copy sync.go, which only adds, and remove.go, which takes people out of groups.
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

func run(ctx context.Context, out io.Writer) error {
	server := document360test.NewServer()
	defer server.Close()
	server.SeedTeamAccounts(lookup.TeamAccount{UserID: "t1", EmailID: "admin@example.com"})
	server.SeedReaders(
		api.Reader{ReaderID: "r1", Email: "maren@example.com", FirstName: "Marén", LastName: "Lund", AccessScope: document360.NoAccess()},
		api.Reader{ReaderID: "r2", Email: "ada@example.com", FirstName: "Ada", LastName: "King", AccessScope: document360.NoAccess()},
	)
	server.SeedGroups(
		api.ReaderGroup{ReaderGroupID: "g1", Title: "Choir", AssociatedReaders: []string{"r1", "r2"}, AccessScope: document360.VersionAccess("v1")},
		api.ReaderGroup{ReaderGroupID: "g2", Title: "Garden", AccessScope: document360.VersionAccess("v2")},
	)
	client := server.Client()
	admin, err := client.FindTeamAccount(ctx, "admin@example.com")
	if err != nil {
		return err
	}

	// Your program reads these from its own file or database.
	people := []person{
		{Email: "tomas@example.com", FirstName: "Tomas", LastName: "Eide", Groups: []string{"Choir"}},
		{Email: "TOMAS@example.com ", Groups: []string{"garden"}},
		{Email: "maren@example.com", LastName: "Berg", Groups: []string{"Garden"}},
		{Email: "noor@example.com", FirstName: "Noor", LastName: "Aziz", Groups: []string{"Chior", "Garden"}},
	}
	fmt.Fprintln(out, `The list to sync has one address twice, and the wrong title "Chior" on purpose:`)
	for _, p := range people {
		printRow(out, p)
	}
	fmt.Fprintln(out, "\nThe readers before the first night:")
	printReaders(out, server)

	for _, heading := range []string{
		"Night 1 adds two readers and changes one. It skips only the wrong title.",
		"Night 2 syncs the same list, so it has nothing to write.",
	} {
		fmt.Fprintf(out, "\n%s\n", heading)
		before := server.Stats()
		night, cancel := context.WithTimeout(ctx, time.Hour) // The sync can go on through an outage.
		err := syncReaders(night, client, admin.UserID, people)
		cancel()
		after := server.Stats()
		if !errors.Is(err, document360.ErrNotFound) {
			return errors.Join(errors.New("the sync did not report the wrong title"), err)
		}
		fmt.Fprintf(out, "Requests: %d reads and %d writes\n", after.Reads-before.Reads, after.Writes-before.Writes)
		fmt.Fprintf(out, "The expected error: %v\n", err)
		fmt.Fprintln(out, "The readers now:")
		printReaders(out, server)
	}

	people = []person{
		{Email: "tomas@example.com", FirstName: "Tomas", LastName: "Eide", Groups: []string{"Choir", "Garden"}},
		{Email: "noor@example.com", FirstName: "Noor", LastName: "Aziz", Groups: []string{"Choir", "Garden"}},
		{Email: "ada@example.com", FirstName: "Ada", LastName: "King", Groups: []string{"Garden"}},
	}
	fmt.Fprintln(out, "\nNight 3 also removes. The title is mended, Ada moves to Garden, and Marén has left the list:")
	for _, p := range people {
		printRow(out, p)
	}
	if err := syncAndRemove(ctx, out, client, admin.UserID, people); err != nil {
		return err
	}
	fmt.Fprintln(out, "The readers now:")
	printReaders(out, server)
	return nil
}

// syncAndRemove is a whole night. It prints the removals before it applies them.
func syncAndRemove(ctx context.Context, out io.Writer, client *document360.Client, adminID string, people []person) error {
	ownedTitles := []string{"Choir", "Garden"} // Never take these from the list, or a group's last member would stay.
	const limit = 5                            // the most removals that an ordinary night has

	ctx, cancel := context.WithTimeout(ctx, time.Hour)
	defer cancel()
	// A failure of the sync, such as a name that is refused, need not hold back the removals.
	syncErr := syncReaders(ctx, client, adminID, people)
	removals, err := planRemovals(ctx, client, people, ownedTitles)
	if err != nil {
		return errors.Join(syncErr, err)
	}
	fmt.Fprintf(out, "Planned removals: %d, with a limit of %d\n", len(removals), limit)
	for _, r := range removals {
		fmt.Fprintf(out, "  %q leaves %q\n", r.Reader.Email, r.Group.Title)
	}
	err = applyRemovals(ctx, client, removals, limit)
	return errors.Join(syncErr, err)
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
