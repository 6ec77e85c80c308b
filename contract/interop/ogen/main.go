// Ogen drives the client that ogen generates. Usage: ogen BASE_URL TOKEN
package main

import (
	"context"
	"fmt"
	"log"
	"os"

	"github.com/document360/document360/contract/interop/ogen/build/client"
)

type token string

func (t token) APIToken(context.Context, client.OperationName) (client.APIToken, error) {
	return client.APIToken{APIKey: string(t)}, nil
}

// ogen has no way to name the values of an integer enum.
var scopes = []client.AccessScope{
	{AccessLevel: client.AccessLevel0},
	{AccessLevel: client.AccessLevel5},
	{AccessLevel: client.AccessLevel1, Categories: client.NewOptNilCategoryScopeArray([]client.CategoryScope{
		{ProjectVersionID: "rfb5c7e-fcbe-4797-b144-1a7ca2508f3", CategoryID: "fb57e-fcbe-47xz7-b1d4-1a7ca2508f3e", LanguageCode: "en"},
	})},
	{AccessLevel: client.AccessLevel4, Languages: client.NewOptNilLanguageScopeArray([]client.LanguageScope{
		{ProjectVersionID: "e3f5c7e-fcbe-4797-b144-1a7ca2508f5d", LanguageCode: "en"},
	})},
	{AccessLevel: client.AccessLevel3},
	{AccessLevel: client.AccessLevel2},
}

// expect ends the program unless a call got the reply of type T.
func expect[T any](reply any, err error) T {
	typed, ok := reply.(T)
	if err != nil || !ok {
		log.Fatalf("unexpected reply %#v: %v", reply, err)
	}
	return typed
}

func request(scope client.AccessScope) *client.UpdateReaderRequest {
	return &client.UpdateReaderRequest{
		FirstName:              client.NewOptNilString("Peter"),
		LastName:               client.NewOptNilString("Jone"),
		AssociatedReaderGroups: []string{"se3f5c7e-fcbe-4797-b144-1a7ca2508f50", "4rfb5c7e-fcbe-4797-b144-1a7ca2508f3f"},
		AccessScope:            scope,
		IsInvitationID:         client.NewOptBool(false),
		SSOUserType:            client.NewOptSSOUserType(client.SSOUserType0),
	}
}

func update(ctx context.Context, c *client.Client, readerID string, req *client.UpdateReaderRequest) {
	reply := expect[*client.UpdateReaderOK](c.UpdateReader(ctx, req, client.UpdateReaderParams{ReaderId: readerID}))
	if !reply.Response.Success {
		log.Fatal(reply.Response.Errors)
	}
}

func main() {
	ctx := context.Background()
	c := expect[*client.Client](client.NewClient(os.Args[1], token(os.Args[2])))

	// The six published examples replace a reader unread. To keep what a reader has, see rename.go.
	for i, scope := range scopes {
		update(ctx, c, fmt.Sprint("reader-", i+1), request(scope))
	}

	page := expect[*client.ReaderListEnvelopeHeaders](c.ListReaders(ctx, client.ListReadersParams{OffSet: client.NewOptInt32(1)}))
	if !page.Response.Success {
		log.Fatal(page.Response.Errors)
	}
	for _, reader := range page.Response.Result.Value {
		fmt.Println(reader.ReaderID.Value, reader.AccessScope.Value.AccessLevel.Value)
		req, err := renameRequest(reader, "Renamed")
		if err != nil {
			fmt.Println("refused", reader.ReaderID.Value)
			continue
		}
		update(ctx, c, reader.ReaderID.Value, req)
	}

	// Without the feature in ogen.yml, this would go out with an empty list.
	forgetful := request(scopes[0])
	forgetful.AssociatedReaderGroups = nil
	if _, err := c.UpdateReader(ctx, forgetful, client.UpdateReaderParams{ReaderId: "reader-1"}); err == nil {
		log.Fatal("an update without groups was sent")
	}

	refusal := expect[*client.UpdateReaderBadRequest](c.UpdateReader(ctx, request(scopes[0]), client.UpdateReaderParams{ReaderId: "nobody"}))
	fmt.Println(400, refusal.Response.Errors.Value[0].Description.Value)
}
