package document360_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"slices"

	"github.com/document360/document360"
	"github.com/document360/document360/api"
	"github.com/document360/document360/document360test"
)

// exampleClient returns a client for a fake with one reader and one group.
func exampleClient() *document360.Client {
	fake := document360test.New()
	fake.SeedReaders(api.Reader{
		ReaderID: "r1", Email: "ada@example.com", FirstName: "Ada", LastName: "Lovelase",
		AssociatedReaderGroups: []string{"staff"}, AccessScope: document360.NoAccess(),
	})
	fake.SeedGroups(api.ReaderGroup{ReaderGroupID: "support", Title: "Support", AccessScope: document360.ProjectAccess()})
	return fake.Client()
}

func ExampleNewClient() {
	server := document360test.NewServer()
	defer server.Close()

	client, err := document360.NewClient("a-wrong-token", document360.WithBaseURL(server.URL))
	if err != nil {
		panic(err)
	}
	_, err = client.DeleteReader(context.Background(), "r1")
	fmt.Println(errors.Is(err, document360.ErrUnauthorized))
	fmt.Println(err)
	// Output:
	// true
	// document360: delete reader: 401 Unauthorized: Invalid API token (check the token and its region)
}

func ExampleClient_UpdateReader() {
	envelope, err := exampleClient().UpdateReader(context.Background(), "r1", api.UpdateReaderRequest{
		FirstName:              new("Ada"),
		LastName:               new("Lovelace"),
		AssociatedReaderGroups: []string{"support"},    // The reader leaves every other group.
		AccessScope:            document360.NoAccess(), // We assume that a member needs no scope of their own. They lose any here.
	})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(len(envelope.Warnings), "warnings")
	// Output: 0 warnings
}

func ExampleClient_EditReader() {
	change, err := exampleClient().EditReader(context.Background(), "ada@example.com", func(_ api.Reader, next *api.UpdateReaderRequest) error {
		next.AssociatedReaderGroups = append(next.AssociatedReaderGroups, "support")
		return nil
	})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(change)
	// Output:
	// ada@example.com (r1)
	//   groups: ["staff"] -> ["staff" "support"]
}

func ExampleClient_Apply() {
	client, ctx := exampleClient(), context.Background()
	plan, err := client.PlanEdits(ctx, func(current api.Reader, next *api.UpdateReaderRequest) error {
		// This runs for every reader in the project. Only those whom it changes are written.
		if current.LastName == "Lovelase" {
			next.LastName = new("Lovelace")
		}
		return nil
	})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(plan)
	for change, err := range client.Apply(ctx, plan) {
		fmt.Println(change.Before.Email, change.Applied, err)
	}
	// Output:
	// 1 to change, 0 refused
	// ada@example.com (r1)
	//   last name: "Lovelase" -> "Lovelace"
	// ada@example.com true <nil>
}

func ExampleClient_AddGroupMembers() {
	client, ctx := exampleClient(), context.Background()
	var readers []api.Reader
	for reader, err := range client.ListReaders(ctx, nil) {
		if err != nil {
			log.Fatal(err)
		}
		if slices.Contains(reader.AssociatedReaderGroups, "staff") {
			readers = append(readers, reader)
		}
	}
	if err := client.AddGroupMembers(ctx, "support", readers...); err != nil {
		log.Fatal(err)
	}
	group, err := client.GetReaderGroup(ctx, "support")
	fmt.Println(group.AssociatedReaders, err)
	// Output: [r1] <nil>
}
