package mip

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/robustmoco/robustmoco/internal/decimal"
	"github.com/robustmoco/robustmoco/moco"
	"github.com/robustmoco/robustmoco/pareto"
)

// A search answers one query. It gives the solver a relaxation, checks the answer
// exactly, and cuts off a set that fails, until one passes.
type search struct {
	model      // a copy, which gains the conditions that are learnt
	solver     *command
	memory     int64
	objectives []objective
	weights    []float64
	record     func(set []int, values []float64) // as in problem

	known       []candidate // feasible sets
	infeasible  [][]int
	failures    []int // by condition, how many answers have broken it
	unexplained int   // how many sets had no whole values, and taught nothing
}

// A candidate is a feasible set with its worst cases.
type candidate struct {
	set     []int
	worst   []int64
	refused bool // whether the solver has returned it in spite of the limits
}

// patience is how many sets a rounded row may let through before it is made strict.
const patience = 2

func (s *search) candidate(set []int) candidate {
	c := candidate{set: set, worst: make([]int64, len(s.objectives))}
	for i := range s.objectives {
		c.worst[i] = s.objectives[i].Worst(set)
	}
	return c
}

func (s *search) weighted(worst []int64) (sum float64) {
	for i, w := range s.weights {
		sum += w * float64(worst[i])
	}
	return sum
}

// sole returns the only objective with a weight, or -1.
func (s *search) sole() int {
	positive := func(w float64) bool { return w > 0 }
	i := slices.IndexFunc(s.weights, positive)
	if slices.ContainsFunc(s.weights[i+1:], positive) {
		return -1
	}
	return i
}

// good returns a feasible set within the limits, and a bound on the weighted sum
// of all such sets that is within about the gap of its own.
func (s *search) good(ctx context.Context, limits []int64, gap float64) (candidate, float64, error) {
	var start *candidate
	for _, c := range s.known {
		if pareto.Covers(c.worst, limits) && (start == nil || s.weighted(c.worst) < s.weighted(start.worst)) {
			start = &c
		}
	}
	for {
		m, scale := s.relaxation(limits)
		if start != nil {
			m.cutoff = s.weighted(start.worst)/scale - margin
		}
		if start != nil || math.IsInf(m.cutoff, 1) { // a cutoff that is a limit allows no gap
			m.gap = min(gap, 0.25)
		}
		a, err := s.solver.solve(ctx, m, s.memory)
		if start != nil && errors.Is(err, moco.ErrInfeasible) {
			return *start, s.proven(m.trusted(m.relaxed(m.cutoff)) * scale), nil
		}
		if err != nil {
			return candidate{}, 0, err
		}
		c, ok, err := s.check(ctx, a.values, limits)
		if err != nil {
			return candidate{}, 0, err
		}
		if !ok {
			continue
		}
		if start != nil && s.weighted(start.worst) < s.weighted(c.worst) {
			c = *start
		}
		bound := s.proven(m.trusted(a.bound) * scale)
		if cost := s.weighted(c.worst); bound > cost {
			return candidate{}, 0, s.solver.wrong(fmt.Errorf("its answer costs %v in exact arithmetic, below its own bound %v", cost, bound))
		}
		return c, bound, nil
	}
}

// proven raises a bound to the next value that a sole objective can take.
func (s *search) proven(bound float64) float64 {
	if i := s.sole(); i >= 0 {
		step := float64(s.objectives[i].step)
		return s.weights[i] * (step * math.Ceil(bound/s.weights[i]/step))
	}
	return bound
}

// optimal returns a set within the limits, and a bound at most slack below its cost
// in objective i, which has the weight 1 and is the only one with any.
func (s *search) optimal(ctx context.Context, i int, limits []int64, slack int64) (set []int, least int64, err error) {
	o := &s.objectives[i]
	best, bound, err := s.good(ctx, limits, 0.9*float64(slack)/float64(max(o.most, -o.least, 1)))
	if err != nil {
		return nil, 0, err
	}
	limits, least = slices.Clone(limits), int64(max(bound, float64(o.least)))
	// With large costs the bound falls short, so ask for a better set. There is seldom
	// one, but halving the range every other time limits the tries.
	for try := 0; best.worst[i]-least > slack; try++ {
		if limits[i] = best.worst[i] - slack - 1; try%2 == 1 {
			limits[i] = least + (limits[i]-least)/2
		}
		switch better, _, err := s.good(ctx, limits, 0); {
		case errors.Is(err, moco.ErrInfeasible):
			least = limits[i] + 1
		case err != nil:
			return nil, 0, err
		default:
			best = better
		}
	}
	return best.set, least, nil
}

// check returns the set of an answer, and whether it is feasible and within the
// limits. If not, the next relaxation cuts it off.
func (s *search) check(ctx context.Context, values []float64, limits []int64) (c candidate, ok bool, err error) {
	set := chosen(values[:s.elements])
	at := slices.IndexFunc(s.known, func(c candidate) bool { return slices.Equal(c.set, set) })
	if slices.ContainsFunc(s.infeasible, func(other []int) bool { return slices.Equal(other, set) }) ||
		at >= 0 && s.known[at].refused && !pareto.Covers(s.known[at].worst, limits) {
		return c, false, s.solver.wrong(errors.New("its answer breaks a constraint in exact arithmetic"))
	}
	if at < 0 {
		if ok, err = s.feasible(ctx, values); !ok {
			s.infeasible = append(s.infeasible, set)
			return c, false, cmp.Or(err, s.leak())
		}
		if at, s.known = len(s.known), append(s.known, s.candidate(set)); s.record != nil {
			s.record(set, values)
		}
	}
	ok = pareto.Covers(s.known[at].worst, limits)
	s.known[at].refused = s.known[at].refused || !ok
	return s.known[at], ok, nil
}

// leak returns an error if so many answers have broken a continuous condition that
// cutting them off one by one has no end in sight.
func (s *search) leak() error {
	const most = 200
	for j, c := range s.conditions {
		if c.kind == continuous && !s.long && len(s.infeasible) > most && s.failures[j] > most/20 {
			return fmt.Errorf("%w: %s: %s keeps breaking it with elements that are only nearly chosen or left out; lower its big M, or choose the other solver",
				moco.ErrPrecision, c.label, s.solver.name)
		}
	}
	return nil
}

// keeps reports whether an answer keeps the conditions, and if not, whether it breaks
// one that no helper can mend. It first rounds the long and the continuous helpers.
func (s *search) keeps(values []float64) (kept, helpless bool) {
	for j, v := range s.variables {
		if v.long() {
			values[j] = min(max(math.Round(values[j]), v.low), v.high)
		} else if !v.whole { // so that a flow of 30 is not 29.99999999999
			exp := int(math.Floor(math.Log10(s.units[j]))) - 9
			if digits := values[j] / math.Pow10(exp); math.Abs(digits) < 1e15 {
				values[j] = min(max(decimal.Float(int64(math.Round(digits)), exp), v.low), v.high)
			}
		}
	}
	kept = true
	for j := range s.conditions {
		if c := &s.conditions[j]; !c.keeps(values) {
			kept, helpless = false, helpless || !c.helped
			s.failures[j]++
		}
	}
	return kept, helpless
}

// feasible reports whether the elements of an answer keep the constraints, if not
// with the answer's values of the helpers then with others.
func (s *search) feasible(ctx context.Context, values []float64) (bool, error) {
	kept, helpless := s.keeps(values)
	if kept || helpless {
		return kept, nil
	}
	return s.complete(ctx, values)
}
