package network

import (
	"slices"

	"github.com/robustmoco/robustmoco/shortestpath/internal/buffer"
)

// Shortcuts are paths of a graph that serve as single links of a smaller one. The first are its
// own arcs, and each of the others joins two earlier ones.
//
// A shortcut has a row of costs: its reduced nominal cost in each objective, and then, for each
// objective in turn, its largest deviations in falling order. It has one for each of its arcs, as
// far as the objective's ranks go, and they may end in zeros.
type Shortcuts struct {
	Whole *Graph
	Ranks []int // by objective
	parts buffer.List[[2]int32]
	rows  buffer.List[row]
	slab  buffer.Slab[int64]
}

type row struct {
	ref   buffer.Ref
	depth int32 // its arcs, but no more than any objective has ranks
}

// NewShortcuts returns none. The arcs of whole are to be added first, in order.
func NewShortcuts(whole *Graph, ranks []int) *Shortcuts {
	s := &Shortcuts{Whole: whole, Ranks: ranks}
	s.slab.Reset(len(ranks) * (1 + slices.Max(ranks)))
	return s
}

// Add adds a shortcut with a row for so many arcs. It joins first and second, unless it is an arc.
func (s *Shortcuts) Add(first, second int32, costs []int64, arcs int) int32 {
	if s.rows.Len >= len(s.Whole.Head) {
		s.parts.Push([2]int32{first, second})
	}
	return s.rows.Push(row{s.slab.Push(costs, 0), int32(min(arcs, slices.Max(s.Ranks)))})
}

// Row returns a slice that starts with the row of a shortcut, and the number of arcs that it is for.
func (s *Shortcuts) Row(id int32) (costs []int64, arcs int) {
	r := s.rows.At(id)
	return s.slab.From(r.ref), int(r.depth)
}

// Costs returns those of a shortcut in one objective.
func (s *Shortcuts) Costs(id int32, objective int) (nominal int64, deviations []int64) {
	costs, arcs := s.Row(id)
	at := len(s.Ranks)
	for _, ranks := range s.Ranks[:objective] {
		at += min(ranks, arcs)
	}
	return costs[objective], costs[at:][:min(s.Ranks[objective], arcs)]
}

// Bytes returns the memory held.
func (s *Shortcuts) Bytes() int64 { return 8 * (int64(s.parts.Len+s.rows.Len) + s.slab.Used) }

// Full reports whether there is no room for more.
func (s *Shortcuts) Full() bool { return s.slab.Exhausted() || s.rows.Len > 1<<30 }

// Links replaces the shortcuts of a path by the links of the whole graph, without cycles.
func (s *Shortcuts) Links(path []int) []int {
	scratch := exits.Get()
	defer exits.Put(scratch)
	stack, arcs := (*scratch)[:0], int32(len(s.Whole.Head))
	for _, id := range slices.Backward(path) {
		stack = append(stack, int32(id))
	}
	for path = path[:0]; len(stack) > 0; {
		id := stack[len(stack)-1]
		for stack = stack[:len(stack)-1]; id >= arcs; {
			parts := s.parts.At(id - arcs)
			id, stack = parts[0], append(stack, parts[1])
		}
		path = append(path, int(id))
	}
	*scratch = stack
	return s.Whole.Links(path, true)
}
