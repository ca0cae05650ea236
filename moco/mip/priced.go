package mip

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"math"
	"math/big"
	"slices"
	"sync"

	"github.com/robustmoco/robustmoco/internal/decimal"
	scaled "github.com/robustmoco/robustmoco/internal/model"
	"github.com/robustmoco/robustmoco/internal/run"
	"github.com/robustmoco/robustmoco/internal/solve/counterpart"
	"github.com/robustmoco/robustmoco/moco"
	"github.com/robustmoco/robustmoco/robust"
)

// Where helpers have costs, a solution is no longer a set, and of the algorithms only
// the counterpart applies. This file sets such a model up for it. charge.go has the
// objectives, and amounts.go answers a query.

// leastEpsilon is what the solvers' tolerances leave of a continuous cost.
const leastEpsilon = 1e-6

// A pricedModel is a model whose helpers have costs.
type pricedModel struct {
	*problem[int]
	parts   map[*Helper][]term[float64] // the sum that is each of the user's helpers
	charges []*charge                   // in the user's order

	mu      sync.Mutex
	answers [][]float64 // the solutions so far; a set is an index into these
}

func solvePriced[E any](ctx context.Context, m *Model[E], objectives []robust.Objective[int], s robust.Settings) (*Result[E], error) {
	if s.Algorithm != robust.Auto && s.Algorithm != robust.Counterpart {
		return nil, fmt.Errorf("%w: helpers with costs need the algorithm Auto or Counterpart", errors.ErrUnsupported)
	}
	p, err := newPriced(m, objectives)
	if err != nil {
		return nil, err
	}
	var goals []*charge
	var stand []robust.Objective[int]
	for _, c := range p.charges {
		if stand = append(stand, c.standIn); c.continuous != nil && !c.standIn.LimitOnly {
			goals = append(goals, c)
		}
	}
	if len(goals) > 1 && s.Epsilon == 0 {
		return nil, &moco.InputError{Objective: slices.Index(p.charges, goals[1]), Name: goals[1].standIn.Name, Element: -1, Err: fmt.Errorf(
			"%s is continuous, and with such costs in two goals the front can be infinite; ask for an epsilon, such as 0.01", goals[1].continuous.label())}
	} else if p.continuous() && s.Epsilon >= 0 {
		s.Epsilon = max(s.Epsilon, leastEpsilon)
	}
	standIns, err := scaled.New([]int{0}, stand)
	if err != nil {
		return nil, err
	}
	solutions, stats, err := run.Solver[Solution[E]](func(out run.Outlet[Solution[E]]) (*run.Stats, error) {
		return run.Do(ctx, standIns, s, out.Sink(func(name []int, _ []int64) (Solution[E], int64) {
			values := p.answer(name)
			solution := m.solution(chosen(values[:len(m.Elements)]))
			for h, parts := range p.parts {
				solution.Values[h] = row[float64]{terms: parts}.sum(values)
			}
			for _, c := range p.charges {
				nominal, worst := c.report(values)
				solution.Nominal, solution.Worst = append(solution.Nominal, nominal), append(solution.Worst, worst)
			}
			return solution, scaled.Bytes(solution.Solution) + 48*int64(len(p.parts))
		}), p.search)
	}).Collect()
	if stats == nil {
		return nil, err
	}
	result := &Result[E]{Solutions: solutions, Complete: err == nil, Stats: *stats, Epsilon: s.Epsilon, Gap: stats.Gap}
	for _, c := range p.charges {
		result.Resolution = append(result.Resolution, c.resolution)
	}
	return result, err
}

