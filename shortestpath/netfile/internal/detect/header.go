package detect

import (
	"bytes"
	"fmt"
	"slices"
	"strings"

	"github.com/robustmoco/robustmoco/internal/input/table"
	"github.com/robustmoco/robustmoco/internal/input/text"
	"github.com/robustmoco/robustmoco/shortestpath/netfile/internal/geo"
)

func isNumber(cell []byte) bool { return text.Filled(cell) && text.Numeric.Match(cell) }

func hasNumber(line []byte, separator byte) bool {
	cells := table.SplitLine(line, separator)
	return cells == nil || slices.ContainsFunc(cells, isNumber)
}

// isHeader reports whether a line after the current one could be a header. With
// plain set, ends such as "A,B" do not count, as those may as well be a row.
func (f *File) isHeader(line []byte, plain bool) bool {
	other := File{Table: table.Table{Input: &text.Input{Text: line}}, Request: f.Request, separators: f.separators, alone: true}
	return other.readHeader() && !(plain && other.Format == LinkTable && !table.FindEnds(other.Names).Plain)
}

// nextRow returns the next line that is no comment, or nil.
func (f *File) nextRow() []byte {
	if !f.alone {
		for line := range f.Following {
			if !commentLine.Match(line) {
				return line
			}
		}
	}
	return nil
}

// name sets the headings of the table, with the columns that a mapping renames.
func (f *File) name(headings []table.Heading, m table.Mapping) []string {
	f.Headings, f.Names, f.renames = f.Headings[:0], f.Names[:0], f.renames[:0]
	for i, h := range headings {
		h, rename := m.Apply(h, i+1)
		if f.Headings, f.Names = append(f.Headings, h), append(f.Names, h.Name); rename != nil {
			f.renames = append(f.renames, rename)
		}
	}
	return f.Names
}

func parseHeadings(cells [][]byte) (headings []table.Heading) {
	for _, cell := range cells[:min(len(cells), table.MaxColumns+1)] {
		headings = append(headings, table.ParseHeading(string(cell)))
	}
	if first := &headings[0].Name; strings.HasPrefix(*first, "#") && strings.TrimLeft(*first, "#_") != "" {
		*first = strings.TrimLeft(*first, "#_") // the header is written as a comment
	}
	return headings
}

// readHeader reports whether the current line, cut at one of the separators, is
// the header of a table. If so it sets the table up.
func (f *File) readHeader() bool {
	if text.Trim(f.Text)[0] == '~' && len(f.Metadata) > 0 {
		return false
	}
	for _, f.Separator = range f.separators {
		cells := table.SplitLine(f.Text, f.Separator)
		if f.Separator == ' ' && len(cells) > 0 && string(cells[0]) == "#" {
			cells = cells[1:]
		}
		if len(cells) == 0 {
			continue
		}
		if last := cells[len(cells)-1]; f.Separator == '\t' && bytes.HasSuffix(last, []byte(";")) {
			continue // TNTP's closing semicolon, which the pass for spaces takes off
		}
		var ok bool
		if f.Format, ok = f.classify(cells); ok {
			return true
		}
	}
	f.Names = nil
	return false
}

// classify tells the kind of table that has the cells as its header.
func (f *File) classify(cells [][]byte) (format Format, ok bool) {
	headings := parseHeadings(cells)
	linkMapping, pointMapping := f.Mapping.Split()
	spaced, numbers := f.Separator == ' ', slices.ContainsFunc(cells, isNumber)
	if (spaced || f.Separator == '\t') && isFlowHeader(f.name(headings, nil)) && !f.Population {
		return TNTPFlow, true
	}
	// Any line splits at spaces, so the row below must fit.
	fits := func() bool {
		row := table.SplitLine(f.nextRow(), ' ')
		return !spaced || len(row) == len(cells) && slices.ContainsFunc(row, isNumber)
	}
	holds := func(word string) bool {
		return bytes.Contains(bytes.ToUpper(f.nextRow()), []byte(word)) || slices.ContainsFunc(table.SplitLine(f.nextRow(), f.Separator), func(cell []byte) bool {
			_, kind, _, _ := geo.AppendShape(nil, cell)
			return kind == geo.KindOf(word)
		})
	}
	isPoints := func() bool {
		l := table.FindLayout(f.name(headings, pointMapping))
		return (l.Node >= 0 || f.Population) && !(numbers && len(f.renames) > 0) &&
			(min(l.X, l.Y) >= 0 && (len(cells) == 3 || fits()) || l.Shape >= 0 && !spaced && (f.Population || holds("POINT")))
	}
	if f.Population {
		return NodeTable, isPoints()
	}
	if f.byPosition() || f.HaveLinks {
		linkMapping = nil
	}
	ends := table.FindEnds(f.name(headings, linkMapping))
	switch {
	case ends.Plain && (!spaced || max(ends.From, ends.To) < 2 && fits()):
		return LinkTable, true
	case !(f.byPosition() && f.Last) && isPoints():
		return NodeTable, true
	case f.byPosition() && !f.HaveLinks && !slices.Contains(f.name(headings, nil), "dataset_name"), numbers:
		return 0, false
	}
	names := f.name(headings, linkMapping)
	switch shape := text.FirstOf(names, table.ShapeNames...) >= 0 && !spaced; {
	case ends.From >= 0 && fits():
		return LinkTable, true
	case shape && slices.Contains(names, "geometry_id"):
		return ShapeTable, true
	case shape && holds("LINESTRING"):
		return LinkTable, true
	}
	return Config, slices.Contains(names, "dataset_name") || slices.Contains(names, "long_length")
}

