// Package pasted cleans text that people copy from spreadsheets, mail and web pages.
package pasted

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

const zeroWidthJoiner = "\u200D"

// Trim drops the space and the invisible characters around an address or a name,
// such as a byte-order mark or a zero-width space. Those inside stay, since some
// scripts and emoji need them.
func Trim(text string) string { return strings.TrimFunc(text, isInvisible) }

// TrimName is Trim for a name or a title that is to be stored. It keeps a joiner
// after a final combining mark, since in Malayalam that is part of the last letter.
func TrimName(name string) string {
	name = strings.TrimLeftFunc(name, isInvisible)
	trimmed := strings.TrimRightFunc(name, isInvisible)
	last, _ := utf8.DecodeLastRuneInString(trimmed)
	dropped := name[len(trimmed):]
	if unicode.IsMark(last) && strings.HasPrefix(dropped, zeroWidthJoiner) {
		return trimmed + zeroWidthJoiner
	}
	return trimmed
}

// TrimOptionalName is TrimName for a name that may be unset. It leaves *name alone.
func TrimOptionalName(name *string) *string {
	if name == nil {
		return nil
	}
	return new(TrimName(*name))
}

// TrimEditedName is TrimName for what an edit made of the name that the service
// holds. One that the edit left alone keeps its padding.
func TrimEditedName(held, edited string) string {
	if edited == held {
		return held
	}
	return TrimName(edited)
}

// TrimAll is Trim for a list. It leaves texts alone.
func TrimAll(texts []string) []string {
	trimmed := make([]string, len(texts))
	for i, text := range texts {
		trimmed[i] = Trim(text)
	}
	return trimmed
}

// FindInvisible returns the first space or invisible character in text. Unlike
// Trim, it also counts those that can be part of an emoji.
func FindInvisible(text string) (r rune, found bool) {
	for _, r := range text {
		if isInvisible(r) || unicode.In(r, unicode.Cf, unicode.Variation_Selector) {
			return r, true
		}
	}
	return 0, false
}

func isInvisible(r rune) bool {
	if r >= 0xE0020 && r <= 0xE007F {
		return false // These tags end the emoji of some flags.
	}
	return unicode.In(r, unicode.White_Space, unicode.Cc, unicode.Cf, unicode.Other_Default_Ignorable_Code_Point)
}
