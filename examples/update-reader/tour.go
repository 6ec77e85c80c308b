package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"

	"github.com/document360/document360"
	"github.com/document360/document360/api"
	"github.com/document360/document360/document360test"
)

func tour(ctx context.Context) error {
	server := document360test.NewServer()
	defer server.Close()
	server.SeedReaders(api.Reader{ReaderID: "reader-1"})
	client, err := document360.NewClient(document360test.Token, document360.WithBaseURL(server.URL))
	if err != nil {
		return err
	}

	fmt.Println("The vendor's six example updates go to an in-memory Document360, each with its own access level.")
	fmt.Println("Each row shows the level, and then the name, groups and scope that the reader has afterwards.")
	fmt.Println()
	req := api.UpdateReaderRequest{
		FirstName:              new("Peter"),
		LastName:               new("Jone"),
		AssociatedReaderGroups: []string{"se3f5c7e-fcbe-4797-b144-1a7ca2508f50", "4rfb5c7e-fcbe-4797-b144-1a7ca2508f3f"},
		IsInvitationID:         new(false),
		SSOUserType:            new(api.SSOUserTypeNormal),
	}
	for _, example := range []struct {
		name  string
		scope *api.AccessScope
	}{
		{"None", document360.NoAccess()},
		{"Article", document360.ArticleAccess()},
		{"Category", document360.CategoryAccess(api.CategoryScope{
			ProjectVersionID: "rfb5c7e-fcbe-4797-b144-1a7ca2508f3", CategoryID: "fb57e-fcbe-47xz7-b1d4-1a7ca2508f3e", LanguageCode: "en",
		})},
		{"Language", document360.LanguageAccess(api.LanguageScope{ProjectVersionID: "e3f5c7e-fcbe-4797-b144-1a7ca2508f5d", LanguageCode: "en"})},
		{"Project", document360.ProjectAccess()},
	} {
		req.AccessScope = example.scope
		if _, err := client.UpdateReader(ctx, "reader-1", req); err != nil {
			return err
		}
		if err := printRow(server, example.name); err != nil {
			return err
		}
	}

	if err := sendVersionExample(ctx, server, client, req); err != nil {
		return err
	}
	return showErrors(ctx, client, req)
}

func printRow(server *document360test.Server, level string) error {
	reader, _ := server.Reader("reader-1")
	scope, err := json.Marshal(reader.AccessScope)
	if err != nil {
		return err
	}
	fmt.Printf("%-8s  %s %s, %d groups, %s\n", level, reader.FirstName, reader.LastName, len(reader.AssociatedReaderGroups), scope)
	return nil
}

// sendVersionExample sends the one example that the safe client refuses. Real code calls VersionAccess.
func sendVersionExample(ctx context.Context, server *document360test.Server, client *document360.Client, req api.UpdateReaderRequest) error {
	req.AccessScope = &api.AccessScope{AccessLevel: api.AccessLevelVersion}
	_, refusal := client.UpdateReader(ctx, "reader-1", req)
	if refusal == nil {
		return errors.New("an update at level 2 without versions was not refused")
	}

	addToken := func(_ context.Context, r *http.Request) error {
		r.Header.Set("api_token", document360test.Token)
		return nil
	}
	generated, err := api.NewClientWithResponses(server.URL, api.WithRequestEditorFn(addToken))
	if err != nil {
		return err
	}
	resp, err := generated.UpdateReaderWithResponse(ctx, "reader-1", req)
	if err != nil {
		return err
	}
	if resp.JSON200 == nil || !resp.JSON200.Success {
		return fmt.Errorf("the Version example was not stored: %s: %s", resp.Status(), resp.Body)
	}
	if err := printRow(server, "Version"); err != nil {
		return err
	}

	fmt.Println("\nThe Version example lacks the list that the vendor's own page requires, so it may open every version.")
	fmt.Printf("The generated client sent it, because the safe client refuses it:\n  %v\n", refusal)
	return nil
}

func showErrors(ctx context.Context, client *document360.Client, valid api.UpdateReaderRequest) error {
	fmt.Println("\nTwo more updates are wrong on purpose, to show what the errors look like.")

	_, err := client.UpdateReader(ctx, "reader-1", api.UpdateReaderRequest{AccessScope: document360.ProjectAccess()})
	if err == nil {
		return errors.New("an update without groups was not refused")
	}
	fmt.Printf("\nOne forgets the groups, so the SDK does not send it:\n  %v\n", err)

	_, err = client.UpdateReader(ctx, "nobody", valid)
	if err == nil {
		return errors.New("an update of an unknown reader was not refused")
	}
	fmt.Printf("\nOne names an unknown reader, so the server refuses it:\n  %v\n", err)

	fmt.Println("\nAll went as intended: six updates were stored, and the two wrong ones were refused.")
	return nil
}
