package label

import (
	"slices"

	"github.com/robustmoco/robustmoco/pareto"
	"github.com/robustmoco/robustmoco/shortestpath/internal/bound"
	"github.com/robustmoco/robustmoco/shortestpath/internal/buffer"
)

// A label is the running sums of a path. It is stored as one row: a header, in
// an approximate search each objective's slack and apexStore.place, and each resource's sums. A path of n arcs
// has no use for more than n deviations, so a resource has min(n, ranks) + 1 sums.
type label[T bound.Sum] struct {
	row   []T
	depth int   // the number of arcs, but no more than any resource has ranks
	sums  [][]T // by resource, within row
	slack []T   // by objective, within row
}

// The header of a row.
const (
	atDepth   = iota
	atChecked // how many permanent labels its node had when it was compared to them
	header
)

// A layout knows where the parts of a row are.
type layout[T bound.Sum] struct {
	*bound.Costs[T]
	deepest int // the most ranks of a resource
	least   int // the depth of the empty path: with shortcuts, one arc can bring all deviations
	slacks  int
}

func newLayout[T bound.Sum](c *bound.Costs[T], approximate bool) layout[T] {
	y := layout[T]{Costs: c}
	for _, l := range c.Resources {
		y.deepest = max(y.deepest, l.Ranks)
	}
	if slices.ContainsFunc(c.Resources, func(l bound.Resource[T]) bool { return len(l.MoreFirst) > 0 }) {
		y.least = y.deepest
	}
	if approximate {
		y.slacks = len(c.Objectives) + 1 // and the label's place among those that wait
	}
	return y
}

func (y *layout[T]) rowLength(depth int) int {
	n := header + y.slacks
	for i := range y.Resources {
		n += min(depth, y.Resources[i].Ranks) + 1
	}
	return n
}

// shape lays out l for a path of the given number of arcs. A label that another
// layout has shaped must first be given the depth -1.
func (y *layout[T]) shape(l *label[T], arcs int) {
	if depth := min(arcs, y.deepest); depth != l.depth {
		y.reshape(l, depth)
	}
}

func (y *layout[T]) reshape(l *label[T], depth int) {
	n := y.rowLength(depth)
	if cap(l.row) < n {
		l.row = make([]T, 2*n)
	}
	l.row, l.depth, l.sums = l.row[:n], depth, buffer.Resize(l.sums, len(y.Resources))
	l.row[atDepth] = T(depth)
	l.slack = l.row[header:][:y.slacks]
	rest := l.row[header+y.slacks:]
	for i := range y.Resources {
		n := min(depth, y.Resources[i].Ranks) + 1
		l.sums[i], rest = rest[:n], rest[n:]
	}
}

// empty sets l to the label of the path without arcs.
func (y *layout[T]) empty(l *label[T]) {
	y.shape(l, y.least)
	clear(l.row)
	l.row[atDepth] = T(y.least)
}

// read sets l to the label with which row starts.
func (y *layout[T]) read(l *label[T], row []T) {
	y.shape(l, int(row[atDepth]))
	copy(l.row, row)
}

// extend sets l to another label, continued along an arc.
func (y *layout[T]) extend(l, parent *label[T], arc int32) {
	y.shape(l, parent.depth+1)
	for i, sums := range l.sums {
		y.Resources[i].Extend(sums, parent.sums[i], arc)
	}
	for i := range l.slack {
		l.slack[i] = parent.slack[i]
	}
}

// covers reports whether no sum of the label in row exceeds that of l. No
// continuation then makes its worst case the larger one. Sums never fall with
// their rank, so beyond the shorter of two resources only the last sums matter.
func (y *layout[T]) covers(row []T, l *label[T]) bool {
	depth := int(row[atDepth])
	row = row[header+y.slacks:]
	for i, b := range l.sums {
		a := row[:min(depth, y.Resources[i].Ranks)+1]
		row = row[len(a):]
		n := min(len(a), len(b))
		if a[len(a)-1] > b[len(b)-1] || !pareto.Covers(a[:n], b[:n]) {
			return false
		}
	}
	return true
}
