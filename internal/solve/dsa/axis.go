// Package dsa holds the algorithms that work through an oracle: the
// deterministic subproblems algorithm (DSA), on the paper's grid and on boxes of
// it, and the bottleneck approach.
//
// A set's worst case is the least, over thresholds θ, of
//
//	Γθ + the sum over its elements of c + max(0, d-θ),
//
// and the set's own threshold, where the least is reached, is its Γ-th largest
// deviation. For a fixed θ per objective this is a deterministic problem.
package dsa

import (
	"cmp"
	"math"
	"slices"

	"github.com/robustmoco/robustmoco/internal/model"
)

// An Enhancement is a set of the paper's ways to solve fewer subproblems.
type Enhancement uint

// The enhancements, with the values of their names in package robust.
const (
	ReducedThresholds Enhancement = 1 << iota
	SolutionChecking
	CommonOrder
)

// A grid is the subproblems: one for each choice of a level on every axis.
type grid struct {
	objectives []model.Objective
	axes       []axis
	axisOf     []int     // by objective
	thresholds [][]int64 // by objective and level, falling
}

// An axis is a group of objectives whose thresholds move together.
type axis struct {
	members []int
	levels  int
}

// A span is the levels from first to last of one axis.
type span struct{ first, last int }

func newGrid(objectives []model.Objective, disabled Enhancement) *grid {
	g := &grid{
		objectives: objectives,
		axisOf:     make([]int, len(objectives)),
		thresholds: make([][]int64, len(objectives)),
	}
	for i := range objectives {
		a := -1
		if disabled&CommonOrder == 0 {
			a = slices.IndexFunc(g.axes, func(a axis) bool { return g.fits(a, i) })
		}
		if a < 0 {
			a, g.axes = len(g.axes), append(g.axes, axis{})
		}
		g.axes[a].members = append(g.axes[a].members, i)
		g.axisOf[i] = a
	}
	for a := range g.axes {
		g.setLevels(&g.axes[a], disabled&ReducedThresholds == 0)
	}
	return g
}

// fits reports whether objective i may join the axis: the paper's (partial)
// objective-independent element order. With one Γ and one order of the
// elements, a set's own thresholds all belong to the same element.
func (g *grid) fits(a axis, i int) bool {
	o := &g.objectives[i]
	for _, m := range a.members {
		other := &g.objectives[m]
		if !o.SharesThresholds(&other.Budget) || o.Gamma > 0 && !sameOrder(o.Deviation, other.Deviation) {
			return false
		}
	}
	return true
}

// sameOrder reports whether no two elements are ordered one way by x and the
// opposite way by y.
func sameOrder(x, y []int64) bool {
	for e := 1; e < len(x); e++ {
		if cmp.Compare(x[e-1], x[e])*cmp.Compare(y[e-1], y[e]) < 0 {
			return false // the usual case, found without sorting
		}
	}
	pairs := make([][2]int64, len(x))
	for e := range pairs {
		pairs[e] = [2]int64{x[e], y[e]}
	}
	slices.SortFunc(pairs, func(a, b [2]int64) int { return slices.Compare(a[:], b[:]) })
	return slices.IsSortedFunc(pairs, func(a, b [2]int64) int { return cmp.Compare(a[1], b[1]) })
}

// setLevels chooses the thresholds of the axis' members.
func (g *grid) setLevels(a *axis, reduce bool) {
	budget := &g.objectives[a.members[0]].Budget
	// As the members share an order, sorting each alone keeps elements aligned.
	sorted := make([][]int64, len(a.members))
	for m, i := range a.members {
		if d := g.objectives[i].Deviation; reduce && budget.Gamma == 0 && len(d) > 0 {
			sorted[m] = []int64{slices.Max(d)} // one threshold that nothing passes
		} else {
			sorted[m] = append(slices.Clone(d), 0)
			slices.Sort(sorted[m])
			slices.Reverse(sorted[m])
		}
	}
	positions := indexSet(sorted, budget, reduce)
	for m, i := range a.members {
		for _, l := range positions {
			g.thresholds[i] = append(g.thresholds[i], sorted[m][l])
		}
		g.thresholds[i] = budget.Thresholds(g.thresholds[i])
		a.levels = len(g.thresholds[i])
	}
}

// indexSet returns the paper's set L, counted from 0: the positions in the
// sorted deviations that serve as thresholds.
//
// A set's own threshold is at position ⌈Γ⌉-1 or later. For a whole Γ the next
// position is just as good, so every second one is enough. Positions whose
// deviations are equal in every member give the same subproblem.
func indexSet(sorted [][]int64, budget *model.Budget, reduce bool) []int {
	last := len(sorted[0]) - 1
	tied := func(l int) bool {
		return !slices.ContainsFunc(sorted, func(d []int64) bool { return d[l] != d[l+1] })
	}
	l, step := 0, 1
	if reduce {
		l = min(budget.Whole, last)
		if !budget.Fractional() {
			step = 2
		}
	}
	for positions := []int{l}; ; positions = append(positions, l) {
		for reduce && l < last && tied(l) {
			l++
		}
		if l == last {
			return positions
		}
		l = min(l+step, last)
	}
}

// whole returns the box of all subproblems.
func (g *grid) whole() []span {
	spans := make([]span, len(g.axes))
	for i, a := range g.axes {
		spans[i] = span{0, a.levels - 1}
	}
	return spans
}

// cells returns the number of subproblems in a box, at most 2^40.
func cells(spans []span) int64 {
	n := 1.0
	for _, s := range spans {
		n *= float64(s.last - s.first + 1)
	}
	return int64(math.Min(n, 1<<40))
}

func (g *grid) window(objective int, spans []span) model.Window {
	s, thresholds := spans[g.axisOf[objective]], g.thresholds[objective]
	return model.Window{Lo: thresholds[s.last], Hi: thresholds[s.first]}
}
