// Package safe keeps the output of the example programs from doing harm: names
// from a file stay text, and a file is replaced only by a finished one.
package safe

import (
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Hidden reports whether r would act on a terminal or a viewer instead of
// showing: a control code, a line break or a change of writing direction.
func Hidden(r rune) bool {
	return unicode.In(r, unicode.Cc, unicode.Zl, unicode.Zp, unicode.Bidi_Control, unicode.Noncharacter_Code_Point)
}

// Text spells out the hidden characters of s as Go does, such as \x1b.
func Text(s string) string {
	if !strings.ContainsFunc(s, Hidden) {
		return strings.ToValidUTF8(s, "\ufffd")
	}
	var b strings.Builder
	for _, r := range s {
		if Hidden(r) {
			b.WriteString(strings.Trim(strconv.QuoteRuneToASCII(r), "'"))
		} else {
			b.WriteRune(r)
		}
	}
	return b.String()
}

// Short is Text cut to at most n characters.
func Short(s string, n int) string {
	runes := []rune(Text(s))
	if len(runes) > n {
		runes = append(runes[:n-1], '…')
	}
	return string(runes)
}

// Cell is Text for a spreadsheet: an apostrophe keeps it from being a formula.
func Cell(s string) string {
	s = Text(s)
	if first, _ := utf8.DecodeRuneInString(strings.TrimSpace(s)); strings.ContainsRune("=+-@＝＋－＠", first) {
		return "'" + s
	}
	return s
}