// newPriced builds the model twice. The first time tells how far the helpers can be
// narrowed, and so which whole ones are still long. Costs need those to be exact in the
// solver's own model, so the second time each is written in digits.
func newPriced[E any](m *Model[E], objectives []robust.Objective[int]) (*pricedModel, error) {
	priced := m.helpers(UnitCost.counts)
	p, digits := new(pricedModel), map[*Helper][]Term{}
	build := func(constraints []Constraint[E]) error {
		variables := newModel(len(m.Elements))
		for _, whole := range []bool{true, false} {
			for _, o := range m.Objectives {
				for _, c := range o.Helpers {
					for _, t := range inDigits(digits, Term{Coefficient: 1, Helper: c.Helper}) {
						if whole && !(c.Helper.Whole && c.counts()) {
							continue
						}
						j, err := variables.helper(t.Helper)
						if err != nil {
							return &moco.InputError{Objective: -1, Element: -1, Err: err}
						}
						variables.keen[j] = variables.keen[j] || c.Nominal != 0 && c.Nominal > 0 == o.Maximize || c.Helper.Min < 0 && c.counts()
					}
				}
			}
			if whole {
				variables.decided = len(variables.variables)
			}
		}
		built, err := newProblem(m.Elements, constraints, variables, m.Solver)
		if err == nil {
			p.problem = &problem[int]{model: built.model, solver: built.solver}
		}
		return err
	}
	if err := build(m.Constraints); err != nil {
		return nil, err
	}
	first, constraints := p.model, slices.Clone(m.Constraints)
	helpers := slices.SortedFunc(maps.Keys(first.helpers), func(a, b *Helper) int { return first.helpers[a] - first.helpers[b] })
	continuous := slices.ContainsFunc(priced, func(h *Helper) bool { return !h.Whole })
	for _, h := range helpers {
		if j := first.helpers[h]; first.variables[j].long() && (j < first.decided || continuous) {
			v, terms := first.variables[j], []Term{{Coefficient: 1, Helper: h}}
			digits[h] = newDigits(v)
			constraints = append(constraints, Constraint[E]{Terms: terms, Bound: v.high}, Constraint[E]{Terms: terms, Relation: AtLeast, Bound: v.low})
		}
	}
	if len(digits) > 0 {
		for i, c := range constraints {
			if c.Terms != nil {
				constraints[i].Terms = inDigits(digits, c.Terms...)
			}
		}
		if err := build(constraints); err != nil {
			return nil, err
		}
	}
	p.parts = map[*Helper][]term[float64]{}
	for _, h := range helpers {
		for _, t := range inDigits(digits, Term{Coefficient: 1, Helper: h}) {
			p.parts[h] = append(p.parts[h], term[float64]{p.model.helpers[t.Helper], t.Coefficient})
		}
	}
	for i, o := range objectives {
		c, err := p.newCharge(i, o, m.Objectives[i].Helpers)
		if err != nil {
			return nil, err
		}
		p.charges = append(p.charges, c)
	}
	return p, nil
}

// newDigits returns short helpers whose sum takes every value of a long variable.
func newDigits(v variable) (digits []Term) {
	place := 1.0
	for ; v.long(); v.low, v.high, place = math.Floor(v.low/base), math.Floor(v.high/base), place*base {
		digits = append(digits, Term{Coefficient: place, Helper: &Helper{Max: base - 1, Whole: true}})
	}
	return append(digits, Term{Coefficient: place, Helper: &Helper{Min: v.low, Max: v.high, Whole: true}})
}

// inDigits returns the terms with each helper that has digits replaced by them.
func inDigits(digits map[*Helper][]Term, terms ...Term) []Term {
	replaced := []Term{}
	for _, t := range terms {
		if digits[t.Helper] == nil {
			replaced = append(replaced, t)
		}
		for _, d := range digits[t.Helper] {
			d.Coefficient, _ = new(big.Rat).Mul(decimal.Rat(t.Coefficient), decimal.Rat(d.Coefficient)).Float64()
			replaced = append(replaced, d)
		}
	}
	return replaced
}

// continuous reports whether a continuous helper has a cost.
func (p *pricedModel) continuous() bool {
	return slices.ContainsFunc(p.charges, func(c *charge) bool { return c.continuous != nil })
}

func (p *pricedModel) answer(name []int) []float64 {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.answers[name[0]]
}

// search adds the front to r.
func (p *pricedModel) search(r *run.Run) error {
	var charges []*charge
	m := counterpart.Model{Concurrent: true}
	for _, o := range r.Objectives {
		charges, m.Ideal = append(charges, p.charges[o.Index]), append(m.Ideal, p.charges[o.Index].least)
	}
	m.Worst = func(name []int) ([]int64, error) { return worstCases(charges, p.answer(name)), nil }
	m.Solve = func(ctx context.Context, q moco.RobustQuery) ([]int, float64, error) {
		s := &amountSearch{search: p.newSearch(nil, q.Weights, nil, q.MemoryLimit), charges: charges, limits: q.Limits, continuous: p.continuous()}
		var known [][]float64
		for _, name := range q.Known {
			known = append(known, p.answer(name))
		}
		values, bound, err := s.best(ctx, known, q.Gap)
		if err != nil {
			return nil, 0, err
		}
		p.mu.Lock()
		defer p.mu.Unlock()
		p.answers = append(p.answers, values)
		return []int{len(p.answers) - 1}, bound, r.Grow(8 * int64(len(values)))
	}
	return m.Search(r)
}

// chosen returns the set of the elements that are 1.
func chosen(values []float64) (set []int) {
	for e, x := range values {
		if x == 1 {
			set = append(set, e)
		}
	}
	return set
}
