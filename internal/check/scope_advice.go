package check

// scopeAdvice holds the words that differ between calls in the errors about a scope.
// An error gives one fix for each thing that its caller may have meant, and never
// proposes the whole project. Caveats live in the docs.
type scopeAdvice struct {
	ifNil    string // the fix for a nil scope
	ifEmpty  string // the fix for a level whose list is empty
	replaces string // what a new scope replaces, which only an edit's errors say
}

const (
	chooseForNewReader = "for a member of a group, pass NoAccess(), which leaves it to their groups; otherwise pass what the reader is to be granted"
	revokeFromReader   = "to leave it to the reader's groups, set NoAccess(); to shut the reader out, also set their groups to an empty slice"
	revokeFromGroup    = "to grant nothing, set NoAccess()"
	keepInEdit         = "to keep it, leave next.AccessScope as it was"
)

var (
	addReaderAdvice = scopeAdvice{
		ifNil:   chooseForNewReader,
		ifEmpty: chooseForNewReader,
	}
	updateReaderAdvice = scopeAdvice{
		ifNil:   "to keep it, use EditReader; " + revokeFromReader,
		ifEmpty: revokeFromReader,
	}
	editReaderAdvice = scopeAdvice{
		ifNil:   keepInEdit + "; " + revokeFromReader,
		ifEmpty: revokeFromReader,
		// This caveat is in the error, since replacing level 0 looks as if it cost nothing.
		replaces: "this scope's grants, and perhaps those of the reader's groups",
	}

	addGroupAdvice = scopeAdvice{
		ifNil:   "pass what the group is to grant its members",
		ifEmpty: revokeFromGroup,
	}
	updateGroupAdvice = scopeAdvice{
		ifNil:   "to keep it, use EditReaderGroup; " + revokeFromGroup,
		ifEmpty: revokeFromGroup,
	}
	editGroupAdvice = scopeAdvice{
		ifNil:    keepInEdit + "; " + revokeFromGroup,
		ifEmpty:  revokeFromGroup,
		replaces: "this scope's grants",
	}
)
