// Package text decodes files into lines, numbers and names, within limits on size.
package text

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
)

// MaxLine is the most bytes in a line.
const MaxLine = 1 << 20

// An Input is a source, unpacked and in UTF-8.
type Input struct {
	Name    string
	Limits  Limits
	Syntax  Syntax
	Stream  io.Reader // the content, unless it is read as lines
	wide    bool      // whether it was UTF-16
	scanner *bufio.Scanner
	Text    []byte   // the current line, valid until the next
	Line    int      // its number
	ahead   [][]byte // the lines after it that have been scanned
	Legacy  int      // the first line that was not UTF-8
	recoded []byte
}

// splitLines ends lines at LF, CRLF or a lone CR.
func splitLines(data []byte, atEOF bool) (advance int, line []byte, err error) {
	if end := bytes.IndexByte(data[:min(len(data), 256)], '\n'); end > 0 {
		if line := bytes.TrimSuffix(data[:end], []byte("\r")); bytes.IndexByte(line, '\r') < 0 {
			return end + 1, line, nil
		}
	}
	for i, c := range data {
		switch {
		case c > '\r':
		case c == '\r' && i+1 == len(data) && !atEOF:
			return 0, nil, nil // an LF may follow
		case c == '\r' && i+1 < len(data) && data[i+1] == '\n':
			return i + 2, data[:i], nil
		case c == '\r' || c == '\n':
			return i + 1, data[:i], nil
		}
	}
	if atEOF && len(data) > 0 {
		return len(data), data, nil
	}
	return 0, nil, nil
}

// Next moves to the next line. If there is none, Err tells whether the file ended.
func (in *Input) Next() (ok bool) {
	if ok = len(in.ahead) > 0; ok {
		in.Text, in.ahead = in.ahead[0], in.ahead[1:]
	} else if in.Text, ok = in.scan(); !ok {
		return false
	}
	in.Line++
	return true
}

// Back makes Next give the current line again.
func (in *Input) Back() { in.ahead, in.Line = slices.Insert(in.ahead, 0, in.Text), in.Line-1 }

// Following yields the next lines that are not blank, trimmed, without moving on.
// It gives up after some thousand lines or a few MiB.
func (in *Input) Following(yield func([]byte) bool) {
	in.Text = bytes.Clone(in.Text)
	for i, size := 0, 0; i < 5000 && size < 2*MaxLine; i++ {
		if i == len(in.ahead) {
			line, ok := in.scan()
			if !ok {
				return
			}
			in.ahead = append(in.ahead, bytes.Clone(line))
		}
		size += len(in.ahead[i])
		if line := Trim(in.ahead[i]); Filled(line) && !yield(line) {
			return
		}
	}
}

// scan returns the first line that has not been scanned, in UTF-8.
func (in *Input) scan() (line []byte, ok bool) {
	// After a failed read the scanner still hands out the piece of a line it has.
	if !in.scanner.Scan() || in.scanner.Err() != nil {
		return nil, false
	}
	line, number := in.scanner.Bytes(), in.Line+len(in.ahead)+1
	if utf8.Valid(line) {
		return line, true
	}
	if in.Legacy == 0 {
		in.Legacy = number
	}
	in.recoded = recode(in.recoded[:0], line)
	return in.recoded, true
}

// recode appends line to buf, reading the bytes that are not UTF-8 as Windows-1252.
func recode(buf, line []byte) []byte {
	for len(line) > 0 {
		r, size := utf8.DecodeRune(line)
		if r == utf8.RuneError && size == 1 {
			if r = charmap.Windows1252.DecodeByte(line[0]); r == utf8.RuneError {
				r = rune(line[0]) // unassigned, but it must keep names apart
			}
		}
		buf, line = utf8.AppendRune(buf, r), line[size:]
	}
	return buf
}

// Err returns what stopped Next, if not the end of the file.
func (in *Input) Err() error {
	if err := in.scanner.Err(); err != nil {
		return in.Failure(err)
	}
	return nil
}

// Failure words an error of reading.
func (in *Input) Failure(err error) error {
	switch {
	case errors.Is(err, bufio.ErrTooLong):
		return in.ErrorAt(in.Line+1, "", "the line is longer than the limit of %d MiB", MaxLine>>20)
	case errors.Is(err, io.ErrUnexpectedEOF):
		return in.ErrorAt(0, "", "the file is cut short: %w", err)
	}
	return in.ErrorAt(0, "", "%w", err)
}

// Errorf returns an error about the current line.
func (in *Input) Errorf(column, format string, args ...any) *Error {
	return in.ErrorAt(in.Line, column, format, args...)
}

// ErrorAt returns an error about a line, or about the file if that is 0.
func (in *Input) ErrorAt(line int, column, format string, args ...any) *Error {
	return &Error{File: in.Name, Line: line, Column: column, Err: fmt.Errorf(format, args...)}
}

// Trim is bytes.TrimSpace, but cheap enough to inline for a clean cell.
func Trim(cell []byte) []byte {
	if n := len(cell); n > 0 && Visible(cell[0]) && Visible(cell[n-1]) {
		return cell
	}
	return bytes.TrimSpace(cell)
}

// Visible reports whether c is ASCII and neither a space nor a control code.
func Visible(c byte) bool { return ' ' < c && c < utf8.RuneSelf }

// Fields appends the words of line to words.
func Fields(words [][]byte, line []byte) [][]byte {
	from := 0
	for i, c := range line {
		if c <= ' ' {
			if i > from {
				words = append(words, line[from:i])
			}
			from = i + 1
		}
	}
	if from < len(line) {
		words = append(words, line[from:])
	}
	return words
}

// Filled reports whether cell holds anything.
func Filled(cell []byte) bool { return len(cell) > 0 }
