package table

import (
	"bytes"
	"math"
	"regexp"
	"slices"

	"github.com/robustmoco/robustmoco/internal/input/text"
)

// SeparatorLine matches the line with which a file tells Excel its separator.
var SeparatorLine = regexp.MustCompile(`^"?(?i:sep)=([[:punct:]\t])"?[,;\s]*$`)

// SplitLine returns the cells of a line, or nil if a quote is left open.
func SplitLine(line []byte, separator byte) [][]byte {
	t := Table{Input: &text.Input{Text: line}, Separator: separator}
	if t.Split(false) != nil {
		return nil
	}
	return t.Cells
}

// Open finds the header of a table whose columns may have any names, and leaves those as they are
// written. The rows below tell the separator and the width, and the header is the first line that
// fills most of that. Title reports whether there was text above it.
func Open(in *text.Input) (t *Table, title bool, err error) {
	if in.Syntax != text.Lines {
		return nil, false, in.ErrorAt(0, "", "this is not a table; save it as CSV")
	}
	isRemark := func(line []byte) bool {
		return line[0] == '#' || bytes.HasPrefix(line, []byte("//")) || SeparatorLine.Match(line) || !text.Filled(bytes.Trim(line, ",;\t| "))
	}
	var sample [][]byte
	for line := range in.Following {
		if !isRemark(line) {
			if sample = append(sample, line); len(sample) == 24 {
				break
			}
		}
	}
	t, width := &Table{Input: in, Separator: ','}, 1
	for _, separator := range []byte("\t;|, ") {
		var widths []int
		for _, line := range sample[min(1, len(sample)/2):] {
			widths = append(widths, len(SplitLine(line, separator)))
		}
		if slices.Sort(widths); len(widths) > 0 && widths[len(widths)/2] > 1 {
			t.Separator, width = separator, widths[len(widths)/2]
			break
		}
	}
	for len(sample) > 0 && in.Next() {
		line := text.Trim(in.Text)
		if !text.Filled(line) || SeparatorLine.Match(line) {
			continue
		}
		cells, filled := SplitLine(bytes.TrimLeft(in.Text, "#"), t.Separator), 0
		for _, cell := range cells {
			filled += min(len(cell), 1)
		}
		if 2*filled < width || filled < min(width-1, 2) || len(cells) < width-1 || isRemark(line) && (line[0] != '#' || len(cells) != width || !hasNumber(sample[0], t.Separator)) ||
			len(cells) < width && len(sample) > 1 && !hasNumber(sample[1], t.Separator) {
			title = title || text.Filled(bytes.Trim(line, ",;\t| "))
			continue
		}
		if len(cells) < width && line[len(line)-1] != t.Separator && sample[len(sample)-1][len(sample[len(sample)-1])-1] != t.Separator {
			t.Names = append(t.Names, "") // R gives the column of row names no heading
		}
		for _, cell := range cells {
			t.Names = append(t.Names, text.CleanName(string(bytes.Trim(cell, `"`))))
		}
		if slices.ContainsFunc(t.Names, func(name string) bool { return name != "" }) {
			return t, title, nil
		}
		t.Names = nil
	}
	if err := in.Err(); err != nil {
		return nil, false, err
	}
	return nil, false, in.ErrorAt(0, "", "the file is empty, or has no header that fits its rows")
}

func hasNumber(line []byte, separator byte) bool {
	return slices.ContainsFunc(SplitLine(line, separator), func(cell []byte) bool {
		_, _, err := text.ParseNumber(cell)
		return err == nil
	})
}

// Numbers reads cells as numbers without keeping them, and checks their decimal marks.
type Numbers struct {
	table   *Table
	rows    Rows
	samples [text.Notations]*Column
}

// NewNumbers returns the reader of t's numbers.
func (t *Table) NewNumbers() *Numbers { return &Numbers{table: t, rows: t.NewRows()} }

// Parse returns the number in a column of the current row, or NaN if it is [Missing].
func (n *Numbers) Parse(column int) (float64, error) {
	cell := n.table.Cells[column]
	x, notation, err := text.ParseNumber(cell)
	switch {
	case err != nil && Missing(cell):
		return math.NaN(), nil
	case err != nil:
		return math.NaN(), n.table.CellError(column, "%w", text.NumberFault(cell, err))
	case n.samples[notation] == nil:
		n.rows.Begin(n.table.Start)
		n.samples[notation] = &Column{Rows: &n.rows, Name: n.table.Names[column]}
		n.samples[notation].Add(cell)
	}
	return x, nil
}

// Check is [Rows.CheckNotation] for all the numbers read.
func (n *Numbers) Check() error {
	return n.rows.CheckNotation(slices.DeleteFunc(slices.Clone(n.samples[:]), func(c *Column) bool { return c == nil })...)
}
