package subset

import (
	"cmp"
	"slices"

	"github.com/robustmoco/robustmoco/internal/sets"
)

// Grouped is the sets of one option from each group whose load is at most Most: the
// multiple-choice knapsack. Its numbers are as in [Family].
type Grouped struct {
	Weights []int64
	Most    int64
	Groups  [][]int // the options, by rising weight: elements, or Nothing
}

// Nothing is the option of leaving a group out.
const Nothing = -1

func valueOf(row []int64, option int) int64 {
	if option == Nothing {
		return 0
	}
	return row[option]
}

// A swap replaces the greedy option of a group.
type swap struct {
	group, option      int
	penalty, load, sum int64 // what it adds to the Lagrangian bound, the load and the sum over the row
}

// A greedy is the solution of the linear relaxation for one row, rounded down.
type greedy struct {
	*Grouped
	options   []int // by group
	load, sum int64
	floor     int64 // no feasible set has a sum below this plus the penalties of its swaps
	row       []int64
	critical  item // its rate is the price of weight
}

// relax solves the linear relaxation (Sinha and Zoltners 1979), or reports that no set
// fits. Each group starts with its lightest option and moves along its lower convex
// hull. Of those steps, the ones that gain most for their weight are taken first.
func (g *Grouped) relax(row []int64) (r greedy, ok bool) {
	r = greedy{Grouped: g, options: make([]int, len(g.Groups)), row: row, critical: item{weight: 1}}
	type step struct {
		item
		group int
	}
	var steps []step
	for j, options := range g.Groups {
		first := len(steps)
		for i, o := range options {
			it := item{o, valueOf(row, o), valueOf(g.Weights, o)}
			if i == 0 || it.weight == valueOf(g.Weights, r.options[j]) && it.cost < valueOf(row, r.options[j]) {
				r.options[j] = o
				continue
			}
			// Measure it from the end of the hull, and drop the steps that it undercuts.
			end := r.options[j]
			if len(steps) > first {
				end = steps[len(steps)-1].element
			}
			if it.cost, it.weight = it.cost-valueOf(row, end), it.weight-valueOf(g.Weights, end); it.cost >= 0 {
				continue
			}
			for last := len(steps) - 1; last >= first && compareRates(it, steps[last].item) <= 0; last-- {
				it.cost, it.weight, steps = it.cost+steps[last].cost, it.weight+steps[last].weight, steps[:last]
			}
			steps = append(steps, step{it, j})
		}
		if r.load += valueOf(g.Weights, r.options[j]); len(options) == 0 || r.load > g.Most {
			return r, false
		}
	}
	slices.SortFunc(steps, func(a, b step) int { return byRate(a.item, b.item) })
	for _, s := range steps {
		if r.load+s.weight > g.Most {
			r.critical = s.item
			break
		}
		r.options[s.group], r.load = s.element, r.load+s.weight
	}
	r.sum = sets.Sum(row, r.set(nil, nil))
	r.floor = r.sum + r.critical.worth(g.Most-r.load)
	return r, true
}

// core returns the swaps with a penalty of at most slack, by group. The swaps of a
// group, and the groups by their first swap, come by rising penalty.
func (r *greedy) core(slack int64) (core [][]swap) {
	for j, options := range r.Groups {
		var swaps []swap
		own := r.options[j]
		for _, o := range options {
			s := swap{group: j, option: o, load: valueOf(r.Weights, o) - valueOf(r.Weights, own), sum: valueOf(r.row, o) - valueOf(r.row, own)}
			if s.penalty = max(0, s.sum+r.critical.worth(-s.load)); o != own && s.penalty <= slack {
				swaps = append(swaps, s)
			}
		}
		if len(swaps) > 0 {
			slices.SortStableFunc(swaps, func(a, b swap) int { return cmp.Compare(a.penalty, b.penalty) })
			core = append(core, swaps)
		}
	}
	slices.SortStableFunc(core, func(a, b []swap) int { return cmp.Compare(a[0].penalty, b[0].penalty) })
	return core
}

// leastFrom returns, for each place in the core, the least that the swaps from there on
// can add to some quantity.
func leastFrom(core [][]swap, adds func(swap) int64) []int64 {
	least := make([]int64, len(core)+1)
	for j, swaps := range slices.Backward(core) {
		for _, s := range swaps {
			least[j] = min(least[j], adds(s))
		}
		least[j] += least[j+1]
	}
	return least
}

// set appends to dst the elements of the greedy set after some swaps.
func (r *greedy) set(dst []int, swaps []swap) []int {
	first := len(dst)
	dst = append(dst, r.options...)
	for _, s := range swaps {
		dst[first+s.group] = s.option
	}
	return slices.DeleteFunc(dst, func(o int) bool { return o == Nothing })
}
