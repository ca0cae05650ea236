// Package table reads rows of cells, and columns of numbers from them.
package table

import (
	"bytes"
	"slices"

	"github.com/robustmoco/robustmoco/internal/input/text"
)

// A Table reads the rows below a header. Unlike encoding/csv it allows spaces
// around quotes, bounds the length of a row, and allocates nothing per row.
type Table struct {
	*text.Input
	Separator byte      // a space stands for TNTP's runs of spaces and tabs
	Names     []string  // of the columns
	Headings  []Heading // with those names
	Cells     [][]byte  // of the current row, trimmed, at least one for each name
	Start     int       // the line on which that row begins
	Width     int       // the number of cells in the first row
	row       []byte    // holds the cells of a row that has quotes
	ends      []int
	fault     error
}

// NextRow moves to the next row that is not blank. If there is none, Err tells
// whether the file ended.
func (t *Table) NextRow() bool {
	for t.Next() {
		if t.fault = t.Split(true); t.fault != nil {
			return false
		}
		if slices.ContainsFunc(t.Cells, text.Filled) {
			t.fault = t.fit()
			return t.fault == nil
		}
	}
	t.fault = t.Input.Err()
	return false
}

// Err returns what stopped NextRow, if not the end of the file.
func (t *Table) Err() error { return t.fault }

// fit checks the row's width. Empty cells beyond the header are harmless only
// if all rows have them: in a single row they show that a cell was split in two.
func (t *Table) fit() error {
	if t.Width == 0 {
		t.Width = len(t.Cells)
	}
	named := len(t.Names)
	for t.Names[named-1] == "" {
		named--
	}
	if last := len(t.Cells) - 1; last >= named && t.Separator == '\t' && string(t.Cells[last]) == ";" {
		t.Cells[last] = nil // TNTP's closing mark, which the header may lack
	}
	want := max(t.Width, len(t.Names))
	if n := len(t.Cells); n > want || n > named && slices.ContainsFunc(t.Cells[named:], text.Filled) {
		return t.CellError(named-1, "the row goes on after this, the last column; put a name that holds %q in quotes, and write numbers without it", t.Separator)
	} else if n < want && t.Width > len(t.Names) {
		return t.ErrorAt(t.Start, "", "the row has %d cells, but the first row has %d and the header %d", n, t.Width, len(t.Names))
	}
	for len(t.Cells) < len(t.Names) {
		t.Cells = append(t.Cells, nil)
	}
	return nil
}

// CellError returns an error about a cell of the current row.
func (t *Table) CellError(column int, format string, args ...any) *text.Error {
	return t.ErrorAt(t.Start, t.Names[column], format, args...)
}

// Split cuts the current line into cells. With more set, a quoted cell may go
// on in the next lines.
func (t *Table) Split(more bool) error {
	t.Start, t.Cells = t.Line, t.Cells[:0]
	if t.Separator == ' ' {
		t.Cells = text.Fields(t.Cells, WithoutSemicolon(t.Text))
		return nil
	}
	if bytes.IndexByte(t.Text, '"') >= 0 {
		return t.splitQuoted(more)
	}
	from := 0
	for i, c := range t.Text {
		if c == t.Separator {
			t.Cells, from = append(t.Cells, text.Trim(t.Text[from:i])), i+1
		}
	}
	t.Cells = append(t.Cells, text.Trim(t.Text[from:]))
	return nil
}

func (t *Table) splitQuoted(more bool) error {
	t.row, t.ends = t.row[:0], t.ends[:0]
	separator := []byte{t.Separator}
	for rest, goesOn := t.Text, true; goesOn; {
		var cell, after []byte
		cell, after, goesOn = bytes.Cut(rest, separator)
		if bytes.HasPrefix(text.Trim(cell), []byte(`"`)) {
			var err error
			if rest, err = t.unquote(rest[bytes.IndexByte(rest, '"')+1:], more); err != nil {
				return err
			}
			if cell, after, goesOn = bytes.Cut(rest, separator); text.Filled(text.Trim(cell)) {
				return t.quoteError("%s follows the closing quote; write a quote within quotes twice", text.Quote(cell))
			}
		}
		t.row, rest = append(t.row, cell...), after
		t.ends = append(t.ends, len(t.row))
	}
	from := 0
	for _, end := range t.ends {
		t.Cells, from = append(t.Cells, text.Trim(t.row[from:end])), end
	}
	return nil
}

// unquote adds the rest to the row up to the closing quote, and returns what follows.
func (t *Table) unquote(rest []byte, more bool) ([]byte, error) {
	for {
		part, after, closed := bytes.Cut(rest, []byte(`"`))
		t.row = append(t.row, part...)
		switch {
		case closed && bytes.HasPrefix(after, []byte(`"`)):
			t.row, rest = append(t.row, '"'), after[1:]
		case closed:
			return after, nil
		case more && len(t.row)+len(t.ends) <= text.MaxLine && t.Next():
			t.row, rest = append(t.row, '\n'), t.Text
		case more && t.Input.Err() != nil:
			return nil, t.Input.Err()
		default:
			return nil, t.quoteError("a quote is opened and not closed")
		}
	}
}

func (t *Table) quoteError(format string, args ...any) error {
	if column := len(t.ends); column < len(t.Names) {
		return t.CellError(column, format, args...)
	}
	return t.ErrorAt(t.Start, "", format, args...)
}

// WithoutSemicolon strips a TNTP row of the space around it and its closing mark.
func WithoutSemicolon(line []byte) []byte {
	return text.Trim(bytes.TrimSuffix(text.Trim(line), []byte(";")))
}

// NewRows returns the counter of rows for the table's columns.
func (t *Table) NewRows() Rows { return Rows{File: t.Name, Semicolons: t.Separator == ';'} }
