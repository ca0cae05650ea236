package table

import (
	"bytes"
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
	"unicode"

	"github.com/robustmoco/robustmoco/internal/input/text"
)

// Rows count the rows of a file, and remember where each is for messages.
type Rows struct {
	File       string
	Features   bool // whether rows go by their number, as the file has no lines to speak of
	Semicolons bool // whether those separate the cells
	lines      []int32
}

// Begin starts the next row, which is on the given line.
func (r *Rows) Begin(line int) { r.lines = append(r.lines, int32(line)) }

// Len returns the number of rows begun.
func (r *Rows) Len() int { return len(r.lines) }

// Where names the place of a row.
func (r *Rows) Where(row int) string {
	if r.Features {
		return fmt.Sprint("feature ", r.lines[row])
	}
	return fmt.Sprint("line ", r.lines[row])
}

// Errorf returns an error about a cell.
func (r *Rows) Errorf(row int, column, format string, args ...any) *text.Error {
	e := &text.Error{File: r.File, Line: int(r.lines[row]), Column: column, Err: fmt.Errorf(format, args...)}
	if r.Features {
		e.Line, e.Err = 0, fmt.Errorf("%s: %w", r.Where(row), e.Err)
	}
	return e
}

// A Column collects cells in case they are numbers, which is only known at the
// end. Cells without a value take no room, however many rows there are.
type Column struct {
	Rows           *Rows
	Name           string
	Degrees        bool // whether values are too small to have thousands
	Numbers, Words int  // how many cells are meant as either

	next     int    // the row after the last that has a cell
	values   Floats // given up at the first cell that is neither a number nor missing
	gaps     []gap
	bad      *sample // that cell
	infinite *sample // the first that is +Inf
	first    [text.Notations]*sample
}

// A sample is a cell that an error may have to point at.
type sample struct {
	row          int
	column, cell string
}

// A gap is a run of rows that give no value, all in the same way.
type gap struct {
	from, to int
	cell     string
}

// Add takes the column's cell in the current row. A second one is ignored.
func (c *Column) Add(cell []byte) (x float64, ok bool) {
	row := c.Rows.Len() - 1
	if row < c.next {
		return 0, false
	}
	c.skip(row, nil)
	x, notation, err := text.ParseNumber(cell)
	switch {
	case err == nil:
	case Missing(cell):
		c.skip(row+1, cell)
		return 0, false
	case isInfinity(cell):
		if x = math.Inf(1); c.infinite == nil {
			c.infinite = &sample{row, c.Name, string(cell)}
		}
	default:
		if c.next = row + 1; c.bad == nil {
			c.bad, c.values = &sample{row, c.Name, string(cell)}, Floats{}
		}
		if mayBeNumeric(cell) && text.Numeric.Match(cell) {
			c.Numbers++
		} else {
			c.Words++
		}
		return 0, false
	}
	c.next, c.Numbers = row+1, c.Numbers+1
	if c.Degrees && notation >= text.MaybePoint {
		notation -= text.MaybePoint - text.Point
	}
	if c.first[notation] == nil {
		c.first[notation] = &sample{row, c.Name, string(cell)}
	}
	if c.bad == nil {
		c.values.Add(x)
	}
	return x, true
}

// skip notes that the rows before to, if they have no cell yet, give no value.
func (c *Column) skip(to int, cell []byte) {
	switch last := len(c.gaps) - 1; {
	case to == c.next || c.bad != nil:
	case last >= 0 && c.gaps[last].to == c.next && c.gaps[last].cell == string(cell):
		c.gaps[last].to = to
	default:
		c.gaps = append(c.gaps, gap{c.next, to, string(cell)})
	}
	c.next = to
}

// Missing reports whether cell is one of the ways to give no value.
func Missing(cell []byte) bool {
	return len(cell) <= 4 && slices.ContainsFunc(blanks, func(blank string) bool { return strings.EqualFold(string(cell), blank) })
}

var blanks = []string{"", "-", "–", "?", "na", "n/a", "#n/a", "<na>", "null", "none", "nan", `\n`}

