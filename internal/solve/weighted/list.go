package weighted

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"github.com/robustmoco/robustmoco/internal/run"
	"github.com/robustmoco/robustmoco/moco"
	"github.com/robustmoco/robustmoco/pareto"
)

const (
	fewSteps  = 1 << 14 // about the cost of a weighted sum
	manySteps = 1 << 26 // about a second
	futile    = 100     // the sets that a box may let in to no purpose, and not be halved
	deeper    = 1.5     // the ratio of each depth of listing to the one before
	tight     = 0.15    // the share of the depth that a box's bound may lose, and not be halved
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

// A found is a listed set with its worst case.
type found struct {
	set   []int
	worst []int64
}

// offer keeps a listed set for the front, if that lacks its like.
func (s *separation) offer(set []int) error {
	worst := s.worstOf(set)
	if s.view.Covers(worst) {
		return nil
	}
	s.view.Assume(worst)
	s.listed, s.found = append(s.listed, found{slices.Clone(set), slices.Clone(worst)}), s.found || pareto.Covers(worst, s.wanted)
	bytes := 8 * int64(len(set)+3*len(worst)+6)
	s.held += bytes
	return cmp.Or(s.run.Grow(bytes), s.run.Poll())
}

// exhaust raises the nearest plane beyond the corner by listing the sets behind
// it, box by box. Once all up to a limit have been offered to the front, no wanted
// set is left below that limit.
//
// Their number grows steeply with the depth. So it first looks for sets that split
// the zone, and halves a box rather than list what only its bound lets in.
// It gives up after about so many steps, and goes on from there if it is called again.
func (s *separation) exhaust(budget int64) error {
	t := s.grown()
	p := t.plane
	for try := 0; try < maxGlances && t.listed == 0; try++ {
		steps, err := s.listNear(p, fewSteps, s.view.Covers, s.offer)
		if err != nil || s.found {
			return err
		} else if steps > fewSteps/4 {
			break
		}
	}
	// The way to the final corner leads past the task's, so it goes on while it can.
	need, least := p.Value(s.final), s.least(p)
	need += max(0, need-least) / 20 // so that the plane closes the next zones too
	for t.listed = max(t.listed, s.shallow*s.unit(p)); ; t.listed = t.listed*deeper + 1 {
		limit := need
		if t.listed*deeper < float64(need-least) {
			limit = least + int64(t.listed)
		}
		if complete, err := s.listBoxes(t, limit, &budget); !complete {
			return err
		}
		raised := *p
		raised.Floor, raised.listed, s.planes = limit+1, true, append(s.planes, &raised)
		if s.empty = raised.Closes(s.corner); limit == need || s.found {
			return nil
		}
	}
}

// stepsOfRest returns the steps after which a zone of an exact front is left to DSA.
// That one is quick if there are few objectives and thresholds.
func (s *search) stepsOfRest() int64 {
	if len(s.sure) > maxZoned {
		return manySteps
	}
	steps := int64(2) << (5 * len(s.sure))
	for _, thresholds := range s.thresholds() {
		steps *= int64(max(8, min(len(thresholds), 64)))
	}
	return min(steps, manySteps)
}

// errLoose means that a box lets in many sets whose true worst cases are covered.
var errLoose = errors.New("the box is too wide")

// listBoxes lists the sets up to limit in all leaves of t, unless the steps run out.
func (s *separation) listBoxes(t *tree, limit int64, left *int64) (complete bool, err error) {
	p := t.plane
	// With more than two uncertain objectives it takes so many halvings to tighten a box that
	// listing too much is the cheaper.
	halving := s.varying <= 2
	var listed []node
	defer func() {
		t.leaves = append(t.leaves, listed...)
		slices.SortStableFunc(t.leaves, byBound)
	}()
	for len(t.leaves) > 0 && t.lowest().bound <= limit {
		n := t.lowest()
		if n.listed > limit {
			listed, t.leaves = append(listed, n), t.leaves[:len(t.leaves)-1]
			continue
		}
		var allowed int64
		switch slack := float64(limit - n.bound); {
		case n.halves == nil || float64(n.shortfall) <= slack*tight:
			allowed = *left
		case !halving && slack <= s.shallow*s.unit(p)*deeper: // however loose, it lets in few sets
			allowed = min(*left, 32*fewSteps)
		}
		if allowed > 0 {
			offers := len(s.listed)
			steps, err := s.list(limit+s.inNode(p, n), allowed, s.view.Covers, func(set []int) error {
				if offers++; halving && n.halves != nil && offers > len(s.listed)+futile {
					return errLoose
				}
				return s.offer(set)
			})
			if *left -= steps; err != nil && err != errLoose {
				return false, err
			} else if err == nil && steps <= allowed {
				n.listed = limit + 1
				listed, t.leaves = append(listed, n), t.leaves[:len(t.leaves)-1]
				continue
			}
		}
		if *left -= fewSteps / 2; *left <= 0 || n.halves == nil {
			return false, nil
		}
		if err := s.deepen(t); err != nil {
			return false, err
		}
	}
	return true, nil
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

// listAll tries to list every set, which suits many objectives and few elements.
func (s *search) listAll() {
	if s.done || s.err != nil && s.err != errCrowded || s.oracle.Lister == nil || len(s.sure) <= maxZoned || s.sets() > manySets {
		return
	}
	// Each uncertain objective multiplies the work of the other ways.
	allowed := min(int64(fewSteps)<<(1+2*min(s.varying, 8)), manySteps)
	g := s.newWorker(1).newSeparation(s.near(s.samples[len(s.samples)-1].worst), 0)
	p, _ := g.play(0) // for scenarios that bound the worst cases
	g.inNode(p, node{})
	clear(g.row)
	steps, err := g.list(0, allowed, g.view.Covers, func(set []int) error {
		if worst := g.worstOf(set); !g.view.Covers(worst) {
			return cmp.Or(s.run.Add(set, worst), s.run.Poll())
		}
		return nil
	})
	if s.done = err == nil && steps <= allowed; err != nil {
		s.err = err
	}
}
