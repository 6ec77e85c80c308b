// Package check says what is wrong with an input.
package check

import (
	"fmt"
	"strings"
	"unicode"

	"github.com/document360/document360/internal/pasted"
)

// Problem is one bad field, with the way to mend it.
type Problem struct{ Field, Problem string }

// Problems collects every bad field of an input, so that one error names them all.
type Problems []Problem

// Add records a problem.
func (p *Problems) Add(field, problem string) {
	*p = append(*p, Problem{Field: field, Problem: problem})
}

// AddIfAny records a problem unless it is "".
func (p *Problems) AddIfAny(field, problem string) {
	if problem != "" {
		p.Add(field, problem)
	}
}

// Blank reports whether s holds nothing but space.
func Blank(s string) bool { return strings.TrimSpace(s) == "" }

// Required checks an argument that must hold some text.
func (p *Problems) Required(field, value, want string) {
	if Blank(value) {
		p.Add(field, "is blank: pass "+want)
	}
	p.Text(field, value)
}

// IsAddress reports whether text is taken for an email address rather than an ID.
func IsAddress(text string) bool { return strings.Contains(text, "@") }

// MistakenID says why text is probably not the ID that the caller meant, and what
// to pass. It returns "" if nothing suggests that. An ID may have any form, so for one
// in a URL this only explains why it was not found.
func MistakenID(text string) string {
	if pasted.Trim(text) != text {
		return padded
	}
	return ""
}

// MistakenReaderID is MistakenID for a reader, who also has an address.
func MistakenReaderID(text string) string {
	if IsAddress(text) {
		return "looks like an email address: pass the reader or the ID that FindReader gives"
	}
	return MistakenID(text)
}

// ID refuses another encoding, and what would send the request to another route.
// The generated builder escapes everything else into one path segment.
func (p *Problems) ID(field, id string) {
	if Blank(id) {
		p.Add(field, "is blank: pass an ID from the listing")
		return
	}
	p.Text(field, id)
	for _, route := range []string{".", "..", "groups", "JWT"} {
		if strings.EqualFold(id, route) {
			p.Add(field, fmt.Sprintf("is %q, which leads to another route: pass an ID from the listing", id))
		}
	}
}

// Token checks an API token. The messages leave it out.
func (p *Problems) Token(token string) {
	if token == "" {
		p.Add("token", "is blank: create a v2 token, not a v3 key, under Settings > Knowledge base portal > API keys")
		return
	}
	if fault := textFault(token); fault != "" {
		p.Add("token", fault)
		return
	}
	isOdd := func(r rune) bool { return r > unicode.MaxASCII || unicode.IsControl(r) }
	if strings.ContainsFunc(token, isOdd) {
		p.Add("token", "holds a control or non-ASCII character: copy it again")
	}
}

// Entry checks one item of a list, or the item's field that suffix names.
func (p *Problems) Entry(list string, i int, suffix, value string) {
	if Blank(value) {
		p.Add(fmt.Sprintf("%s[%d]%s", list, i, suffix), "is blank: fill it in, or remove the entry")
	}
}

// Entries checks each item of a list.
func (p *Problems) Entries(list string, values []string) {
	for i, value := range values {
		p.Entry(list, i, "", value)
	}
}

// Unread records a list that an edit cannot start from, as the reply lacked it.
func (p *Problems) Unread(list, method string) {
	p.Add(list, "is missing from the service's reply, so an edit could drop its entries: "+
		"use the portal, or set the whole list with "+method+", which replaces the scope too, and may clear whatever you leave out")
}

// Edit checks that the caller passed an edit.
func (p *Problems) Edit(isNil bool) {
	if isNil {
		p.Add("edit", "is nil: pass a function that changes next")
	}
}
