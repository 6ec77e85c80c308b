package state_test

import (
	"context"
	"encoding/json"
	"net/http"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/document360/document360/api"
	"github.com/document360/document360/document360test"
	"github.com/document360/document360/internal/state"
)

// These tests fail for a new field until the SDK and the fake handle it.
// "Adding a field" in docs/CONTRIBUTING.md has the steps.

// readOnly lists the fields of a read that an update has no field of the same name for.
var readOnly = []string{
	"Reader.ReaderID", "Reader.Email", "Reader.LastLoginAt",
	"Reader.IsInviteSSOUser", // It is carried as IsInvitationID and SSOUserType.
	"ReaderGroup.ReaderGroupID",
}

// writeOnly lists the fields of an update that no read can fill in.
var writeOnly = []string{}

// mandatory lists the fields of an update that get a ValidationError or
// ErrOpaqueScope if they are nil or went unread. The root package tests that.
var mandatory = []string{
	"UpdateReaderRequest.AccessScope", "UpdateReaderRequest.AssociatedReaderGroups",
	"UpdateReaderGroupRequest.AccessScope", "UpdateReaderGroupRequest.Title",
	"UpdateReaderGroupRequest.AssociatedReaders", "UpdateReaderGroupRequest.AssociatedInvitedSSOUsers",
}

func TestEveryFieldOfAReaderIsHandled(t *testing.T) {
	const file = " in internal/state/reader.go"
	var unread api.Reader
	checkCarried(t, "Of"+file, state.Of)
	checkCopied(t, "CopyReader"+file, state.CopyReader)
	checkCopied(t, "CopyUpdate"+file, state.CopyUpdate)
	checkCompleted(t, "CompleteReader"+file, state.CompleteReader)
	checkCompared(t, "ReaderDifferences"+file, state.SameReader)
	checkShown(t, "ReaderDifferences"+file, showChange)
	checkLeftOut[api.Reader](t, "ReaderBody"+file, state.ReaderBody(unread, state.Of(unread)))
	checkProved[api.Reader](t, "ShowsReader"+file, state.ShowsReader)
}

func TestEveryFieldOfAGroupIsHandled(t *testing.T) {
	const file = " in internal/state/group.go"
	complete := func(next api.UpdateReaderGroupRequest) api.UpdateReaderGroupRequest {
		return state.CompleteGroup(sample[api.UpdateReaderGroupRequest](t), next)
	}
	hasNothing := func(string) bool { return false }
	checkCarried(t, "OfGroup"+file, state.OfGroup)
	checkCopied(t, "CopyGroup"+file, state.CopyGroup)
	checkCopied(t, "CopyGroupUpdate"+file, complete)
	checkCompleted(t, "CompleteGroup"+file, state.CompleteGroup)
	checkCompared(t, "GroupDifferences"+file, state.SameGroup)
	checkLeftOut[api.ReaderGroup](t, "GroupBody"+file, state.GroupBody(state.OfGroup(api.ReaderGroup{}), hasNothing))
	checkProved[api.ReaderGroup](t, "ShowsGroup"+file, state.ShowsGroup)
}

func TestEveryFieldOfAScopeIsHandled(t *testing.T) {
	const file = " in internal/state/scope.go"
	sampleFrom[api.AccessScope](t, "GrantedScope") // A reply must show each field that is written back.
	checkCopied(t, "CopyScope"+file, func(s api.AccessScope) api.AccessScope { return *state.CopyScope(&s) })
	checkCompared(t, "SameScope or the key of its entry"+file, func(a, b api.AccessScope) bool { return state.SameScope(&a, &b) })
	checkShown(t, "effective and showScope"+file, showScopeChanges)
}

func TestTheFakeStoresEveryField(t *testing.T) {
	const file = " in document360test/operations.go"
	fake := document360test.New()
	// The safe client would refuse a sample's scope, which has every list.
	addToken := func(_ context.Context, req *http.Request) error {
		req.Header.Set("api_token", document360test.Token)
		return nil
	}
	client, err := api.NewClientWithResponses("http://127.0.0.1", api.WithHTTPClient(fake.HTTPClient()), api.WithRequestEditorFn(addToken))
	require.NoError(t, err)

	newReader := sample[api.AddReaderRequest](t)
	addedReader, err := client.AddReaderWithResponse(t.Context(), newReader)
	require.NoError(t, err)
	require.NotNil(t, addedReader.JSON200, "%s", addedReader.Body)
	id := addedReader.JSON200.Result
	reader, _ := fake.Reader(id)
	checkStored(t, "addReader"+file, newReader, reader)

	update := sample[api.UpdateReaderRequest](t)
	fake.SeedReaders(api.Reader{ReaderID: id, IsInviteSSOUser: true})
	updatedReader, err := client.UpdateReaderWithResponse(t.Context(), id, update)
	require.NoError(t, err)
	require.NotNil(t, updatedReader.JSON200, "%s", updatedReader.Body)
	reader, _ = fake.Reader(id)
	checkStored(t, "updateReader"+file, update, reader)

	groupUpdate := sample[api.UpdateReaderGroupRequest](t)
	fake.SeedReaders(
		api.Reader{ReaderID: groupUpdate.AssociatedReaders[0]},
		api.Reader{ReaderID: groupUpdate.AssociatedInvitedSSOUsers[0], IsInviteSSOUser: true},
	)
	newGroup := sample[api.AddReaderGroupRequest](t)
	addedGroup, err := client.AddReaderGroupWithResponse(t.Context(), newGroup)
	require.NoError(t, err)
	require.NotNil(t, addedGroup.JSON200, "%s", addedGroup.Body)
	id = addedGroup.JSON200.Result
	group, _ := fake.Group(id)
	checkStored(t, "saveGroup"+file, newGroup, group)

	fake.SeedGroups(api.ReaderGroup{ReaderGroupID: id})
	updatedGroup, err := client.UpdateReaderGroupWithResponse(t.Context(), id, groupUpdate)
	require.NoError(t, err)
	require.NotNil(t, updatedGroup.JSON200, "%s", updatedGroup.Body)
	group, _ = fake.Group(id)
	checkStored(t, "saveGroup"+file, groupUpdate, group)
}

