// Package sheet reads a wide or a long table of observations.
package sheet

import (
	"bytes"
	"cmp"
	"fmt"
	"math"
	"runtime"
	"slices"

	"github.com/robustmoco/robustmoco/internal/input/table"
	"github.com/robustmoco/robustmoco/internal/input/text"
)

// A Key names an element.
type Key struct{ ID, From, To string }

// A Sheet is the observations of a file.
type Sheet struct {
	Times    int
	Warnings []string

	table   *table.Table
	numbers *table.Numbers
	keys    []Key
	series  [][]*block // by element; blocks are never copied, so they leave no garbage
	filled  int64      // how many cells are
}

type block [64]float64

// Read reads a table. In a long one, the column of values may be called wanted.
func Read(in *text.Input, wanted string) (*Sheet, error) {
	t, title, err := table.Open(in)
	if err != nil {
		return nil, err
	}
	s := &Sheet{table: t, numbers: t.NewNumbers()}
	if title {
		s.warnf("the text above the header on line %d is ignored", t.Line)
	}
	if l, long := findLayout(t.Names, wanted); long {
		err = s.readLong(l)
	} else {
		err = s.readWide()
	}
	if err = cmp.Or(err, t.Err(), s.numbers.Check()); err == nil && s.filled == 0 {
		err = t.ErrorAt(0, "", "there are no observations below the header")
	}
	if in.Legacy > 0 {
		s.warnf("line %d is not UTF-8 and is read as Windows-1252", in.Legacy)
	}
	return s, cmp.Or(err, s.checkSize(true))
}

func (s *Sheet) warnf(format string, args ...any) {
	s.Warnings = append(s.Warnings, s.table.Name+": "+fmt.Sprintf(format, args...))
}

// checkSize refuses a table that is nearly all gaps, and at the end one that will not fit.
func (s *Sheet) checkSize(final bool) error {
	cells := int64(len(s.keys)) * int64(s.Times)
	if cells > 1e7 && cells > 100*s.filled {
		return s.table.ErrorAt(0, "", "%d elements at %d times have observations in less than the limit of a hundredth of their cells; "+
			"round the times, so that the elements share them", len(s.keys), s.Times)
	}
	if final {
		if err := s.table.Limits.Memory.Check(8 * int(cells-s.filled)); err != nil {
			return s.table.Failure(err)
		}
	}
	return nil
}

// cell returns the place of an element's observation at a time.
func (s *Sheet) cell(element, time int) *float64 {
	blocks, b := &s.series[element], time/len(block{})
	if b >= len(*blocks) {
		*blocks = append(*blocks, make([]*block, b+1-len(*blocks))...)
	}
	if (*blocks)[b] == nil {
		(*blocks)[b] = new(block)
		for i := range (*blocks)[b] {
			(*blocks)[b][i] = math.NaN()
		}
	}
	return &(*blocks)[b][time%len(block{})]
}

// Take yields each element that has an observation with its values, and empties s.
func (s *Sheet) Take(yield func(Key, []float64) bool) {
	const often = 4 << 20 // cells, after which the blocks' memory is used again
	taken := 0
	for e, blocks := range s.series {
		if s.series[e] = nil; blocks == nil {
			continue
		}
		values := slices.Repeat([]float64{math.NaN()}, s.Times)
		for b, part := range blocks {
			if part != nil {
				copy(values[min(b*len(part), len(values)):], part[:])
			}
		}
		if !yield(s.keys[e], values) {
			return
		}
		if taken += s.Times; taken > often {
			taken = 0
			runtime.GC()
		}
	}
}

// label appends the cells of some columns to buf.
func (s *Sheet) label(buf []byte, columns []int) []byte {
	for _, c := range columns {
		buf = append(append(buf, s.table.Cells[c]...), 0)
	}
	return buf
}

// repeats counts the rows of some kind.
type repeats struct{ count, first int }

func (r *repeats) add(line int) { r.count, r.first = r.count+1, cmp.Or(r.first, line) }

func (r repeats) report(s *Sheet, what string) {
	if r.count > 0 {
		s.warnf("%s: %d, the first on line %d", what, r.count, r.first)
	}
}

// An index numbers labels. It first tries the label of the last row and the one after that.
type index struct {
	numbers map[string]int
	labels  []string
	last    int
}

func (x *index) find(label []byte) (number int, isNew bool) {
	for n := x.last; n < min(x.last+2, len(x.labels)); n++ {
		if x.labels[n] == string(label) {
			x.last = n
			return n, false
		}
	}
	number, known := x.numbers[string(label)]
	if !known {
		number, x.labels = len(x.labels), append(x.labels, string(label))
		x.numbers[x.labels[number]] = number
	}
	x.last = number
	return number, !known
}