func isInfinity(cell []byte) bool {
	cell = bytes.TrimPrefix(cell, []byte("+"))
	return bytes.EqualFold(cell, []byte("inf")) || bytes.EqualFold(cell, []byte("infinity")) || string(cell) == "∞"
}

// mayBeNumeric spares ordinary words the regular expression.
func mayBeNumeric(cell []byte) bool {
	return !unicode.IsLetter(rune(cell[0])) || !text.Visible(cell[0])
}

// IsText reports whether most of the cells with a value hold words. A few
// words among numbers are mistakes, and a few numbers among words are names.
func (c *Column) IsText() bool { return c.Words > c.Numbers || c.Numbers == 0 }

// Take returns the value in each row, with NaN for none. If some cell is no
// number, all are NaN. It can be called once.
func (c *Column) Take() []float64 {
	c.skip(c.Rows.Len(), nil)
	given := c.values.Take()
	if len(given) == c.Rows.Len() {
		return given
	}
	values := slices.Repeat([]float64{math.NaN()}, c.Rows.Len())
	if c.bad == nil {
		row := 0
		for _, g := range c.gaps {
			given, row = given[copy(values[row:g.from], given):], g.to
		}
		copy(values[row:], given)
	}
	return values
}

// Fault returns an error about the first cell that is no number. A cell may be
// without a value in the rows that needed rejects, and +Inf if finite is false.
func (c *Column) Fault(needed func(row int) bool, finite bool) *text.Error {
	c.skip(c.Rows.Len(), nil)
	first := c.bad
	if finite {
		first = earlier(first, c.infinite)
	}
search:
	for _, g := range c.gaps {
		for row := g.from; row < g.to; row++ {
			if needed == nil || needed(row) {
				first = earlier(first, &sample{row, c.Name, g.cell})
				break search
			}
		}
	}
	if first == nil {
		return nil
	}
	_, _, err := text.ParseNumber([]byte(first.cell))
	return c.Rows.Errorf(first.row, c.Name, "%w", text.NumberFault([]byte(first.cell), err))
}

func earlier(a, b *sample) *sample {
	if a == nil || b != nil && b.row < a.row {
		return b
	}
	return a
}

// Earliest returns the fault on the first line, or nil if all are nil.
func Earliest(faults ...*text.Error) error {
	if faults = slices.DeleteFunc(faults, func(e *text.Error) bool { return e == nil }); len(faults) == 0 {
		return nil
	}
	return slices.MinFunc(faults, func(a, b *text.Error) int { return cmp.Compare(a.Line, b.Line) })
}

// CheckNotation makes sure that the columns agree on the decimal mark, and that
// some cell proves it to be one.
func (r *Rows) CheckNotation(columns ...*Column) error {
	var first [text.Notations]*sample
	for _, c := range columns {
		for n, s := range c.first {
			first[n] = earlier(first[n], s)
		}
	}
	mixed := func(s, other *sample, has, otherHas string) error {
		return r.Errorf(s.row, s.column, "%s has a %s, but %s on %s has a decimal %s; use one decimal mark and no thousands separator",
			text.Quote(s.cell), has, text.Quote(other.cell), r.Where(other.row), otherHas)
	}
	ambiguous := func(s *sample, has string) error {
		return r.Errorf(s.row, s.column, "%s is ambiguous: the %s may set off thousands or decimals; remove it, or add a fourth decimal", text.Quote(s.cell), has)
	}
	point, comma, maybePoint, maybeComma := first[text.Point], first[text.Comma], first[text.MaybePoint], first[text.MaybeComma]
	switch {
	case comma != nil && cmp.Or(point, maybePoint) != nil:
		return mixed(cmp.Or(point, maybePoint), comma, "point", "comma")
	case maybeComma != nil && point != nil:
		return mixed(maybeComma, point, "comma", "point")
	case maybeComma != nil && comma == nil:
		return ambiguous(maybeComma, "comma")
	case maybePoint != nil && point == nil && r.Semicolons:
		// Semicolons come from places where the point sets off thousands.
		return ambiguous(maybePoint, "point")
	}
	return nil
}
