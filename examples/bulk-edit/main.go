// Bulk-edit changes the readers of one company, on an in-memory Document360. It moves those
// who are in one group to another with two writes, then plans and applies a new grant.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"log"
	"os"
	"slices"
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
	seed(server.Fake)
	client := server.Client()

	if err := move(ctx, out, client); err != nil {
		return err
	}
	err := grant(ctx, out, client)
	sales, _ := server.Reader("r1")
	isGranted := slices.Contains(sales.AccessScope.ProjectVersions, "v2")
	if err == nil || !isGranted {
		return errors.Join(errors.New("the grant did not go as expected"), err)
	}
	fmt.Fprintf(out, "\nThe expected error names each reader whom the plan refused:\n%v\n", err)
	return nil
}

func seed(fake *document360test.Fake) {
	fake.SeedReaders(
		api.Reader{ReaderID: "r1", Email: "sales@partner.example", AccessScope: document360.VersionAccess("v1")},
		api.Reader{ReaderID: "r2", Email: "help@partner.example", AccessScope: document360.NoAccess()},
		api.Reader{ReaderID: "r3", Email: "legal@partner.example", AccessScope: document360.ArticleAccess()},
		api.Reader{ReaderID: "r4", Email: "ops@partner.example", AccessScope: document360.ProjectAccess()},
		api.Reader{ReaderID: "r5", Email: "info@other.example", AccessScope: document360.NoAccess()},
		api.Reader{ReaderID: "r6", Email: "former@partner.example", AccessScope: document360.NoAccess()},
	)
	fake.SeedGroups(
		api.ReaderGroup{ReaderGroupID: "trial", Title: "Trial", AssociatedReaders: []string{"r1", "r2", "r5"}, AccessScope: document360.VersionAccess("v1")},
		api.ReaderGroup{ReaderGroupID: "partners", Title: "Partners", AccessScope: document360.VersionAccess("v1", "handbook")},
	)
}

func isInTrial(r api.Reader) bool {
	return slices.ContainsFunc(r.AssociatedReaderGroups, func(id string) bool { return strings.EqualFold(id, "trial") })
}

func isPartner(r api.Reader) bool {
	return strings.HasSuffix(strings.ToLower(r.Email), "@partner.example")
}

// move takes Trial's partners to Partners, with one write for each group, however many readers there are.
func move(ctx context.Context, out io.Writer, client *document360.Client) error {
	var partners []api.Reader
	for reader, err := range client.ListReaders(ctx, nil) {
		if err != nil {
			return err
		}
		if isPartner(reader) && isInTrial(reader) {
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

// openV2 adds a version to each partner whose own scope lists versions. It gives nobody a new
// scope, which would replace what they have or let someone who was offboarded back in.
func openV2(current api.Reader, next *api.UpdateReaderRequest) error {
	if !isPartner(current) {
		return nil
	}
	scope := next.AccessScope
	if scope == nil {
		return errors.New("the service sent no scope for this reader: use the portal")
	}
	if scope.AccessLevel == api.AccessLevelProject {
		return nil // That opens every version.
	}
	// With no list, this level may open every version, and appending would leave only one.
	if scope.AccessLevel == api.AccessLevelVersion && len(scope.ProjectVersions) > 0 {
		scope.ProjectVersions = append(scope.ProjectVersions, "v2")
		return nil
	}
	if scope.AccessLevel == api.AccessLevelNone && len(next.AssociatedReaderGroups) == 0 {
		return errors.New("this reader has no grant and no group, and may have been offboarded: leave them alone unless you know that they are new")
	}
	return errors.New(`this reader's own scope lists no versions: if they are still a partner, see "Grant a category" in docs/guide.md`)
}

// grant takes one write for each reader whose scope changes. Its error names each reader
// whose write failed, or whom the plan refused.
func grant(ctx context.Context, out io.Writer, client *document360.Client) error {
	plan, err := client.PlanEdits(ctx, openV2)
	if err != nil {
		return err
	}
	fmt.Fprintf(out, "%v\n\n", plan)

	applied := 0
	var failed []error
	for change, err := range client.Apply(ctx, plan) {
		if err != nil {
			failed = append(failed, fmt.Errorf("%q: %w", change.Before.Email, err))
			continue
		}
		applied++
		fmt.Fprintf(out, "[%d/%d] updated %q\n", applied, plan.Len(), change.Before.Email)
	}
	return errors.Join(failed...)
}
