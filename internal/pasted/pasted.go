// Package pasted cleans text that people copy from spreadsheets, mail and web pages.
package pasted

import (
	"strings"
	"unicode"
)

// Trim drops the space and the invisible characters around an address or a name,
// such as a byte-order mark or a zero-width space. Those inside stay, since some
// scripts and emoji need them.
func Trim(text string) string { return strings.TrimFunc(text, isInvisible) }

// TrimOptional is Trim for a text that may be unset. It leaves *text alone.
func TrimOptional(text *string) *string {
	if text == nil {
		return nil
	}
	return new(Trim(*text))
}

// TrimAll is Trim for a list. It leaves texts alone.
func TrimAll(texts []string) []string {
	trimmed := make([]string, len(texts))
	for i, text := range texts {
		trimmed[i] = Trim(text)
	}
	return trimmed
}

func isInvisible(r rune) bool {
	if r >= 0xE0020 && r <= 0xE007F {
		return false // These tags end the emoji of some flags.
	}
	return unicode.In(r, unicode.White_Space, unicode.Cc, unicode.Cf, unicode.Other_Default_Ignorable_Code_Point)
}
