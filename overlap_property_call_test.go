package document360_test

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"

	"github.com/document360/document360"
	"github.com/document360/document360/api"
)

// randomCall is one call of any writing method, for the property test.
type randomCall struct {
	// run returns how many writes the method reported, or -1 if it does not say.
	run func(context.Context) (int, error)
	// intent says what an edit's PUT is meant to change, given the ID in its path.
	intent  func(id string) facts
	ensures bool
	// A member call asks for this fact, which any member call's write may bring.
	member, memberValue string

	// The referee's notes.
	started    int
	running    bool
	firstSent  map[string]int
	landed     map[string]bool
	memberHeld bool
}

func (c *randomCall) isEdit() bool { return c.intent != nil || c.member != "" }

// newRandomCall picks among all methods. With crowded, most are member calls for one group.
func newRandomCall(random *rand.Rand, c *document360.Client, name string, crowded bool) *randomCall {
	r, g, kind := people(4)[random.IntN(4)], fmt.Sprint("g", random.IntN(4)), random.IntN(25)
	if crowded {
		g = "g0"
		if random.IntN(4) > 0 {
			kind = 4 + random.IntN(5)
		}
	}
	who := []string{r.ReaderID, r.Email}[random.IntN(2)]
	address := []string{r.Email, "new@example.com", "NEW@example.com"}[random.IntN(3)]
	scope := document360.ProjectAccess()
	renames := func(id string) facts { return facts{id + " name": name} }
	var setName document360.Edit = func(_ api.Reader, next *api.UpdateReaderRequest) error {
		next.FirstName = &name
		return nil
	}
	edit := func(edit document360.Edit) func(context.Context) (int, error) {
		return func(ctx context.Context) (int, error) {
			if change, err := c.EditReader(ctx, who, edit); !change.Applied {
				return 0, err
			}
			return 1, nil
		}
	}

	call := &randomCall{firstSent: map[string]int{}, landed: map[string]bool{}}
	var silent func(context.Context) error // for a method that does not count its writes
	switch kind {
	case 0, 1:
		call.run, call.intent = edit(join(g)), func(id string) facts { return facts{id + " in " + g: "yes"} }
	case 2, 3:
		call.run, call.intent = edit(setName), renames
	case 4, 5, 6:
		call.member, call.memberValue = r.ReaderID+" in "+g, "yes"
		silent = func(ctx context.Context) error { return c.AddGroupMembers(ctx, g, r) }
	case 7, 8:
		call.member = r.ReaderID + " in " + g
		silent = func(ctx context.Context) error { return c.RemoveGroupMembers(ctx, g, r) }
	case 9, 10:
		call.intent = renames
		call.run = func(ctx context.Context) (int, error) {
			plan, err := c.PlanEdits(ctx, setName)
			if err != nil {
				return 0, err
			}
			changes, errs := collect(c.Apply(ctx, plan))
			return len(changes), errors.Join(errs...)
		}
	case 11, 12:
		call.intent = func(id string) facts { return facts{id + " title": name} }
		silent = func(ctx context.Context) error { return c.EditReaderGroup(ctx, g, retitle(name)) }
	case 13, 14, 15:
		call.intent, call.ensures = renames, true
		silent = func(ctx context.Context) error {
			_, _, err := c.EnsureReader(ctx, api.AddReaderRequest{EmailID: address, InvitedBy: "a", AssociatedReaderGroups: []string{g}, AccessScope: scope}, setName)
			return err
		}
	case 16:
		silent = func(ctx context.Context) error {
			return second(c.AddReader(ctx, api.AddReaderRequest{EmailID: name + "@new.example", InvitedBy: "a", AssociatedReaderGroups: []string{g}, AccessScope: scope}))
		}
	case 17:
		silent = func(ctx context.Context) error {
			return second(c.AddReaderGroup(ctx, api.AddReaderGroupRequest{Title: name, AssociatedReaders: []string{r.ReaderID}, AccessScope: scope}))
		}
	case 18:
		silent = func(ctx context.Context) error { return second(c.DeleteReader(ctx, r.ReaderID)) }
	case 19:
		silent = func(ctx context.Context) error { return second(c.DeleteJWTReaders(ctx, address)) }
	case 20:
		silent = func(ctx context.Context) error { return second(c.DeleteReaderGroup(ctx, g)) }
	case 21, 22:
		members := [][]string{nil, {}, {r.ReaderID}}[random.IntN(3)]
		silent = func(ctx context.Context) error {
			return second(c.UpdateReaderGroup(ctx, g, groupWith(name, scope, members...)))
		}
	default:
		silent = func(ctx context.Context) error {
			return second(c.UpdateReader(ctx, r.ReaderID, api.UpdateReaderRequest{FirstName: &name, AssociatedReaderGroups: []string{g}, AccessScope: scope}))
		}
	}
	if silent != nil {
		call.run = func(ctx context.Context) (int, error) { return -1, silent(ctx) }
	}
	return call
}
