// Bulk-edit changes everyone at one company, on an in-memory Document360. It moves
// them between groups with two writes, then plans and applies a new scope.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"log"
	"os"
	"strings"

	"github.com/document360/document360"
	"github.com/document360/document360/api"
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
	server.SeedReaders(
		api.Reader{ReaderID: "r1", Email: "sales@partner.example", AccessScope: document360.VersionAccess("v1")},
		api.Reader{ReaderID: "r2", Email: "help@partner.example", AccessScope: document360.NoAccess()},
		api.Reader{ReaderID: "r3", Email: "legal@partner.example", AccessScope: document360.ArticleAccess()},
		api.Reader{ReaderID: "r4", Email: "ops@partner.example", AccessScope: document360.ProjectAccess()},
		api.Reader{ReaderID: "r5", Email: "info@other.example", AccessScope: document360.NoAccess()},
	)
	server.SeedGroups(
		api.ReaderGroup{ReaderGroupID: "trial", Title: "Trial", AssociatedReaders: []string{"r1", "r2", "r5"}, AccessScope: document360.VersionAccess("v1")},
		api.ReaderGroup{ReaderGroupID: "partners", Title: "Partners", AccessScope: document360.VersionAccess("v2")},
	)
	client := server.Client()

	if err := move(ctx, out, client); err != nil {
		return err
	}
	return grant(ctx, out, client)
}

func isPartner(r api.Reader) bool {
	return strings.HasSuffix(strings.ToLower(r.Email), "@partner.example")
}

// move takes one write for each group, however many readers there are.
func move(ctx context.Context, out io.Writer, client *document360.Client) error {
	var partners []api.Reader
	for reader, err := range client.ListReaders(ctx, nil) {
		if err != nil {
			return err
		}
		if isPartner(reader) {
			partners = append(partners, reader)
		}
	}
	// Adding comes first, so that a failure leaves nobody out of both groups.
	if err := client.AddGroupMembers(ctx, "partners", partners...); err != nil {
		return err
	}
	if err := client.RemoveGroupMembers(ctx, "trial", partners...); err != nil {
		return err
	}
	fmt.Fprintf(out, "%d readers are in Partners and not in Trial\n\n", len(partners))
	return nil
}

func openV2(current api.Reader, next *api.UpdateReaderRequest) error {
	switch scope := next.AccessScope; {
	case !isPartner(current) || scope != nil && scope.AccessLevel == api.AccessLevelProject:
	case scope != nil && scope.AccessLevel == api.AccessLevelVersion:
		scope.ProjectVersions = append(scope.ProjectVersions, "v2")
	case scope != nil && scope.AccessLevel == api.AccessLevelNone:
		next.AccessScope = document360.VersionAccess("v2")
	default:
		return errors.New("a version would replace the grants that this reader has")
	}
	return nil
}

// grant takes one write for each reader whose scope changes.
func grant(ctx context.Context, out io.Writer, client *document360.Client) error {
	plan, err := client.PlanEdits(ctx, openV2)
	if err != nil {
		return err
	}
	fmt.Fprintf(out, "%v\n\n", plan)

	applied := 0
	for change, err := range client.Apply(ctx, plan) {
		if err != nil {
			fmt.Fprintf(out, "failed %q: %v\n", change.Before.Email, err)
			continue
		}
		applied++
		fmt.Fprintf(out, "[%d/%d] updated %q\n", applied, plan.Len(), change.Before.Email)
	}
	for _, refusal := range plan.Refused() { // Apply does not yield these.
		fmt.Fprintf(out, "left for the portal: %q\n", refusal.Reader.Email)
	}
	if applied < plan.Len() {
		return fmt.Errorf("%d changes are left: run this again", plan.Len()-applied)
	}
	return nil
}
