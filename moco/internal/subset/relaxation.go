package subset

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/robustmoco/robustmoco/internal/decimal"
)

// An item is an element with its cost in one row.
type item struct {
	element      int
	cost, weight int64
}

// byRate orders items by cost per weight, exactly, and then the heavier first. A
// weightless item is first if it gains and last otherwise.
func byRate(a, b item) int {
	if order := compareRates(a, b); order != 0 {
		return order
	}
	return cmp.Or(cmp.Compare(b.weight, a.weight), a.element-b.element)
}

func compareRates(a, b item) int {
	gains := a.cost < 0
	switch {
	case gains != (b.cost < 0):
		return cmp.Compare(a.cost, b.cost)
	case a.weight == b.weight && a.weight > 0:
		return cmp.Compare(a.cost, b.cost)
	case a.weight == 0 && b.weight == 0:
		return 0
	case !gains && (a.weight == 0 || b.weight == 0):
		return cmp.Compare(b.weight, a.weight)
	}
	aHi, aLo := bits.Mul64(uint64(max(a.cost, -a.cost)), uint64(b.weight))
	bHi, bLo := bits.Mul64(uint64(max(b.cost, -b.cost)), uint64(a.weight))
	order := cmp.Or(cmp.Compare(aHi, bHi), cmp.Compare(aLo, bLo))
	if gains {
		return -order
	}
	return order
}

// worth returns the cost of the given weight at the item's rate, rounded down
// and within ±decimal.Huge. The item has a weight; the given one may be negative.
func (it item) worth(weight int64) int64 {
	hi, lo := bits.Mul64(uint64(max(it.cost, -it.cost)), uint64(max(weight, -weight)))
	size, rest := uint64(decimal.Huge), uint64(0)
	if hi < uint64(it.weight) {
		size, rest = bits.Div64(hi, lo, uint64(it.weight))
		size = min(size, decimal.Huge)
	}
	if (it.cost < 0) != (weight < 0) {
		return -int64(size + min(rest, 1))
	}
	return int64(size)
}

// A relaxation gives Dantzig's bound: the least cost of a choice among some
// items of which one may be taken in part.
type relaxation struct {
	items   []item  // in the order of byRate
	weights []int64 // of the first so many items
	costs   []int64 // likewise
	gainful int64   // the weight of those with a negative cost
	taken   int64   // the cost of those in the greedy set
}

// keep drops the items that are not open and adds up the rest.
func (r *relaxation) keep(open, greedy []bool) {
	r.items = slices.DeleteFunc(r.items, func(it item) bool { return !open[it.element] })
	r.weights, r.costs = grown(r.weights, len(r.items)+1), grown(r.costs, len(r.items)+1)
	r.weights[0], r.costs[0], r.gainful, r.taken = 0, 0, 0, 0
	for j, it := range r.items {
		r.weights[j+1], r.costs[j+1] = r.weights[j]+it.weight, r.costs[j]+it.cost
		if it.cost < 0 {
			r.gainful += it.weight
		}
		if greedy[it.element] {
			r.taken += it.cost
		}
	}
}

// change bounds from below what it costs to replace the items of the greedy set
// by a choice with a weight from least to most. Such a weight must be possible.
func (r *relaxation) change(least, most int64) int64 {
	weight := min(max(r.gainful, least), most)
	// Items j and later are not needed to reach the weight.
	j, exact := slices.BinarySearch(r.weights, weight)
	if !exact {
		return r.costs[j-1] + r.items[j-1].worth(weight-r.weights[j-1]) - r.taken
	}
	for j < len(r.items) && r.items[j].weight == 0 && r.items[j].cost < 0 {
		j++
	}
	return r.costs[j] - r.taken
}
