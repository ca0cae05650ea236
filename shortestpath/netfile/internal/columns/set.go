// Package columns turns the attributes of links into objectives, directions, IDs
// and shapes. They may be the columns of a table, or the properties in GeoJSON
// or GraphML.
package columns

import (
	"cmp"
	"slices"
	"strings"

	"github.com/robustmoco/robustmoco/internal/input/table"
	"github.com/robustmoco/robustmoco/internal/input/text"
	"github.com/robustmoco/robustmoco/shortestpath/netfile/internal/draft"
	"github.com/robustmoco/robustmoco/shortestpath/netfile/internal/geo"
	"github.com/robustmoco/robustmoco/shortestpath/netfile/internal/roads"
)

// A Set collects the attributes of a file's links, row by row.
type Set struct {
	table.Rows
	// Strict makes it an error for a column of numbers to be unfit as an
	// objective. It is for tables that were written for this package; a tool's
	// export is full of such columns.
	Strict bool
	// Default is the direction of a link if no column tells.
	Default draft.Direction
	// Declared is set if the format has given d.Directions, so that no column may.
	Declared bool
	// Unsigned is set if the columns of the ends tell no direction.
	Unsigned bool
	// Ends are the columns that have named the nodes, if they are in the set.
	Ends [2]*Column

	d          *draft.Network
	in         *text.Input
	all        []*Column
	byName     map[string]*Column
	objectives []*objective
	shape      *Column
	directions *draft.Texts // the cells that gave them, if any
	BadShapes  []int        // rows
	tagging
}

// A Column is one attribute.
type Column struct {
	table.Heading
	role
	numbers         *table.Column // nil if it cannot matter as a cost
	values          []float64     // taken from numbers
	uses            int           // how often values have been handed out
	cells           *draft.Texts  // nil if it cannot matter as text
	tag             bool          // whether it may hold tags of OpenStreetMap
	filled, numeric bool          // whether it has a value, and whether the first is a number
}

// NewSet returns a set for the links of in, which are one-way by default.
func NewSet(d *draft.Network, in *text.Input) *Set {
	return &Set{Rows: table.Rows{File: in.Name}, Default: draft.Forward, d: d, in: in, byName: map[string]*Column{}}
}

// Add returns the column with a heading, which it adds if the name is new.
func (s *Set) Add(h table.Heading) (*Column, error) {
	if c := s.byName[h.Name]; c != nil {
		return c, nil
	}
	if len(s.all) == table.MaxColumns {
		return nil, s.in.Errorf("", "the links have more than the limit of %d attributes", table.MaxColumns)
	}
	c := &Column{Heading: h, role: roleOf(h.Name), tag: !s.d.IgnoreTags && (roads.IsKey(h.Name) || roads.IsBundle(h.Name))}
	wanted := func(name string) bool {
		name = table.ParseHeading(name).Name
		return roleOf(name).base == c.base || name == "file_"+h.Name
	}
	if s.d.Wanted == nil || slices.ContainsFunc(s.d.Wanted, wanted) || c.side == reverse || h.Name == "cost" || h.Name == "length" && s.d.Wants("time") {
		c.numbers = &table.Column{Rows: &s.Rows, Name: h.Name}
	}
	if slices.Contains(slices.Concat(directionNames, idNames, streetNames, []string{"dir_flag", "geometry_id", "link_type", "facility_type"}), h.Name) {
		c.cells = new(draft.Texts)
	}
	s.all, s.byName[h.Name] = append(s.all, c), c
	return c, nil
}

// Named is Add for a heading as the file has it, in a format without a header.
func (s *Set) Named(heading string) (*Column, error) {
	links, _ := s.d.Mapping.Split()
	h, rename := links.Apply(table.ParseHeading(heading), 0)
	if rename != nil {
		rename.Used = true
	}
	return s.Add(h)
}

// UseShapes reads the first column of geometry, if there is one, as WKT.
func (s *Set) UseShapes() {
	if s.shape == nil {
		s.shape = s.first(table.ShapeNames...)
	}
}

// Put takes a cell of the current row.
func (s *Set) Put(c *Column, cell []byte) {
	if !c.filled && !table.Missing(cell) {
		c.filled, c.numeric = true, text.Numeric.Match(cell)
	}
	if c.numbers != nil {
		c.numbers.Add(cell)
	}
	if c.cells != nil {
		c.cells.Put(s.Len()-1, cell)
	}
	if c.tag {
		s.putTag(c, cell)
	}
	if c == s.shape && !table.Missing(cell) {
		shapes := &s.d.Shapes
		points, kind, system, ok := geo.AppendShape(shapes.Points, cell)
		s.d.Declare(system)
		if start := len(shapes.Points); kind == geo.Lines {
			shapes.Points = points
			shapes.Put(s.Len()-1, start)
		} else if !ok || kind != geo.NoShape {
			s.BadShapes = append(s.BadShapes, s.Len()-1)
		}
	}
}

