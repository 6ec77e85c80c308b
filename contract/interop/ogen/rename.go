package main

import (
	"errors"

	"github.com/document360/document360/contract/interop/ogen/build/client"
)

// renameRequest returns the update that sets a listed reader's first name, and
// keeps the rest. It fails if writing the reader back could take access away.
func renameRequest(reader client.Reader, firstName string) (*client.UpdateReaderRequest, error) {
	groups, ok := reader.AssociatedReaderGroups.Get()
	if !ok {
		return nil, errors.New("the listing does not show the groups")
	}
	scope, err := writableScope(reader.AccessScope.Value)
	if err != nil {
		return nil, err
	}
	req := &client.UpdateReaderRequest{
		FirstName:              client.NewOptNilString(firstName),
		LastName:               reader.LastName,
		AssociatedReaderGroups: groups,
		AccessScope:            scope,
		IsInvitationID:         client.NewOptBool(reader.IsInviteSSOUser.Value),
	}
	if reader.IsInviteSSOUser.Value {
		req.SSOUserType.SetTo(client.SSOUserType2)
	}
	return req, nil
}

func writableScope(granted client.GrantedScope) (client.AccessScope, error) {
	// v2 does not show the grants of levels 5 and 6.
	level, ok := granted.AccessLevel.Get()
	if !ok || level > client.AccessLevel4 {
		return client.AccessScope{}, errors.New("the listing does not show the grants of this scope")
	}
	scope := client.AccessScope{AccessLevel: level, ProjectVersions: granted.ProjectVersions}
	for _, c := range granted.Categories.Value {
		category := client.CategoryScope{
			ProjectVersionID: c.ProjectVersionID.Value,
			CategoryID:       c.CategoryID.Value,
			LanguageCode:     c.LanguageCode.Value,
		}
		scope.Categories.SetTo(append(scope.Categories.Value, category))
	}
	for _, l := range granted.Languages.Value {
		language := client.LanguageScope{ProjectVersionID: l.ProjectVersionID.Value, LanguageCode: l.LanguageCode.Value}
		scope.Languages.SetTo(append(scope.Languages.Value, language))
	}
	return scope, scope.Validate() // That refuses a grant which lacks an ID or a language.
}
