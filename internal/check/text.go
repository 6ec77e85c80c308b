package check

import (
	"fmt"
	"reflect"
	"slices"
	"strings"
	"unicode/utf8"
)

// Text in another encoding is refused and never converted, since the same byte is a
// different letter in each code page. Left alone, each such byte would be sent as
// U+FFFD, which damages a name and makes two addresses one. U+FFFD itself passes, so
// that a name which is damaged already stays editable.

const notUTF8 = `is not UTF-8, or holds a zero byte as UTF-16 does: save the file that it came from as UTF-8, which Excel calls "CSV UTF-8"`

// Text checks the encoding of an argument that is a text, or a list of them.
func (p *Problems) Text(field string, value any) {
	for _, bad := range badTexts(reflect.ValueOf(value)) {
		p.Add(field+bad.path, notUTF8)
	}
}

// requestTexts checks the encoding of every text in a request's body.
func (p *Problems) requestTexts(req any) { p.editedTexts(nil, req) }

// editedTexts checks the texts that an edit has brought in. One that the service
// holds may have a zero byte, and must not keep a reader's access from being changed.
func (p *Problems) editedTexts(was, now any) {
	isHeld := map[string]bool{}
	for _, bad := range badTexts(reflect.ValueOf(was)) {
		isHeld[bad.text] = true
	}
	for _, bad := range badTexts(reflect.ValueOf(now)) {
		if !isHeld[bad.text] {
			p.Add(strings.TrimPrefix(bad.path, "."), notUTF8)
		}
	}
}

// badText is a text in another encoding.
type badText struct {
	text string
	path string // from the value that was searched, such as .categories[0].category_id
}

// badTexts searches v to any depth, so a field that the spec gains needs no step here.
// It builds a path only for a bad text, as building them all would slow every request.
func badTexts(v reflect.Value) (found []badText) {
	switch v.Kind() {
	case reflect.String:
		if text := v.String(); !isUTF8(text) {
			return []badText{{text: text}}
		}
	case reflect.Pointer, reflect.Interface:
		return badTexts(v.Elem())
	case reflect.Slice:
		for i := range v.Len() {
			for _, bad := range badTexts(v.Index(i)) {
				found = append(found, bad.below(fmt.Sprintf("[%d]", i)))
			}
		}
	case reflect.Struct:
		for i := range v.NumField() {
			for _, bad := range badTexts(v.Field(i)) {
				found = append(found, bad.below("."+jsonName(v.Type().Field(i))))
			}
		}
	case reflect.Map:
		for _, key := range v.MapKeys() {
			inKey := badTexts(key)
			inValue := badTexts(v.MapIndex(key))
			for _, bad := range slices.Concat(inKey, inValue) {
				found = append(found, bad.below(fmt.Sprintf("[%#v]", key)))
			}
		}
	}
	return found
}

func (b badText) below(step string) badText {
	b.path = step + b.path
	return b
}

// isUTF8 is false for a zero byte too, since ASCII letters in UTF-16 are valid UTF-8.
func isUTF8(text string) bool {
	return utf8.ValidString(text) && !strings.Contains(text, "\x00")
}

func jsonName(field reflect.StructField) string {
	name, _, _ := strings.Cut(field.Tag.Get("json"), ",")
	return name
}
