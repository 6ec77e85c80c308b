package check

import (
	"fmt"
	"reflect"
	"strings"
	"unicode/utf8"

	"github.com/document360/document360/internal/pasted"
)

// Text in another encoding is refused and never converted, since the same byte is a
// different letter in each code page. Left alone, each such byte would be sent as
// U+FFFD, which damages a name and makes two addresses one. U+FFFD itself is what a
// decoder makes of such a byte, so it may be searched for, but not stored.

// maxText is far above any real ID, name or address, and bounds the cost of comparing one.
const maxText = 8192

const (
	saveAsUTF8 = `save the file that it came from as UTF-8, which Excel calls "CSV UTF-8"`
	notUTF8    = "is not UTF-8, or holds a zero byte as UTF-16 does: " + saveAsUTF8
	damaged    = "holds U+FFFD, which stands for a letter that a decoder lost: type the letter again, or " + saveAsUTF8
	tooLong    = "is over the limit of 8,192 bytes: pass one value, and check that its file was split correctly"
	padded     = "has space or invisible characters around it: pass the ID without them"
)

// Text checks the length and the encoding of an argument.
func (p *Problems) Text(field, text string) { p.AddIfAny(field, textFault(text)) }

// Texts checks an argument that is a list of texts, none of which may be blank.
func (p *Problems) Texts(list string, texts []string) {
	p.Entries(list, texts)
	for i, text := range texts {
		p.Text(fmt.Sprintf("%s[%d]", list, i), text)
	}
}

// StoredID checks an ID that is to be stored in a list.
func (p *Problems) StoredID(field, id string) { p.AddIfAny(field, storedIDFault(id)) }

// The next three functions return "" for a good text. Each includes the one before.

func textFault(text string) string {
	if len(text) > maxText {
		return tooLong
	}
	// ASCII letters in UTF-16 are valid UTF-8.
	if !utf8.ValidString(text) || strings.Contains(text, "\x00") {
		return notUTF8
	}
	return ""
}

func storedTextFault(text string) string {
	if fault := textFault(text); fault != "" {
		return fault
	}
	if strings.ContainsRune(text, utf8.RuneError) {
		return damaged
	}
	return ""
}

func storedIDFault(id string) string {
	if fault := storedTextFault(id); fault != "" {
		return fault
	}
	if Blank(id) {
		return "" // Entry reports that.
	}
	return MistakenID(id)
}

// MistakenAddress says why an address is probably not what the caller meant, or returns "".
// A reader may have such an address all the same, so look for one before you refuse it.
func MistakenAddress(email string) string {
	if !IsAddress(email) {
		return ""
	}
	if r, found := pasted.FindInvisible(email); found {
		return fmt.Sprintf("has space or an invisible character inside, %U: pass the address without it", r)
	}
	if strings.ContainsRune(email, utf8.RuneError) {
		return damaged
	}
	return ""
}

// requestTexts checks every text in a request's body.
func (p *Problems) requestTexts(req any) { p.editedTexts(nil, req) }

// editedTexts checks the texts that an edit has brought in. A bad one that the service
// holds in the same field must not keep a reader's access from being changed.
func (p *Problems) editedTexts(was, now any) {
	type fieldText struct{ field, text string }
	isHeld := map[fieldText]bool{}
	for _, bad := range badTexts(reflect.ValueOf(was), storedTextFault) {
		isHeld[fieldText{bad.field(), bad.text}] = true
	}
	for _, bad := range badTexts(reflect.ValueOf(now), storedTextFault) {
		if !isHeld[fieldText{bad.field(), bad.text}] {
			p.Add(strings.TrimPrefix(bad.path, "."), bad.fault)
		}
	}
}

// badText is a text that may not be stored.
type badText struct {
	text  string
	fault string
	path  string // from the value that was searched, such as .categories[0].category_id
}

// badTexts searches v to any depth, so a field that the spec gains needs no step here.
// It builds a path only for a bad text, as building them all would slow every request.
func badTexts(v reflect.Value, faultOf func(string) string) (found []badText) {
	switch v.Kind() {
	case reflect.String:
		if fault := faultOf(v.String()); fault != "" {
			return []badText{{text: v.String(), fault: fault}}
		}
	case reflect.Pointer:
		return badTexts(v.Elem(), faultOf)
	case reflect.Slice: // Every list of a request holds IDs, or grants that are made of them.
		for i := range v.Len() {
			for _, bad := range badTexts(v.Index(i), storedIDFault) {
				found = append(found, bad.below(fmt.Sprintf("[%d]", i)))
			}
		}
	case reflect.Struct:
		for i := range v.NumField() {
			for _, bad := range badTexts(v.Field(i), faultOf) {
				found = append(found, bad.below("."+jsonName(v.Type().Field(i))))
			}
		}
	}
	return found
}

func (b badText) below(step string) badText {
	b.path = step + b.path
	return b
}

// field is the path up to its first index, since an edit may move a list's entries.
func (b badText) field() string {
	field, _, _ := strings.Cut(b.path, "[")
	return field
}

func jsonName(field reflect.StructField) string {
	name, _, _ := strings.Cut(field.Tag.Get("json"), ",")
	return name
}
