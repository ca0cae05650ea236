package draft

import (
	"math"
	"slices"

	"github.com/robustmoco/robustmoco/shortestpath/netfile/internal/roads"
)

// A Survey is all the roads of a file, also the closed ones, as steps between vertices.
type Survey struct {
	Vertices int
	Vertex   func(node int32) int32
	Steps    func(step func(a, b int32, rules roads.Rule))
}

// Rules returns those that close a row's directions, or make them local.
func (d *Network) Rules(row int) (rules [2]roads.Rule) {
	for i, way := range []Direction{Forward, Backward} {
		if row < len(d.Barred) {
			rules[i] = d.Barred[row][i]
		}
		switch open := d.Direction(row); {
		case open&way != 0 || d.Undirected && open != Closed:
			if rules[i] = 0; d.Local != nil && d.Local[row]&way != 0 {
				rules[i] = roads.Destination
			}
		case rules[i] != 0:
		case open == Closed:
			rules[i] = roads.Access
		default:
			rules[i] = roads.OneWay
		}
	}
	return rules
}

// Obstacles returns the rules that a route would have to break. It takes one that breaks
// few, and that rather passes a sign than drives the wrong way or on a closed road.
func (d *Network) Obstacles(from, to int32) roads.Rule {
	s := d.Survey
	if s == nil {
		s = &Survey{len(d.Nodes), func(node int32) int32 { return node }, func(step func(a, b int32, rules roads.Rule)) {
			for link, a := range d.From {
				rules := d.Rules(link)
				for i, ends := range [][2]int32{{a, d.To[link]}, {d.To[link], a}} {
					if d.Nodes[ends[0]].Terminal && ends[0] != from {
						rules[i] |= roads.Centroid
					}
					step(ends[0], ends[1], rules[i])
				}
			}
		}}
	}
	type step struct {
		to    int32
		rules roads.Rule
	}
	steps := make([][]step, s.Vertices)
	s.Steps(func(a, b int32, rules roads.Rule) { steps[a] = append(steps[a], step{b, rules}) })
	from, to = s.Vertex(from), s.Vertex(to)
	guilt, broken := slices.Repeat([]int64{math.MaxInt64}, s.Vertices), make([]roads.Rule, s.Vertices)
	guilt[from] = 0
	// Rounds of search on the steps that break no rule, each from where one more is broken.
	for next := []int32{from}; len(next) > 0; {
		stack := next
		for next = nil; len(stack) > 0; {
			v := stack[len(stack)-1]
			stack = stack[:len(stack)-1]
			for _, e := range steps[v] {
				g := guilt[v]
				for i, kind := range []roads.Rule{roads.Destination, ^roads.Destination, roads.OneWay | roads.Access} {
					if e.rules&kind != 0 {
						g += 1 << (16 * i)
					}
				}
				if g >= guilt[e.to] {
					continue
				}
				if guilt[e.to], broken[e.to] = g, broken[v]|e.rules; e.rules == 0 {
					stack = append(stack, e.to)
				} else {
					next = append(next, e.to)
				}
			}
		}
		slices.SortFunc(next, func(v, w int32) int { return int(min(max(guilt[w]-guilt[v], -1), 1)) })
	}
	switch rules := broken[to]; {
	case rules&^roads.Destination != 0:
		return rules &^ roads.Destination
	case guilt[to] == 0 && len(d.Turns) > 0:
		return roads.Turn
	default:
		return rules
	}
}
