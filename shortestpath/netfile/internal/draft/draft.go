// Package draft holds a network while the readers of the formats fill it in.
package draft

import (
	"fmt"
	"slices"
	"strings"

	"github.com/robustmoco/robustmoco/internal/input/memory"
	"github.com/robustmoco/robustmoco/internal/input/table"
	"github.com/robustmoco/robustmoco/internal/input/text"
	"github.com/robustmoco/robustmoco/shortestpath/netfile/internal/geo"
	"github.com/robustmoco/robustmoco/shortestpath/netfile/internal/roads"
)

// MaxObjectives is the most objectives that a network may have.
const MaxObjectives = 64

// OpenStreetMap is the credit that its licence asks for.
const OpenStreetMap = "© OpenStreetMap contributors"

// A Request is what the readers need to know of the options.
type Request struct {
	Wanted               []string // the objectives to read, or nil for all
	Named                []string // more that must be read, if they are there
	Measured             []string // those whose costs may be missing
	Optional             []string // those of Wanted that need no column
	Mapping              table.Mapping
	Directed, Undirected bool
	Places               []string // that must become nodes
	Profile              *roads.Profile
	IgnoreTags           bool
	MaxLinks             int
	Memory               *memory.Guard
}

// Wants reports whether an objective is to be read, if it is there.
func (r *Request) Wants(name string) bool {
	return r.Wanted == nil || slices.ContainsFunc(r.Wanted, func(w string) bool { return table.ParseHeading(w).Name == name })
}

// A Network is what has been read so far.
type Network struct {
	Request
	Nodes    []Node
	ByName   Names
	System   geo.System
	Credit   string
	Warnings []string
	Unused   []string // columns of numbers
	Tagged   bool     // whether the links follow the tags of OpenStreetMap
	Turns    [][]Arc  // those that are banned

	// These go by link.
	From, To   []int32
	Directions []Direction // nil if all are Forward
	Costs      []Costs
	IDs        *Texts          // the file's own, or nil
	Streets    *Texts          // or nil
	Local      []Direction     // those that are for destination traffic; may be nil
	Barred     [][2]roads.Rule // why directions are closed, if tags tell
	Shares     []float64       // of its row in the file; may be nil
	PartOf     []int32         // for the last links, which lead to places along others, those others
	Shapes     Shapes
	ShapeKeys  *Texts // GMNS's geometry_id, or nil
	ShapeFlags *Texts // and its dir_flag
	Unmeasured Unmeasured

	// These are set if the links were cut from lines.
	Survey *Survey
	Inner  func(name string) (geo.Point, bool) // finds a place that is a bend of a link
	NameAt func(point int) string

	Beside map[int32]int32 // for a node at a place along a link, a node of that link

	mercator bool    // whether a file is in Web Mercator
	byNumber []int32 // ID + 1 of the nodes named by small numbers: a cache of ByName
}

// A Node is a place in a network.
type Node struct {
	Name string
	geo.Point
	ID               int32
	Placed, Terminal bool
}

// Warnf adds a warning about a file.
func (d *Network) Warnf(file string, format string, args ...any) {
	d.Warnings = append(d.Warnings, file+": "+fmt.Sprintf(format, args...))
}

// CheckCount fails if n objectives are too many.
func CheckCount(n int) error {
	if n > MaxObjectives {
		return text.Invalidf("%d objectives are more than the limit of %d", n, MaxObjectives)
	}
	return nil
}

// Node returns the ID of the node named in cell, which it adds if it is new.
// It fails if the name is empty.
func (d *Network) Node(cell []byte) (id int32, ok bool) {
	// The cache only grows with the links read, whatever numbers they hold.
	number, ok := text.Whole(cell)
	cached := ok && (cell[0] != '0' || len(cell) == 1) && number < 2*int64(len(d.From))+1<<16
	if cached && number < int64(len(d.byNumber)) && d.byNumber[number] > 0 {
		return d.byNumber[number] - 1, true
	}
	if id, ok = d.ByName[string(cell)]; !ok {
		name := text.CleanName(string(cell))
		if name == "" {
			return 0, false
		}
		if id, ok = d.ByName[name]; !ok {
			id = int32(len(d.Nodes))
			d.Nodes, d.ByName[name] = append(d.Nodes, Node{ID: id, Name: name}), id
		}
	}
	if cached {
		if missing := int(number) + 1 - len(d.byNumber); missing > 0 {
			d.byNumber = append(d.byNumber, make([]int32, missing)...)
		}
		d.byNumber[number] = id + 1
	}
	return id, true
}

// Names have the ID of each node.
type Names map[string]int32

// Find returns the ID of the node with a name, if there is one. Either side may
// write a whole number with ".0", as data frames do.
func (n Names) Find(name string) (id int32, ok bool) {
	name = text.CleanName(name)
	if id, ok = n[name]; ok {
		return id, true
	}
	if whole, cut := strings.CutSuffix(name, ".0"); cut {
		id, ok = n[whole]
	} else {
		id, ok = n[name+".0"]
	}
	return id, ok
}

// NumberedNode is Node for formats whose nodes are whole numbers.
func (d *Network) NumberedNode(f *text.Input, column string, cell []byte) (id int32, number int64, err error) {
	number, ok := text.Whole(cell)
	if !ok {
		return 0, 0, f.Errorf(column, "%s is not a node number", text.Quote(cell))
	}
	for len(cell) > 1 && cell[0] == '0' {
		cell = cell[1:]
	}
	id, _ = d.Node(cell)
	return id, number, nil
}

// AddLink adds a link, unless there are too many.
func (d *Network) AddLink(f *text.Input, from, to int32) error {
	if len(d.From) == d.MaxLinks {
		return d.TooManyLinks(f, f.Line)
	}
	d.From, d.To = append(d.From, from), append(d.To, to)
	return nil
}

// TooManyLinks returns the error for a line that passes MaxLinks.
func (d *Network) TooManyLinks(f *text.Input, line int) error {
	return f.ErrorAt(line, "", "there are more links than the limit of %d", d.MaxLinks)
}

// Pick returns the items with the wanted names, or all if wanted is nil.
func Pick[T any](items []T, names, wanted []string) ([]T, error) {
	if wanted == nil {
		return items, nil
	}
	picked := []T{}
	var taken []int
	for _, name := range wanted {
		i, err := text.FindObjective(name, names)
		if err != nil {
			return nil, err
		}
		if slices.Contains(taken, i) {
			return nil, text.Invalidf("the objective %s is named twice", text.Quote(name))
		}
		picked, taken = append(picked, items[i]), append(taken, i)
	}
	return picked, nil
}
