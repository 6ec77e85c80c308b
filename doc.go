// Package document360 is an unofficial client for the Document360 v2 Readers
// API. It was checked against the vendor's documents and a fake, not against
// the live service.
//
// The service's updates replace: a reader loses every group and grant that a
// request leaves out. We assume that it keeps a name that is left out.
// A reader's own scope may replace what their groups grant, so add a member with [NoAccess].
//
// To change part of a reader, use [Client.EditReader]; for many readers,
// [Client.PlanEdits] and [Client.Apply]; for a group, [Client.EditReaderGroup],
// [Client.AddGroupMembers] and [Client.RemoveGroupMembers]; for many groups,
// [Client.PlanGroupEdits] and [Client.ApplyGroupEdits]. They read first and
// keep the rest. [Client.EnsureReader] adds a reader or edits the one who is there.
// [Client.FindReader], [Client.FindReaderGroup], [Client.FindProjectVersion], [Client.FindCategory] and
// [Client.FindTeamAccount] turn names into what those need.
//
// Space and invisible characters around an address, a name or a title that you pass
// or set are dropped. What an edit leaves as the service holds it goes back untouched.
// An ID is opaque and is never trimmed, so one with padding is refused in a list or a grant.
// All text must be UTF-8 with no zero byte inside, and at most 8,192 bytes long. Text that
// is to be stored may not hold U+FFFD. Otherwise the call gets a [*ValidationError].
//
// A [Client] paces itself to the token's quota and retries what is safe to
// retry, so share one among goroutines. The wire types are in packages api and
// lookup, and package document360test has a fake service for tests.
package document360
