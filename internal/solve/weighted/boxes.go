package weighted

import (
	"cmp"
	"math"
	"slices"

	"github.com/robustmoco/robustmoco/internal/model"
)

// A plane in a scenario is no better than the convex hull of the sets allows, on
// which the adversary has to spread his budget. A box of thresholds has no such
// loss, and its own vanishes with the square of its width. So branch and bound on
// boxes raises a plane up to the least weighted worst case.

// A box is a window of thresholds for each objective, and answers for the sets
// whose own thresholds lie in it.
type box []model.Window

// whole returns the box of all thresholds.
func (t *table) whole() box {
	b := make(box, len(t.objectives))
	for i, thresholds := range t.thresholds() {
		b[i] = model.Window{Lo: thresholds[0], Hi: thresholds[len(thresholds)-1]}
	}
	return b
}

// cell returns the box of just the thresholds of a sample.
func (t *table) cell(s *sample) box {
	b := t.whole()
	for i, o := range t.objectives {
		if t.uncertain[i] {
			theta := o.OwnThreshold(s.deviations(&o, i))
			b[i] = model.Window{Lo: theta, Hi: theta}
		}
	}
	return b
}

// inBox sets the worker's costs and offsets to those of a box, and its row to
// their weighted sum. It returns an excess as inScenarios does.
func (w *worker) inBox(p *plane, b box) (excess int64) {
	for i, window := range b {
		o, costs := &w.objectives[i], w.costs[i]
		if !w.uncertain[i] {
			copy(costs, w.sure[i])
		} else {
			sure, deviations, unit := w.sure[i][:len(costs)], o.Deviation[:len(costs)], o.Unit
			for e := range costs {
				costs[e] = sure[e] + window.Surcharge(deviations[e])*unit
			}
			// Γθ may be more than any set suffers, and too large to weigh.
			w.offsets[i] = min(o.Offset(window.Lo), w.totals[i])
			excess -= p.Times(i, w.offsets[i])
		}
	}
	return excess + w.weigh(p, w.costs)
}

// halve splits b in the objective in which a sample's bound there falls furthest
// short of its worst case. It returns the weighted sum of all that they fall short
// by, and no boxes if b is a single cell.
func (t *table) halve(b box, p *plane, s *sample) (halves []box, shortfall int64) {
	widest, most, at := -1, int64(-1), int64(0)
	for i, window := range b {
		if window.Lo == window.Hi {
			continue
		}
		o := &t.objectives[i]
		deviations := s.deviations(o, i)
		short := p.Times(i, max(0, o.Worst(model.Profile{Deviations: deviations})-window.Bound(o, model.Profile{Deviations: deviations})))
		if shortfall += short; short > most {
			// Thresholds far above those of good sets are quick to rule out together.
			widest, most, at = i, short, window.Lo+(window.Hi-window.Lo)/2
			if own := o.OwnThreshold(deviations); own < window.Hi {
				at = min(at, max(own, window.Lo+window.Lo/4))
			}
		}
	}
	if widest < 0 {
		return nil, 0
	}
	thresholds := t.thresholds()[widest]
	above, _ := slices.BinarySearch(thresholds, at+1)
	lower, upper := slices.Clone(b), slices.Clone(b)
	lower[widest].Hi, upper[widest].Lo = thresholds[above-1], thresholds[above]
	return []box{lower, upper}, shortfall
}

// A node is a box with a bound on the weighted worst case of its sets.
type node struct {
	box       // nil for all thresholds, in the scenarios of the plane
	bound     int64
	listed    int64 // all its sets below this have been listed
	halves    []box // nil for a single cell
	shortfall int64 // as for halve, at the set that has the bound
}

// A tree is a branch and bound on the thresholds, for the direction of one plane.
type tree struct {
	plane  *plane
	leaves []node  // by falling bound
	listed float64 // how deep to list next, in the plane's weights
}

// lowest returns the leaf with the least bound.
func (t *tree) lowest() node { return t.leaves[len(t.leaves)-1] }

func byBound(a, b node) int { return cmp.Compare(b.bound, a.bound) }

// solve adds to t the node of a box.
func (s *separation) solve(t *tree, b box) error {
	p := t.plane
	excess := s.inBox(p, b)
	found, bound, err := s.ask(p)
	if err != nil {
		return err
	}
	n := node{box: b, bound: bound - excess, listed: math.MinInt64}
	n.halves, n.shortfall = s.halve(b, p, found)
	at, _ := slices.BinarySearchFunc(t.leaves, n, byBound)
	t.leaves = slices.Insert(t.leaves, at, n)
	return nil
}

// deepen replaces the leaf with the least bound by its halves.
func (s *separation) deepen(t *tree) error {
	n := t.lowest()
	t.leaves = t.leaves[:len(t.leaves)-1]
	return cmp.Or(s.solve(t, n.halves[0]), s.solve(t, n.halves[1]))
}

// grown returns the task's tree, which begins as a root for the best plane.
func (s *separation) grown() *tree {
	if p := s.best; s.tree == nil {
		root := node{bound: p.Floor, listed: math.MinInt64, shortfall: s.least(p) - p.Floor}
		root.halves, _ = s.halve(s.whole(), p, s.nearest())
		s.tree = &tree{plane: p, leaves: []node{root}}
	}
	return s.tree
}

// least returns the least weighted worst case of a sample.
func (s *separation) least(p *plane) int64 {
	least := int64(math.MaxInt64)
	for _, sample := range s.samples {
		least = min(least, p.Value(sample.worst))
	}
	return least
}

// strengthen raises the best plane beyond the corner, unless a set lies between.
// It aims higher than it must, so that the plane closes other zones too.
func (s *separation) strengthen() error {
	t := s.grown()
	p, need := *t.plane, t.plane.Value(s.corner)
	for range 32 << min(len(s.sure), 4) {
		least, n := s.least(&p), t.lowest()
		if n.halves == nil || least <= need || n.bound > need+(least-need)/2 {
			break
		}
		if err := s.deepen(t); err != nil {
			return err
		}
	}
	if floor := t.lowest().bound; floor > p.Floor {
		p.Floor, s.best, s.planes = floor, &p, append(s.planes, &p)
	}
	return nil
}
