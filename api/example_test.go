package api_test

import (
	"context"
	"fmt"
	"log"
	"net/http"

	"github.com/document360/document360"
	"github.com/document360/document360/api"
	"github.com/document360/document360/document360test"
)

func ExampleClientWithResponses_UpdateReaderWithResponse() {
	// A fake stands in for https://apihub.document360.io.
	server := document360test.NewServer()
	defer server.Close()
	server.SeedReaders(api.Reader{ReaderID: "r1"})

	addToken := func(_ context.Context, req *http.Request) error {
		req.Header.Set("api_token", document360test.Token)
		return nil
	}
	client, err := api.NewClientWithResponses(server.URL, api.WithRequestEditorFn(addToken))
	if err != nil {
		log.Print(err)
		return
	}

	resp, err := client.UpdateReaderWithResponse(context.Background(), "r1", api.UpdateReaderRequest{
		FirstName:              new("Ada"),
		LastName:               new("Lovelace"),
		AssociatedReaderGroups: []string{"support"},    // The reader leaves every other group.
		AccessScope:            document360.NoAccess(), // We assume that a member needs no scope of their own. They lose any here.
	})
	if err != nil {
		log.Print(err)
		return
	}
	// A failure can arrive with status 200, so the status alone proves nothing.
	if resp.JSON200 == nil || !resp.JSON200.Success {
		log.Printf("not updated: %s: %s", resp.Status(), resp.Body)
		return
	}
	fmt.Println("updated")
	// Output: updated
}
