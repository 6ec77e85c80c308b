package reply

import (
	"bytes"
	"encoding/json"
	"strings"
)

// span is a JSON value in a body, left undecoded, or nil for a missing one.
type span []byte

func (s *span) UnmarshalJSON(data []byte) error {
	*s = bytes.Clone(data)
	return nil
}

func (s span) is(literal string) bool { return string(s) == literal }

func (s span) isObject() bool { return len(s) > 0 && s[0] == '{' }

func (s span) isList() bool { return len(s) > 0 && s[0] == '[' }

// hasEntries reports whether s is a list or an object that is not empty.
func (s span) hasEntries() bool {
	if !s.isList() && !s.isObject() {
		return false
	}
	inside := s[1 : len(s)-1]
	return len(bytes.TrimSpace(inside)) > 0
}

// hasText reports whether s is a string that is not empty.
func (s span) hasText() bool { return len(s) > len(`""`) && s[0] == '"' }

// fields splits an object. The names are in lower case, since encoding/json
// ignores their case too.
func (s span) fields() map[string]span {
	var exact map[string]span
	_ = json.Unmarshal(s, &exact)
	folded := make(map[string]span, len(exact))
	for name, value := range exact {
		folded[strings.ToLower(name)] = value
	}
	return folded
}

// items splits a list.
func (s span) items() []span {
	var items []span
	_ = json.Unmarshal(s, &items)
	return items
}

// decodeLeniently decodes what it can, since an oddly typed warning must not hide
// the verdict. redact may be nil.
func (s span) decodeLeniently(redact func(string) string, into any) {
	if s == nil || s.is("null") {
		return
	}
	if redact != nil {
		s = span(redact(string(s)))
	}
	_ = json.Unmarshal(s, into)
}