func isFlowHeader(names []string) bool {
	return slices.Equal(names, []string{"from", "to", "volume", "cost"}) ||
		slices.Equal(names, []string{"tail", "head", "volume", "cost"})
}

// byPosition reports whether the mapping counts the column of a link's end.
func (r Request) byPosition() bool {
	return slices.ContainsFunc(r.Mapping, func(m *table.Rename) bool { return m.Position > 0 && (m.To == "from" || m.To == "to") })
}

// readByPosition reports whether the current line begins a table whose columns
// the mapping counts: whether it has them all, and as many as the next line. It
// is a header unless it holds a number.
func (f *File) readByPosition() bool {
	links, mapping := f.Mapping.Split()
	if f.Format = NodeTable; f.byPosition() && !f.HaveLinks && !f.Population {
		f.Format, mapping = LinkTable, links
	} else if !slices.ContainsFunc(mapping, func(m *table.Rename) bool { return m.Position > 0 }) || !f.HaveLinks {
		return false
	}
	for _, f.Separator = range f.separators {
		cells, next := table.SplitLine(f.Text, f.Separator), f.nextRow()
		if len(cells) < 2 || next != nil && (len(table.SplitLine(next, f.Separator)) != len(cells) || !hasNumber(next, f.Separator)) {
			continue
		}
		headings, bare := parseHeadings(cells), slices.ContainsFunc(cells, isNumber)
		for i := range headings {
			if bare {
				headings[i] = table.Heading{Name: fmt.Sprint("column", i+1)}
			}
		}
		l := table.FindLayout(f.name(headings, mapping))
		if f.Format == LinkTable && table.FindEnds(f.Names).Plain || f.Format == NodeTable && min(l.X, l.Y) >= 0 && (l.Node >= 0 || f.Population) {
			if bare {
				f.Back()
			}
			return true
		}
	}
	return false
}

// readBareNodes reports whether the current line begins a TNTP node file without
// a header that is known: rows of a node's number and two more. If the line is
// such a row, it is read again.
func (f *File) readBareNodes() bool {
	isRow := func(line []byte) bool {
		cells := table.SplitLine(line, ' ')
		if len(cells) != 3 {
			return false
		}
		_, whole := text.Whole(cells[0])
		return whole && isNumber(cells[1]) && isNumber(cells[2])
	}
	if !isRow(f.Text) {
		return false
	}
	if !f.alone {
		for line := range f.Following {
			if !isRow(line) {
				return false
			}
		}
	}
	f.Format, f.Separator, f.Bare = NodeTable, ' ', true
	f.name([]table.Heading{{Name: "node"}, {Name: "x"}, {Name: "y"}}, nil)
	f.Back()
	return true
}

// accept refuses a header that is too wide or names a column twice.
func (f *File) accept() error {
	if len(f.Names) > table.MaxColumns {
		return f.Errorf("", "the header has more than the limit of %d columns", table.MaxColumns)
	}
	for i, name := range f.Names {
		if j := slices.Index(f.Names, name); name != "" && j < i {
			return f.Errorf(name, "columns %d and %d have the same name", j+1, i+1)
		}
	}
	for _, r := range f.renames {
		r.Used = true
	}
	return nil
}
