// Bulk-edit puts everyone at one company into a group, on an in-memory
// Document360. It prints the plan, then applies it with progress.
package main

import (
	"context"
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

func joinPartners(current api.Reader, next *api.UpdateReaderRequest) error {
	if strings.HasSuffix(strings.ToLower(current.Email), "@partner.example") {
		next.AssociatedReaderGroups = append(next.AssociatedReaderGroups, "partners")
	}
	return nil
}

func run(ctx context.Context, out io.Writer) error {
	server := document360test.NewServer()
	defer server.Close()
	server.SeedReaders(
		api.Reader{ReaderID: "r1", Email: "sales@partner.example", AssociatedReaderGroups: []string{"news"}, AccessScope: document360.ProjectAccess()},
		api.Reader{ReaderID: "r2", Email: "help@partner.example", AccessScope: document360.VersionAccess("v2")},
		api.Reader{ReaderID: "r3", Email: "legal@partner.example", AccessScope: document360.ArticleAccess()},
		api.Reader{ReaderID: "r4", Email: "ops@partner.example", AssociatedReaderGroups: []string{"partners"}, AccessScope: document360.NoAccess()},
		api.Reader{ReaderID: "r5", Email: "info@other.example", AccessScope: document360.NoAccess()},
	)
	client := server.Client()

	plan, err := client.PlanEdits(ctx, joinPartners)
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
	if applied < plan.Len() {
		return fmt.Errorf("%d changes are left: run this again", plan.Len()-applied)
	}
	return nil
}
