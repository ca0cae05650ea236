package lines

import (
	"strings"

	"github.com/robustmoco/robustmoco/internal/input/text"
	"github.com/robustmoco/robustmoco/shortestpath/netfile/internal/draft"
	"github.com/robustmoco/robustmoco/shortestpath/netfile/internal/geo"
	"github.com/robustmoco/robustmoco/shortestpath/netfile/internal/roads"
)

// Split turns the rows of d, which have shapes, costs and directions, into its
// nodes and links. A row's costs are shared among its links by their length.
// It returns the first link of each row, and the number of links.
func Split(d *draft.Network, in *text.Input, v *Vertices) (first []int32, err error) {
	rows := *d
	isNode, at := junctions(&rows, v)
	d.Directions, d.Local, d.Barred, d.Shapes.Spans, d.ShapeFlags = []draft.Direction{}, nil, nil, nil, nil
	d.IDs, d.Streets, d.Costs = new(draft.Texts), new(draft.Texts), make([]draft.Costs, len(rows.Costs))
	for i, c := range rows.Costs {
		if d.Costs[i] = c; c.Back != nil {
			d.Costs[i].Back = new(draft.Values)
		}
		d.Costs[i].Values = draft.Values{}
	}
	nodes, vertices := make([]int32, v.Count), []int32{} // by vertex, ID + 1, and the other way round
	d.NameAt = func(point int) string { return v.Name(v.Of[point], d.Shapes.Points[point]) }
	node := func(point int) int32 {
		vertex := v.Of[point]
		if nodes[vertex] == 0 {
			id, _ := d.Node([]byte(d.NameAt(point)))
			n := &d.Nodes[id]
			n.Point, n.Placed, n.Terminal = d.Shapes.Points[point], true, v.Stops[vertex] != 0
			nodes[vertex], vertices = id+1, append(vertices[:min(int(id), len(vertices))], vertex)
		}
		return nodes[vertex] - 1
	}
	for row, span := range rows.Shapes.Spans {
		if first = append(first, int32(len(d.From))); rows.Direction(row) == draft.Closed {
			continue
		}
		whole, before, along := d.System.Length(rows.Shapes.Of(row)), 0.0, 0.0
		for start, i := span.Start, span.Start+1; i < span.End; i++ {
			if v.Of[i] < 0 || v.Of[i-1] < 0 {
				start = i
				continue
			}
			if along += d.System.Distance(d.Shapes.Points[i-1], d.Shapes.Points[i]); !isNode[v.Of[i]] || v.Of[i] == v.Of[i-1] {
				continue
			}
			if link := len(d.From); link == d.MaxLinks {
				return nil, d.TooManyLinks(in, 0)
			} else if link%1024 == 0 {
				if err := d.Memory.Check(0); err != nil {
					return nil, in.Failure(err)
				}
			}
			d.From, d.To, d.Shapes.Spans = append(d.From, node(start)), append(d.To, node(i)), append(d.Shapes.Spans, draft.Span{Start: start, End: i + 1})
			if whole > 0 {
				d.AddPart(&rows, row, before/whole, along/whole)
			} else {
				d.AddPart(&rows, row, 0, 1)
			}
			start, before = i, along
		}
	}
	inner := map[string]geo.Point{}
	for _, place := range d.Places {
		if vertex, ok := v.Find(place); ok && at[vertex] < 0 { // it has only closed roads, which may be why there is no route
			node(int(^at[vertex]))
		} else if ok {
			inner[place] = d.Shapes.Points[at[vertex]]
		}
	}
	if len(d.From) == 0 && len(d.Nodes) == 0 {
		var rules roads.Rule
		for _, sides := range rows.Barred {
			rules |= sides[0] & sides[1]
		}
		if rules != 0 {
			return nil, in.ErrorAt(0, "", "no road is open: each has %s", strings.Join(rules.Names(), " or "))
		}
		return nil, in.ErrorAt(0, "", "no line is open and has two different points")
	}
	d.Inner = func(name string) (p geo.Point, ok bool) { p, ok = inner[name]; return p, ok }
	d.Survey = survey(&rows, v, func(node int32) int32 {
		if int(node) >= len(vertices) {
			node = d.Beside[node]
		}
		return vertices[node]
	})
	if d.IDs.Empty() {
		d.IDs = nil
	}
	return append(first, int32(len(d.From))), nil
}

// junctions tells for each vertex whether it must be a node: whether open lines end there, or
// meet and part. Lines that only share a bend, as a street saved in both directions does, do
// neither. It also returns a point of each vertex, as ^point if no open line has it.
func junctions(d *draft.Network, v *Vertices) (isNode []bool, at []int32) {
	isNode, at = make([]bool, v.Count), make([]int32, v.Count)
	seen, sides := make([]bool, v.Count), make([][2]int32, v.Count)
	for row, span := range d.Shapes.Spans {
		for i := span.Start; i < span.End; i++ {
			vertex, next := v.Of[i], i+1
			if vertex < 0 || i > span.Start && v.Of[i-1] == vertex {
				continue
			} else if d.Direction(row) == draft.Closed {
				if !seen[vertex] {
					at[vertex] = ^int32(i)
				}
				continue
			}
			for next < span.End && v.Of[next] == vertex {
				next++
			}
			if _, kept := v.Stops[vertex]; kept || i == span.Start || next == span.End || min(v.Of[i-1], v.Of[next]) < 0 {
				isNode[vertex] = true
			} else {
				own := [2]int32{min(v.Of[i-1], v.Of[next]), max(v.Of[i-1], v.Of[next])}
				isNode[vertex], sides[vertex] = isNode[vertex] || seen[vertex] && sides[vertex] != own, own
			}
			seen[vertex], at[vertex] = true, int32(i)
		}
	}
	return isNode, at
}

func survey(rows *draft.Network, v *Vertices, vertex func(node int32) int32) *draft.Survey {
	rows.Costs, rows.IDs, rows.Streets, v.Find = nil, nil, nil, nil // they hold much that is no longer needed
	return &draft.Survey{Vertices: v.Count, Vertex: vertex, Steps: func(step func(a, b int32, rules roads.Rule)) {
		for row, span := range rows.Shapes.Spans {
			rules := rows.Rules(row)
			for i := span.Start + 1; i < span.End; i++ {
				if a, b := v.Of[i-1], v.Of[i]; min(a, b) >= 0 {
					step(a, b, rules[0]|v.Stops[b])
					step(b, a, rules[1]|v.Stops[a])
				}
			}
		}
	}}
}
