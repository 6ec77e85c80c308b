package main

import (
	"fmt"

	"github.com/document360/document360"
	"github.com/document360/document360/api"
	"github.com/document360/document360/api/lookup"
	"github.com/document360/document360/document360test"
)

// seedExamples adds what the examples in openapi.yaml refer to.
func seedExamples(fake *document360test.Fake) {
	const reader, address = "91b70808-3d15-45e0-a641-f03e2a0b0efd", "peterjone@mail.com"
	fake.SeedReaders(
		api.Reader{ReaderID: reader, FirstName: "Peter", LastName: "Jone", Email: address, AccessScope: document360.ProjectAccess()},
		api.Reader{ReaderID: "02050a57-47e3-41b0-9f88-832c643abb8c", Email: "invited@example.com", IsInviteSSOUser: true, AccessScope: document360.NoAccess()},
	)
	for i, id := range []string{"047ec4da-d8d3-4bfe-ae83-fff9f4e1f6ae", "se3f5c7e-fcbe-4797-b144-1a7ca2508f50", "4rfb5c7e-fcbe-4797-b144-1a7ca2508f3f"} {
		// The examples' own titles stay free, for the requests that use them.
		fake.SeedGroups(api.ReaderGroup{
			ReaderGroupID: id, Title: fmt.Sprint("Example ", i+1), AssociatedReaders: []string{reader}, AccessScope: document360.ProjectAccess(),
		})
	}
	for i, id := range []string{"e3f5c7e-fcbe-4797-b144-1a7ca2508f5d", "rfb5c7e-fcbe-4797-b144-1a7ca2508f3"} {
		name := fmt.Sprint("v", i+1)
		fake.SeedProjectVersions(lookup.ProjectVersion{
			ID: id, VersionCodeName: name, Slug: name, VersionNumber: float64(i + 1), IsMainVersion: i == 1,
			LanguageVersions: []lookup.Language{{Code: "en", Name: "English", SetAsDefault: true}},
		})
		fake.SeedCategories(id, "en", lookup.Category{
			ID: "f587e278-4205-4a07-a6b7-28dc9caf6f48", Name: "Admin",
			ChildCategories: []lookup.Category{{ID: "fb57e-fcbe-47xz7-b1d4-1a7ca2508f3e", Name: "Billing"}},
		})
	}
	fake.SeedTeamAccounts(lookup.TeamAccount{
		UserID: "8dfb5c7e-fcbe-4797-b144-1a7ca2508f50", FirstName: "Peter", LastName: "Jone", EmailID: address, PortalRole: "Owner",
	})
}
