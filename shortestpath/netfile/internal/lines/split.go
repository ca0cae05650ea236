package lines

import (
	"cmp"
	"math"

	"github.com/robustmoco/robustmoco/internal/decimal"
	"github.com/robustmoco/robustmoco/internal/input/text"
	"github.com/robustmoco/robustmoco/shortestpath/netfile/internal/draft"
	"github.com/robustmoco/robustmoco/shortestpath/netfile/internal/geo"
	"github.com/robustmoco/robustmoco/shortestpath/netfile/internal/locate"
)

// Split turns the rows of d, which have shapes, costs and directions, into its
// nodes and links. A row's costs are shared among its links by their length.
func Split(d *draft.Network, in *text.Input, v *Vertices) error {
	rows := *d
	isNode := junctions(&rows, v)
	d.Directions, d.Shapes.Spans, d.IDs, d.ShapeFlags = []draft.Direction{}, nil, new(draft.Texts), nil
	d.Costs = make([]draft.Costs, len(rows.Costs))
	for i, c := range rows.Costs {
		if d.Costs[i] = c; c.Back != nil {
			d.Costs[i].Back = new(draft.Values)
		}
		d.Costs[i].Values = draft.Values{}
	}
	nodes := make([]int32, v.Count) // by vertex, ID + 1
	node := func(point int) int32 {
		vertex, p := v.Of[point], d.Shapes.Points[point]
		if nodes[vertex] == 0 {
			id, _ := d.Node([]byte(v.Name(vertex, p)))
			d.Nodes[id].Point, d.Nodes[id].Placed, nodes[vertex] = p, true, id+1
		}
		return nodes[vertex] - 1
	}
	for row, span := range rows.Shapes.Spans {
		if rows.Direction(row) == draft.Closed {
			continue
		}
		id := rows.IDs.At(row)
		whole, before, along := d.System.Length(rows.Shapes.Of(row)), 0.0, 0.0
		for start, i := span.Start, span.Start+1; i < span.End; i++ {
			if v.Of[i] < 0 || v.Of[i-1] < 0 {
				start = i
				continue
			}
			if along += d.System.Distance(d.Shapes.Points[i-1], d.Shapes.Points[i]); !isNode[v.Of[i]] || v.Of[i] == v.Of[i-1] {
				continue
			}
			link := len(d.From)
			if link == d.MaxLinks {
				return d.TooManyLinks(in, 0)
			}
			if link%1024 == 0 {
				if err := d.Memory.Check(0); err != nil {
					return in.Failure(err)
				}
			}
			d.From, d.To, d.Directions = append(d.From, node(start)), append(d.To, node(i)), append(d.Directions, rows.Direction(row))
			d.Shapes.Spans = append(d.Shapes.Spans, draft.Span{Start: start, End: i + 1})
			d.IDs.Put(link, id[:min(len(id), longestID)])
			p := part{row: row, from: 0, to: 1}
			if whole > 0 {
				p.from, p.to = before/whole, along/whole
			}
			for k, c := range rows.Costs {
				if p.places = 0; c.Derived {
					p.places = places(d)
				}
				if p.add(&d.Costs[k].Values, &c.Values); c.Back != nil {
					p.add(d.Costs[k].Back, c.Back)
				}
			}
			start, before = i, along
		}
	}
	if len(d.From) == 0 {
		return in.ErrorAt(0, "", "no line is open and has two different points")
	}
	if d.IDs.Empty() {
		d.IDs = nil
	}
	return nil
}

// longestID bounds what is copied for each link of a line.
const longestID = 128

// junctions tells for each vertex whether it must be a node: whether lines end or
// meet there, or a route is to.
func junctions(d *draft.Network, v *Vertices) []bool {
	seen, isNode, at := make([]bool, v.Count), make([]bool, v.Count), make([]int, v.Count)
	for row, span := range d.Shapes.Spans {
		for i := span.Start; i < span.End && d.Direction(row) != draft.Closed; i++ {
			vertex := v.Of[i]
			if vertex < 0 {
				continue
			}
			first, last := i == span.Start || v.Of[i-1] < 0, i == span.End-1 || v.Of[i+1] < 0
			isNode[vertex] = isNode[vertex] || first || last || seen[vertex] && v.Of[i-1] != vertex
			seen[vertex], at[vertex] = true, i
		}
	}
	g := locate.Graph{
		Order: v.Count, Find: v.Find, System: d.System,
		Position: func(vertex int32) (geo.Point, bool) { return d.Shapes.Points[at[vertex]], seen[vertex] },
		Arcs: func(yield func(a, b int32) bool) {
			for row, span := range d.Shapes.Spans {
				way := d.Direction(row)
				if d.Undirected && way != draft.Closed {
					way = draft.Both
				}
				for i := span.Start + 1; i < span.End; i++ {
					a, b := v.Of[i-1], v.Of[i]
					if min(a, b) >= 0 && a != b && (way&draft.Forward != 0 && !yield(a, b) || way&draft.Backward != 0 && !yield(b, a)) {
						return
					}
				}
			}
		},
	}
	for _, end := range g.Ends(d.Origin, d.Destination) {
		if end.Node >= 0 { // an error shows when the place is looked up
			isNode[end.Node] = true
		}
	}
	return isNode
}

// A part is the stretch of a row between two shares of its length.
type part struct {
	row      int
	from, to float64
	places   int // of its values, or 0 for three more than the row's
}

// add appends the part's share of a row's values.
func (p part) add(links, rows *draft.Values) {
	links.Nominal = append(links.Nominal, p.of(rows.Nominal[p.row]))
	if rows.Deviation != nil {
		links.Deviation = append(links.Deviation, p.of(rows.Deviation[p.row]))
	}
}

// of rounds the running total, so that the parts of x add up to it.
func (p part) of(x float64) float64 {
	if x == 0 || math.IsNaN(x) || p.from == 0 && p.to == 1 && p.places == 0 {
		return x
	}
	const digits = 11 // leave room for the sums
	n := cmp.Or(p.places, max(0, min(decimal.Places(x)+3, digits-int(math.Log10(math.Abs(x))))))
	return text.Round(text.Round(x*p.to, n)-text.Round(x*p.from, n), n)
}
