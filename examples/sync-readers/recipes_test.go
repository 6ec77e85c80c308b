package main

// These are the Go blocks of docs/sync.md.

import (
	"context"
	"fmt"
	"time"

	"github.com/document360/document360"
	"github.com/document360/document360/api/lookup"
)

func dryRun(ctx context.Context, client *document360.Client, people []person) error {
	ownedTitles := []string{"Choir", "Garden"}
	p, err := previewNight(ctx, client, people, ownedTitles)
	if err != nil {
		return err
	}
	fmt.Println(p)
	return nil
}

func wholeNight(ctx context.Context, client *document360.Client, admin lookup.TeamAccount, people []person) error {
	ctx, cancel := context.WithTimeout(ctx, time.Hour)
	defer cancel()
	tonight := night{
		AdminID:      admin.UserID,
		OwnedTitles:  []string{"Choir", "Garden"},
		MaxAdditions: 10,
		MaxRemovals:  5,
	}
	return tonight.run(ctx, client, people)
}

func Example_dryRun() {
	fake := newClub()
	err := dryRun(context.Background(), fake.Client(), busyList())
	fmt.Println(err, memberships(fake))
	// Output:
	// Problems: 0, removals: 2, additions: 3 (new readers: 1, joins: 2), renames: 0, refusals: 0
	//   "ida@example.com" leaves "Choir"
	//   "nils@example.com" leaves "Choir"
	//   "liv@example.com" becomes a reader
	//   "nils@example.com" joins "Garden"
	//   "liv@example.com" joins "Choir"
	// <nil> ida[choir board] nils[choir] runa[garden]
}

// With no Out, the preview goes to os.Stdout.
func Example_wholeNight() {
	fake := newClub()
	err := wholeNight(context.Background(), fake.Client(), lookup.TeamAccount{UserID: "admin"}, listWithoutNils())
	fmt.Println(err, memberships(fake))
	// Output:
	// Problems: 0, removals: 1, additions: 0 (new readers: 0, joins: 0), renames: 0, refusals: 0
	//   "nils@example.com" leaves "Choir"
	// <nil> ida[choir board] nils[] runa[garden]
}
