package safe

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"math"
	"regexp"
	"strings"
	"unicode/utf16"
)

// An Unbounded number may be +Inf, which JSON lacks, so that is written as null.
type Unbounded float64

// MarshalJSON implements json.Marshaler.
func (b Unbounded) MarshalJSON() ([]byte, error) {
	if math.IsInf(float64(b), 1) {
		return []byte("null"), nil
	}
	return json.Marshal(float64(b))
}

// Members encodes an object without its braces. It also escapes the hidden
// characters that JSON allows in strings.
func Members[T any](object T) ([]byte, error) {
	text, err := json.Marshal(object)
	if err != nil {
		return nil, err
	}
	text = text[1 : len(text)-1]
	if !bytes.ContainsFunc(text, Hidden) {
		return text, nil
	}
	var escaped []byte
	for _, r := range string(text) {
		if !Hidden(r) {
			escaped = append(escaped, string(r)...)
			continue
		}
		for _, unit := range utf16.AppendRune(nil, r) {
			escaped = fmt.Appendf(escaped, `\u%04x`, unit)
		}
	}
	return escaped, nil
}

// splits matches a cell that a spreadsheet may cut up unless it is quoted. Many
// take other separators than the comma, and a piece could be a formula.
var splits = regexp.MustCompile(`[",;|]|^\s| [-=+@]`)

// WriteRow writes a row at once, as a stream needs it. No cell has a line break.
func WriteRow(w io.Writer, row []string) error {
	for i, cell := range row {
		if splits.MatchString(cell) {
			row[i] = `"` + strings.ReplaceAll(cell, `"`, `""`) + `"`
		}
	}
	_, err := io.WriteString(w, strings.Join(row, ",")+"\n")
	return err
}