func (s *Sheet) readLong(l layout) error {
	t := s.table
	if l.times == nil {
		return t.Errorf("", "the table has a row for each value, but no column called time or date to tell which belong together")
	}
	names, times := index{numbers: map[string]int{}}, index{numbers: map[string]int{}}
	elements := []int{} // by name, as several may be one
	byKey := map[Key]int{}
	var buf []byte
	var repeated repeats
	for t.NextRow() {
		buf = s.label(buf[:0], l.keys)
		name, newName := names.find(buf)
		if newName {
			key := Key{ID: text.CleanName(string(t.Cells[l.keys[0]]))}
			if len(l.keys) == 2 {
				key = Key{From: key.ID, To: text.CleanName(string(t.Cells[l.keys[1]]))}
			}
			if key.ID == "" && min(key.From, key.To) == "" {
				return t.CellError(l.keys[0], "the row does not name its element")
			}
			if _, known := byKey[key]; !known {
				byKey[key], s.keys, s.series = len(s.keys), append(s.keys, key), append(s.series, nil)
			}
			elements = append(elements, byKey[key])
		}
		if buf = s.label(buf[:0], l.times); len(buf) == len(l.times) {
			return t.CellError(l.times[0], "the row has no time")
		}
		time, newTime := times.find(buf)
		s.Times = len(times.labels)
		x, err := s.numbers.Parse(l.value)
		if err == nil && (newName || newTime) {
			err = s.checkSize(false)
		}
		if err != nil {
			return err
		} else if math.IsNaN(x) {
			continue
		}
		if cell := s.cell(elements[name], time); math.IsNaN(*cell) {
			*cell, s.filled = x, s.filled+1
		} else {
			repeated.add(t.Start)
		}
	}
	repeated.report(s, "repeated rows, for an element and a time that have a value already, are left out")
	return nil
}

func (s *Sheet) readWide() error {
	t := s.table
	var labels, columns []int
	byName := map[string]int{}
	for c, name := range t.Names {
		if isLabel(c, name) {
			labels = append(labels, c)
			continue
		} else if other, twice := byName[name]; twice && name != "" {
			return t.Errorf(name, "columns %d and %d have the same name", other+1, c+1)
		} else if name != "" {
			byName[name], columns, s.keys = c, append(columns, c), append(s.keys, Key{ID: name})
		}
	}
	s.series = make([][]*block, len(columns))
	faults, row := make([]error, len(columns)), make([]float64, len(columns)) // by element
	times := map[string]int{}
	var copies, repeated repeats
	for first := true; t.NextRow(); first = false {
		if first && !slices.ContainsFunc(t.Cells, func(cell []byte) bool { return bytes.ContainsAny(cell, "0123456789") }) && len(labels) > 0 {
			s.warnf("line %d has no digits, as a row of units has, and is left out", t.Start)
			continue
		}
		for e, c := range columns {
			x, err := s.numbers.Parse(c)
			// A column of words is no element, but a word among numbers is a mistake.
			if row[e], faults[e] = x, cmp.Or(faults[e], err); faults[e] != nil && (s.series[e] != nil || !math.IsNaN(x)) {
				return faults[e]
			}
		}
		label := s.label(nil, labels)
		if before, seen := times[string(label)]; !seen && text.Filled(bytes.Trim(label, "\x00")) {
			times[string(label)] = s.Times
		} else if seen && s.holds(before, row) {
			copies.add(t.Start)
			continue
		} else if seen {
			repeated.add(t.Start)
		}
		for e, x := range row {
			if !math.IsNaN(x) {
				*s.cell(e, s.Times), s.filled = x, s.filled+1
			}
		}
		s.Times++
		if err := s.checkSize(false); err != nil {
			return err
		}
	}
	for e, fault := range faults {
		if fault != nil && columns[e] > 0 {
			s.warnf("column %s holds no numbers and is left out", text.Quote(s.keys[e].ID))
		}
	}
	if s.filled == 0 {
		return cmp.Or(faults...)
	}
	copies.report(s, "repeated rows, with the time and the values of an earlier one, are left out")
	repeated.report(s, "rows with a repeated time but other values count as times of their own")
	return nil
}

// holds reports whether the observations at a time are those of a row.
func (s *Sheet) holds(time int, row []float64) bool {
	for e, x := range row {
		old := math.NaN()
		if s.series[e] != nil {
			old = *s.cell(e, time)
		}
		if old != x && !(math.IsNaN(old) && math.IsNaN(x)) {
			return false
		}
	}
	return true
}