// Derive adds a column of values that are computed from geometry. One of the
// file with that name is called file_NAME from now on.
func (s *Set) Derive(h table.Heading, values []float64) {
	if c := s.byName[h.Name]; c != nil {
		if s.d.Wants(h.Name) {
			s.warnf("%s is measured along the geometry; the file's own is called %s", text.Quote(h.Name), text.Quote("file_"+h.Name))
		}
		c.Name, c.role = "file_"+h.Name, role{base: "file_" + h.Name, displaced: true}
		s.byName[c.Name] = c
	}
	c := &Column{Heading: h, role: role{base: h.Name, derived: true}, values: values}
	s.all, s.byName[h.Name] = slices.Insert(s.all, 0, c), c
}

// Finish gives the network its costs, directions and IDs. The ends of the rows
// tell whether the file lists both directions of a road.
func (s *Set) Finish(from, to []int32) error {
	links, _ := s.d.Mapping.Split()
	if err := links.Check(s.in, s.Names()); err != nil {
		return err
	}
	if s.endRow(); s.tagged() {
		s.padRoads(s.Len())
	}
	if err := cmp.Or(s.addTimes(), s.Plan()); err != nil {
		return err
	}
	if err := s.d.Memory.Check(s.Len() * 32); err != nil {
		return s.in.Failure(err)
	}
	s.setDirections(from, to)
	if err := s.setCosts(); err != nil {
		return err
	}
	for _, name := range idNames {
		if c := s.byName[name]; c != nil && !c.cells.Empty() && (s.d.IDs == nil || c.Was != "") {
			s.d.IDs = c.cells
		}
	}
	for _, name := range slices.Backward(streetNames) {
		if c := s.byName[name]; c != nil && !c.cells.Empty() && (!c.numeric || s.tagged()) {
			s.d.Streets = c.cells
		}
	}
	s.markCentroids()
	s.d.ShapeKeys, s.d.ShapeFlags = s.cells("geometry_id"), s.cells("dir_flag")
	if len(s.BadShapes) > 0 && (!s.Strict || len(s.d.Shapes.Points) > 0) {
		s.warnf("geometry that is not a line in WKT or WKB is ignored: %d cells, the first on %s", len(s.BadShapes), s.Where(s.BadShapes[0]))
	}
	if c := s.first("allowed_uses", "modes"); c != nil && !s.Strict {
		s.warnf("column %s is not applied: every link is used, whatever its modes", text.Quote(c.Name))
	}
	return nil
}

// FindEnds returns the columns that may name the nodes of a link, or two nils.
func (s *Set) FindEnds() [2]*Column {
	if ends := table.FindEnds(s.Names()); ends.From >= 0 {
		return [2]*Column{s.all[ends.From], s.all[ends.To]}
	}
	return [2]*Column{}
}

// HasDirections reports whether a column has given them.
func (s *Set) HasDirections() bool { return s.directions != nil }

// first returns the first of the named columns that exists, or nil.
func (s *Set) first(names ...string) *Column {
	for _, name := range names {
		if c := s.byName[name]; c != nil {
			return c
		}
	}
	return nil
}

func (s *Set) cells(name string) *draft.Texts {
	if c := s.byName[name]; c != nil {
		return c.cells
	}
	return nil
}

// Names returns those of the columns.
func (s *Set) Names() (names []string) {
	for _, c := range s.all {
		names = append(names, c.Name)
	}
	return names
}

func (s *Set) warnf(format string, args ...any) { s.d.Warnf(s.File, format, args...) }

// take returns the column's value in each row, with NaN for none.
func (c *Column) take() []float64 {
	if c.values == nil {
		c.values = c.numbers.Take()
	}
	return c.values
}

// quoteAll lists names for a message.
func quoteAll(names []string) string {
	const most = 12
	var quoted []string
	for _, name := range names[:min(len(names), most)] {
		quoted = append(quoted, text.Quote(name))
	}
	if len(names) > most {
		quoted = append(quoted, "…")
	}
	return strings.Join(quoted, ", ")
}
