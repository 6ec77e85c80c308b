// Update-reader sends the vendor's six example updates to an in-memory
// Document360, and shows what each does.
//
// With -reader it updates that one reader on a real server instead:
//
//	DOCUMENT360_API_TOKEN=... update-reader -reader ID -groups a,b -access none
//
// That replaces the reader's groups and their own scope.
// DOCUMENT360_BASE_URL chooses a server other than the EU one.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"log"
	"os"
	"os/signal"
	"strings"

	"github.com/document360/document360"
	"github.com/document360/document360/api"
)

const accessChoices = "none, project or article; each replaces the reader's own scope, so to keep that, use the portal or EditReader; " +
	"none grants nothing, but the groups still may; the others may replace what the groups grant, and project opens the whole project"

func main() {
	log.SetFlags(0)
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	err := run(ctx, os.Args[1:])
	stop()
	if err != nil {
		log.Fatal(err)
	}
}

func run(ctx context.Context, args []string) error {
	if len(args) == 0 {
		return tour(ctx)
	}

	var req api.UpdateReaderRequest
	flags := flag.NewFlagSet("update-reader", flag.ExitOnError)
	reader := flags.String("reader", "", "the `ID` of the reader to update on a real server")
	groups := flags.String("groups", "", "the `IDs` of all groups the reader is to be in, with commas between")
	noGroups := flags.Bool("no-groups", false, "take the reader out of every group")
	access := flags.String("access", "", "the `level` of the reader's own scope: "+accessChoices)
	flags.Func("first-name", "the first `name`; we assume that the service keeps one that is left out", func(s string) error { req.FirstName = &s; return nil })
	flags.Func("last-name", "the last `name`, likewise", func(s string) error { req.LastName = &s; return nil })
	_ = flags.Parse(args) // It exits on an error.

	req.AccessScope = map[string]*api.AccessScope{
		"none": document360.NoAccess(), "project": document360.ProjectAccess(), "article": document360.ArticleAccess(),
	}[strings.ToLower(*access)]
	token := os.Getenv("DOCUMENT360_API_TOKEN")
	switch {
	case flags.NArg() > 0:
		return fmt.Errorf("unexpected argument %q: put no spaces in -groups, and see -help", flags.Arg(0))
	case *reader == "":
		return errors.New("-reader is missing: pass a reader's ID, or no flags at all for the tour")
	case *noGroups == (*groups != ""):
		return errors.New("pass either -groups with every group to keep, or -no-groups to remove them all")
	case req.AccessScope == nil:
		return errors.New("-access must be " + accessChoices)
	case token == "":
		return errors.New("-reader needs a token: set DOCUMENT360_API_TOKEN")
	}
	req.AssociatedReaderGroups = []string{}
	if !*noGroups {
		for id := range strings.SplitSeq(*groups, ",") {
			req.AssociatedReaderGroups = append(req.AssociatedReaderGroups, strings.TrimSpace(id))
		}
	}
	return update(ctx, token, *reader, req)
}

func update(ctx context.Context, token, readerID string, req api.UpdateReaderRequest) error {
	var opts []document360.Option
	if url := os.Getenv("DOCUMENT360_BASE_URL"); url != "" {
		opts = append(opts, document360.WithBaseURL(url))
	}
	client, err := document360.NewClient(token, opts...)
	if err != nil {
		return err
	}
	envelope, err := client.UpdateReader(ctx, readerID, req)
	if err != nil {
		return err
	}
	fmt.Println("updated", readerID)
	for _, warning := range envelope.Warnings {
		fmt.Printf("warning: %q\n", warning.Description)
	}
	for _, note := range envelope.Information {
		fmt.Printf("note: %q\n", note.Description)
	}
	return nil
}