func showChange(before, after api.UpdateReaderRequest) string {
	return strings.Join(state.ReaderDifferences(before, after), "\n")
}

// showScopeChanges also tries every other level, as each shows its own list alone.
func showScopeChanges(before, after api.AccessScope) string {
	show := func() string {
		return showChange(api.UpdateReaderRequest{AccessScope: &before}, api.UpdateReaderRequest{AccessScope: &after})
	}
	text := show()
	for level := api.AccessLevelNone; level.Valid(); level++ {
		before.AccessLevel = level
		after.AccessLevel = level
		text += show()
	}
	return text
}

// In the checks below, R is the type of a read and U that of its update. fix names
// the function that must learn of the field.

func checkCarried[R, U any](t *testing.T, fix string, of func(R) U) {
	read, blank := sample[R](t), sample[U](t)
	for _, f := range fieldsOf[R]() {
		if !f.in(&blank).IsValid() && !slices.Contains(readOnly, f.label) {
			t.Errorf("%s is not carried from the read: add it to the update's schema, or to readOnly in this file", f.label)
		}
	}
	update := of(read)
	for _, f := range fieldsOf[U]() {
		isInRead := f.in(&read).IsValid()
		switch {
		case !isInRead && !f.isSet(&update) && !slices.Contains(writeOnly, f.label):
			t.Errorf("%s is not carried from the read: add it to the read's schema, or to writeOnly in this file", f.label)
		case isInRead && !f.isAlike(t, &read, &update):
			t.Errorf("%s is not carried from the read: add it to %s", f.label, fix)
		case f.isShared(&read, &update):
			t.Errorf("%s is not copied deeply: copy it in %s", f.label, fix)
		}
	}
}

func checkCopied[T any](t *testing.T, fix string, deepCopy func(T) T) {
	original := sample[T](t)
	copied := deepCopy(original)
	for _, f := range fieldsOf[T]() {
		if !f.isAlike(t, &original, &copied) || f.isShared(&original, &copied) {
			t.Errorf("%s is not copied deeply: add it to %s", f.label, fix)
		}
	}
}

func checkCompleted[U any](t *testing.T, fix string, complete func(current, next U) U) {
	var unset U
	current := sample[U](t)
	next := complete(current, unset)
	for _, f := range fieldsOf[U]() {
		if len(f.path) == 1 && !slices.Contains(mandatory, f.label) && !f.isAlike(t, &current, &next) {
			t.Errorf("%s is not kept when an edit leaves it nil: add it to %s", f.label, fix)
		}
	}
}

func checkCompared[T any](t *testing.T, fix string, same func(a, b T) bool) {
	for _, f := range fieldsOf[T]() {
		a, b := sample[T](t), sample[T](t)
		require.True(t, same(a, b), "equal values differ: compare what a pointer points to in %s", fix)
		f.empty(&b)
		if same(a, b) {
			t.Errorf("%s is not compared: add it to %s", f.label, fix)
		}
	}
}

// checkShown asks that a change read differently from its reverse, which "x -> x" does not.
func checkShown[T any](t *testing.T, fix string, show func(before, after T) string) {
	for _, f := range fieldsOf[T]() {
		a, b := sample[T](t), sample[T](t)
		f.empty(&b)
		if show(a, b) == show(b, a) {
			t.Errorf("%s is not shown by Change.String: add it to %s", f.label, fix)
		}
	}
}

// checkLeftOut gets the request for a read that showed no field at all.
func checkLeftOut[R, U any](t *testing.T, fix string, body U) {
	var sent map[string]any
	require.NoError(t, json.Unmarshal([]byte(toJSON(t, body)), &sent))
	for _, f := range optionalFields[R, U]() {
		if _, isSent := sent[f.property]; isSent {
			t.Errorf("%s is sent empty when the read lacks it, which would clear it: add it to %s", f.label, fix)
		}
	}
}

func checkProved[R, U any](t *testing.T, fix string, shows func(before U, replyHas func(string) bool) bool) {
	before := sample[U](t)
	require.True(t, shows(before, func(string) bool { return true }))
	for _, f := range optionalFields[R, U]() {
		if shows(before, func(property string) bool { return property != f.property }) {
			t.Errorf("%s passes for cleared when a later read lacks it: add it to %s", f.label, fix)
		}
	}
}

// optionalFields returns U's own fields that R has too, less the mandatory ones.
func optionalFields[R, U any]() (fields []field) {
	for _, f := range fieldsOf[U]() {
		_, isInRead := reflect.TypeFor[R]().FieldByName(f.path[0])
		if len(f.path) == 1 && isInRead && !slices.Contains(mandatory, f.label) {
			fields = append(fields, f)
		}
	}
	return fields
}

func checkStored[Request, R any](t *testing.T, fix string, sent Request, stored R) {
	for _, f := range fieldsOf[Request]() {
		if f.in(&stored).IsValid() && !f.isAlike(t, &sent, &stored) {
			t.Errorf("%s is not stored by the fake: add it to %s", f.label, fix)
		}
	}
}
