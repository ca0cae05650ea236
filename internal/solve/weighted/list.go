package weighted

import (
	"cmp"
	"math"
	"slices"

	"github.com/robustmoco/robustmoco/internal/run"
	"github.com/robustmoco/robustmoco/moco"
	"github.com/robustmoco/robustmoco/pareto"
)

const (
	fewSteps   = 1 << 14 // about the cost of a weighted sum
	quickSteps = 1 << 22 // about the cost of a plane with many boxes
	manySteps  = 1 << 26 // about a second
	deeper     = 1.5     // the ratio of each depth of listing to the one before
	tight      = 0.15    // the share of the depth that a box's bound may lose, and not be halved
)

// list lists the sets whose sum over the worker's row is at most limit, and hands
// to accept those whose costs and offsets are not covered. It gives up after the
// steps allowed.
func (w *worker) list(limit, allowed int64, covered func([]int64) bool, accept func([]int) error) (steps int64, err error) {
	values := make([]int64, len(w.costs))
	q := moco.ListQuery{Row: w.row, Limit: max(min(limit, 1<<53), -1<<53), Steps: allowed}
	q.Costs, q.Covered = w.costs, func(bound []int64) bool {
		for i := range min(len(bound), len(values)) {
			values[i] = min(bound[i], 1<<53) + w.offsets[i]
		}
		return len(bound) == len(values) && covered(values)
	}
	var stopped error
	err = w.call(func(memory int64) (err error) {
		q.MemoryLimit = memory
		steps, err = w.oracle.Lister.List(w.run.Context(), q, func(set []int) bool {
			if stopped == nil {
				stopped = run.CheckSet(w.checker, set)
			}
			if stopped == nil {
				stopped = accept(set)
			}
			return stopped == nil
		})
		return cmp.Or(stopped, err)
	})
	return steps, err
}

// listNear lists, at the thresholds of the nearest sample, the sets that take
// about the given steps, and learns from it how deep those go.
func (s *separation) listNear(p *plane, steps int64, covered func([]int64) bool, accept func([]int) error) (int64, error) {
	excess, least := s.inBox(p, s.cell(s.nearest())), s.least(p)
	need := p.Value(s.wanted)
	if s.shallow == 0 {
		s.shallow = s.depth / 16
	}
	slack := s.shallow * s.unit(p)
	taken, err := s.list(min(need, least+int64(slack))+excess, 4*steps, covered, accept)
	if taken > steps || float64(need-least) > slack {
		s.shallow *= max(0.5, min(2, math.Pow(float64(steps)/float64(taken+1), 0.25)))
	}
	return taken, err
}

// offer adds a listed set to the front.
func (s *separation) offer(set []int) error {
	worst := s.worstOf(set)
	if s.view.Covers(worst) {
		return nil
	}
	s.points, s.found = append(s.points, slices.Clone(worst)), s.found || pareto.Covers(worst, s.corner)
	return cmp.Or(s.run.Add(set, worst), s.run.Poll())
}

// exhaust raises the nearest plane beyond the corner by listing the sets behind
// it, box by box. Once all up to a limit have been offered to the front, no wanted
// set is left below that limit.
//
// Their number grows steeply with the depth. So it first looks for sets that split
// the zone, and halves a box rather than list what only its bound lets in.
func (s *separation) exhaust() error {
	s.wanted = s.corner
	if err := s.converge(); err != nil || s.over() {
		return err
	}
	for range maxGlances {
		steps, err := s.listNear(s.best, fewSteps, s.view.Covers, s.offer)
		if err != nil || s.found {
			return err
		} else if steps > fewSteps/4 {
			break
		}
	}
	need, unit := s.best.Value(s.corner), s.unit(s.best)
	least := s.least(s.best)
	need += max(0, need-least) / 20 // so that the plane closes the next zones too
	t := s.newTree(s.best)
	for depth := s.shallow * unit; ; depth = depth*deeper + 1 {
		limit := need
		if depth*deeper < float64(need-least) {
			limit = least + int64(depth)
		}
		if err := s.listBoxes(t, limit); err != nil || s.stuck {
			s.stuck = !s.found
			return err
		}
		raised := *s.best
		raised.Floor, raised.listed, s.planes = limit+1, true, append(s.planes, &raised)
		if limit == need || s.found {
			return nil
		}
	}
}

// budget returns the steps after which a zone is left to DSA. For an exact front
// that one is quick if there are few objectives and thresholds.
func (s *search) budget() int64 {
	if s.run.Tolerance > 0 || len(s.sure) > maxZoned {
		return manySteps
	}
	steps := int64(2) << (5 * len(s.sure))
	for _, thresholds := range s.thresholds() {
		steps *= int64(max(8, min(len(thresholds), 64)))
	}
	return min(steps, manySteps)
}

// listBoxes lists the sets up to limit in all leaves of t, or gets stuck.
func (s *separation) listBoxes(t *tree, limit int64) error {
	p, budget := s.best, s.budget
	var listed tree
	for len(*t) > 0 && (*t)[len(*t)-1].bound <= limit {
		n := (*t)[len(*t)-1]
		slack, allowed := float64(limit-n.bound), int64(0)
		switch {
		case n.halves == nil || float64(n.shortfall) <= slack*tight:
			allowed = budget - s.spent
		case slack <= s.shallow*s.unit(p)*deeper:
			allowed = 32 * fewSteps
		}
		if allowed > 0 {
			steps, err := s.list(limit+s.inNode(p, n), allowed, s.view.Covers, s.offer)
			if s.spent += steps; err != nil {
				return err
			} else if steps <= allowed {
				listed, *t = append(listed, n), (*t)[:len(*t)-1]
				continue
			}
		}
		if s.spent += 2 * fewSteps; s.spent >= budget || n.halves == nil {
			s.stuck = true
			return nil
		}
		if err := s.branch(t, p); err != nil {
			return err
		}
	}
	*t = append(*t, listed...)
	slices.SortStableFunc(*t, byBound)
	return nil
}

// inNode sets the worker's costs, offsets and row to those of a node, and returns
// the row's excess.
func (w *worker) inNode(p *plane, n node) (excess int64) {
	if n.box != nil {
		return w.inBox(p, n.box)
	}
	clear(w.offsets)
	for i, scenario := range p.scenarios {
		copy(w.costs[i], w.sure[i])
		for _, h := range scenario {
			w.costs[i][h.Element] += int64(h.Value)
		}
	}
	return w.inScenarios(p)
}

// listAll lists every set, which suits many objectives and few elements. It
// reports whether that took no more than the steps allowed.
func (s *search) listAll(allowed int64) (done bool, err error) {
	corner := s.samples[len(s.samples)-1].worst
	g := s.newWorker(1).newSeparation(s.near(corner), 0)
	p, _ := g.play(0) // for scenarios that bound the worst cases
	g.inNode(p, node{})
	clear(g.row)
	steps, err := g.list(0, allowed, g.view.Covers, g.offer)
	return err == nil && steps <= allowed, err
}
