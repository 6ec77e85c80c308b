package check

import "github.com/document360/document360/api"

// scopeAdvice holds the words that differ between calls in the errors about a scope.
// An error gives one fix for each thing that its caller may have meant, and never
// proposes the whole project. Caveats live in the docs.
type scopeAdvice struct {
	ifNil          string // the fix for a nil scope
	ifUnknownLevel string // the fix for a level that the spec lacks
	ifEmpty        string // the fix for a level whose list is empty
	ifUnused       string // the fix for entries that the level does not use; %s is their list's helper
}

const noLevel = "has no level, as when a decoder has missed access_level: " +
	"build it with one of the Access functions, and use NoAccess() only to grant nothing"

const (
	chooseForNewReader = "for a member of a group, pass NoAccess(), which leaves it to their groups; otherwise pass what the reader is to be granted"
	revokeFromReader   = "to leave it to the reader's groups, set NoAccess(); to shut the reader out, also set their groups to an empty slice"
	revokeFromGroup    = "to grant nothing, set NoAccess()"
	keepInEdit         = "to keep it, leave next.AccessScope as it was"
	useHelper          = "use CategoryAccess or its like"
	keepOrReplaceLevel = "to keep a level that the service listed, use the portal; to replace the scope, " + useHelper
	grantOrLeaveOut    = "to grant only those, use %s; to keep the level, leave them out"
	changeLevelInEdit  = "to change the level, replace the whole scope"
)

var (
	addReaderAdvice = scopeAdvice{
		ifNil:          chooseForNewReader,
		ifUnknownLevel: useHelper,
		ifEmpty:        chooseForNewReader,
		ifUnused:       grantOrLeaveOut,
	}
	updateReaderAdvice = scopeAdvice{
		ifNil:          "to keep it, use EditReader; " + revokeFromReader,
		ifUnknownLevel: keepOrReplaceLevel,
		ifEmpty:        revokeFromReader,
		ifUnused:       "to keep a listed scope, use EditReader; " + grantOrLeaveOut,
	}

	addGroupAdvice = scopeAdvice{
		ifNil:          "pass what the group is to grant its members",
		ifUnknownLevel: useHelper,
		ifEmpty:        revokeFromGroup,
		ifUnused:       grantOrLeaveOut,
	}
	updateGroupAdvice = scopeAdvice{
		ifNil:          "to keep it, use EditReaderGroup; " + revokeFromGroup,
		ifUnknownLevel: keepOrReplaceLevel,
		ifEmpty:        revokeFromGroup,
		ifUnused:       "to keep a listed scope, use EditReaderGroup; " + grantOrLeaveOut,
	}
	editGroupAdvice = scopeAdvice{
		ifNil:          keepInEdit + "; " + revokeFromGroup,
		ifUnknownLevel: keepOrReplaceLevel,
		ifEmpty:        revokeFromGroup,
		ifUnused:       "to add a grant, give it to a second group with the same members; " + grantOrLeaveOut + "; " + changeLevelInEdit,
	}
)

// editReaderAdvice depends on the listed scope, since a reader who has one of their
// own may get nothing from a group.
func editReaderAdvice(listed *api.AccessScope) scopeAdvice {
	addGrant := `to add a grant, see "Grant a category" in docs/guide.md`
	if listed != nil && listed.AccessLevel == api.AccessLevelNone {
		addGrant = "to add a grant, put the reader in a group that has it"
	}
	// This caveat is in the error, since replacing level 0 looks as if it cost nothing.
	const caveat = "a scope above level 0 may replace what the reader's groups grant"
	return scopeAdvice{
		ifNil:          keepInEdit + "; " + revokeFromReader,
		ifUnknownLevel: keepOrReplaceLevel,
		ifEmpty:        revokeFromReader,
		ifUnused:       addGrant + "; " + grantOrLeaveOut + "; " + changeLevelInEdit + "; " + caveat,
	}
}
